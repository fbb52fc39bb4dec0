import { simpleName } from '../../csharp/type-names.js';
import { isInterfaceName } from '../../csharp/naming.js';
import { layoutOf } from '../../layout/layout.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isUsedByApplication, publicationOf } from '../../surface/libraries.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import type { Member, Type } from '../../symbols/types.js';
import { unitName } from '../layout/subjects.js';
import { enclosingTypes } from './released.js';

/** Whether another project can name the type. */
export async function isPublicType(snapshot: Snapshot, type: Type): Promise<boolean> {
  const nested = [type, ...(await enclosingTypes(snapshot, type))];
  return nested.every(
    ({ modifiers }, at) =>
      modifiers.includes('public') ||
      (!modifiers.includes('private') && (modifiers.includes('protected') || nested[at + 1]?.kind === 'interface')),
  );
}

export function isInPackage(snapshot: Snapshot, { path }: Type): boolean {
  const project = snapshot.projectOf(path);
  return project !== undefined && project.isPublished && !project.isApplication;
}

/** The type is in an application, or in an unpublished library that one of the repository's applications uses. */
export function isInApplication(snapshot: Snapshot, { path }: Type): boolean {
  const project = snapshot.projectOf(path);
  if (!project || project.isApplication) return project !== undefined;
  return !publicationOf(snapshot, project) && isUsedByApplication(snapshot, project);
}

/**
 * Whether code outside the service's project can call one of its public methods. Services are reached through their
 * interfaces, except that a package's users can call all that is public.
 */
export async function isCallableFromOutside(snapshot: Snapshot, service: Type, member: Member): Promise<boolean> {
  if (!(await isPublicType(snapshot, service))) return false;
  const project = snapshot.projectOf(service.path);
  const hasUsers = project && publicationOf(snapshot, project) === 'certain';
  if (service.kind === 'interface' || hasUsers || member.modifiers.includes('override')) return true;
  const ancestors = await ancestorsOf(snapshot, service);
  const known = new Set(['IDisposable', 'IAsyncDisposable', ...ancestors.map(({ name }) => name)]);
  const foreign = [service, ...ancestors]
    .flatMap(({ bases }) => bases.map(simpleName))
    .filter((name) => !known.has(name));
  if (foreign.some(isInterfaceName)) return true;
  // A generic interface spells the parameters differently, so the name decides.
  const declares = ({ kind, members }: Type): boolean =>
    kind === 'interface' && [...members.values()].some(({ name }) => name === member.name);
  for (const other of [...ancestors, ...(await classAndInterface(snapshot, service))])
    if (declares(other) && (await isPublicType(snapshot, other))) return true;
  return false;
}

/** A service with the class or interface of its name. */
export async function classAndInterface(snapshot: Snapshot, service: Type): Promise<Type[]> {
  const layout = layoutOf(snapshot);
  const relatives = await layout.services(layout.describe(service)?.name.entity ?? '');
  return [service, ...relatives.map(({ type }) => type).filter((other) => unitName(other) === unitName(service))];
}
