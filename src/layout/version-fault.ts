import { folderOf } from '../base/paths.js';
import { code } from '../base/wording.js';
import type { Type } from '../symbols/types.js';
import { folderFault, type Fault, type PlacementRule } from './fault.js';
import { versionFolder, type Location } from './folders.js';
import { folderNamesTheModel, isVersionOf, type Layout, type Versioned } from './layout.js';
import { formatName, parseModelName, parseServiceName, type VersionedName } from './names.js';

/** What would be wrong with a model or service of the name `written` in this place. */
export async function versionFault(
  layout: Layout,
  type: Type,
  written: string,
  location: Location,
): Promise<Fault | undefined> {
  // `Studentv1` in `V1/` lacks the marker, but its right name does not keep the `v1`.
  const spelled =
    location.version === undefined
      ? written
      : written.replace(new RegExp(`(?<=.)_?v${location.version}(?=[A-Z]|$)`), '');
  const name = type.role === 'model' ? parseModelName(spelled) : parseServiceName(spelled, type.kind === 'interface');
  if (!name || (location.version === undefined && name.marked === undefined && !name.spellsZero)) return undefined;
  const family = (await layout.family({ type, name })).filter((other) => other.type.fullName !== type.fullName);
  const models = type.role === 'service' ? await layout.models(name.entity) : [];
  if (!name.spellsZero && !isVersionOf([...family, ...models], { name, location })) return undefined;

  const behaviorOnly = name.model === 0 && name.behavior > 0;
  const takesFolder = behaviorOnly
    ? models.some((model) => model.name.model === location.version) &&
      !family.some((other) => other.name.model === 0 && models.length < 2)
    : !name.spellsZero;
  const renumbered = name.model > 0 && folderNamesTheModel(models, name.model, location);
  const right: VersionedName = {
    ...name,
    model: (!renumbered && name.model) || (takesFolder ? (location.version ?? 0) : 0),
  };
  const homes = originalHomes(family, type, right);
  const home =
    homes.length === 0 || homes.includes(location.parent)
      ? location.parent
      : (homes.find((each) => each === location.home) ?? homes[0] ?? '');
  const misplacedMarker = await hasMisplacedMarker(layout, type, name, models);
  const keepsName = !misplacedMarker && !renumbered && name.marked !== undefined && !name.spellsZero;
  const fault = (rule: PlacementRule, problem: string): Fault => ({
    rule,
    problem,
    folder: versionFolder(home, right.model),
    name: keepsName ? written : formatName(right),
  });

  const subject = code(written);
  const folder = code(`${location.versionFolders.at(-1)}/`);
  const malformed = folderFault(location);
  if (malformed) return fault('version-folder', malformed);
  if (name.spellsZero) return fault('version-name', `${subject} spells out a zero; version 0 goes without a marker.`);
  // A marker inside a name, as in `IpV4Address`, is not provably a version.
  if (location.version === undefined && misplacedMarker)
    return fault('version-position', `${subject} reads as version ${name.model} of ${code(name.entity)}.`);
  if (location.version === undefined)
    return {
      ...fault(
        'version-folder',
        `${subject} is model version ${name.model}, but lies in no ${code(`V${name.model}/`)} folder.`,
      ),
      minor: new RegExp(`V${name.model}s?$`).test(location.parent),
    };
  if (behaviorOnly) return fault('version-folder', `${subject} names no model version, but lies in ${folder}.`);
  if (name.model === 0)
    return fault(
      'version-name',
      `${subject} lies in ${folder}, but its name does not say ${code(`V${location.version}`)}.`,
    );
  if (name.model !== location.version)
    return fault('version-folder', `${subject} is model version ${name.model}, but lies in ${folder}.`);
  if (home !== location.parent)
    return fault(
      'version-folder',
      `${subject} lies in a ${folder} that is not under its original location, ${code(`${home}/`)}.`,
    );
  if (!misplacedMarker) return undefined;
  const problem = `${subject} has its version marker in the wrong place.`;
  return { ...fault('version-position', problem), folder: folderOf(type.path) };
}

/** Where the earlier versions in the same project say that the entity lives, oldest first. */
function originalHomes(family: readonly Versioned[], type: Type, name: VersionedName): string[] {
  return family
    .filter((other) => other.name.model < name.model && other.type.parts[0].project === type.parts[0].project)
    .filter((other) => other.name.model === 0 || other.location.version !== undefined)
    .map(({ location }) => location.parent);
}

/** A service follows its model's name, so only a model that is named otherwise can show its marker to be misplaced. */
async function hasMisplacedMarker(
  layout: Layout,
  type: Type,
  name: VersionedName,
  models: readonly Versioned[],
): Promise<boolean> {
  if (name.marked === undefined || name.marked === name.entity) return false;
  if (type.role === 'model') return true;
  if (name.marked.length > name.entity.length) return (await layout.models(name.marked)).length === 0;
  return models.some((model) => model.name.model === name.model && model.name.marked === name.entity);
}
