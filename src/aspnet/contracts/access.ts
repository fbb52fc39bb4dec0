import { simpleName } from '../../csharp/type-names.js';
import { argumentsOf, placed, type Placed } from '../attributes.js';
import { basesOfAttribute } from '../controllers/own-attributes.js';
import type { Endpoint, Handler, Host } from '../model.js';
import { Evaluator } from '../source/evaluator.js';
import { flatten, is, textOf, type Call, type Given, type Value } from '../source/values.js';
import type { Access, Requirement } from './contract.js';
import type { HostSettings } from './host-settings.js';

const ANONYMOUS: Access = { isRequired: false, requirements: [] };
/** FastEndpoints' methods. A caller needs one of the values of each, and all of those of `Policies` and `…All`. */
const DEMANDS = new Map([
  ['Policies', 'policy'],
  ['Roles', 'role'],
  ['Permissions', 'permission'],
  ['Claims', 'claim'],
  ['Scopes', 'scope'],
]);

/** Who may call an endpoint. Undefined when that depends on a condition. */
export async function accessOf(
  host: Host,
  settings: HostSettings,
  { conventions, style, conditional }: Endpoint,
  handler: Handler,
): Promise<Access | undefined> {
  const calls = conventions.filter(
    ({ name }) => /^(?:AllowAnonymous|RequireAuthorization)$/.test(name) || DEMANDS.has(name.replace(/All$/, '')),
  );
  const attributes = placed(handler.attributes, handler, '', '');
  if (!conditional && calls.some((call) => call.conditional)) return undefined;
  const opening = calls.find(({ name }) => name === 'AllowAnonymous');
  // With arguments, FastEndpoints opens some verbs only.
  if (opening?.values.length) return undefined;
  if (opening ?? attributes.some(({ name }) => name === 'AllowAnonymous')) return ANONYMOUS;

  const demands = calls.map(requirementsOfCall);
  for (const attribute of attributes) {
    const isAuthorize = attribute.name === 'Authorize' || (await derivesFromAuthorize(host, attribute));
    if (isAuthorize)
      demands.push(requirementsOf(await argumentsOf(new Evaluator(host.compilation), attribute), attribute.name));
  }
  const isRequired =
    demands.length > 0 ||
    style === 'fast-endpoints' ||
    (style === 'controller' && settings.authorizesControllers) ||
    settings.hasFallbackPolicy;
  return isRequired === undefined ? undefined : { isRequired, requirements: demands.flat() };
}

async function derivesFromAuthorize({ compilation }: Host, attribute: Placed): Promise<boolean> {
  return (await basesOfAttribute(compilation, attribute)).some((base) =>
    /^(?:AuthorizeAttribute|IAuthorizeData)$/.test(base),
  );
}

/** A constant from a package is known by its name. */
function namesIn(values: readonly Value[]): string[] {
  return flatten(values).flatMap((value) => textOf(value) ?? (is(value, 'symbol') ? value.name : []));
}

function eachOf(kind: string, names: readonly string[]): Requirement[] {
  return names.map((name) => ({ kind, anyOf: [name] }));
}

function oneOf(kind: string, names: readonly string[]): Requirement[] {
  return names.length > 0 ? [{ kind, anyOf: names.toSorted() }] : [];
}

/** Of `[Authorize]`, or of the attribute of this name that derives from it. */
function requirementsOf(given: readonly Given[], attribute: string): Requirement[] {
  return given.flatMap(({ name = 'policy', value }) => {
    const names = namesIn([value]);
    if (name === 'Roles')
      return oneOf(
        'role',
        names.flatMap((each) => each.split(',')).map((each) => each.trim()),
      );
    return /^policy$/i.test(name) ? eachOf(attribute === 'Authorize' ? 'policy' : attribute, names) : [];
  });
}

function requirementsOfCall({ name, values }: Call): Requirement[] {
  const kind = DEMANDS.get(name.replace(/All$/, '')) ?? 'policy';
  if (kind !== 'policy') return (name.endsWith('All') ? eachOf : oneOf)(kind, namesIn(values));
  const ofAttributes = flatten(values).flatMap((value) =>
    is(value, 'instance') && simpleName(value.type) === 'AuthorizeAttribute'
      ? requirementsOf(
          [...value.arguments, ...[...value.fields].map(([field, set]) => ({ name: field, value: set }))],
          'Authorize',
        )
      : [],
  );
  return [...eachOf(kind, namesIn(values)), ...ofAttributes];
}
