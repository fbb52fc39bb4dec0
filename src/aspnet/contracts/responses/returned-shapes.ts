import { isOwnName } from '../../../csharp/name-uses.js';
import { innerValue, returnedBy, typeText } from '../../../csharp/tree/walk.js';
import type { BoundCode, MemberSymbol } from '../../../symbols/binding.js';
import { numberKeyword } from '../../../symbols/constant-values.js';
import { GIVES_ONE_ITEM, KEEPS_ITEMS } from '../../../symbols/library-members.js';
import { parameterPlaces } from '../../../symbols/overloads.js';
import { simpleName } from '../../../csharp/type-names.js';
import type { Argument, SyntaxNode } from '../../../csharp/tree/nodes.js';
import { anyOf, EMPTY, isRead, SOME_VALUE, type Field, type Shape } from '../contract.js';
import { applyNaming } from '../json/naming.js';
import { objectWith } from '../json/objects.js';
import type { JsonShapes } from '../json/shapes.js';
import { unwrapped } from '../type-references.js';
import { LIST } from '../../../symbols/type-references.js';
import { resultOf, type Result } from './results.js';

const ANY_RESULT = /^(?:(?:Value)?Task<)?(?:I?ActionResult|IResult)>?$/;
const MAX_DEPTH = 30;
const MAX_STEPS = 5000;
// The items of a list have one type, so a few of them show it.
const SAMPLED_ITEMS = 3;

const UNTYPED = /^(?:I?\w+<)?(?:object|dynamic)\b/;

function alternativesOf(written: SyntaxNode): SyntaxNode[] {
  const value = innerValue(written);
  if (value.kind === 'arm') return alternativesOf(value.value);
  return value.kind === 'choice' ? value.branches.flatMap(alternativesOf) : value.kind === 'throw' ? [] : [value];
}

/** One way in which a handler answers with a success. */
export interface Answer {
  readonly shape?: Shape;
  readonly status?: number;
}

const UNKNOWN: Answer = {};

/** Works out the shapes of what a method returns, from its variables and the source's declarations. */
export class ReturnedShapes {
  constructor(
    private readonly json: JsonShapes,
    private readonly code: BoundCode,
    private readonly work = { steps: 0 },
  ) {}

  /** One for each value that is no error result. */
  async of(values: readonly SyntaxNode[], depth = 0): Promise<Answer[]> {
    return (await Promise.all(values.flatMap(alternativesOf).map((value) => this.results(value, depth)))).flat();
  }

  async ofResult(result: Result | undefined, depth = 0): Promise<Answer[]> {
    if (!result?.success) return result ? [] : [UNKNOWN];
    const { ownOptions, payload, status } = result;
    return [{ status, shape: ownOptions ? undefined : payload ? await this.shapeOf(payload, depth) : EMPTY }];
  }

  private async results(value: SyntaxNode, depth: number): Promise<Answer[]> {
    if (depth > MAX_DEPTH) return [UNKNOWN];
    const first = value.kind === 'call' && value.name === 'FromResult' ? value.arguments[0]?.value : undefined;
    const inner = first ?? this.initialValueOf(value);
    if (inner) return this.of([inner], depth + 1);
    if (value.kind === 'literal' && value.constant.value === null) return [];
    // A base controller may have a `Created(id)` of its own, which is not the framework's.
    const isOwnMethod =
      value.kind === 'call' && this.ownMembers(value).some((member) => parameterPlaces(member, value.arguments));
    const result = isOwnMethod ? undefined : resultOf(value);
    if (result) return this.ofResult(result, depth);
    const type = this.code.expressions.of(value).reference;
    if (type && ANY_RESULT.test(type.text)) return this.ownMember(value, depth);
    const shape = await this.shapeOf(value, depth);
    return [{ shape, status: isRead(shape) ? 200 : undefined }];
  }

  /** For a local whose type says less than its value does: a `var`, or an `object` that is never assigned again. */
  private initialValueOf(value: SyntaxNode): SyntaxNode | undefined {
    const { code } = this;
    const use = value.kind === 'name' ? code.names.useOf(value) : undefined;
    const local = use && code.localOf(use);
    if (local?.node.kind !== 'declare' || local.node.declares !== 'local') return undefined;
    const isAssigned = code.uses.some((each) => each.assigned && code.localOf(each) === local);
    return !local.node.type || (UNTYPED.test(typeText(local.node.type)) && !isAssigned) ? local.node.value : undefined;
  }

