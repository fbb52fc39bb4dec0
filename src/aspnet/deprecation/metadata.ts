import { once } from '../../base/collections.js';
import { simpleName } from '../../csharp/type-names.js';
import { attributeObject, typeOfAttribute, type Placed } from '../attributes.js';
import { readVersion } from '../claims.js';
import type { Endpoint } from '../model.js';
import type { Evaluator } from '../source/evaluator.js';
import { frameAt } from '../source/frames.js';
import { listMethod, listOf } from '../source/lists.js';
import { isOfType } from '../source/patterns.js';
import { flatten, is, typeOf, type Call, type Instance, type Outcome, type Value } from '../source/values.js';
import { KnownObject } from './objects.js';
import { versionList, versionMetadata } from './version-objects.js';

type Find = (call: Call) => Promise<Value[] | undefined>;

/** The properties that the constructors of these attributes set. */
function withProperties(attribute: Instance): Instance {
  const { type, fields, arguments: given } = attribute;
  if (type === 'ObsoleteAttribute') fields.set('Message', given[0] ? given[0].value : null);
  if (type !== 'ApiVersionAttribute') return attribute;
  const { version } = readVersion(given, true);
  fields.set('Versions', version && versionList([version]));
  if (!fields.has('Deprecated')) fields.set('Deprecated', false);
  return attribute;
}

/** A collection of metadata or attributes, and the methods that pick those of one type. */
function collection(types: RegExp, find: Find): KnownObject {
  const all = async (call: Call): Promise<Value> => {
    const found = await find(call);
    return found && listOf(found);
  };
  const last = async (call: Call): Promise<Value> => {
    const found = await find(call);
    return found && (found.at(-1) ?? null);
  };
  const search = async (call: Call): Promise<Outcome> => {
    const [test] = call.values;
    const found = test && (await find({ ...call, typeArguments: ['Attribute'] }));
    return found && listMethod(listOf(found), call.name, (item) => call.resultOf(test, item));
  };
  return new KnownObject(types, {
    methods: {
      Any: search,
      FirstOrDefault: search,
      GetMetadata: last,
      GetCustomAttribute: last,
      GetOrderedMetadata: all,
      GetCustomAttributes: all,
      OfType: all,
      IsDefined: (call) => find(call).then((found) => found && found.length > 0),
    },
  });
}

/** What code can find out about an endpoint: its attributes, and the objects that `WithMetadata` adds. */
export class Metadata {
  constructor(
    private readonly evaluator: Evaluator,
    private readonly endpoint: Endpoint,
  ) {}

  readonly all = once(() =>
    collection(/^EndpointMetadataCollection$/, async (call) => {
      const { attributes, conventions, versions } = this.endpoint;
      if (/^ApiVersion(?:Metadata|Model)$/.test(simpleName(call.typeArguments[0] ?? ''))) {
        const model = versionMetadata(versions);
        return model ? [model] : undefined;
      }
      if (call.typeArguments[0]?.endsWith('ActionDescriptor'))
        return this.endpoint.style === 'controller' ? [this.descriptor()] : [];
      if (
        conventions.some(
          ({ name, conditional }) =>
            /^(?:Add|Finally)$/.test(name) || (name === 'WithMetadata' && conditional && !this.endpoint.conditional),
        )
      )
        return undefined;
      const added = flatten(conventions.flatMap(({ name, values }) => (name === 'WithMetadata' ? values : [])));
      return this.ofType(call, attributes, added);
    }),
  );

  readonly descriptor = once((): Value => {
    const declaredOn = (isClass: boolean): Value =>
      collection(/Info$|^Type$/, (call) =>
        this.ofType(
          call,
          this.endpoint.attributes.filter(({ key, type }) => (key === type?.fullName) === isClass),
        ),
      );
    return new KnownObject(/ActionDescriptor$|^EndpointFilterFactoryContext$/, {
      properties: {
        EndpointMetadata: this.all,
        MethodInfo: () => declaredOn(false),
        ControllerTypeInfo: () => declaredOn(true),
      },
    });
  });

  /** The nearest is last. Undefined when the framework or a package may add some too. */
  private async ofType(call: Call, attributes: readonly Placed[], added: Value[] = []): Promise<Value[] | undefined> {
    const { evaluator } = this;
    const wanted = call.typeArguments[0] ?? typeOf(call.values[0]) ?? '';
    const isOwn = await evaluator.compilation.resolve(wanted, call.origin);
    if (!isOwn && !wanted.endsWith('Attribute')) return undefined;
    if (added.some((value) => !is(value, 'instance'))) return undefined;
    const objects: Value[] = [];
    for (const each of attributes.toReversed()) {
      // A package's attribute is known only by its name.
      const mayFit = wanted === 'Attribute' || simpleName(wanted) === `${each.name}Attribute`;
      if (mayFit || (await typeOfAttribute(evaluator.compilation, each)))
        objects.push(await attributeObject(evaluator, each));
    }
    const found: Value[] = [];
    for (const each of [...objects, ...added])
      if (
        is(each, 'instance') &&
        (wanted === 'Attribute' || (await isOfType(evaluator, each, wanted, frameAt(call.origin))))
      )
        found.push(withProperties(each));
    return found;
  }
}
