import { isExtension } from '../../csharp/modifiers.js';
import { contains } from '../../base/span.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Reference } from '../../symbols/references.js';
import { sitesIn, type Site } from '../wiring/sites.js';
import type { Selection } from './selection.js';

export function siteAround({ file, use }: Reference): Site | undefined {
  const sites = sitesIn(file).filter((site) => contains(site, use.start));
  return sites.find(({ kind }) => kind === 'endpoint') ?? sites[0];
}

/** Released behaviour passes through it: a service, a route or a library's caller uses it, however indirectly. */
export function isExposed(selection: Selection, type: TypeSymbol, seen = new Set<TypeSymbol>()): boolean {
  const { kinds, references, binder } = selection;
  if (kinds.of(type) === 'service' || kinds.of(type) === 'controller' || selection.followed.has(type)) return true;
  if (selection.unversionable.has(type)) return true;
  if (seen.has(type) || kinds.of(type) === 'root') return false;
  seen.add(type);
  const faces = binder.withAncestors(type);
  // A public client is for outsiders, even where the repository has an application that uses it.
  const isClient = ({ name, modifiers }: TypeSymbol): boolean =>
    /Client$/.test(withoutVersionSuffix(name)) && modifiers.includes('public');
  if (faces.some((each) => kinds.isLibraryApi(each) || isClient(each))) return true;
  const extensions = binder.membersOf(type).filter(isExtension);
  return [
    ...faces.flatMap((each) => references.toType(each)),
    ...extensions.flatMap((each) => references.toMember(each)),
  ]
    .filter(({ file, user }) => user !== type && kinds.isShipped(file))
    .some((reference) => {
      const { file, use, user } = reference;
      const site = siteAround(reference);
      if (site) return isCopied(selection, site) && !site.subjects.some((each) => faces.includes(each));
      const member = selection.memberAt(file, use.start);
      return (!!member && servesSite(selection, member)) || (!!user && isExposed(selection, user, seen));
    });
}

/**
 * It is the handler of a minimal endpoint, the factory of a registration that is copied, or a member of the same
 * class that such a one calls. The released site goes on using it.
 */
export function servesSite(selection: Selection, member: MemberSymbol, seen = new Set<MemberSymbol>()): boolean {
  if (seen.has(member) || member.kind === 'constructor') return false;
  seen.add(member);
  return selection.references.toMember(member).some((reference) => {
    const { file, use, user } = reference;
    const site = siteAround(reference);
    const isOwn = user === member.owner;
    if (site)
      return isCopied(selection, site) && site.call !== use && (isOwn || (member.kind === 'method' && !use.call));
    const caller = isOwn ? selection.memberAt(file, use.start) : undefined;
    return caller !== undefined && servesSite(selection, caller, seen);
  });
}

function isCopied(selection: Selection, { kind, subjects, file }: Site): boolean {
  return (
    selection.kinds.isShipped(file) && (kind === 'endpoint' || subjects.some((type) => selection.followed.has(type)))
  );
}
