import { typeOfMember } from '../../symbols/type-info.js';
import { simpleName } from '../../csharp/type-names.js';
import { isPublicOrInternal } from '../../csharp/modifiers.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Reference } from '../../symbols/references.js';
import { hostPlanOf } from '../wiring/host-plan.js';
import { sitesIn } from '../wiring/sites.js';
import { addMember } from './add-member.js';
import { isExposed, servesSite } from './exposure.js';
import { because, type Reason } from './graph.js';
import { include } from './include.js';
import { startsWebHost } from './kinds.js';
import { isInAny, type Selection } from './selection.js';

// Found by scanning the assembly, so no code names them.
const SCANNED_BASE = /Configuration$|Validator$|Map$|Handler$/;
const HAS_NO_ROUTE = /^Hub$|^(?:\w+\.)*(\w+)\.\1Base$/;

/** Callers that get a next version, unless they turn out only to hand others out. */
export type Undecided = Map<TypeSymbol, Reason>;

/** A caller that is no model, service or controller. */
export function followOther(
  selection: Selection,
  { file, use }: Reference,
  user: TypeSymbol,
  target: TypeSymbol,
  undecided: Undecided,
): void {
  const { kinds, binder } = selection;
  const reason = because('uses', target);
  const member = selection.memberAt(file, use.start);
  const bases = user.parts.flatMap(({ outline }) => outline.bases);
  if (member && servesSite(selection, member)) return addMember(selection, member, reason);
  if (kinds.isData(target)) {
    const isScanned = !member && bases.some((base) => SCANNED_BASE.test(simpleName(base)));
    if (isScanned || (kinds.isLibraryApi(user) && /(?:Client|Builder)$/.test(withoutVersionSuffix(user.name))))
      include(selection, user, reason);
    else if (kinds.of(user) === 'root' && !kinds.isPage(user) && !startsWebHost(file))
      selection.switchOver(user, reason);
    return;
  }
  if (bases.some((base) => HAS_NO_ROUTE.test(base.replace(/<.*/, ''))))
    return selection.graph.add('leave', user, reason);
  const isHost = sitesIn(file).length > 0 || selection.versionedMembers().some(({ owner }) => owner === user);
  if (isHost && isInAny(hostPlanOf(selection, file).copies, use.start)) return;
  const request = requestHandledBy(selection, user);
  if (request) {
    include(selection, user, reason);
    include(selection, request, because('is-request-of', user));
  } else if (kinds.of(user) === 'root' || !isExposed(selection, user)) selection.switchOver(user, reason);
  else if (onlyHandsOut(selection, user)) {
    for (const each of binder.membersOf(user)) if (resultIsCopied(selection, each)) addMember(selection, each, reason);
  } else if (!undecided.has(user)) undecided.set(user, reason);
}

/** Gives the next version to the lowest of the undecided callers. One above them may then only hand them out. */
export function decideCallers(selection: Selection, undecided: Undecided): void {
  const { references, binder } = selection;
  const open = [...undecided.keys()].filter(
    (type) => !selection.followed.has(type) && !selection.switched.has(type) && !onlyHandsOut(selection, type),
  );
  const isAbove = (type: TypeSymbol): boolean =>
    open.some(
      (other) =>
        other !== type &&
        binder
          .withAncestors(other)
          .some(
            (each) =>
              !binder.withAncestors(type).includes(each) && references.toType(each).some(({ user }) => user === type),
          ),
    );
  const lowest = open.filter((type) => !isAbove(type));
  const chosen = lowest.length > 0 ? lowest : open;
  for (const [type, reason] of undecided) if (chosen.includes(type)) include(selection, type, reason);
}

/** A root client or a factory: it gives callers the clients or services, and calls none of them itself. */
function onlyHandsOut(selection: Selection, type: TypeSymbol): boolean {
  const members = selection.binder.membersOf(type);
  const isCalled = ({ owner, kind }: MemberSymbol): boolean =>
    kind !== 'constructor' && selection.isCopied(owner) && !selection.kinds.isData(selection.binder.outermost(owner));
  return (
    members.some((member) => isPublicOrInternal(member, type) && resultIsCopied(selection, member)) &&
    !selection.codeOf(type).some(({ file, uses }) => uses.some((use) => file.membersOf(use)?.some(isCalled)))
  );
}

function resultIsCopied(selection: Selection, member: MemberSymbol): boolean {
  const { types } = typeOfMember(selection.binder, member);
  return types.some((type) => selection.copied.has(type) && !selection.kinds.isData(type));
}

/** A mediator finds a handler by the type of its request, so the next handler needs a request of its own. */
function requestHandledBy(selection: Selection, handler: TypeSymbol): TypeSymbol | undefined {
  const [request] = selection.codeOf(handler).flatMap(({ file, uses }) => {
    const written = uses.find(({ text, role }) => role === 'type' && /^I(?:Request|Command|Query)Handler$/.test(text))
      ?.typeArguments?.[0];
    return file.expressions.of(written).types;
  });
  return request && selection.binder.outermost(request);
}
