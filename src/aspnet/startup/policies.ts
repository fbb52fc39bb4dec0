import { versionKey } from '../api-version.js';
import { readVersion } from '../claims.js';
import { effectiveDate } from '../source/effective-date.js';
import { Handle, is, textOf, UNHANDLED, type Call, type Outcome, type Value } from '../source/values.js';
import type { Policy, Startup } from './startup.js';

/** The library sends a relative link from the root of the application. */
function urlOf(value: Value): string | undefined {
  const url = textOf(is(value, 'instance') ? value.arguments[0]?.value : value);
  return url && !/^(?:\/|[a-z][\w+.-]*:)/i.test(url) ? `/${url}` : url;
}

/** `options.Policies`, and the builder of one policy. */
export class Policies extends Handle {
  readonly types = /(?:Policy|Link)Builder$/;

  constructor(
    private readonly startup: Startup,
    private readonly policy?: Policy,
  ) {
    super();
  }

  call(call: Call): Outcome {
    const { policy } = this;
    const { name, path, line, values } = call;
    if (name === 'Sunset' || name === 'Deprecate') return this.open(call, name === 'Sunset' ? 'sunset' : 'deprecation');
    if (!policy) return UNHANDLED;
    if (name === 'Effective') policy.effective = { path, line, key: policy.key, ...effectiveDate(values) };
    else if (name === 'Link') policy.links.push({ url: urlOf(values[0]), parameters: [] });
    else if (/^(?:Title|Type|Media|Language)$/.test(name)) {
      const parameter = name === 'Language' ? 'hreflang' : name.toLowerCase();
      if (typeof values[0] === 'string') policy.links.at(-1)?.parameters.push(`${parameter}="${values[0]}"`);
    } else return UNHANDLED;
    return this;
  }

  escape({ path, line }: Call): Value {
    const reason = 'This policy is put together at run time, so the versions and dates that it covers are not known.';
    this.startup.hiddenPolicy ??= { path, line, reason };
    return undefined;
  }

  private open(call: Call, kind: Policy['kind']): Value {
    const [first] = call.values;
    const name = textOf(first);
    const rest = call.arguments.slice(name !== undefined || first === null ? 1 : 0);
    const { version } = readVersion(rest);
    if (rest.length > 0 && !version) return this.escape(call);
    const key = `${kind} ${name?.toLowerCase() ?? ''} ${versionKey(version)}`;
    const { policies } = this.startup;
    const known = policies.find((each) => each.key === key);
    const policy = known ?? { kind, key, name, version, path: call.path, line: call.line, links: [] };
    if (!known) policies.push(policy);
    return new Policies(this.startup, policy);
  }
}
