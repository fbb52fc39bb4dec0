import { inventoryOf } from '../../aspnet/inventory.js';
import { endpointKey, isAnnounced } from '../../aspnet/endpoint-versions.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { mayHaveEndpoints } from '../../aspnet/web-projects.js';
import { unique } from '../../base/collections.js';
import { entityNamed } from '../../layout/entity-versions.js';
import { deprecationMissing } from '../../rules/api/deprecation-missing.js';
import { obsoleteMissing } from '../../rules/deprecation/obsolete-missing.js';
import { newVersions } from '../../rules/layout/subjects.js';
import { findSuppression } from '../../rules/suppressions.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { FixContext } from '../context.js';
import { defaultSunset, deprecateParts, partsToDeprecate } from './deprecate.js';
import { oldVersionsOf, openCode, readEntity, viewOf, type VersionParts } from './old-versions.js';

/** `fix --deprecate`: marks what `obsolete-missing` and `deprecation-missing` ask for. `wholeTree` is an audit. */
export async function deprecateSuperseded(change: FixContext, wholeTree: FixContext, link: string): Promise<void> {
  const inScope = await deprecationScope(change);
  const versions = (await Promise.all(wholeTree.packages.map(({ context }) => newVersions(context)))).flat();
  const entities = unique(versions.map(({ name }) => name.entity)).filter(inScope);
  if (entities.length === 0) return;
  const source = await openCode(wholeTree);
  const findings = (await Promise.all(wholeTree.packages.map((view) => view.findings(obsoleteMissing)))).flat();
  const unmarked = findings.flatMap(({ key, path }) =>
    source.binder.index.declaredIn(path).filter(({ fullName }) => fullName === key),
  );
  const isAsked = (type: TypeSymbol): boolean =>
    unmarked.some(
      (each) => each === type || (type.name === `I${each.name}` && source.binder.basesOf(each).includes(type)),
    );
  const parts: VersionParts[] = [];
  for (const name of entities) {
    const entity = await readEntity(source, await entityNamed(wholeTree.inputs.head, name));
    for (const old of partsToDeprecate(source, oldVersionsOf(entity))) {
      const endpoints: EndpointVersion[] = [];
      for (const each of old.endpoints) {
        const { path } = each.endpoint;
        const context = viewOf(wholeTree, path)?.context;
        if (!context || isAnnounced(each)) continue;
        if (!(await findSuppression(deprecationMissing, { key: '', path }, context, '')).suppression)
          endpoints.push(each);
      }
      parts.push({ ...old, types: old.types.filter(({ symbol }) => isAsked(symbol)), endpoints });
    }
  }
  await deprecateParts(source, parts, { link, sunset: defaultSunset(wholeTree), onlyAttrify: true });
}

/** The entities for which the change brings a version, or an endpoint of one. If there are none, all of them. */
async function deprecationScope({ packages }: FixContext): Promise<(entity: string) => boolean> {
  const entities = new Set<string>();
  for (const { context } of packages) {
    for (const { name } of await newVersions(context)) entities.add(name.entity);
    if (!mayHaveEndpoints(context.head)) continue;
    const known = new Set((await inventoryOf(context.base)).endpointVersions.map(endpointKey));
    const added = (await inventoryOf(context.head)).endpointVersions.filter(
      (endpointVersion) => !known.has(endpointKey(endpointVersion)),
    );
    for (const { entity, model, behavior } of added.flatMap(({ endpoint }) => endpoint.services))
      if (model + behavior > 0) entities.add(entity);
  }
  return (entity) => entities.size === 0 || entities.has(entity);
}
