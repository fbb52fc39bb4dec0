import type { AttrifyState } from '../model.js';
import type { Branch, PipelineCall, Startup } from '../startup/startup.js';

const MIDDLEWARE = 'UseDeprecatedApiMiddleware';

/** Whether Attrify's middleware acts on `[DeprecatedApi]` in the file at `path`, for a request that enters those branches. */
export function attrifyState(
  startup: Startup,
  path: string,
  enters: (branch: Branch) => boolean | undefined = () => true,
): AttrifyState {
  const { pipeline } = startup;
  const calls = pipeline.filter(({ name }) => name === MIDDLEWARE);
  const reaches = ({ branch }: PipelineCall): boolean | undefined => !branch || enters(branch);
  const place = calls.findLast(reaches);
  if (place) {
    const at = (name: string): number => pipeline.findIndex((each) => each.name === name);
    if (at('UseRouting') > pipeline.indexOf(place)) return { place, fault: 'before-routing' };
    return {
      place,
      fault: at('UseEndpoints') >= 0 && at('UseEndpoints') < at(MIDDLEWARE) ? 'after-endpoints' : undefined,
    };
  }
  const branch = calls.find((each) => reaches(each) === undefined)?.branch;
  const reason = 'Which requests reach `UseDeprecatedApiMiddleware()` in this branch is decided at run time.';
  const unresolved = branch ? { path: branch.path, line: branch.line, reason } : startup.unresolvedPipeline(path);
  if (unresolved) return { place: calls[0], unresolved };
  return { place: calls[0], fault: calls.length > 0 ? 'other-branch' : 'missing' };
}
