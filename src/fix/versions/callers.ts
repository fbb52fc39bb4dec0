import { contains } from '../../base/span.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Reference } from '../../symbols/references.js';
import { isIgnored } from '../storage/relationships.js';
import { isAddedToGroup } from '../wiring/routes.js';
import { sitesIn } from '../wiring/sites.js';
import { followStorage } from '../storage/mappings.js';
import { addMember } from './add-member.js';
import { addContracts } from './contracts.js';
import { hasOwnService, ownServices } from './entities.js';
import { isExposed } from './exposure.js';
import { because, type Reason } from './graph.js';
import { include } from './include.js';
import { startsWebHost } from './kinds.js';
import { followOther, type Undecided } from './other-callers.js';
import { isInAny, type Selection } from './selection.js';

/** Carries the next versions up to whoever calls them. Gives the callers that `decideCallers` must look at. */
export function followCallers(selection: Selection): Undecided {
  const undecided: Undecided = new Map();
  const { references, kinds } = selection;
  for (const type of selection.copied) {
    addContracts(selection, type);
    if (selection.followed.has(type) && kinds.of(type) === 'model')
      for (const service of ownServices(selection, type)) include(selection, service, because('is-service-of', type));
    // No test follows a model or an exception.
    const search = kinds.isData(type) ? selection.shippedReferences : references;
    // Under `using static`, a call names only the member.
    const statics = search.toType(type).some(({ file, use }) => isInAny(file.usings, use.start))
      ? selection.binder.membersOf(type)
      : [];
    const calls = statics.flatMap((member) => search.toMember(member)).filter(({ use }) => use.role === 'simple');
    for (const reference of [...search.toType(type), ...calls]) follow(selection, reference, type, undecided);
  }
  for (const member of selection.versionedMembers()) {
    const types = selection.copiedInSignature(member).filter((type) => selection.followed.has(type));
    const type = types.find((each) => !kinds.isData(each)) ?? types[0];
    for (const reference of references.toMember(member)) {
      if (kinds.isShipped(reference.file)) selection.wire(reference.file, because('uses', member));
      if (type && reference.user !== member.owner) follow(selection, reference, type, undecided);
    }
  }
  for (const type of selection.switched) followSwitched(selection, type);
  return undecided;
}

function follow(selection: Selection, reference: Reference, target: TypeSymbol, undecided: Undecided): void {
  const { file, use, user } = reference;
  const { kinds } = selection;
  if (isInAny(file.usings, use.start) || (user && knowsNextVersion(selection, user, target))) return;
  const kind = user ? kinds.of(user) : (kinds.ofPath(file.path) ?? 'root');
  const runs = !kinds.isData(target);
  const followed = selection.followed.has(target);
  const reason = because('uses', target);
  if (user && selection.copied.has(user)) {
    // It may have been copied for new code alone, before it was known to call the change.
    const isCaller = followed && runs && kinds.isShipped(user) && !selection.binder.basesOf(user).includes(target);
    if (isCaller && !kinds.isData(user)) selection.copyWithCallers(user, reason);
    return;
  }
  if (kind === 'test' || kind === 'sample') {
    const isSubject = followed && runs && kinds.isShipped(target) && isSubjectOf(reference, target);
    if (user && kind === 'test' && isSubject && kinds.hasTests(user))
      include(selection, user, because('tests', target));
    return;
  }
  selection.wire(file, reason);
  if (
    followStorage(selection, reference, target) ||
    (kind !== 'controller' && followSite(selection, reference, reason))
  )
    return;
  if (user && runs && selection.binder.basesOf(user).includes(target)) return followDerived(selection, user, target);
  if (!followed || (user && selection.unversionable.has(user))) return;
  if (!user) {
    if (runs || (kinds.of(target) === 'model' && !startsWebHost(file))) selection.switchProgram(file, reason);
  } else if (kind === 'service' || (kind === 'controller' && kinds.of(target) !== 'exception')) {
    include(selection, user, reason);
  } else if (kind === 'model') {
    if (runs) include(selection, user, reason);
    else if (kinds.of(target) === 'model' && mustHoldNextVersion(selection, reference, user, target))
      include(
        selection,
        user,
        because(selection.binder.basesOf(user).includes(target) ? 'derives-from' : 'holds', target),
      );
  } else if (kinds.of(target) !== 'exception' && kind !== 'exception') {
    followOther(selection, reference, user, target, undecided);
  }
}

/** Tells whether the name is in a registration, a mapping or an endpoint, which is all that it asks for. */
function followSite(selection: Selection, { file, use }: Reference, reason: Reason): boolean {
  const sites = sitesIn(file).filter((site) => contains(site, use.start));
  const endpoint = sites.find(({ kind }) => kind === 'endpoint');
  const member = selection.memberAt(file, use.start);
  if (endpoint && member && isAddedToGroup(selection, endpoint)) addMember(selection, member, reason);
  const [site] = sites;
  if (site?.kind === 'registration' && !endpoint) selection.graph.add('switch-code', site, reason);
  return site !== undefined;
}

