import type { Method } from '../../csharp/tree/nodes.js';
import type { Member, Type } from '../../symbols/types.js';
import type { Unresolved } from '../facts.js';
import { methodOf, topLevelOf } from '../source/bodies.js';
import { frameAt } from '../source/frames.js';
import { enter } from '../source/methods.js';
import type { Application } from './application.js';
import { RequestRun } from './request-run.js';
import { decidedAtRunTime } from './run-time-values.js';
import { announces } from './response-headers.js';

const HOOK = /^(?:Invoke(?:Async)?|On(?:Action|Result|Resource)Execut\w+)$/;

/** Whether middleware or filters may be added in a way that is not followed. */
function hasHiddenSteps({ startup, endpoints }: Application): boolean {
  return (
    startup.unresolvedPipeline('') !== undefined ||
    startup.routeConventions.size > 0 ||
    ['IStartupFilter', 'IFilterProvider', 'IApplicationModelProvider'].some((name) => startup.services.has(name)) ||
    endpoints.some(({ attributes }) => attributes.some(({ name }) => name === 'MiddlewareFilter'))
  );
}

async function mayBeUsed(application: Application, type: Type, member: Member): Promise<boolean> {
  const { compilation } = application;
  if (HOOK.test(member.name)) {
    // A convention may add an attribute as a filter, and then writes its whole name.
    const isAdded =
      !type.name.endsWith('Attribute') ||
      (await compilation.mentioning([type.name])).some((path) => path !== type.path);
    return isAdded && hasHiddenSteps(application);
  }
  if (member.modifiers.includes('private')) return false;
  // The framework calls a method through its interface or its base class, without naming it.
  const { modifiers } = member;
  const mayImplement =
    modifiers.includes('override') ||
    (modifiers.includes('public') && !modifiers.includes('static') && type.bases.length > 0);
  const users = await compilation.mentioning([member.name, ...(mayImplement ? [type.name] : [])]);
  return users.some((path) => path !== member.path) || /^(?:Main|Configure)$/.test(member.name);
}

/**
 * The first code that sets `Sunset` or `Deprecation`, that something may run, and that no request was seen to reach.
 * `registered` are the lambdas that are steps of requests.
 */
export async function findUnreached(
  application: Application,
  registered: ReadonlySet<Method>,
): Promise<Unresolved | undefined> {
  const { compilation, visited, hasAttrifySource } = application;
  const paths = [...application.code.writers];
  const writesIn = async (
    name: string,
    follow: Parameters<RequestRun['followAlone']>[1],
  ): Promise<Unresolved | undefined> => {
    const run = new RequestRun({ ...application, visited: new Set() }, {}, registered);
    await run.followAlone(name, follow);
    const site = run.headers.writes.find(announces)?.site;
    return site && decidedAtRunTime(name, site);
  };
  for (const path of paths) {
    const block = await topLevelOf(compilation, path);
    const found = block && (await writesIn('Program', (evaluator) => evaluator.evaluate(block, frameAt({ path }))));
    if (found) return found;
  }
  for (const type of await compilation.typesIn(paths)) {
    if (type.name.startsWith('DeprecatedApiMiddleware') && hasAttrifySource) continue;
    for (const member of type.members.values()) {
      const method = member.kind === 'method' ? await methodOf(compilation, member) : undefined;
      if (!method || visited.has(method) || !(await mayBeUsed(application, type, member))) continue;
      const found = await writesIn(type.name, async (evaluator, injector) => {
        const given = await injector.argumentsFor(member.parameters, { path: member.path, type });
        await enter(evaluator, { type, member }, given, frameAt({ path: member.path, type }));
      });
      if (found) return found;
    }
  }
  return undefined;
}
