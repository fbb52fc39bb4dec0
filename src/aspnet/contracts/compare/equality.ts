import { cached } from '../../../base/collections.js';
import type { Contract, Field } from '../contract.js';

type Pairs = Map<object, Set<object>>;

// A type such as `Node<T>` with members of `Node<List<T>>` never repeats.
const MAX_FIELDS = 5000;

/** Tells whether two contracts are equal for a client, wherever their code stands. In doubt they are not. */
export class ContractEquality {
  /** Endpoints share most of their types, so a pair is compared once for all of them. */
  private readonly proved: Pairs = new Map();

  async holds(left: Contract | undefined, right: Contract | undefined): Promise<boolean> {
    const assumed: Pairs = new Map();
    const fields: [Field, Field][] = [];
    if (!this.equal(left, right, assumed, fields)) return false;
    for (const [one, other] of fields) {
      if (fields.length > MAX_FIELDS || !this.equal(await one.shape(), await other.shape(), assumed, fields))
        return false;
    }
    for (const [one, others] of assumed)
      for (const other of others) cached(this.proved, one, () => new Set()).add(other);
    return true;
  }

  /** The shapes of fields are worked out on demand, so their pairs are left in `fields`. */
  private equal(left: unknown, right: unknown, assumed: Pairs, fields: [Field, Field][]): boolean {
    if (left === right) return true;
    if (!isObject(left) || !isObject(right)) return false;
    if ('fullName' in left) return left.fullName === right.fullName;
    if (isCollection(left) && isCollection(right)) {
      const [one, other] = [[...left], [...right]];
      return one.length === other.length && one.every((item, at) => this.equal(item, other[at], assumed, fields));
    }
    if (left.kind === 'object') {
      if (this.proved.get(left)?.has(right) === true || assumed.get(left)?.has(right)) return true;
      cached(assumed, left, () => new Set()).add(right);
    }
    const isField = typeof left.shape === 'function' && typeof right.shape === 'function';
    if (isField) fields.push([left as unknown as Field, right as unknown as Field]);
    for (const key in { ...left, ...right }) {
      const skipped = key === 'place' || key === 'members' || (isField && key === 'shape');
      if (!skipped && !this.equal(left[key], right[key], assumed, fields)) return false;
    }
    return true;
  }
}

function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

function isCollection(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}
