import type { Unresolved, Place } from '../facts.js';
import type { Startup } from '../startup/startup.js';

export interface AttrifyState {
  /** Why the middleware never sees a marked endpoint. */
  readonly fault?: 'missing' | 'before-routing' | 'after-endpoints';
  /** Where it is registered. */
  readonly place?: Place;
  /** It was not seen, and may be registered out of sight. */
  readonly doubt?: Unresolved;
}

/** Whether Attrify's middleware acts on `[DeprecatedApi]`. `path` is the place for a doubt that has none. */
export function attrifyState(startup: Startup, path: string): AttrifyState {
  const names = startup.pipeline.map(({ name }) => name);
  const at = names.lastIndexOf('UseDeprecatedApiMiddleware');
  const place = startup.pipeline[at];
  if (!place) {
    const doubt = startup.pipelineDoubt(path);
    return doubt ? { doubt } : { fault: 'missing' };
  }
  if (names.indexOf('UseRouting') > at) return { place, fault: 'before-routing' };
  const endpoints = names.indexOf('UseEndpoints');
  return {
    place,
    fault: endpoints >= 0 && endpoints < names.indexOf('UseDeprecatedApiMiddleware') ? 'after-endpoints' : undefined,
  };
}
