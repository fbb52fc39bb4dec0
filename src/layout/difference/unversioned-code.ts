import { canonical } from '../../csharp/code.js';
import type { AttributeFacts, Declaration, MemberFacts } from '../../csharp/facts.js';
import { respell, type Spelling } from '../../csharp/respell.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { CodeComparer, type CodeDifference } from '../../symbols/compare/code-comparer.js';
import type { Side } from '../../symbols/compare/code-side.js';
import type { Type } from '../../symbols/types.js';
import { unversionedName, unversionedSpelling } from '../unversioned.js';

/** These say which version something is, or that it is on its way out. */
const VERSION_ATTRIBUTES = /^(?:Obsolete|DeprecatedApi|ApiVersion|MapToApiVersion|AdvertiseApiVersions)$/;

/** With a `behavior`, the comparer lets a local have another name. It has no binder, so logging still counts. */
const SIDE: Side = {
  typeParameters: [],
  behavior: { renamed: new Map(), synchronous: new Set(), onlyLogs: () => false },
};

/** The code of one version of a type, as it would be spelt without versions. */
export class UnversionedCode {
  private readonly spelling: Spelling;

  /** `renamed` has the names that stand for other names of the version that it is compared with. */
  constructor(
    readonly snapshot: Snapshot,
    readonly type: Type,
    renamed: ReadonlyMap<string, string> = new Map(),
  ) {
    // A model's members are data: `AddressV4` and `AddressV6` are two properties.
    const members = type.role === 'model' ? [] : [...type.members.values()];
    const own = [type, ...members].map(({ name }) => [name, unversionedName(name)] as const);
    this.spelling = unversionedSpelling(snapshot, new Map([...own, ...renamed]));
  }

  code(text: string): string {
    return respell(text, this.spelling);
  }

  /** Equal for two lines, or runs of lines, that differ only in versions, layout, comments and `this.`. */
  lineKey(text: string): string {
    return canonical(this.code(text)).replace(/\bthis\./g, '');
  }

  member(member: MemberFacts): MemberFacts {
    return {
      ...member,
      type: this.code(member.type),
      body: this.code(member.body),
      value: member.value && this.code(member.value),
      parameters: member.parameters.map((each) => ({
        ...each,
        name: this.spelling.name(each.name, 0),
        type: this.code(each.type),
      })),
    };
  }

  attributes({ attributes }: Pick<Declaration, 'attributes'>): string {
    return attributes
      .filter(({ name }) => !VERSION_ATTRIBUTES.test(name))
      .map((each) => this.code(attributeText(each)))
      .sort()
      .join();
  }
}

export function attributeText({ name, typeArguments, arguments: given }: AttributeFacts): string {
  const list = given.map((each) => (each.name ? `${each.name} = ${each.code}` : each.code)).join(', ');
  return `[${name}${typeArguments}${list && `(${list})`}]`;
}

/** Whether two members, spelt without versions, have the same code and initial value. */
export function haveSameCode(before: MemberFacts, after: MemberFacts): boolean {
  const comparer = new CodeComparer(SIDE, SIDE);
  const isSame = ({ verdict, harmless }: CodeDifference): boolean =>
    verdict !== 'different' && harmless.every((each) => each === 'renamed' || each === 'style');
  const [was = '', is = ''] = [before.value, after.value];
  return (
    (before.body === after.body || (!!before.body && !!after.body && isSame(comparer.bodies(before, after)))) &&
    (was === is || isSame(comparer.expressions(was, is, after.type, before.type)))
  );
}
