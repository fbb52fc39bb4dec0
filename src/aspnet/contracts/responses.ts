import { descendants, simpleName, type Expression } from '../../csharp/expressions.js';
import type { Handler } from '../model.js';
import { resultOf } from './results.js';
import { LIST, merged, unwrapped, VALUE, type Field, type Shape, type Shapes, type TypeReference } from './shapes.js';

const KEEPS_SHAPE =
  /^(?:To(?:List|Array)(?:Async)?|As(?:Queryable|Enumerable)|Where|(?:Order|Then)By\w*|Skip|Take|Distinct|ConfigureAwait)$/;
const TAKES_ONE = /^(?:First|Single|Last)(?:OrDefault)?(?:Async)?$/;
const ANY_RESULT = /^(?:(?:Value)?Task<)?(?:I?ActionResult|IResult)>?$/;
const UNTYPED = /^(?:I?\w+<)?(?:object|dynamic)\b/;
const MAX_DEPTH = 30;
const MAX_STEPS = 5000;

function returnsOf(body: Expression): Expression[] {
  const alternatives = (value: Expression): Expression[] =>
    value.kind === 'choice' ? value.branches.flatMap(alternatives) : [value];
  return descendants(body, ({ kind }) => kind !== 'routine').flatMap((each) =>
    each.kind === 'return' ? alternatives(each.value) : [],
  );
}

function isOwn({ target }: { readonly target?: Expression }): boolean {
  return !target || (target.kind === 'name' && target.name === 'this');
}

/** What a successful call of the handler sends: what its `return`s show, else what it declares. */
export async function responseOf(shapes: Shapes, handler: Handler): Promise<Shape> {
  const body = await handler.body();
  const reader = new BodyReader(shapes, handler, body ? descendants(body) : []);
  const results = (await Promise.all((body ? returnsOf(body) : []).map((value) => reader.results(value, 0)))).flat();
  if (!results.includes(undefined) && results.some((shape) => shape?.kind !== 'value')) return merged(results);
  const produced = handler.attributes
    .filter(
      ({ name, arguments: given }) =>
        /^Produces/.test(name) &&
        !given.some(({ code }) => /(?:^|Status)[3-5]\d\d|HttpStatusCode\.(?!OK|Created)/.test(code)),
    )
    .map(
      ({ typeArguments, arguments: given }) =>
        typeArguments.slice(1, -1) || given.map(({ code }) => /^typeof\((.*)\)$/.exec(code)?.[1]).find(Boolean),
    );
  for (const text of [handler.returnType, ...produced]) {
    const declared = text ? await shapes.of({ text, origin: handler }) : undefined;
    if (declared) return declared;
  }
  return merged(results);
}

/** Works out the shapes of a body's expressions from its variables and the source's declarations. */
class BodyReader {
  constructor(
    private readonly shapes: Shapes,
    private readonly handler: Handler,
    private readonly code: readonly Expression[],
    private readonly work = { steps: 0 },
  ) {}

  /** Nothing for an error result. */
  async results(value: Expression, depth: number): Promise<Shape[]> {
    const first = value.kind === 'call' && value.name === 'FromResult' ? value.arguments[0]?.value : undefined;
    if (first && depth < MAX_DEPTH) return this.results(first, depth + 1);
    const result = resultOf(value);
    if (!result) {
      const type = await this.typeOf(value, depth);
      return type && ANY_RESULT.test(type.text) ? this.ownMember(value, depth) : [await this.shapeOf(value, depth)];
    }
    return result.success ? [result.payload ? await this.shapeOf(result.payload, depth) : VALUE] : [];
  }

