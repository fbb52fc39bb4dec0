import { stringValue } from '../../csharp/code.js';
import type { AttributeFacts, MemberFacts, ParameterFacts } from '../../csharp/facts.js';
import type { Argument, Method, NodeOf, SyntaxNode } from '../../csharp/tree/nodes.js';
import { isWord, typeText } from '../../csharp/tree/walk.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Origin } from '../../symbols/type-references.js';
import type { Member } from '../../symbols/types.js';
import { assign, forget, setVariable } from './assignments.js';
import { expressionOf } from './bodies.js';
import { callIn } from './calls.js';
import { create, createList, createTuple } from './creation.js';
import { formatDate } from './date-values.js';
import { frameAt } from './frames.js';
import { itemAt } from './lists.js';
import { Members } from './members.js';
import type { Caller } from './methods.js';
import { concatenate, isNull, operate, valueOfConstant } from './operators.js';
import { matches } from './patterns.js';
import type { Framework } from './runner.js';
import { anyOf, execute } from './statements.js';
import { argument, Handle, integerOf, is, type Frame, type Given, type Value } from './values.js';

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
    /** The values of static members, as far as they have been read or set. */
    statics = new Map<Member, Value>(),
  ) {
    this.members = new Members(this, statics);
  }

  async constant(code: string, frame: Frame, expected = ''): Promise<Value> {
    const text = stringValue(code);
    if (text !== undefined) return this.literal(text);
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
    for (const { name, modifier, value: code } of list) {
      const value = await this.evaluate(code, frame);
      const isSet = modifier === 'out' || modifier === 'ref';
      if (isSet) forget(code, frame);
      given.push({ name, value, code, ...(isSet && { assign: (result) => setVariable(code, result, frame) }) });
    }
    return given;
  }

  async bind(parameters: readonly ParameterFacts[], given: readonly Given[], frame: Frame): Promise<void> {
    for (const [position, { name, type, defaultValue, modifiers }] of parameters.entries()) {
      const rest = modifiers.includes('params') && !is(given[position]?.value, 'list');
      const passed: Given | undefined = rest
        ? { value: { kind: 'list', items: given.slice(position).map(({ value }) => value) } }
        : argument(given, position, name);
      const value = passed ? passed.value : defaultValue && (await this.constant(defaultValue, frame));
      // `new(…)` as an argument has the type of its parameter.
      const takesType =
        passed?.code?.kind === 'new' && passed.code.form === 'new' && is(value, 'instance') && !value.type;
      frame.variables.set(name, takesType ? { ...value, type: type.replace(/\?$/, ''), origin: frame } : value);
    }
  }

  /** Runs a method in a fresh frame. It has a result only when every `return` gives the same one. */
  async run(
    method: Method,
    given: readonly Given[],
    frame: Frame,
    parameters: readonly ParameterFacts[] = method.facts.parameters,
  ): Promise<Value> {
    if (this.framework?.request?.enters(method) === false) return undefined;
    this.visited.add(method);
    await this.bind(parameters, given, frame);
    const returned: Value[] = [];
    await this.evaluate(method.body, {
      ...frame,
      returnType: typeText(method.returnType) || frame.returnType,
      returned,
    });
    // After a `return` that may have run, the last value of a parameter is only one of several.
    for (const [at, { name }] of frame.flow.possibleJumps.size > 0 ? [] : parameters.entries())
      argument(given, at, name)?.assign?.(frame.variables.get(name));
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
        return this.literal(valueOfConstant(code.constant));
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
        return create(this, code, frame, expected);
      case 'list':
        return createList(this, code, frame, expected);
      case 'tuple':
        return createTuple(this, code.items, frame, expected);
      case 'index':
        return this.index(code, frame);
      case 'interpolation':
        return this.interpolate(code.items, frame);
      case 'assign':
        return assign(this, code, frame);
      case 'cast':
        return this.evaluate(code.operand, frame, expected);
      case 'unary':
        if (/\+\+|--/.test(code.operator)) forget(code.operand, frame);
        return operate(code.operator, [await this.evaluate(code.operand, frame)]);
      case 'binary':
        return this.binary(code, frame);
    }
    return execute(this, code, frame, expected);
  }

  private literal(value: Value): Value {
    const segments = this.framework?.request?.segments;
    if (segments && typeof value === 'string') for (const each of value.split('/')) segments.add(each);
    return value;
  }

  private async binary({ operator, left, right }: NodeOf<'binary'>, frame: Frame): Promise<Value> {
    const first = await this.evaluate(left, frame);
    if (operator === 'is') return matches(this, first, right, frame);
    if ((operator === '&&' && first === false) || (operator === '||' && first === true)) return first;
    if (operator === '??' && first !== null) {
      if (isNull(first) === false) return first;
      return anyOf([() => Promise.resolve(first), (inner) => this.evaluate(right, inner)], frame);
    }
    return operate(operator, [first, await this.evaluate(right, frame)]);
  }

  private async index(code: NodeOf<'index'>, frame: Frame): Promise<Value> {
    const target = code.target && (await this.evaluate(code.target, frame));
    const range = code.arguments[0]?.value;
    if (typeof target === 'string' && range?.kind === 'other' && /^§?\.\.§?$/.test(range.form)) {
      const bounds = (await this.each(range.items, frame)).map((each) => integerOf(each) ?? NaN);
      return bounds.includes(NaN) ? undefined : target.slice(...(range.form.startsWith('§') ? bounds : [0, ...bounds]));
    }
    const [key] = await this.arguments(code.arguments, frame);
    if (target instanceof Handle) return target.item?.(key?.value);
    return is(target, 'list') ? itemAt(target, key?.value) : undefined;
  }

  private async interpolate(items: readonly SyntaxNode[], frame: Frame): Promise<Value> {
    const parts: Value[] = [''];
    for (const item of items) {
      const format = item.kind === 'other' ? /^\{§:(.+)\}$/.exec(item.form)?.[1] : undefined;
      const hole = item.kind === 'other' && format && item.items[0];
      parts.push(hole ? formatDate(await this.evaluate(hole, frame), format) : await this.evaluate(item, frame));
    }
    return concatenate(parts);
  }

  async each(items: readonly SyntaxNode[], frame: Frame): Promise<Value[]> {
    const values: Value[] = [];
    for (const item of items) values.push(await this.evaluate(item, frame));
    return values;
  }
}
