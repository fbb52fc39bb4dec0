import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Method } from '../../csharp/tree/nodes.js';
import { descendants, innerValue, returnedBy } from '../../csharp/tree/walk.js';
import { resultOf } from '../contracts/responses/results.js';
import type { Unresolved } from '../facts.js';
import type { Endpoint, ServedVersion } from '../model.js';
import { is } from '../source/values.js';
import type { Middleware } from '../startup/startup.js';
import type { Application } from './application.js';
import { RequestRun } from './request-run.js';
import { requestFor } from './request.js';
import { announces, type HeaderWrite } from './response-headers.js';
import type { Step } from './steps.js';
import { decidedAtRunTime } from './run-time-values.js';
import { findUnreached } from './unreached.js';

/** What a team's own code does to the deprecation headers of one endpoint version. */
export interface OwnHeaders {
  /** By header: the writes that make up its value. */
  readonly sent: ReadonlyMap<string, readonly HeaderWrite[]>;
  /** The writes of other headers, under conditions that are not known. */
  readonly possible?: readonly HeaderWrite[];
  /** A `Sunset` or `Deprecation` that is set after the response has started. */
  readonly late?: HeaderWrite;
  /** Code that may send more. */
  readonly unresolved?: Unresolved;
  /** The same, when that may be a `Sunset`. */
  readonly possibleSunset?: Unresolved;
}

const DEPRECATION_LINK = /rel=.?(?:sunset|deprecation|successor-version)/i;

/** Without a body, the response has not started when the rest of the pipeline returns. */
async function sendsBody({ handler, style }: Endpoint): Promise<boolean> {
  const method = await handler?.code();
  if (!handler || !method || style === 'fast-endpoints') return true;
  if (descendants(method.body).some((each) => each.kind === 'name' && each.name === 'Response')) return true;
  if (/^(?:void|(?:Value)?Task)$/.test(handler.returnType)) return false;
  const results = returnedBy(method.body).flatMap((each) => (each.kind === 'choice' ? each.branches : [each]));
  return results.some((each) => {
    const result = resultOf(innerValue(each));
    return !result || result.payload !== undefined;
  });
}

function unresolvedAt({ step, site: { path, line } }: Pick<HeaderWrite, 'step' | 'site'>, what: string): Unresolved {
  return { path, line, reason: `${code(step)} ${what}.` };
}

function keyOf({ stage, name, isOwner, source, path, line }: Step): string {
  return `${stage} ${name} ${isOwner ? source : `${path}:${line}`}`;
}

/** Follows a request to each version of each endpoint. */
export class OwnHeaderReader {
  /** The lambdas that are steps. */
  private readonly lambdas = new Set<Method>();
  private readonly explored = new Set<string>();
  /** The middleware, and the endpoints whose handlers, do nothing to the headers of any request. */
  private readonly idle = new Set<Middleware | Endpoint>();

  constructor(private readonly application: Application) {
    for (const { call } of application.startup.middleware)
      if (is(call.values[0], 'closure')) this.lambdas.add(call.values[0].method);
  }

  async read(endpoint: Endpoint, served: ServedVersion | undefined): Promise<OwnHeaders> {
    const { application } = this;
    const run = new RequestRun(application, requestFor(endpoint, served, application.segments));
    const all = await run.stepsFor(endpoint);
    for (const { target } of all) if (is(target, 'closure')) this.lambdas.add(target.method);
    if (all.some((step) => !this.explored.has(keyOf(step)))) {
      // What it comes across may change the spelling of the request.
      await this.explore(endpoint);
      for (const step of all) this.explored.add(keyOf(step));
      return this.read(endpoint, served);
    }
    const steps = all.filter((step) => !this.isIdle(step, endpoint));
    if (steps.length === 0) return { sent: new Map() };
    await run.follow(steps);
    return this.outcomeOf(run, endpoint);
  }

  /** To be asked after every endpoint has been read. */
  unreached(): Promise<Unresolved | undefined> {
    return findUnreached(this.application, this.lambdas);
  }

  /** Runs each step once for a request of which nothing is known, to visit all the code that it can lead to. */
  private async explore(endpoint: Endpoint): Promise<void> {
    const run = new RequestRun(this.application, {});
    const steps = await run.stepsFor(endpoint);
    for (const step of steps) {
      const key = keyOf(step);
      if (this.explored.has(key)) continue;
      this.explored.add(key);
      const effects = (): number => run.headers.changes + run.unresolved.length;
      const before = effects();
      await run.follow([step]);
      const subject = step.stage === 'Handler' ? endpoint : step.middleware;
      if (subject && effects() === before && !this.application.code.related.has(step.source ?? ''))
        this.idle.add(subject);
    }
  }

  private isIdle({ stage, middleware }: Step, endpoint: Endpoint): boolean {
    return stage === 'Handler' ? this.idle.has(endpoint) : middleware !== undefined && this.idle.has(middleware);
  }

  private async outcomeOf(run: RequestRun, endpoint: Endpoint): Promise<OwnHeaders> {
    const { compilation, code: headerCode } = this.application;
    const isLate = run.headers.late.some(announces) && (await sendsBody(endpoint));
    const all = [...run.headers.writes, ...(isLate ? [] : run.headers.late)];
    const announcers = new Set(all.filter(announces).map(({ step }) => step));
    // `Link` alone is usually paging.
    const writes = all.filter(({ step, text = '' }) => announcers.has(step) || DEPRECATION_LINK.test(text));
    const byHeader = [...groupBy(writes, ({ header }) => header)];
    const sent = new Map(byHeader.filter(([, some]) => some.some(({ site }) => !site.conditional)));
    const possible = writes.filter(({ header }) => !sent.has(header) && header !== 'Warning');

    const late = isLate ? run.headers.late.find((each) => announces(each) && !sent.has(each.header)) : undefined;
    const mayBeBuffered = late && (await compilation.containing(/\.Body\s*=[^=]/)).length > 0;
    const computed = run.unknownNames.find(({ step, path }) => !announcers.has(step) && headerCode.writers.has(path));
    const unread =
      run.unresolved[0] ??
      (mayBeBuffered
        ? unresolvedAt(late, 'sets its headers late, so they are sent only if the response is buffered')
        : undefined) ??
      (computed &&
        unresolvedAt({ step: computed.step, site: computed }, 'sets headers whose names are computed at run time'));
    const [first] = possible;
    const sunset = possible.find(({ header }) => header === 'Sunset');
    return {
      sent,
      possible,
      late: mayBeBuffered ? undefined : late,
      unresolved: unread ?? (first && decidedAtRunTime(first.step, first.site)),
      possibleSunset: unread ?? (sunset && decidedAtRunTime(sunset.step, sunset.site)),
    };
  }
}
