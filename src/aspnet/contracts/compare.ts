import { cached } from '../../base/collections.js';
import type { Type } from '../../symbols/types.js';
import type { Place } from '../facts.js';
import type { EndpointVersion } from '../model.js';
import { inputsOf, type Inputs } from './inputs.js';
import { responseOf } from './responses.js';
import { Shapes, type Field, type Shape } from './shapes.js';

/** One way in which requests or readers that worked with the old endpoint version fail with the new. */
export interface Break {
  /** `unknown`: the old side had it, and the new side cannot be read. */
  readonly change: 'lost' | 'required' | 'reshaped' | 'unknown';
  /** Such as "response field" or "query parameter". */
  readonly what: string;
  /** '' for a whole body or response. */
  readonly name: string;
  /** The type whose edit causes it, when the endpoint keeps using that type. */
  readonly type?: Type;
  /** The full names of the types that declare the field, on either side. */
  readonly owners: readonly string[];
  readonly place?: Place;
}

const MAX_DEPTH = 8;
// A type such as `Node<T>` with members of `Node<List<T>>` never repeats.
const MAX_STEPS = 2000;

export async function breaksBetween(before: EndpointVersion, after: EndpointVersion): Promise<Break[]> {
  const [old, current] = await Promise.all(
    [before, after].map(async ({ host, endpoint }) => {
      const [shapes, { handler }] = [new Shapes(host.compilation), endpoint];
      return (
        handler && {
          inputs: await inputsOf(shapes, host, endpoint, handler),
          response: await responseOf(shapes, handler),
        }
      );
    }),
  );
  if (!old) return [];
  if (!current) return [{ change: 'unknown', what: 'handler', name: '', owners: [] }];
  const response = new Walk('response');
  const request = new Walk('request body', after.endpoint.validates, before.endpoint.validates);
  await response.compare(old.response, current.response);
  const [oldBody, body] = [old.inputs.body, current.inputs.body];
  if (oldBody && body) await request.compare(oldBody.shape, body.shape);
  const whole = { what: 'request body', name: '', owners: [] };
  if (oldBody && !body) request.breaks.push({ ...whole, change: current.inputs.open ? 'unknown' : 'lost' });
  if (body?.required && !oldBody?.required && !old.inputs.open) request.breaks.push({ ...whole, change: 'required' });
  return [...namedBreaks(old.inputs, current.inputs), ...request.breaks, ...response.breaks];
}

function namedBreaks(old: Inputs, current: Inputs): Break[] {
  const bound = ({ named }: Inputs, type: Type | undefined): Type | undefined =>
    type && [...named.values()].find(({ boundType }) => boundType?.fullName === type.fullName)?.boundType;
  const lost = [...old.named].filter(([key, { field }]) => !current.named.has(key) && !field?.obsolete);
  const demanded = [...current.named].filter(
    ([key, { required }]) => required && !(old.named.get(key)?.required ?? old.open),
  );
  return [...lost, ...demanded].map(([, { source, name, field, boundType }], index) => {
    const type = bound(old, boundType) && bound(current, boundType);
    return {
      change: index >= lost.length ? 'required' : current.open ? 'unknown' : 'lost',
      what: source === 'header' ? 'header' : `${source} parameter`,
      name,
      type,
      owners: type && field?.owner ? [type.fullName, field.owner.fullName] : [],
    };
  });
}

/** Compares two shapes field by field. A pair of types is compared once, which also ends cycles. */
class Walk {
  readonly breaks: Break[] = [];
  private readonly seen = new Map<Shape, Set<Shape>>();
  private steps = 0;

  constructor(
    private readonly side: 'response' | 'request body',
    private readonly validates = false,
    private readonly validated = false,
  ) {}

  async compare(old: Shape, current: Shape, path: readonly string[] = [], cause: Partial<Break> = {}): Promise<void> {
    if (!old || old.kind === 'value' || path.length > MAX_DEPTH || ++this.steps > MAX_STEPS) return;
    const whole = {
      owners: [],
      ...cause,
      what: path.length > 0 ? `${this.side} field` : this.side,
      name: path.join('.'),
    };
    if (old.kind === 'list' && current?.kind === 'list') return this.compare(old.item, current.item, path, cause);
    if (old.kind === 'list' || current?.kind !== 'object') {
      const readable = current !== undefined && !(current.kind === 'object' && current.open);
      if (old.kind === 'list' || old.fields.size > 0)
        this.breaks.push({ ...whole, change: readable ? 'reshaped' : 'unknown' });
      return;
    }
    const partners = cached(this.seen, old, () => new Set<Shape>());
    if (partners.has(current)) return;
    partners.add(current);
    const kept = current.type && old.type?.fullName === current.type.fullName ? current.type : undefined;
    const causeOf = (...fields: (Field | undefined)[]): Partial<Break> =>
      kept
        ? {
            type: kept,
            place: fields[1]?.member,
            owners: [kept, ...fields.map((each) => each?.owner ?? kept)].map(({ fullName }) => fullName),
          }
        : cause;
    const add = (change: Break['change'], field: Field, why: Partial<Break>): void => {
      const name = kept ? field.name : [...path, field.name].join('.');
      this.breaks.push({ owners: [], ...why, change, what: `${this.side} field`, name });
    };
    const input = this.side !== 'response';
    for (const [key, field] of old.fields) {
      const now = current.fields.get(key);
      if (field.obsolete || (input && !field.writable)) continue;
      if (now) await this.compare(await field.shape(), await now.shape(), [...path, field.name], causeOf(field, now));
      else add(current.open ? 'unknown' : 'lost', field, causeOf(field));
    }
    for (const [key, field] of input ? current.fields : []) {
      const earlier = old.fields.get(key);
      const was = earlier ? demands(earlier, this.validated) : old.open;
      if (demands(field, this.validates) && !was) add('required', field, causeOf(earlier, field));
    }
  }
}

function demands({ required }: Field, validates: boolean): boolean {
  return required === 'declared' || (required === 'implied' && validates);
}
