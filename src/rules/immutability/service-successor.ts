import { joinPath } from '../../base/paths.js';
import { versionFolder } from '../../layout/folders.js';
import { layoutOf } from '../../layout/layout.js';
import { formatName, type VersionedName } from '../../layout/names.js';
import { successorOf } from '../../layout/successor.js';
import type { Type } from '../../symbols/types.js';
import { memoize, type RuleContext } from '../rule.js';
import { overwrittenModels } from './overwritten-models.js';

function keyOf({ entity, model }: VersionedName): string {
  return `${entity} ${model}`;
}

const overwrittenByName = memoize(async (context): Promise<Map<string, Type>> => {
  const models = (await overwrittenModels(context)).filter(({ minor }) => !minor);
  const described = models.flatMap(
    ({ head }) => (head.role === 'model' && layoutOf(context.head).describe(head)) || [],
  );
  return new Map(described.map(({ name, type }) => [keyOf(name), type]));
});

/** The file for a change to a released service. When its model changes too, only the model's version goes up. */
export async function successorPathOf(context: RuleContext, service: Type): Promise<string> {
  const { head, released } = context;
  const own = layoutOf(head).describe(service);
  const model = own && (await overwrittenByName(context)).get(keyOf(own.name));
  if (!model) return (await successorOf(service, head, released)).path;
  const next = { ...own.name, model: (await successorOf(model, head, released)).name.model, behavior: 0 };
  return joinPath(versionFolder(own.location.home, next.model), `${formatName(next)}.cs`);
}
