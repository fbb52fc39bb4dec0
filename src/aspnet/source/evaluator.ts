import { stringValue } from '../../csharp/code.js';
import type { Argument, Assignment, Expression, Method } from '../../csharp/expressions.js';
import type { AttributeFacts, MemberFacts, ParameterFacts } from '../../csharp/facts.js';
import { callIn, type Caller } from './calls.js';
import { blockIn, frameAt, frameWith, siteOf } from './frames.js';
import { Members } from './members.js';
import type { Origin, Compilation } from '../../symbols/compilation.js';
import { argument, Handle, is, type Call, type Frame, type Given, type Value } from './values.js';

// Far above any real start-up code; they stop recursion and strings that double at each step.
const MAX_STEPS = 200_000;
const MAX_CONSTANT_STEPS = 5000;
const MAX_DEPTH = 40;
const MAX_TEXT = 8192;

/** Follows C# as far as the source alone decides it. Both sides of every condition are followed. */
export class Evaluator implements Caller {
  readonly members: Members;
  /** The routines that it has entered. */
  readonly visited = new Set<Method>();
  /** The methods that it is inside of. */
  readonly active = new Set<MemberFacts>();
  /** It gave up somewhere, so what it found is not all. */
  exhausted = false;
  private steps = 0;

  /** `foreign` is told of each call that the source does not hold, and may know its result. */
  constructor(
    readonly compilation: Compilation,
    readonly foreign?: (call: Call, target: Value) => Promise<Value>,
  ) {
    this.members = new Members(this);
  }

  async constant(code: string, frame: Frame, expected = ''): Promise<Value> {
    const text = stringValue(code);
    if (text !== undefined) return text;
    const expression = await this.compilation.expression(code);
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

  /** Runs a routine in a fresh frame. It has a result only when every `return` gives the same one. */
  async run(
    routine: Method,
    given: readonly Given[],
    frame: Frame,
    parameters: readonly ParameterFacts[] = routine.parameters,
  ): Promise<Value> {
    this.visited.add(routine);
    for (const [position, { name, defaultValue, modifiers }] of parameters.entries()) {
      const rest = modifiers.includes('params') && !is(given[position]?.value, 'list');
      const passed: Given | undefined = rest
        ? { value: { kind: 'list', items: given.slice(position).map(({ value }) => value) } }
        : argument(given, position, name);
      frame.variables.set(name, passed ? passed.value : defaultValue && (await this.constant(defaultValue, frame)));
    }
    const returned: Value[] = [];
    await this.evaluate(routine.body, { ...frame, returnType: routine.returnType, returned });
    return returned.every((value) => value === returned[0]) ? returned[0] : undefined;
  }

  /** `expected` is the type that a `new(…)` here would have. */
  async evaluate(code: Expression, frame: Frame, expected = ''): Promise<Value> {
    const spent = this.foreign ? ++this.steps > MAX_STEPS : ++frame.work.steps > MAX_CONSTANT_STEPS;
    if (spent || frame.depth > MAX_DEPTH) {
      this.exhausted = true;
      return undefined;
    }
    switch (code.kind) {
      case 'literal':
        return code.value;
      case 'number':
        return code;
      case 'typeof':
        return { kind: 'symbol', name: code.type };
      case 'routine':
        return { kind: 'closure', routine: code, frame };
      case 'name':
        return code.target
          ? this.members.of(await this.evaluate(code.target, frame), code.name, frame)
          : this.members.named(code.name, frame);
      case 'call':
        return callIn(this, code, frame);
      case 'new': {
        const [given, fields] = [await this.arguments(code.arguments, frame), await this.arguments(code.fields, frame)];
        const type = code.type || expected;
        if (/\bList</.test(type) && given.length === 0)
          return { kind: 'list', items: fields.map(({ value }) => value) };
        const named = fields.map(({ name, value }): [string, Value] => [name ?? '', value]);
        return { kind: 'instance', type, origin: frame, arguments: given, fields: new Map(named) };
      }
      case 'list':
        return { kind: 'list', items: await this.each(code.items, frame) };
      case 'join':
        return joined(await this.each(code.items, frame));
      case 'assign':
        return this.assign(code, frame);
      default:
        return this.execute(code, frame);
    }
  }

  private async each(items: readonly Expression[], frame: Frame): Promise<Value[]> {
    const values: Value[] = [];
    for (const item of items) values.push(await this.evaluate(item, frame));
    return values;
  }

  private async execute(code: Expression, frame: Frame): Promise<Value> {
    if (code.kind === 'declare') {
      frame.variables.set(code.name, code.value ? await this.evaluate(code.value, frame, code.type) : null);
    } else if (code.kind === 'return') {
      frame.returned.push(await this.evaluate(code.value, frame, frame.returnType));
    } else if (code.kind === 'choice') {
      await this.evaluate(code.test, frame);
      const values = await this.each(code.branches, { ...frame, conditions: frame.conditions + 1 });
      return values.every((value) => value === values[0]) ? values[0] : undefined;
    } else if (code.kind === 'each') {
      const source = await this.evaluate(code.source, frame);
      const items = is(source, 'list') && source.items.length > 0 ? source.items : undefined;
      for (const item of items ?? [undefined]) {
        const inner = blockIn(frame, items ? 0 : 1);
        inner.variables.set(code.name, item);
        await this.evaluate(code.body, inner);
      }
    } else if (code.kind === 'block') {
      const inner = blockIn(frame);
      // A local function can be called above its declaration.
      await this.each(
        code.items.filter((item) => item.kind === 'declare' && item.value?.kind === 'routine'),
        inner,
      );
      await this.each(code.items, inner);
    } else if (code.kind === 'other') {
      await this.each(code.items, frame);
    }
    return undefined;
  }

  private async assign(code: Assignment, frame: Frame): Promise<Value> {
    const value = await this.evaluate(code.value, frame);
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

function joined(parts: readonly Value[]): string | undefined {
  if (!parts.some((part) => typeof part === 'string')) return undefined;
  const texts = parts.map((part) => (is(part, 'number') && /^\d+$/.test(part.text) ? part.text : part));
  if (!texts.every((text) => typeof text === 'string')) return undefined;
  const text = texts.join('');
  return text.length > MAX_TEXT ? undefined : text;
}
