import { cached } from '../../base/collections.js';
import { stemOf } from '../../base/paths.js';
import {
  anyOf,
  SOME_VALUE,
  type EnumShape,
  type Field,
  type ObjectShape,
  type Owner,
  type Shape,
} from '../contracts/contract.js';
import type { Direction } from '../contracts/json/members.js';
import { isNode, itemsOf, type Node, type OpenApiDocument } from './document.js';

const FORMATS = /^(?:uuid|date-time|date|time|byte)$/;
const BITS = new Map<unknown, number>([
  ['int32', 32],
  ['int64', 64],
]);

function typesOf({ type }: Node): unknown[] {
  return (Array.isArray(type) ? type : [type]).filter((each) => each !== undefined && each !== 'null');
}

/** Turns a document's schemas into shapes. `text` is for the values of a query, a header or a form. */
export class Schemas {
  private readonly shapes = new Map<Node, Shape>();
  private readonly open = new Set<Node>();

  constructor(
    private readonly document: OpenApiDocument,
    private readonly use: Direction | 'text',
  ) {}

  of(value: unknown): Shape {
    const schema = this.document.node(value);
    // Fields are read on demand, so only a list or a combination of itself leads back here.
    if (!schema || this.open.has(schema)) return undefined;
    this.open.add(schema);
    const shape = cached(this.shapes, schema, () => this.read(schema));
    this.open.delete(schema);
    return shape;
  }

  private read(schema: Node): Shape {
    const choices = itemsOf(schema.oneOf ?? schema.anyOf).filter((each) => !isNode(each) || each.type !== 'null');
    const parts = itemsOf(schema.allOf);
    const types = typesOf(schema);
    if (schema.properties === undefined && choices.length > 0) return this.choice(choices);
    if (schema.properties === undefined && parts.length === 1) return this.of(parts[0]);
    if (isNode(schema.properties) || parts.length > 0) return this.object(schema, parts);
    if (Array.isArray(schema.enum)) return this.enumeration(schema);
    if (types.includes('array')) return { kind: 'list', item: this.of(schema.items) };
    if (isNode(schema.additionalProperties)) return { kind: 'dictionary', item: this.of(schema.additionalProperties) };
    if (schema.format === 'binary' || types.includes('file')) return SOME_VALUE;
    // ASP.NET Core describes a number that may come in quotes as a number or a string.
    const type = (['integer', 'number', 'boolean', 'string'] as const).find((each) => types.includes(each));
    const format = typeof schema.format === 'string' && FORMATS.test(schema.format) ? schema.format : undefined;
    const converts = this.use === 'text' ? 'any' : undefined;
    return type && { kind: 'scalar', type, format, bits: BITS.get(schema.format), converts };
  }

  private choice(choices: readonly unknown[]): Shape {
    const shape = anyOf(choices.map((each) => this.of(each)));
    if (choices.length === 1 || shape?.kind !== 'object') return shape;
    return { ...shape, fields: shape.fields.map((field) => ({ ...field, required: field.required && undefined })) };
  }

  private object(schema: Node, parts: readonly unknown[]): ObjectShape {
    const { document, use } = this;
    const owner = this.ownerOf(schema);
    const bases = parts.map((each) => this.of(each));
    const objects = bases.filter((base) => base?.kind === 'object');
    const required = new Set([schema, ...parts].flatMap((each) => itemsOf(document.node(each)?.required)));
    const own = Object.entries(isNode(schema.properties) ? schema.properties : {}).flatMap(
      ([name, property]): Field[] => {
        if (!isNode(property) || property[use === 'response' ? 'writeOnly' : 'readOnly'] === true) return [];
        const shape = (): Promise<Shape> => Promise.resolve(this.of(property));
        return [
          {
            wireName: name,
            owner,
            place: document.placeOf(property),
            obsolete: property.deprecated === true,
            shape,
          },
        ];
      },
    );
    const fields = [...objects.flatMap((base) => base.fields), ...own].map((field) => ({
      ...field,
      required: use !== 'response' && (field.required === true || required.has(field.wireName)),
    }));
    return {
      kind: 'object',
      owners: owner ? [owner, ...objects.flatMap(({ owners }) => owners)] : [],
      fields: [...new Map(fields.map((field) => [field.wireName, field])).values()],
      spelling: use === 'response' ? 'exact' : 'any-case',
      open: objects.some(({ open }) => open) || parts.some((each) => !document.node(each)),
    };
  }

  private enumeration(schema: Node): EnumShape {
    const written = itemsOf(schema.enum).filter((each) => typeof each === 'string' || typeof each === 'number');
    const isNumeric = written.every((each) => typeof each === 'number');
    return {
      kind: 'enum',
      owner: this.ownerOf(schema),
      values: written.map(String).map((name) => ({ name, wireName: name, number: isNumeric ? name : undefined })),
      form: isNumeric ? 'number' : 'name',
      refuses: isNumeric && this.use !== 'text' ? 'name' : undefined,
    };
  }

  /** A schema has a name when it is listed under `schemas` or `definitions`, or has a file of its own. */
  private ownerOf(schema: Node): Owner | undefined {
    const keys = this.document.keysOf(schema);
    const place = this.document.placeOf(schema);
    const isNamed = keys.length < 2 || /^(?:schemas|definitions|\$defs)$/.test(keys.at(-2) ?? '');
    const name = keys.at(-1) ?? stemOf(place.path);
    return isNamed ? Object.assign(place, { name, fullName: `${place.path}#${name}` }) : undefined;
  }
}