  private ownMembers(value: SyntaxNode): readonly MemberSymbol[] {
    const use =
      (value.kind === 'name' || value.kind === 'call') && isOwnName(value) ? this.code.names.useOf(value) : undefined;
    return (use && this.code.membersOf(use)) ?? [];
  }

  private async shapeOf(written: SyntaxNode, depth: number): Promise<Shape> {
    if (depth > MAX_DEPTH || ++this.work.steps > MAX_STEPS) return undefined;
    const value = innerValue(written);
    const inner = (each: SyntaxNode): Promise<Shape> => this.shapeOf(each, depth + 1);
    const listOf = async (items: readonly SyntaxNode[]): Promise<Shape> => ({
      kind: 'list',
      item: anyOf(await Promise.all(items.flatMap(alternativesOf).slice(0, SAMPLED_ITEMS).map(inner))),
    });
    // A number that is written out has no fixed width.
    if (value.kind === 'literal' && numberKeyword(value.constant.type) && value.constant.type !== 'char')
      return this.json.scalar({
        kind: 'scalar',
        type: typeof value.constant.value === 'bigint' ? 'integer' : 'number',
      });
    if (value.kind === 'choice') return anyOf(await Promise.all(alternativesOf(value).map(inner)));
    if (value.kind === 'list') return listOf(value.items);
    if (value.kind === 'new' && value.form === 'anonymous') return this.anonymous(value.fields, inner);
    const created = value.kind === 'new' ? typeText(value.type) : '';
    if (value.kind === 'new' && LIST.test(simpleName(created)) && UNTYPED.test(created))
      return listOf(value.fields.map((each) => each.value));
    if (value.kind === 'query') return value.selected?.kind === 'new' ? listOf([value.selected]) : undefined;
    const initial = this.initialValueOf(value);
    if (initial) return inner(initial);
    const type = this.code.expressions.of(value).reference;
    if (type)
      return UNTYPED.test(unwrapped(type).text)
        ? anyOf((await this.ownMember(value, depth)).map(({ shape }) => shape))
        : this.json.of(type);
    if (value.kind === 'binary' && value.operator === '+') return SOME_VALUE;
    if (value.kind !== 'call' || !value.target) return undefined;
    const selector = value.arguments[0]?.value;
    if (value.name === 'Select' && selector?.kind === 'method') return listOf(returnedBy(selector.body));
    if (value.name === 'ConfigureAwait') return inner(value.target);
    const source =
      KEEPS_ITEMS.test(value.name) || GIVES_ONE_ITEM.test(value.name) ? await inner(value.target) : undefined;
    return source?.kind !== 'list' ? undefined : GIVES_ONE_ITEM.test(value.name) ? source.item : source;
  }

  private anonymous(written: readonly Argument[], shapeOf: (value: SyntaxNode) => Promise<Shape>): Shape {
    const { naming = 'camel' } = this.json.serializer;
    const fields = written.flatMap(({ name, value }): Field[] =>
      name ? [{ wireName: applyNaming(naming, name), member: name, shape: () => shapeOf(value) }] : [],
    );
    return objectWith(this.json, { owners: [], fields, open: fields.length < written.length });
  }

  /** What a method or read-only field of the handler's own class holds, for when its type does not say. */
  private async ownMember(value: SyntaxNode, depth: number): Promise<Answer[]> {
    const [member, rival] = depth > MAX_DEPTH || ++this.work.steps > MAX_STEPS ? [] : this.ownMembers(value);
    const [code] =
      member && !rival && (member.body || member.modifiers.includes('readonly')) ? this.code.binder.codeOf(member) : [];
    const [root] = code?.names.nodes ?? [];
    if (!code || !member || root?.kind !== 'declare') return [UNKNOWN];
    const { binder, bindings } = this.code;
    const method = member.body ? code.names.nodes.find((node) => node.kind === 'method') : undefined;
    const values = method ? returnedBy(method.body) : root.value ? [root.value] : [];
    return new ReturnedShapes(
      this.json,
      binder.bindCode(root, { ...binder.originOf(member), member, bindings }),
      this.work,
    ).of(values, depth + 1);
  }
}
