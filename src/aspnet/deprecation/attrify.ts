import type { Place, Unresolved } from '../facts.js';
import { isUnder, type Address } from '../routes.js';
import type { PipelineCall, Startup } from '../startup/startup.js';

const MIDDLEWARE = 'UseDeprecatedApiMiddleware';

export interface AttrifyState {
  /** Why the middleware never sees the endpoint. */
  readonly fault?: 'missing' | 'before-routing' | 'after-endpoints' | 'other-branch';
  /** Where it is registered. */
  readonly place?: Place;
  /** Why it may act although it was not seen to. */
  readonly unresolved?: Unresolved;
}

/** Whether Attrify's middleware acts on `[DeprecatedApi]` in the file at `path`, and at an address if one is given. */
export function attrifyState(startup: Startup, path: string, address?: Address): AttrifyState {
  const { pipeline } = startup;
  const calls = pipeline.filter(({ name }) => name === MIDDLEWARE);
  const reaches = ({ branch }: PipelineCall): boolean =>
    !branch || !address || (branch.prefix !== undefined && isUnder(branch.prefix, address));
  const place = calls.findLast(reaches);
  if (place) {
    const at = (name: string): number => pipeline.findIndex((each) => each.name === name);
    if (at('UseRouting') > pipeline.indexOf(place)) return { place, fault: 'before-routing' };
    return {
      place,
      fault: at('UseEndpoints') >= 0 && at('UseEndpoints') < at(MIDDLEWARE) ? 'after-endpoints' : undefined,
    };
  }
  const branch = calls.find((each) => each.branch?.prefix === undefined)?.branch;
  const reason = 'Which requests reach `UseDeprecatedApiMiddleware()` in this branch is decided at run time.';
  const unresolved = branch ? { path: branch.path, line: branch.line, reason } : startup.unresolvedPipeline(path);
  if (unresolved) return { place: calls[0], unresolved };
  return { place: calls[0], fault: calls.length > 0 ? 'other-branch' : 'missing' };
}
