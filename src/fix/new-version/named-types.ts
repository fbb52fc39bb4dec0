import { groupBy } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { code, listOf } from '../../base/wording.js';
import { resolveEntity } from '../../layout/entity-versions.js';
import { topLevelTypes, type TypeVersion } from '../../layout/families.js';
import { layoutOf } from '../../layout/layout.js';
import { familyOf } from '../../layout/spelling.js';
import { compareVersionNumbers, formatVersionNumber } from '../../layout/version-numbers.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Type } from '../../symbols/types.js';

export interface NewVersionRequest {
  /** `Student`, `Student@V0`, or the path of one model or service. */
  readonly name: string;
  /** The part of the version that goes up. */
  readonly counter: 'model' | 'behavior';
}

/** The model, or the service classes, that the next version starts from. */
export async function namedTypes(snapshot: Snapshot, request: NewVersionRequest): Promise<Type[]> {
  const role = request.counter === 'model' ? 'model' : 'service';
  return /\.cs$/i.test(request.name)
    ? typesInFile(snapshot, request.name, role)
    : typesOfEntity(snapshot, request.name, role);
}

type Role = 'model' | 'service';

const OTHER_FLAG: Readonly<Record<Role, string>> = { model: '--behavior', service: '--model' };

function canStartFrom(type: Type, role: Role): boolean {
  return type.role === role && (role === 'model' || type.kind !== 'interface');
}

/** The end of a path is enough, as long as only one file has it. */
async function typesInFile(snapshot: Snapshot, text: string, role: Role): Promise<Type[]> {
  const ending = `/${text.replaceAll('\\', '/').replace(/^\.\//, '')}`;
  const paths = snapshot.sourcePaths().filter((path) => `/${path}`.endsWith(ending));
  if (paths.length > 1) throw ambiguous(text, paths);
  if (paths.length === 0)
    throw new UserError(`No shipped file is called ${code(text)}.`, "Give its path from the repository's root.");
  const types = (await topLevelTypes(snapshot, paths)).filter((type) => canStartFrom(type, role));
  if (types.length > 0) return types;
  throw new UserError(
    `${code(text)} declares no ${role === 'model' ? 'model' : 'service class'}.`,
    `Name a file that does, or give ${OTHER_FLAG[role]}.`,
  );
}

async function typesOfEntity(snapshot: Snapshot, text: string, role: Role): Promise<Type[]> {
  const { entity, version, types } = await resolveEntity(snapshot, text);
  const own = types.filter(
    ({ type }) => canStartFrom(type, role) && layoutOf(snapshot).describe(type)?.name.entity === entity,
  );
  const model = version?.model ?? Math.max(...own.map((each) => each.version.model));
  const candidates = own.filter(
    (each) => each.version.model === model && (!version || compareVersionNumbers(each.version, version) <= 0),
  );
  if (candidates.length === 0)
    throw new UserError(
      `${code(entity)} has no ${role}${version ? ` in ${formatVersionNumber(version)}` : ''}.`,
      `Give ${OTHER_FLAG[role]}, or the path of the ${role} to copy.`,
    );
  return [...groupBy(candidates, ({ type }) => familyOf(type.name)).values()].map((all) => newestOf(text, all));
}

/** Of the versions of one type, oldest first. Two projects may each have a type of that name. */
function newestOf(text: string, all: readonly [TypeVersion, ...TypeVersion[]]): Type {
  const newest = all.at(-1) ?? all[0];
  const namesakes = all.filter(
    ({ type, version }) =>
      compareVersionNumbers(version, newest.version) === 0 || type.parts[0].project !== newest.type.parts[0].project,
  );
  if (namesakes.length === 1) return newest.type;
  throw ambiguous(
    text,
    namesakes.map(({ type }) => type.path),
  );
}

function ambiguous(text: string, paths: readonly string[]): UserError {
  return new UserError(`${code(text)} may mean ${listOf(paths.map(code), 5)}.`, 'Give the path of the one to copy.');
}
