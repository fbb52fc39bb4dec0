import { isVersionFolder } from '../csharp/naming.js';
import { unique } from '../base/collections.js';
import type { Member, Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import type { ChangeCategory, Edit, Judgement, Pair } from './edit.js';
import { withGeneratedMembers } from '../symbols/generated-members.js';
import { judgeHeader } from './header-edits.js';
import { memberOutOfOrder } from './initialisers.js';
import { judgeMember, judgeShape } from './member-edits.js';
import { pairMembers } from './member-pairs.js';
import { inEachBuild } from './per-build.js';
import { changeOf, type CodeSubject } from './reason.js';
import { isPublicMethod, isWiring } from './shape.js';
import { asSeenByModel, isInherited, type DependentModels } from './model-dependencies.js';

export interface CompareOptions {
  readonly same: Comparer;
  /** `additive-model-changes: service` */
  readonly additiveIsService: boolean;
  readonly dependents?: DependentModels;
}

/** The edits between two sides of one type, in any build. */
export function typeEdits(type: Pair<Type>, options: CompareOptions): Edit[] {
  const { before, after } = type;
  if (!before || !after) return editsInBuild(type, type, options);
  const edits = new Map<string, Edit>();
  let conditional = false;
  for (const built of inEachBuild({ before, after })) {
    conditional = true;
    for (const found of editsInBuild(built, type, options)) {
      const edit = built.forOlderFramework ? asChangedCondition(found, built, before, after) : found;
      const id = `${JSON.stringify([edit.reason, edit.subject])} ${edit.member?.before?.key} ${edit.member?.after?.key}`;
      edits.set(`${id} ${edit.member?.before?.body} ${edit.member?.after?.body}`, edit);
    }
  }
  return conditional ? [...edits.values()] : editsInBuild(type, type, options);
}

/** An `#if NET8_0_OR_GREATER` that comes or goes follows the project's frameworks: no consumer need lose anything. */
function asChangedCondition(edit: Edit, built: Pair<Type>, before: Type, after: Type): Edit {
  const { member } = edit;
  const lone = member && !(member.before && member.after) ? (member.before ?? member.after) : undefined;
  const onBothSides = lone
    ? before.members.has(lone.key) && after.members.has(lone.key)
    : !(built.before && built.after);
  if (!onBothSides) return edit;
  return { ...edit, category: 'behavior', reason: { action: 'changes-condition' }, member: undefined };
}

/** `type` is what the edits refer to; `built` is that type in one build. */
function editsInBuild(built: Pair<Type>, type: Pair<Type>, options: CompareOptions): Edit[] {
  const shown = built.after ?? built.before;
  if (!shown) return [];
  const named = (usedBy: Type | undefined): CodeSubject => ({
    kind: 'code',
    type: shown.name,
    role: shown.role,
    usedBy: usedBy?.name,
  });
  const allPaths = [...(built.after?.parts ?? []), ...(built.before?.parts ?? [])].map(({ path }) => path);
  const ofType = ([category, reason]: Judgement, usedBy?: Type): Edit => ({
    category,
    key: shown.fullName,
    reason,
    subject: named(usedBy),
    paths: [shown.path, ...unique(allPaths)],
    line: shown.line,
    type,
    usedBy,
  });
  if (!built.before || !built.after)
    return [ofType([presenceCategory(shown, !built.before, options), { action: built.before ? 'removes' : 'adds' }])];

  const owner = { before: withGeneratedMembers(built.before), after: withGeneratedMembers(built.after) };
  const ofMember = (member: Pair<Member>, subject: Member, judgement: Judgement, usedBy?: Type): Edit => {
    const [category, reason, unproven] = judgement;
    const part = member.after ?? owner.after.parts.find(({ path }) => path === subject.path)?.facts;
    return {
      category,
      key: `${shown.fullName} ${subject.name}`,
      reason,
      subject: { ...named(usedBy), member: { name: subject.name, isConstructor: subject.kind === 'constructor' } },
      paths: member.before ? [subject.path, member.before.path] : [subject.path],
      line: part?.nameSpan.line ?? 1,
      type,
      member: unproven ? undefined : member,
      usedBy,
    };
  };

  const { same, dependents, additiveIsService } = options;
  const isModel = owner.before.role === 'model' && owner.after.role === 'model';
  const header = judgeHeader(owner.before, owner.after, same, isModel || dependents?.whole !== undefined);
  const edits = header ? [ofType(header, header[0] === 'shape' ? dependents?.whole : undefined)] : [];
  let nullableKept = owner.before.parts[0].facts.nullable === owner.after.parts[0].facts.nullable;
  for (const member of pairMembers(owner.before, owner.after, same)) {
    const subject = member.after ?? member.before;
    if (!subject) continue;
    const derivedModel = isInherited(subject) ? dependents?.whole : undefined;
    const user = dependents?.constants.get(subject.name);
    const shape: Judgement | undefined = user
      ? ['shape', changeOf('value')]
      : isModel || derivedModel
        ? judgeShape(derivedModel ? asSeenByModel(member) : member, owner, same, additiveIsService)
        : undefined;
    const judgement = shape ?? judgeMember(member, owner, same);
    const usedBy = shape && !isModel ? (user ?? derivedModel) : undefined;
    if (judgement) edits.push(ofMember(member, subject, judgement, usedBy));
    nullableKept &&= (member.before ?? subject).nullable === subject.nullable;
  }
  const moved = memberOutOfOrder(owner.before, owner.after);
  if (moved) {
    const member = { before: owner.before.members.get(moved.key), after: moved };
    edits.push(ofMember(member, moved, [isWiring(shown) ? 'configuration' : 'behavior', changeOf('place')]));
  }
  return nullableKept ? edits : [...edits, ofType(['configuration', changeOf('nullable-context')])];
}

function presenceCategory(type: Type, added: boolean, { additiveIsService }: CompareOptions): ChangeCategory {
  if (type.role === 'model')
    return added && additiveIsService && !type.path.split('/').some(isVersionFolder) ? 'surface' : 'shape';
  const members = [...type.members.values()];
  if (type.role === 'service' || members.some((member) => isPublicMethod(member, type))) return 'surface';
  return isWiring(type) ? 'configuration' : 'behavior';
}
