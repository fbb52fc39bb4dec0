import { joinPath } from '../base/paths.js';
import { code } from '../base/wording.js';
import type { Type } from '../symbols/types.js';
import { folderFault, type Fault } from './fault.js';
import { versionFolder, type Location } from './folders.js';
import { folderNamesTheModel, isVersionOf, type Layout } from './layout.js';
import { parseExceptionName } from './names.js';

/** What would be wrong with an exception of the name `written` in this place. */
export async function exceptionFault(
  layout: Layout,
  type: Type,
  written: string,
  location: Location,
): Promise<Fault | undefined> {
  const name = parseExceptionName(written);
  const underModels = type.parts[0].role.name === 'model';
  const right = (home: string, model: number): Omit<Fault, 'rule' | 'problem'> => ({
    folder: joinPath(versionFolder(home, model), 'Exceptions'),
    name: name?.model === 0 ? written.replace(/V0+/, '') : written,
  });
  const malformed = underModels && folderFault(location);
  if (malformed)
    return {
      rule: 'version-folder',
      problem: malformed,
      ...right(location.home, name?.model ?? location.version ?? 0),
    };
  if (
    !name ||
    (underModels && location.inVersionedExceptions && new RegExp(`V${location.version}(?!\\d)`).test(written))
  )
    return undefined;

  const models = await layout.modelsNamedIn(name.marked, (entity) => name.marked.endsWith(entity));
  const isVersion = (underModels && location.version !== undefined) || models.some((model) => isVersionOf([], model));
  if (!isVersion) return undefined;
  if (name.model === 0) {
    return {
      rule: 'version-name',
      problem: `${code(written)} spells out a zero; version 0 goes without a marker.`,
      ...right(location.home, 0),
    };
  }
  const model = models.find((each) => each.name.model === name.model) ?? models[0];
  // An exception among its layer's models stays there; one in a shared folder, or outside Models, joins its model.
  const shared = location.home === type.parts[0].role.root;
  const home = model && (!underModels || shared) ? model.location.home : location.home;
  const problem = `${code(written)} belongs to model version ${name.model}, but is not beneath ${code(`V${name.model}/Exceptions/`)} in the models.`;
  if (!underModels || !location.version || !folderNamesTheModel(models, name.model, location))
    return {
      rule: 'exception-location',
      problem,
      ...right(home, name.model),
      minor: underModels && location.version === name.model,
    };
  const renumbered = `${name.marked}V${location.version}${written.slice(name.marked.length).replace(/^V\d+/, '')}`;
  return { rule: 'exception-location', problem, ...right(home, location.version), name: renumbered, staleName: true };
}
