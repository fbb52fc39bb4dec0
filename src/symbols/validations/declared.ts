import type { AttributeFacts } from '../../csharp/facts.js';
import type { Invocation, SyntaxNode } from '../../csharp/tree/nodes.js';
import { childrenOf } from '../../csharp/tree/walk.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Binder, MemberSymbol } from '../binding.js';
import type { Type } from '../types.js';
import { ConditionReader, methodIn, TooMuchCode, type Frame } from './condition-reader.js';
import { ALWAYS, both, callTerm, holds, inputTerm, termOf, type Condition, type Term } from './conditions.js';
import { refusedBy } from './known-guards.js';
import type { Validation, Validations } from './validations.js';

const ATTRIBUTE =
  /^(?:Required|Range|Length|(?:String|Min|Max)Length|RegularExpression|EmailAddress|Phone|Url|CreditCard|(?:Allowed|Denied)Values)$/;
/** These say how a failure is reported, and not what fails. */
const REPORTING = /^(?:With[A-Z]|OverridePropertyName$|Cascade$|ErrorMessage)/;

/** Whether it is a FluentValidation validator, or has a validation attribute. */
export function declaresValidations(type: Type): boolean {
  const attributed = [...type.members.values()].flatMap((member) => [member, ...member.parameters]);
  return isValidator(type) || attributed.some(({ attributes }) => attributes.some(({ name }) => ATTRIBUTE.test(name)));
}

function isValidator({ bases }: Type): boolean {
  return bases.some((base) => /Validator$/.test(simpleName(base)) && base.includes('<'));
}

/** The validation attributes of some members, and their FluentValidation rules. Undefined when there is too much code. */
export function declaredValidations(binder: Binder, members: readonly MemberSymbol[]): Validations | undefined {
  const reader = new DeclarationReader(binder);
  try {
    for (const member of members) reader.read(member);
  } catch (error) {
    if (error instanceof TooMuchCode) return undefined;
    throw error;
  }
  return reader;
}

class DeclarationReader implements Validations {
  readonly all: Validation[] = [];
  readonly notFollowed = new Set<string>();
  private readonly conditions: ConditionReader;

  constructor(private readonly binder: Binder) {
    this.conditions = new ConditionReader(binder);
  }

  read(member: MemberSymbol): void {
    this.readAttributes(member, member.attributes, `0.${member.name}`);
    for (const [at, { attributes }] of member.parameters.entries())
      this.readAttributes(member, attributes, `0.${member.name}.${at}`);
    for (const code of member.body.includes('RuleFor') ? this.binder.codeOf(member) : []) {
      const method = methodIn(code);
      if (method) this.readRules(method.body, { code, arguments: new Map(), callers: [member] }, ALWAYS);
    }
  }

  private readAttributes(member: MemberSymbol, attributes: readonly AttributeFacts[], input: string): void {
    const { binder } = this;
    const termFor = (written: string): Term => {
      const node = binder.index.snapshot.contents.expression(written);
      if (!node) return termOf(written);
      const code = binder.bindCode(node, { ...binder.originOf(member), member });
      return this.conditions.term(node, { code, arguments: new Map(), callers: [member] });
    };
    for (const { name, arguments: given } of attributes.filter((each) => ATTRIBUTE.test(each.name))) {
      const limits = given
        .filter((each) => !REPORTING.test(each.name ?? ''))
        .map((each) => termOf(each.name ?? '', [termFor(each.code)]));
      this.record(holds(termOf(name, [inputTerm(input), ...limits])), member);
    }
  }

  private readRules(node: SyntaxNode, frame: Frame, when: Condition): void {
    const chain = chainOf(node);
    const [first, ...links] = chain;
    const [subject, block] = first?.arguments ?? [];
    if (first && subject && /^RuleFor(?:Each)?$/.test(first.name)) {
      const input = this.resultOf(subject.value, frame);
      if (input) return this.readLinks(this.conditions.term(input.node, input.frame), links, frame, when);
    }
    const condition = first && links.length === 0 && this.conditionOf(first, frame);
    if (condition && block) return this.readRules(block.value, frame, this.conditions.step(both(when, condition)));
    // `Include` and the validator's own helpers bring rules from elsewhere.
    if (first) this.notFollowed.add(first.name);
    else for (const child of childrenOf(node)) this.readRules(child, frame, when);
  }

  /** A `When` applies to the rules before it in the chain. */
  private readLinks(input: Term, links: readonly Invocation[], frame: Frame, when: Condition): void {
    let refused: Condition = [];
    for (const link of links.filter(({ name }) => !REPORTING.test(name))) {
      const condition = this.conditionOf(link, frame);
      const given = [input, ...link.arguments.map(({ value }) => this.conditions.term(value, frame))];
      refused = this.conditions.step(
        condition
          ? both(refused, condition)
          : [...refused, ...(refusedBy(link.name, given) ?? holds(callTerm(link.name, given)))],
      );
    }
    for (const member of frame.callers) this.record(both(when, refused), member);
  }

  private conditionOf({ name, arguments: [test] }: Invocation, frame: Frame): Condition | undefined {
    if (!test || !/^(?:When|Unless)(?:Async)?$/.test(name)) return undefined;
    const result = this.resultOf(test.value, frame) ?? { node: test.value, frame };
    return this.conditions.condition(result.node, result.frame, name.startsWith('When'));
  }

  /** What a lambda gives for the validated object. */
  private resultOf(lambda: SyntaxNode, frame: Frame): { node: SyntaxNode; frame: Frame } | undefined {
    if (lambda.kind !== 'method' || lambda.body.kind !== 'return' || !lambda.body.value) return undefined;
    const inputs = new Map(lambda.parameters.slice(0, 1).map((parameter) => [parameter, inputTerm('0')]));
    return { node: lambda.body.value, frame: { ...frame, arguments: inputs } };
  }

  private record(refused: Condition, member: MemberSymbol): void {
    const members = new Set([member, ...this.conditions.takeMembersRead()]);
    for (const tests of refused) this.all.push({ tests, members });
  }
}

/** The calls of `a().b().c()`, from the first. */
function chainOf(node: SyntaxNode | undefined): Invocation[] {
  const chain: Invocation[] = [];
  for (let link = node; link?.kind === 'call'; link = link.target) chain.push(link);
  return chain.reverse();
}
