import { ancestorsOf as ancestorsInSnapshot } from '../../symbols/ancestors.js';
import type { Compilation, OwnedMember } from '../../symbols/compilation.js';
import type { Type } from '../../symbols/types.js';

/** A type, then the classes and interfaces of the source that it derives from. */
export async function ancestorsOf({ snapshot }: Compilation, type: Type): Promise<Type[]> {
  return [type, ...(await ancestorsInSnapshot(snapshot, type))];
}

export async function isAssignable(compilation: Compilation, type: Type, to: Type): Promise<boolean> {
  return (await ancestorsOf(compilation, type)).includes(to);
}

/** The members of this name that the interfaces of a class implement themselves. */
export async function interfaceDefaults(compilation: Compilation, owner: Type, name: string): Promise<OwnedMember[]> {
  return (await ancestorsOf(compilation, owner))
    .filter(({ kind }) => kind === 'interface')
    .flatMap((type) => [...type.members.values()].map((member) => ({ type, member })))
    .filter(({ member }) => member.name === name && member.body !== '');
}
