import { contains } from '../../base/span.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Selection } from '../versions/selection.js';
import { sitesIn } from '../wiring/sites.js';

/** A versioned method that maps one model. Its callers call both versions. */
export function isMappingMethod(selection: Selection, member: MemberSymbol): boolean {
  return selection.members.has(member) && [...selection.copied].some((type) => mapsOnly(selection, member, type));
}

export function mapsOnly({ binder }: Selection, member: MemberSymbol, model: TypeSymbol): boolean {
  const isNamedAfter = member.name.includes(withoutVersionSuffix(model.name).replace(/y$/, ''));
  if (member.kind !== 'method' || !isNamedAfter || takesBuilder(member)) return false;
  const sites = sitesIn(binder.file(member.path)).filter(
    (site) => site.call.text === 'Entity' && contains(member.span, site.start),
  );
  return sites.length > 0 && sites.every(({ subjects }) => subjects.includes(model));
}

export function takesBuilder({ parameters }: MemberSymbol): boolean {
  return parameters.some(({ type }) => /\bEntityTypeBuilder ?</.test(type));
}
