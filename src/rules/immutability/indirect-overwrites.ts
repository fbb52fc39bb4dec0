import { code } from '../../base/wording.js';
import type { ChangedResult } from '../../classify/behavior/changed-results.js';
import type { Edit, Pair } from '../../classify/edit.js';
import { changeOf, isChangeOf, type Reason } from '../../classify/reason.js';
import type { Type } from '../../symbols/types.js';
import type { RuleContext } from '../rule.js';

/** The result as an edit of the service's member, although that member's text may be as it was. */
export function asEdit(result: ChangedResult, type: Required<Pair<Type>>): Edit {
  const { before, after } = result;
  const isOwn = after.owner.fullName === type.after.fullName;
  return {
    category: 'behavior',
    key: `${type.after.fullName} ${after.name}`,
    reason: reasonFor(result, type.after),
    subject: {
      kind: 'code',
      type: type.after.name,
      role: 'service',
      member: { name: after.name, isConstructor: after.kind === 'constructor' },
    },
    paths: [isOwn ? after.path : type.after.path],
    line: isOwn ? after.nameSpan.line : type.after.line,
    type,
    member: { before, after },
  };
}

/** The member or type that brings the result about, if that is not the member itself. */
export function causeOf({
  change,
}: ChangedResult): { readonly owner: string; readonly name: string; readonly path: string } | undefined {
  if ('type' in change) return { owner: change.type.fullName, name: change.type.name, path: change.type.path };
  return 'member' in change
    ? {
        owner: change.member.owner.fullName,
        name: `${change.member.owner.name}.${change.member.name}`,
        path: change.member.path,
      }
    : undefined;
}

/** The edits of the change that can have brought the result about. */
export function editsBehind({ change }: RuleContext, result: ChangedResult, service: Type): Edit[] {
  const { after } = result;
  const member = 'member' in result.change ? result.change.member : undefined;
  const owner = causeOf(result)?.owner ?? service.fullName;
  const isCause = (edit: Edit): boolean => {
    const type = (edit.type?.after ?? edit.type?.before)?.fullName;
    const edited = edit.member?.after ?? edit.member?.before;
    if (edited?.kind === 'constructor')
      return (type === owner || type === service.fullName) && (member ?? after).kind !== 'method';
    return type === owner && (edited ? edited.name === (member ?? after).name : !edit.type?.before);
  };
  const direct = change.edits.filter(isCause);
  const imports = change.edits.filter(({ reason, paths }) => isChangeOf(reason, 'usings') && paths[0] === after.path);
  return direct.length === 0 || result.change.by === 'other-type' ? [...direct, ...imports] : direct;
}

/** For a cause outside the service. */
export function howToUndo(result: ChangedResult): string {
  const name = code(causeOf(result)?.name ?? '');
  switch (result.change.by) {
    case 'other-type':
      return `Make the name mean the type that it meant before: restore the \`using\`, or write that type's full name.`;
    case 'other-member':
      return `Keep ${name} from taking over: give it another name, or undo the change of \`using\`s that brings it in.`;
    case 'other-parameter':
      return `Restore the order of the parameters of ${name}.`;
    default:
      return `Restore the value of ${name}, and give the new value another name.`;
  }
}

export function whyUnproved(result: ChangedResult): string {
  return `Whether the new overload of ${code(causeOf(result)?.name ?? '')} takes over a call in ${code(result.after.name)} depends on a type that the source does not show.`;
}

function reasonFor(result: ChangedResult, service: Type): Reason {
  const { change, after } = result;
  const name = causeOf(result)?.name.replace(`${service.name}.`, '') ?? '';
  switch (change.by) {
    case 'override':
      return { action: 'overrides' };
    case 'constructor-argument':
      return changeOf('arguments');
    case 'value':
      return change.member === after ? changeOf('value') : { action: 'changes-use', of: 'value', name };
    case 'other-type':
      return { action: 'changes-use', of: 'type', name: change.type.fullName };
    case 'other-parameter':
      return { action: 'changes-use', of: 'parameters', name };
    case 'other-member': {
      const { kind, parameters } = change.member;
      const list =
        kind === 'method' || kind === 'constructor' ? `(${parameters.map(({ type }) => type).join(', ')})` : '';
      return { action: 'changes-use', of: 'member', name: name + list };
    }
  }
}
