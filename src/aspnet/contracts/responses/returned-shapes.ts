import { simpleName } from '../../../csharp/expressions.js';
import { descendants } from '../../../csharp/tree/walk.js';
import type { Argument, SyntaxNode } from '../../../csharp/tree/nodes.js';
import { expressionOf, methodOf } from '../../source/bodies.js';
import { anyOf, EMPTY, SOME_VALUE, type Field, type Shape } from '../contract.js';
import { applyNaming } from '../json/naming.js';
import { objectWith } from '../json/objects.js';
import type { JsonShapes } from '../json/shapes.js';
import { unwrapped } from '../type-references.js';
import { LIST } from '../../../symbols/type-references.js';
import { ExpressionTypes, isOwn, KEEPS_SHAPE, TAKES_ONE, UNTYPED, type MethodScope } from './expression-types.js';
import { resultOf } from './results.js';

const ANY_RESULT = /^(?:(?:Value)?Task<)?(?:I?ActionResult|IResult)>?$/;
const MAX_DEPTH = 30;
const MAX_STEPS = 5000;
// The items of a list have one type, so a few of them show it.
const SAMPLED_ITEMS = 3;

function alternativesOf(value: SyntaxNode): SyntaxNode[] {
  return value.kind === 'choice' ? value.branches.flatMap(alternativesOf) : [value];
}

function returnsOf(body: SyntaxNode): SyntaxNode[] {
  return descendants(body, ({ kind }) => kind !== 'method').flatMap((each) =>
    each.kind === 'return' ? alternativesOf(each.value) : [],
  );
}

/** Works out the shapes of what a method returns, from its variables and the source's declarations. */
export class ReturnedShapes {
  private readonly types: ExpressionTypes;

  constructor(
    private readonly json: JsonShapes,
    private readonly scope: MethodScope,
    private readonly body: SyntaxNode,
    private readonly work = { steps: 0 },
  ) {
    this.types = new ExpressionTypes(json.compilation, scope, body);
  }

  /** One for each `return` that is no error result. */
  async all(depth = 0, values = returnsOf(this.body)): Promise<Shape[]> {
    return (await Promise.all(values.map((value) => this.results(value, depth)))).flat();
  }

  private async results(value: SyntaxNode, depth: number): Promise<Shape[]> {
    if (depth > MAX_DEPTH) return [undefined];
    const first = value.kind === 'call' && value.name === 'FromResult' ? value.arguments[0]?.value : undefined;
    const inner = first ?? this.types.variable(value)?.initial;
    if (inner) return this.all(depth + 1, alternativesOf(inner));
    if (value.kind === 'literal' && value.value === null) return [];
    const result = (await this.isOwnMethod(value)) ? undefined : resultOf(value);
    if (!result) {
      const type = await this.types.of(value);
      return type && ANY_RESULT.test(type.text) ? this.ownMember(value, depth) : [await this.shapeOf(value, depth)];
    }
    if (!result.success) return [];
    return [result.ownOptions ? undefined : result.payload ? await this.shapeOf(result.payload, depth) : EMPTY];
  }

  /** A base controller may have a `Created(id)` of its own, which is not the framework's. */
  private async isOwnMethod(value: SyntaxNode): Promise<boolean> {
    if (value.kind !== 'call' || !isOwn(value) || !this.scope.type) return false;
    const found = await this.json.compilation.members(this.scope.type, value.name);
    return found.some(({ member }) => member.parameters.length === value.arguments.length);
  }

  private async shapeOf(value: SyntaxNode, depth: number): Promise<Shape> {
    if (depth > MAX_DEPTH || ++this.work.steps > MAX_STEPS) return undefined;
    const inner = (each: SyntaxNode): Promise<Shape> => this.shapeOf(each, depth + 1);
    const listOf = async (items: readonly SyntaxNode[]): Promise<Shape> => ({
      kind: 'list',
      item: anyOf(await Promise.all(items.slice(0, SAMPLED_ITEMS).map(inner))),
    });
    if (value.kind === 'number')
      return this.json.scalar({ kind: 'scalar', type: /^0x|^[\d_]+[ul]*$/i.test(value.text) ? 'integer' : 'number' });
    if (value.kind === 'literal' && value.value !== null)
      return { kind: 'scalar', type: typeof value.value === 'string' ? 'string' : 'boolean' };
    if (value.kind === 'join')
      return value.items.some(({ kind }) => kind === 'literal') ? { kind: 'scalar', type: 'string' } : SOME_VALUE;
    if (value.kind === 'choice') return anyOf(await Promise.all(value.branches.map(inner)));
    if (value.kind === 'list') return listOf(value.items);
    if (value.kind === 'anonymous') return this.anonymous(value.fields, inner);
    if (value.kind === 'new' && LIST.test(simpleName(value.type)) && UNTYPED.test(value.type))
      return listOf(value.fields.map((each) => each.value));
    const initial = this.types.variable(value)?.initial;
    if (initial) return inner(initial);
    const type = await this.types.of(value);
    if (type)
      return UNTYPED.test(unwrapped(type).text) ? anyOf(await this.ownMember(value, depth)) : this.json.of(type);
    if (value.kind !== 'call' || !value.target) return undefined;
    const selector = value.arguments[0]?.value;
    if (value.name === 'Select' && selector?.kind === 'method') return listOf(returnsOf(selector.body));
    const source = KEEPS_SHAPE.test(value.name) || TAKES_ONE.test(value.name) ? await inner(value.target) : undefined;
    return source?.kind !== 'list' ? undefined : TAKES_ONE.test(value.name) ? source.item : source;
  }

  private anonymous(written: readonly Argument[], shapeOf: (value: SyntaxNode) => Promise<Shape>): Shape {
    const { naming = 'camel' } = this.json.serializer;
    const fields = written.flatMap(({ name, value }): Field[] =>
      name ? [{ name, wireName: applyNaming(naming, name), member: name, shape: () => shapeOf(value) }] : [],
    );
    return objectWith(this.json, { owners: [], fields, open: fields.length < written.length });
  }

  /** What a method or read-only field of the handler's own class holds, for when its type does not say. */
  private async ownMember(value: SyntaxNode, depth: number): Promise<Shape[]> {
    const { json, scope } = this;
    if (depth > MAX_DEPTH || ++this.work.steps > MAX_STEPS) return [undefined];
    if ((value.kind !== 'name' && value.kind !== 'call') || !isOwn(value) || !scope.type) return [undefined];
    const shadowed =
      !value.target && (this.types.variable(value) ?? scope.parameters.some(({ name }) => name === value.name));
    const [found, ...overloads] = shadowed ? [] : await json.compilation.members(scope.type, value.name);
    if (!found || overloads.length > 0) return [undefined];
    const { member, type } = found;
    const fixed = member.modifiers.includes('readonly') ? member.value : undefined;
    const body = fixed ? await expressionOf(json.compilation, fixed) : (await methodOf(json.compilation, member))?.body;
    if (!body) return [undefined];
    const inner = { bindings: scope.bindings, path: member.path, type, parameters: member.parameters };
    return new ReturnedShapes(json, inner, body, this.work).all(depth + 1, fixed ? [body] : undefined);
  }
}