/** Another behaviour version may share the interface of the one that was edited, and has no need of the next. */
function followDerived(selection: Selection, derived: TypeSymbol, base: TypeSymbol): void {
  const hasCopiedRelative = selection.kinds.family(derived).some((other) => selection.copied.has(other));
  if (base.kind === 'interface' && hasCopiedRelative) return;
  const reason = because('derives-from', base);
  if (selection.followed.has(base) && base.kind !== 'interface') include(selection, derived, reason);
  else if (selection.followed.has(base)) selection.copyWithCallers(derived, reason);
  else if (base.kind === 'interface') selection.copy(derived, reason);
}

/**
 * A model without a service reaches callers inside the models that hold it. An ignored property carries it to nobody,
 * and an inverse one counts only if it is the sole way from a service to the model.
 */
function mustHoldNextVersion(
  selection: Selection,
  { file, use }: Reference,
  holder: TypeSymbol,
  model: TypeSymbol,
): boolean {
  const { kinds, base, binder, shippedReferences } = selection;
  if (kinds.newerThan(holder).some((newer) => base.isReleased(newer))) return false;
  if (binder.basesOf(holder).includes(model)) return true;
  const member = selection.memberAt(file, use.start);
  if (hasOwnService(selection, model) || (member && isIgnored(member))) return false;
  const isInverse = shippedReferences.toType(holder).some(({ user }) => user === model);
  return !isInverse || (!isServed(selection, model) && isHeldByServed(selection, holder, model));
}

function isServed({ shippedReferences, kinds }: Selection, model: TypeSymbol): boolean {
  return shippedReferences.toType(model).some(({ user }) => user && /service|controller/.test(kinds.of(user)));
}

/** A service uses it or a model that holds it, however indirectly, other than through `without`. */
function isHeldByServed(selection: Selection, start: TypeSymbol, without: TypeSymbol): boolean {
  const found = new Set([start]);
  for (const model of found) {
    if (isServed(selection, model)) return true;
    for (const { file, use, user } of selection.shippedReferences.toType(model)) {
      const member =
        user && user !== without && selection.kinds.of(user) === 'model' && selection.memberAt(file, use.start);
      if (member && !isIgnored(member)) found.add(user);
    }
  }
  return false;
}

/** Code that names the next version already uses the old one on purpose, to convert it or to build on it. */
function knowsNextVersion({ kinds, base, references }: Selection, user: TypeSymbol, target: TypeSymbol): boolean {
  return kinds
    .newerThan(target)
    .filter((next) => !base.isReleased(next))
    .some(
      (next) => next === user || (!base.isReleased(user) && references.toType(next).some((each) => each.user === user)),
    );
}

/** A test's subject is what it constructs, asks a container for, or calls a static member of. */
function isSubjectOf({ file, use }: Reference, target: TypeSymbol): boolean {
  if (use.call || (use.next && use.role !== 'type')) return true;
  const before = file.text.slice(Math.max(0, use.start - 60), use.start);
  if (/(?:Get(?:Required)?Service|Create(?:Instance)?|Resolve)\s*<\s*$/.test(before)) return true;
  // With `new()`, the class is named only where it is declared.
  return target.kind === 'class' && use.text === target.name && use.role === 'type' && !/<\s*$/.test(before);
}

/** Whoever relies on a signature or a base class that was switched must be switched too, unless it is to stay as it is. */
function followSwitched(selection: Selection, type: TypeSymbol): void {
  const { binder, references, kinds, base } = selection;
  const reason = because('uses', type);
  for (const { file } of binder.declarationsOf(type)) selection.wire(file, because('declares', type));
  const members = binder
    .membersOf(type)
    .filter((member) => !selection.members.has(member) && selection.copiedInSignature(member).length > 0);
  for (const { owner } of members.flatMap((member) => references.withOverrides(member)))
    selection.switchOver(binder.outermost(owner), because('implements', type));
  const hasNewBase = binder.basesOf(type).some((each) => selection.isCopied(each));
  for (const reference of [
    ...members.flatMap((member) => references.toMember(member)),
    ...(hasNewBase ? references.toType(type) : []),
  ]) {
    const { file, use, user } = reference;
    const caller = selection.memberAt(file, use.start);
    const staysAsItIs = user && selection.copied.has(user) && caller && base.changeOf(caller) === 'none';
    if (user === type || (kinds.isShipped(file) && followSite(selection, reference, reason)))
      selection.wire(file, reason);
    else if (!user) selection.switchProgram(file, reason);
    else if (staysAsItIs && base.of(type)) selection.copyWithCallers(type, because('is-used-by', user));
    else if (kinds.isShipped(user) && (kinds.isData(user) || isExposed(selection, user)))
      include(selection, user, reason);
    else selection.switchOver(user, reason);
  }
}