  private async shapeOf(value: Expression, depth: number): Promise<Shape> {
    if (depth > MAX_DEPTH || ++this.work.steps > MAX_STEPS) return undefined;
    const inner = (each: Expression): Promise<Shape> => this.shapeOf(each, depth + 1);
    if (value.kind === 'number' || value.kind === 'join' || (value.kind === 'literal' && value.value !== null))
      return VALUE;
    if (value.kind === 'list')
      return { kind: 'list', item: merged(await Promise.all(value.items.slice(0, 3).map(inner))) };
    if (value.kind === 'new' && LIST.test(simpleName(value.type)) && UNTYPED.test(value.type))
      return inner({ kind: 'list', items: value.fields.map((each) => each.value) });
    if (value.kind === 'anonymous') {
      const fields = value.fields.flatMap(({ name, value: each }): [string, Field][] =>
        name ? [[name.toLowerCase(), { name, writable: false, obsolete: false, shape: () => inner(each) }]] : [],
      );
      return { kind: 'object', fields: new Map(fields), open: fields.length < value.fields.length };
    }
    if (value.kind === 'call' && value.target) {
      const selector = value.arguments[0]?.value;
      if (KEEPS_SHAPE.test(value.name)) return inner(value.target);
      const source = TAKES_ONE.test(value.name) ? await inner(value.target) : undefined;
      if (source?.kind === 'list') return source.item;
      if (value.name === 'Select' && selector?.kind === 'routine')
        return { kind: 'list', item: merged(await Promise.all(returnsOf(selector.body).slice(0, 3).map(inner))) };
    }
    const initial = this.variable(value)?.initial;
    if (initial) return inner(initial);
    const type = await this.typeOf(value, depth + 1);
    return type && UNTYPED.test(unwrapped(type).text)
      ? merged(await this.ownMember(value, depth))
      : type && this.shapes.of(type);
  }

  /** What a method or read-only field of the handler's own class holds, for when its type does not say. */
  private async ownMember(value: Expression, depth: number): Promise<Shape[]> {
    if (depth > MAX_DEPTH || ++this.work.steps > MAX_STEPS) return [undefined];
    const { shapes, handler } = this;
    if ((value.kind !== 'name' && value.kind !== 'call') || !isOwn(value) || !handler.type) return [undefined];
    const shadowed =
      !value.target && (this.variable(value) ?? handler.parameters.some(({ name }) => name === value.name));
    const [found, ...overloads] = shadowed ? [] : await shapes.compilation.members(handler.type, value.name);
    if (!found || overloads.length > 0) return [undefined];
    const { member, type } = found;
    const fixed = member.modifiers.includes('readonly') ? member.value : undefined;
    const body = fixed ? await shapes.compilation.expression(fixed) : (await shapes.compilation.routine(member))?.body;
    if (!body) return [undefined];
    const origin = { ...handler, path: member.path, type, parameters: member.parameters };
    const reader = new BodyReader(shapes, origin, descendants(body), this.work);
    const values = fixed ? [body] : returnsOf(body);
    return (await Promise.all(values.map((each) => reader.results(each, depth + 1)))).flat();
  }

  /** A local variable's declared type or, for `var` and `object`, its value. Neither is set for a name declared twice. */
  private variable(value: Expression): { type?: string; initial?: Expression } | undefined {
    if (value.kind !== 'name' || value.target) return undefined;
    const declares = (each: Expression): boolean =>
      each.kind === 'routine'
        ? each.parameters.some(({ name }) => name === value.name)
        : each.kind !== 'name' && each.kind !== 'call' && 'name' in each && each.name === value.name;
    const [first, ...more] = this.code.filter(declares);
    if (!first) return undefined;
    if (first.kind !== 'declare' || more.length > 0) return {};
    const assigned = this.code.some(
      (each) => each.kind === 'assign' && each.target.kind === 'name' && each.target.name === value.name,
    );
    const byValue = first.type === 'var' || (UNTYPED.test(first.type) && !assigned);
    return byValue ? { initial: first.value } : { type: first.type };
  }

  private async typeOf(value: Expression, depth: number): Promise<TypeReference | undefined> {
    const {
      handler: origin,
      shapes: { compilation },
    } = this;
    if (value.kind === 'new') return { text: value.type, origin };
    if (depth > MAX_DEPTH || (value.kind !== 'name' && value.kind !== 'call')) return undefined;
    const local = this.variable(value);
    if (local)
      return local.type ? { text: local.type, origin } : local.initial && this.typeOf(local.initial, depth + 1);
    const own = isOwn(value);
    const injected = [...(origin.type?.members.values() ?? [])]
      .filter(({ positional }) => positional)
      .flatMap((each) => each.parameters);
    const parameter =
      value.kind === 'name' && !value.target
        ? [...origin.parameters, ...injected].find(({ name }) => name === value.name)
        : undefined;
    if (parameter) return { text: parameter.type, origin };

    const target = own || !value.target ? undefined : await this.typeOf(value.target, depth + 1);
    const owner = own ? origin.type : target && (await compilation.resolve(unwrapped(target).text, target.origin));
    const [found, ...overloads] = owner ? await compilation.members(owner, value.name) : [];
    if (!found || found.member.typeParameters || overloads.some(({ member }) => member.type !== found.member.type))
      return undefined;
    return { text: found.member.type, origin: { path: found.member.path, type: found.type } };
  }
}
