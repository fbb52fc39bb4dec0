import type { MemberFacts, TypeFacts } from './facts.js';

type Owner = Pick<TypeFacts, 'kind'>;

/** Such as `internal protected`, with the default filled in. An explicit implementation is public through its interface. */
export function accessOf(member: MemberFacts, { kind }: Owner): string {
  const written = member.modifiers.filter((word) => /^(?:public|internal|protected|private)$/.test(word)).join(' ');
  if (written && kind !== 'delegate') return written;
  const isOpen = kind === 'interface' || kind === 'enum' || kind === 'delegate' || member.explicitInterface;
  return isOpen ? 'public' : 'private';
}

export function isPublic(member: MemberFacts, owner: Owner): boolean {
  return accessOf(member, owner) === 'public';
}

/** Whether any code of the same project can use the member. */
export function isPublicOrInternal(member: MemberFacts, owner: Owner): boolean {
  return /public|internal/.test(accessOf(member, owner));
}

/** An extension method, or a member of an extension block. */
export function isExtension({ parameters }: MemberFacts): boolean {
  return parameters[0]?.modifiers.includes('this') ?? false;
}
