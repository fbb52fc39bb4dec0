import { groupBy } from '../base/collections.js';
import type { Declaration, FileFacts, MemberFacts, TypeFacts } from '../csharp/facts.js';
import { accessOf } from '../csharp/modifiers.js';
import { isConstant } from '../symbols/constants.js';
import { accessLevel } from './api-members.js';

// Most edits change bodies or add members. That shows in the edited file alone, so its project need not be read.

/** The two sides of one file. A side is absent where the project does not compile it. */
export interface EditedSource {
  readonly path: string;
  readonly before?: FileFacts;
  readonly after?: FileFacts;
}

/** The full names of the types in which the edit of one file may break something. */
export function typesAtRisk(before: FileFacts | undefined, after: FileFacts | undefined): string[] {
  const [earlier = [], later = []] = [before?.types, after?.types];
  const namesMayDiffer = before && after && replacesAny(before.usings, after.usings);
  const [was, is] = [earlier, later].map((types) => groupBy(types, ({ fullName }) => fullName));
  const changed = earlier.filter((old) => {
    const [current, second] = is?.get(old.fullName) ?? [];
    return mayBeVisible(old) && (!current || second !== undefined || namesMayDiffer || mayBreak(old, current));
  });
  const newParts = later.filter(({ fullName, modifiers }) => !was?.has(fullName) && modifiers.includes('partial'));
  // A new nested type can take the place of an outer one in its container's signatures.
  const containers = later.flatMap(({ fullName, container }) =>
    container && was?.has(container) && !was.has(fullName) ? container : [],
  );
  return [...[...changed, ...newParts].map(({ fullName }) => fullName), ...containers];
}

/** In code that compiles, a name changes its meaning only when one `using` goes and another comes. */
export function replacesAny(before: readonly string[], after: readonly string[]): boolean {
  return before.some((each) => !after.includes(each)) && after.some((each) => !before.includes(each));
}

function mayBeVisible({ modifiers, container }: TypeFacts): boolean {
  if (modifiers.includes('public') || modifiers.includes('protected')) return true;
  const isHidden = modifiers.includes('internal') || modifiers.includes('private');
  return !isHidden && (container !== undefined || modifiers.includes('partial'));
}

function mayBreak(old: TypeFacts, current: TypeFacts): boolean {
  const header = (type: TypeFacts): string => JSON.stringify([spelling(type), type.kind, type.bases, type.readings]);
  if (header(old) !== header(current)) return true;
  const [was, is] = [old, current].map(({ members }) => new Set(members.map(signature)));
  const isUsable = (member: MemberFacts): boolean =>
    accessLevel(accessOf(member, old)) > 0 || isConstant(member) || member.attributes.length > 0;
  const mayDemand = ({ kind, modifiers }: MemberFacts): boolean =>
    old.kind === 'interface' ||
    kind === 'constructor' ||
    modifiers.includes('abstract') ||
    modifiers.includes('required');
  return (
    old.members.some((member) => isUsable(member) && !is?.has(signature(member))) ||
    current.members.some((member) => mayDemand(member) && !was?.has(signature(member)))
  );
}

function spelling({ name, modifiers, attributes, typeParameters, constraints, condition }: Declaration): unknown {
  const written = attributes.map((each) => [each.name, each.arguments.map(({ code }) => code)]);
  return [name, modifiers, written, typeParameters, constraints, condition];
}

function signature(member: MemberFacts): string {
  const { kind, type, accessors, extension, explicitInterface, readings = [] } = member;
  return JSON.stringify([
    [spelling(member), kind, type, accessors, extension, explicitInterface, !member.body],
    member.parameters.map((each) => [each.name, each.type, each.modifiers, each.defaultValue]),
    isConstant(member) && member.value,
    readings.map(({ condition, facts }) => condition + signature(facts)),
  ]);
}
