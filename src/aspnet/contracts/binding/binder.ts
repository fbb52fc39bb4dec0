import type { Endpoint, Host } from '../../model.js';
import { constrainedType } from '../../routes.js';
import { EMPTY, inputKey, isAnyText, routePosition, type Input, type Request, type Shape } from '../contract.js';
import type { JsonShapes } from '../json/shapes.js';
import { allowsNull, scalarOf } from '../type-references.js';
import { unreadName } from '../unread-types.js';
import { skipsMember, skipsType } from '../validation.js';
import { allowsEmptyBody, givenNameOf, propertiesOf, sourceOf, type Bindable, type Source } from './bindables.js';
import { inferredSource } from './inference.js';
import { requiredByFastEndpoints, requiredByFormMapping, requiredByMinimalApi, requiredByMvc } from './required.js';
import { textTypeOf, type TextType } from './text-types.js';

/** Where the members of a bound type come from, unless their own attributes say otherwise. */
interface Within {
  readonly source?: Source;
  /** Such as `address.`, for the members of a nested object. */
  readonly prefix: string;
  readonly depth: number;
  /** Validation does not look into it. */
  readonly isSkipped?: boolean;
}

type Complex = Extract<TextType, { kind: 'complex' }>;

const TOP: Within = { prefix: '', depth: 0 };
const MAX_DEPTH = 3;

/** Works out where the framework looks for each of a handler's parameters. */
export class ParameterBinder {
  readonly request: Request = { inputs: new Map(), boundTypes: [], unread: [], open: false };

  /** `mvcFlags` are the options of MVC that are switched on. */
  constructor(
    private readonly host: Host,
    private readonly endpoint: Endpoint,
    private readonly json: JsonShapes,
    private readonly mvcFlags: ReadonlySet<string>,
  ) {}

  async bind(target: Bindable, within = TOP): Promise<void> {
    const { host, endpoint } = this;
    const isFormMapped = endpoint.style === 'minimal' && within.source === 'form';
    const given = await givenNameOf(host.compilation, target, isFormMapped ? /^DataMember$/ : undefined);
    const bound = await textTypeOf(this.json, target.type);
    const name = within.prefix + (given ?? target.name);
    const source =
      (await sourceOf(host.compilation, target)) ??
      within.source ??
      inferredSource(host, endpoint, this.mvcFlags, { ...target, name }, bound);
    if (source === 'nowhere') return;
    if (source === 'body') return this.bindBody(target, within);
    if (source === 'custom' || bound.kind === 'custom' || given === null)
      return this.leaveOpen(target, bound.kind !== 'custom' && target.attributes.length === 0);
    if (bound.kind !== 'complex') {
      const mayHaveMembers = !('shape' in bound) && !target.property && source !== 'header' && source !== 'route';
      return source === 'members' || mayHaveMembers
        ? this.leaveOpen(target)
        : this.bindInput(target, name, bound, source, within);
    }
    const isMvc = endpoint.style === 'controller';
    if (isMvc && target.property) await this.bindInput(target, name, bound, source, within);
    const isPrefixed = isMvc ? given !== undefined || target.property !== undefined : isFormMapped;
    await this.bindMembers(bound, {
      source: source === 'members' ? undefined : source,
      prefix: isPrefixed ? `${name}.` : '',
      depth: within.depth + 1,
      isSkipped: this.shapesFor(target, within) !== this.json || skipsType(this.json.validation, bound.hierarchy),
    });
  }

  /** FastEndpoints fills one object from the body and from every other source. */
  async bindRequestObject(target: Bindable): Promise<void> {
    const bound = await textTypeOf(this.json, target.type);
    const hasBody = /^P/.test(this.endpoint.method);
    if (bound.kind !== 'complex') return hasBody ? this.bindBody(target) : this.leaveOpen(target);
    const inForm = this.endpoint.conventions.some(({ name }) => /^Allow(?:FileUploads|FormData)$/.test(name));
    const inBody = new Set<string | undefined>();
    for (const property of this.propertiesToBind(bound)) {
      const name = (await givenNameOf(this.host.compilation, property)) ?? property.name;
      const inRoute = routePosition(this.endpoint.route, name) !== undefined;
      if (hasBody && !inForm && !inRoute && !(await sourceOf(this.host.compilation, property)))
        inBody.add(property.name);
      else await this.bind(property, { ...TOP, source: inRoute ? 'route' : inForm ? 'form' : 'query' });
    }
    if (inBody.size === 0 || this.request.body) return;
    const shape = await this.json.of(target.type);
    const fields = shape?.kind === 'object' ? shape.fields.filter(({ member }) => inBody.has(member)) : [];
    this.request.body = { shape: shape?.kind === 'object' ? { ...shape, fields } : shape, required: undefined };
  }

