import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import { ROUTE_ATTRIBUTES } from '../../symbols/http-verbs.js';
import { attributeObject, typeOfAttribute, type Placed } from '../attributes.js';
import type { Framework } from '../source/runner.js';
import { Evaluator } from '../source/evaluator.js';
import { frameAt } from '../source/frames.js';
import { UNHANDLED, type Given, type Value } from '../source/values.js';

/** Their constructors take what their subclasses pass on. */
const EXTENDED = new Set([
  ...ROUTE_ATTRIBUTES,
  'Area',
  'ApiController',
  'ApiVersion',
  'MapToApiVersion',
  'ApiVersionNeutral',
]);
const MATTERS = /^(?:HttpMethodAttribute|IRouteTemplateProvider|IActionHttpMethodProvider|IApiBehaviorMetadata)$/;
const NO_FRAMEWORK: Framework = { call: () => Promise.resolve(UNHANDLED), itemsFor: () => Promise.resolve(undefined) };

type Equivalent = Pick<Placed, 'name' | 'given'>;

/** The simple names of all that an attribute of the source derives from or implements. */
export async function basesOfAttribute(compilation: Compilation, attribute: Placed): Promise<string[]> {
  const type = await typeOfAttribute(compilation, attribute);
  return type ? (await compilation.baseClasses(type)).types.flatMap(({ bases }) => bases.map(simpleName)) : [];
}

/** The attributes, each of the team's own followed by the framework's attributes that it amounts to. */
export async function withEquivalents(compilation: Compilation, attributes: readonly Placed[]): Promise<Placed[]> {
  const all: Placed[] = [];
  for (const attribute of attributes) {
    const equivalents = EXTENDED.has(attribute.name) ? [] : await equivalentsOf(compilation, attribute);
    all.push(attribute, ...equivalents.map((each) => ({ ...attribute, ...each })));
  }
  return all;
}

async function equivalentsOf(compilation: Compilation, attribute: Placed): Promise<Equivalent[]> {
  const bases = await basesOfAttribute(compilation, attribute);
  const extended = bases.map((name) => name.replace(/Attribute$/, '')).find((name) => EXTENDED.has(name));
  const type =
    (extended ?? bases.some((name) => MATTERS.test(name))) ? await typeOfAttribute(compilation, attribute) : undefined;
  if (!type) return [];

  const evaluator = new Evaluator(compilation, NO_FRAMEWORK);
  const self = await attributeObject(evaluator, attribute);
  const property = (name: string): Promise<Value> => evaluator.members.of(self, name, frameAt(attribute));
  const template = await property('Template');
  const [first, second] = self.baseArguments ?? [];
  const inherited = ['Name', 'Order', 'Deprecated'].flatMap((name) =>
    self.fields.has(name) ? [{ name, value: self.fields.get(name) }] : [],
  );
  const provides = bases.includes('IRouteTemplateProvider');
  const verbs = (methods: Value, route: Given | undefined): Equivalent => ({
    name: 'AcceptVerbs',
    given: [{ value: methods }, ...(route ? [{ name: 'Route', value: route.value }] : [])],
  });

  const found: Equivalent[] = bases.includes('IApiBehaviorMetadata') ? [{ name: 'ApiController', given: [] }] : [];
  if (bases.includes('IActionHttpMethodProvider'))
    found.push(verbs(await property('HttpMethods'), provides ? { value: template } : undefined));
  else if (bases.includes('HttpMethodAttribute')) found.push(verbs(first?.value, second));
  else if (provides)
    found.push({ name: extended?.startsWith('Http') ? extended : 'Route', given: [{ value: template }] });
  else if (extended) found.push({ name: extended, given: [...(self.baseArguments ?? []), ...inherited] });
  return found;
}
