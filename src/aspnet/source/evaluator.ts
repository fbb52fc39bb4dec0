import { stringValue } from '../../csharp/code.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Argument, Assignment, SyntaxNode, Method } from '../../csharp/tree/nodes.js';
import { isWord, typeText } from '../../csharp/tree/walk.js';
import type { AttributeFacts, MemberFacts, ParameterFacts } from '../../csharp/facts.js';
import { expressionOf } from './bodies.js';
import { callIn } from './calls.js';
import { frameAt, frameWith, siteOf } from './frames.js';
import { ancestorsOf, isAssignable } from './inheritance.js';
import { Members } from './members.js';
import type { Caller, Framework } from './methods.js';
import { concatenate, operate, valueOfConstant } from './operators.js';
import { execute } from './statements.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Origin } from '../../symbols/type-references.js';
import { argument, Handle, is, type Frame, type Given, type Value } from './values.js';

// Far above any real start-up code; they stop recursion.
const MAX_STEPS = 200_000;
const MAX_CONSTANT_STEPS = 5000;
const MAX_DEPTH = 40;

/** Follows C# as far as the source alone decides it. Both sides of a condition that it cannot work out are followed. */
export class Evaluator implements Caller {
  readonly members: Members;
  /** The methods that it has entered. */
  readonly visited = new Set<Method>();
  /** The simple names of the types that it has made objects of. */
  readonly created = new Set<string>();
  /** The methods that it is inside of. */
  readonly active = new Set<MemberFacts>();
  /** It gave up somewhere, so what it found is not all. */
  exhausted = false;
  private steps = 0;

  constructor(
    readonly compilation: Compilation,
    readonly framework?: Framework,
  ) {
    this.members = new Members(this);
  }

  async constant(code: string, frame: Frame, expected = ''): Promise<Value> {
    const text = stringValue(code);
    if (text !== undefined) return text;
    const expression = await expressionOf(this.compilation, code);
    return expression && this.evaluate(expression, frame, expected);
  }

  attributeArguments(attribute: AttributeFacts, origin: Origin): Promise<Given[]> {
    return Promise.all(
      attribute.arguments.map(async ({ name, code }) => ({ name, value: await this.constant(code, frameAt(origin)) })),
    );
  }

  async arguments(list: readonly Argument[], frame: Frame): Promise<Given[]> {
    const given: Given[] = [];
    for (const { name, value } of list) given.push({ name, value: await this.evaluate(value, frame) });
    return given;
  }

  async bind(parameters: readonly ParameterFacts[], given: readonly Given[], frame: Frame): Promise<void> {
    for (const [position, { name, defaultValue, modifiers }] of parameters.entries()) {
      const rest = modifiers.includes('params') && !is(given[position]?.value, 'list');
      const passed: Given | undefined = rest
        ? { value: { kind: 'list', items: given.slice(position).map(({ value }) => value) } }
        : argument(given, position, name);
      frame.variables.set(name, passed ? passed.value : defaultValue && (await this.constant(defaultValue, frame)));
    }
  }

  /** Runs a method in a fresh frame. It has a result only when every `return` gives the same one. */
  async run(
    method: Method,
    given: readonly Given[],
    frame: Frame,
    parameters: readonly ParameterFacts[] = method.facts.parameters,
  ): Promise<Value> {
    this.visited.add(method);
    await this.bind(parameters, given, frame);
    const returned: Value[] = [];
    await this.evaluate(method.body, { ...frame, returnType: typeText(method.returnType), returned });
    return returned.every((value) => value === returned[0]) ? returned[0] : undefined;
  }