  private leaveOpen({ type }: Bindable, mayBeService = false): void {
    this.request.unread.push({ type: unreadName(type), mayBeService });
    this.request.open = true;
  }

  private shapesFor(target: Bindable, { isSkipped }: Within): JsonShapes {
    const { json } = this;
    return isSkipped || skipsMember(json.validation, target) ? json.unvalidated() : json;
  }

  private async bindBody(target: Bindable, within = TOP): Promise<void> {
    const { host, endpoint, mvcFlags } = this;
    const json = this.shapesFor(target, within);
    // There is one body at most, so one of two candidates is a service that was not recognised.
    if (this.request.body) {
      this.request.body = { shape: undefined, required: undefined };
      return;
    }
    const optional = allowsEmptyBody(target) || target.hasDefault || allowsNull(target.type.text);
    const required =
      endpoint.style === 'controller'
        ? !mvcFlags.has('AllowEmptyInputInBodyModelBinding')
        : await requiredByMinimalApi(host.compilation, json.validation, target);
    this.request.body = { shape: await json.of(target.type), required: !optional && required };
  }

  private async bindMembers(bound: Complex, within: Within): Promise<void> {
    if (within.depth > MAX_DEPTH) return;
    for (const property of this.propertiesToBind(bound)) await this.bind(property, within);
  }

  private propertiesToBind({ type, hierarchy }: Complex): Bindable[] {
    this.request.open ||= hierarchy.foreign !== undefined;
    this.request.boundTypes.push(...hierarchy.levels.map((level) => level.type));
    return propertiesOf(type, hierarchy);
  }

  private async bindInput(
    target: Bindable,
    name: string,
    bound: TextType,
    from: Source | undefined,
    within: Within,
  ): Promise<void> {
    const position = from === 'route' ? routePosition(this.endpoint.route, name) : undefined;
    if (from === 'route' && !position) return;
    const source = from === 'route' || from === 'header' || from === 'form' ? from : 'query';
    const declared = 'shape' in bound ? bound.shape : bound.kind === 'complex' ? EMPTY : undefined;
    const constrained =
      position && isAnyText(declared) ? scalarOf(constrainedType(this.endpoint.route, name) ?? '') : undefined;
    const read: Shape = constrained ? { ...constrained, converts: 'any' } : declared;
    const shape: Shape = read?.kind === 'enum' ? { ...read, exactCase: this.endpoint.style === 'minimal' } : read;
    const required = source !== 'route' && (await this.isRequired(target, bound.kind, source, within));
    const { owner, obsolete } = target.property ?? {};
    const input: Input = {
      source,
      name,
      position,
      queryOrForm: !from,
      // A nested object is built, and so checked, only when the request has some of its members.
      required: required && (within.depth < 2 || undefined),
      obsolete,
      shape,
      owner,
      place: owner && target.place,
    };
    this.request.inputs.set(inputKey(input), input);
  }

  private async isRequired(
    target: Bindable,
    kind: TextType['kind'],
    source: Input['source'],
    within: Within,
  ): Promise<boolean | undefined> {
    const { compilation, validation } = this.shapesFor(target, within);
    if (this.endpoint.style === 'fast-endpoints') return requiredByFastEndpoints(target, source);
    if (this.endpoint.style === 'controller')
      return requiredByMvc(compilation, this.json.validation, target, { kind, source });
    return within.source === 'form'
      ? requiredByFormMapping(compilation, validation, target)
      : requiredByMinimalApi(compilation, validation, target, kind);
  }
}
