import { claimsOfCall } from '../claims.js';
import type { Unresolved, VersionClaim } from '../facts.js';
import { Handle, UNHANDLED, type Call, type Outcome, type Value } from '../source/values.js';
import { notInSource } from './known-calls.js';

/** `NewApiVersionSet()` and what it builds. `NewVersionedApi()` opens a shared one, which its endpoints fill. */
export class VersionSet extends Handle {
  readonly types = /^ApiVersionSet/;
  readonly claims: VersionClaim[] = [];
  reports = false;
  unresolved?: Unresolved;

  constructor(
    readonly name: string,
    readonly shared: boolean,
  ) {
    super();
  }

  call(call: Call): Outcome {
    const claims = claimsOfCall(call);
    if (claims) this.claims.push(...claims);
    else if (call.name === 'ReportApiVersions') this.reports = true;
    else if (call.name !== 'Build') return UNHANDLED;
    return this;
  }

  escape(call: Call): Value {
    this.unresolved ??= notInSource(call);
    return this;
  }
}
