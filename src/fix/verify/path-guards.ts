import type { Endpoint } from '../../aspnet/model.js';
import { familyKey } from '../../aspnet/routes.js';
import { unique } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { placeOfOffset } from '../code/source.js';
import type { FixContext } from '../context.js';
import type { ManualStep } from '../result.js';
import type { VersionPlan } from '../versions/plan.js';
import { routeAt } from '../wiring/routes.js';
import { endpointsOf } from './moved-routes.js';
import type { Repaired } from './repaired.js';

const TESTS_PATH = ['StartsWithSegments', 'StartsWith'];

/** Middleware that picks requests by the start of their path, such as a check of an API key, passes a new route by. */
export async function bypassedGuards(plan: VersionPlan, result: FixContext, repaired: Repaired): Promise<ManualStep[]> {
  const { binder, references, kinds } = repaired;
  const readsPath = new Set(references.pathsWith('Path'));
  const guards = unique(TESTS_PATH.flatMap(references.pathsWith))
    .filter((path) => readsPath.has(path) && kinds.isShipped({ path }))
    .map((path) => binder.file(path))
    .flatMap((file) =>
      file.uses.flatMap(({ text, call, start }) => {
        const prefix = TESTS_PATH.includes(text) ? routeAt(file, call?.arguments[0]?.value)?.route : undefined;
        return prefix?.startsWith('/') ? [{ file, start, prefix }] : [];
      }),
    );
  if (guards.length === 0) return [];

  const [before, after] = await Promise.all([endpointsOf(plan.fix.inputs.head), endpointsOf(result.inputs.head)]);
  const added = after.filter(({ route }) => !before.some((old) => old.route === route));
  const matches = (prefix: string, { route }: Endpoint): boolean =>
    `/${route}/`.toLowerCase().startsWith(prefix.toLowerCase());
  return guards.flatMap(({ file, start, prefix }): ManualStep[] => {
    const guarded = new Set(before.filter((old) => matches(prefix, old)).map(({ route }) => familyKey(route)));
    const missed = added.find(
      (next) =>
        guarded.has(familyKey(next.route)) &&
        !guards.some((other) => other.file === file && matches(other.prefix, next)),
    );
    if (!missed) return [];
    const message = `This picks requests that start with ${code(prefix)}, so it passes ${code(missed.route)} by. Add that route here.`;
    return [{ kind: 'controller', blocks: 'running', ...placeOfOffset(file, start), message }];
  });
}
