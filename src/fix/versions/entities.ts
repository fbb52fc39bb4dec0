import { cachedPerKey, cachedPerOwner } from '../../base/cache.js';
import { parseModelName, parseServiceName, type VersionedName } from '../../layout/names.js';
import { groupBy } from '../../base/collections.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Selection } from './selection.js';

const typesByEntity = cachedPerOwner(({ kinds }: Selection) =>
  groupBy(kinds.topLevelTypes(), (type) => (serviceNameOf(type) ?? parseModelName(type.name)).entity),
);

export function serviceNameOf({ name, kind }: TypeSymbol): VersionedName | undefined {
  return parseServiceName(name, kind === 'interface');
}

/** The services that are named after a model and have its version: `StudentV1Service` for `StudentV1`, in every layer. */
export const ownServices = cachedPerKey((selection: Selection, model: TypeSymbol): TypeSymbol[] => {
  const { entity, model: number } = parseModelName(model.name);
  return namedAfter(selection, entity).filter(
    (type) =>
      selection.kinds.of(type) === 'service' &&
      serviceNameOf(type)?.model === number &&
      selection.binder.index.resolver(type.path).typesNamed(model.name).includes(model) &&
      !usesNamesake(selection, type, model),
  );
});

export function hasOwnService(selection: Selection, model: TypeSymbol): boolean {
  return ownServices(selection, model).length > 0;
}

/** Whether any model has the entity's name, in any version. */
export function hasModel(selection: Selection, entity: string): boolean {
  return namedAfter(selection, entity).some((type) => selection.kinds.of(type) === 'model');
}

/** Another model of the same name, in another namespace. */
function usesNamesake(selection: Selection, service: TypeSymbol, model: TypeSymbol): boolean {
  const namesakes = selection.binder.index.resolver(service.path).typesNamed(model.name);
  const own = selection.references.among((path) => service.parts.some((part) => part.path === path));
  const used = namesakes.filter((each) => own.toType(each).some(({ user }) => user === service));
  return used.length > 0 && !used.includes(model);
}

function namedAfter(selection: Selection, entity: string): readonly TypeSymbol[] {
  return typesByEntity(selection).get(entity) ?? [];
}