  /** `expected` is the type that a `new(…)` here would have. */
  async evaluate(code: SyntaxNode, frame: Frame, expected = ''): Promise<Value> {
    const spent = this.framework ? ++this.steps > MAX_STEPS : ++frame.work.steps > MAX_CONSTANT_STEPS;
    if (spent || frame.depth > MAX_DEPTH) {
      this.exhausted = true;
      return undefined;
    }
    switch (code.kind) {
      case 'literal':
        return valueOfConstant(code.constant);
      case 'typeof':
        return { ...this.members.typeNamed(typeText(code.type), frame), reflected: true };
      case 'method':
        return { kind: 'closure', method: code, frame };
      case 'name':
        if (isWord(code.target, 'base')) return this.members.inherited(code.name, frame);
        return code.target && code.separator !== '::'
          ? this.members.of(await this.evaluate(code.target, frame), code.name, frame)
          : this.members.named(code.name, frame);
      case 'call':
        return callIn(this, code, frame);
      case 'new':
        if (code.form !== 'new' && code.form !== 'anonymous') break;
        return this.create(
          code.form === 'new' ? typeText(code.type) || expected : '',
          code.arguments,
          code.fields,
          frame,
        );
      case 'list':
        return { kind: 'list', items: await this.each(code.items, frame) };
      case 'interpolation':
        return concatenate(['', ...(await this.each(code.items, frame))]);
      case 'assign':
        return this.assign(code, frame);
      case 'cast':
        return this.evaluate(code.operand, frame, expected);
      case 'arm':
        return this.evaluate(code.value, frame);
      case 'unary':
        return operate(code.operator, [await this.evaluate(code.operand, frame)]);
      case 'binary':
        return code.operator === 'is'
          ? this.match(await this.evaluate(code.left, frame), code.right, frame)
          : operate(code.operator, await this.each([code.left, code.right], frame));
    }
    return execute(this, code, frame);
  }

  private async create(
    written: string,
    list: readonly Argument[],
    initialiser: readonly Argument[],
    frame: Frame,
  ): Promise<Value> {
    const [given, fields] = [await this.arguments(list, frame), await this.arguments(initialiser, frame)];
    if (/\bList</.test(written) && given.length === 0) return { kind: 'list', items: fields.map(({ value }) => value) };
    const { name: type, origin = frame } = this.members.typeNamed(written, frame);
    const named = fields.map(({ name, value }): [string, Value] => [name ?? '', value]);
    this.created.add(simpleName(type));
    return { kind: 'instance', type, origin, arguments: given, fields: new Map(named) };
  }

  /** `value is T name`, `value is null`, and the same after `not`. */
  private async match(value: Value, pattern: SyntaxNode, frame: Frame): Promise<Value> {
    if (pattern.kind === 'unary' && pattern.operator === 'not')
      return operate('!', [await this.match(value, pattern.operand, frame)]);
    if (pattern.kind !== 'declare') return operate('==', [value, await this.evaluate(pattern, frame)]);
    frame.variables.set(pattern.name, value);
    const written = typeText(pattern.type);
    if (value instanceof Handle) return value.types.test(simpleName(written)) || undefined;
    const type = is(value, 'instance') ? await this.members.typeBehind(value, frame) : undefined;
    const wanted = type && (await this.compilation.resolve(written, frame));
    if (!type || wanted) return type && wanted && isAssignable(this.compilation, type, wanted);
    // A package's type is known only by its name.
    const bases = (await ancestorsOf(this.compilation, type)).flatMap((each) => each.bases.map(simpleName));
    return bases.includes(simpleName(written)) || undefined;
  }

  async each(items: readonly SyntaxNode[], frame: Frame): Promise<Value[]> {
    const values: Value[] = [];
    for (const item of items) values.push(await this.evaluate(item, frame));
    return values;
  }

  private async assign(code: Assignment, frame: Frame): Promise<Value> {
    const given = await this.evaluate(code.value, frame);
    const value = code.operator === '=' ? given : undefined;
    const { target } = code;
    if (target.kind !== 'name') return value;
    const home = target.target ? undefined : frameWith(target.name, frame);
    const owner = target.target ? await this.evaluate(target.target, frame) : frame.self;
    if (home) {
      const certain = home.conditions >= frame.conditions || home.variables.get(target.name) === value;
      home.variables.set(target.name, certain ? value : undefined);
    } else if (owner instanceof Handle) {
      owner.set?.(target.name, value, siteOf(code, frame));
    } else {
      await this.members.set(owner, target.name, frame.conditions > 0 ? undefined : value, frame);
    }
    return value;
  }
}
