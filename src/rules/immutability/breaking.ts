import type { Comparer } from '../../classify/compare.js';
import type { MemberFacts } from '../../csharp/facts.js';

/** Whether code that was written against `before` still compiles against `after`, going by their signatures. */
export function keepsCallers(before: MemberFacts, after: MemberFacts, same: Comparer): boolean {
  const kept = after.parameters.slice(0, before.parameters.length);
  const isOptional = ({ defaultValue, modifiers }: MemberFacts['parameters'][number]): boolean =>
    defaultValue !== undefined || modifiers.includes('params');
  const isStatic = ({ modifiers }: MemberFacts): boolean => modifiers.includes('static') || modifiers.includes('const');
  const usable = accessorsOf(after);
  const bare = (member: MemberFacts, parameters: MemberFacts['parameters']): MemberFacts => ({
    ...member,
    modifiers: member.modifiers.filter((word) => word !== 'static'),
    accessors: [],
    parameters: parameters.map((parameter) => ({ ...parameter, defaultValue: undefined })),
  });
  return (
    after.parameters.slice(kept.length).every(isOptional) &&
    before.parameters.every((parameter, at) => !isOptional(parameter) || isOptional(kept[at] ?? parameter)) &&
    isStatic(before) === isStatic(after) &&
    accessorsOf(before).every((each) => usable.includes(each) || (each === 'init' && usable.includes('set'))) &&
    same.signature(bare(before, before.parameters), bare(after, kept))
  );
}

function accessorsOf({ kind, modifiers, accessors }: MemberFacts): string[] {
  if (kind !== 'field') return accessors.filter((accessor) => !accessor.includes(' '));
  return modifiers.includes('readonly') || modifiers.includes('const') ? ['get'] : ['get', 'set'];
}
