import { cachedPerOwner } from '../../base/cache.js';
import type { Place } from '../facts.js';
import type { Host } from '../model.js';
import { addConverter, setOption } from './json/options.js';
import { defaultSerializer, forgetOptions, type Serializer } from './json/serializer.js';
import { typeAddedBy } from '../startup/pipeline.js';
import { optionUses, type OptionUse } from './option-log.js';

/** What a host's start-up code says about serialising, binding and validating. */
export interface HostSettings {
  /** For controllers. */
  readonly mvc: Serializer;
  /** For minimal APIs, and for an `IResult` that a controller returns. */
  readonly http: Serializer;
  readonly fastEndpoints: Serializer;
  /** The options of MVC that are set to `true`, such as `SuppressModelStateInvalidFilter`. */
  readonly mvcFlags: ReadonlySet<string>;
  /** A filter of the team's own looks at `ModelState`. */
  readonly checksModelState: boolean;
  /** The projects that call `AddValidation()`. Its source generator sees only the endpoints that they map. */
  readonly validatingProjects: ReadonlySet<string | undefined>;
  /** An endpoint that says nothing about authorisation refuses anonymous callers. Undefined when that is not known. */
  readonly hasFallbackPolicy: boolean | undefined;
  /** Every controller gets `[Authorize]`, by a global filter or through `MapControllers()`. */
  readonly authorizesControllers: boolean;
  /** The lines that set these. */
  readonly places: readonly Place[];
}

const CONFIGURES_JSON =
  /\.\s*(?:AddJsonOptions|AddNewtonsoftJson|ConfigureHttpJsonOptions|Configure<[\w.]*JsonOptions>)\s*\(/;
// A package's method of such a name may set the serialisers up.
const MAY_CONFIGURE_JSON =
  /^(?:Add|Use|Configure)(?!Json|HttpJson|Mvc|WebHost|HttpClient|Swagger|Xml)\w*(?:Json(?:Options|Settings)|Mvc|WebApi|Defaults|Abp|Umbraco|Orchard)/;
const CHECKS_MODEL_STATE = /[cC]ontext\s*\.\s*ModelState\s*\.\s*(?:IsValid|ErrorCount)\b/;

export const settingsOf = cachedPerOwner((host: Host): Promise<HostSettings> => readSettings(host));

export function sameSettings(left: HostSettings, right: HostSettings): boolean {
  const print = (each: HostSettings): string =>
    JSON.stringify({ ...each, places: [] }, (_, value: unknown) =>
      value instanceof Map || value instanceof Set ? [...(value as Set<unknown>)] : value,
    );
  return left === right || print(left) === print(right);
}

async function readSettings(host: Host): Promise<HostSettings> {
  const { startup, compilation } = host;
  const uses = await optionUses(startup);
  const called = (pattern: RegExp): Place[] => startup.calls.filter(({ name }) => pattern.test(name));
  const followed = new Set(startup.calls.map(({ path }) => path));
  const unfollowed = (await compilation.containing(CONFIGURES_JSON)).filter((path) => !followed.has(path));
  const hidden = !startup.entry || unfollowed.length > 0 || called(MAY_CONFIGURE_JSON).length > 0;
  const newtonsoft = called(/^AddNewtonsoftJson$/).length > 0 || (hidden && referencesNewtonsoft(host));

  const serializerFor = async (library: Serializer['library'], owners: RegExp): Promise<Serializer> => {
    const serializer = defaultSerializer(library);
    if (hidden) forgetOptions(serializer);
    for (const use of uses) if (owners.test(use.owner[0] ?? '')) await apply(host, serializer, use);
    return serializer;
  };
  return {
    mvc: await (newtonsoft
      ? serializerFor('Newtonsoft.Json', /^(?:SerializerSettings)?$/)
      : serializerFor('System.Text.Json', /^JsonSerializerOptions$/)),
    http: await serializerFor('System.Text.Json', /^SerializerOptions$/),
    fastEndpoints: await serializerFor('System.Text.Json', /^Serializer(?:Options)?$/),
    mvcFlags: new Set(
      uses.flatMap(({ owner, name, value }) =>
        owner.length === 0 && value !== false && /^(?:Suppress|AllowEmpty)/.test(name) ? [name] : [],
      ),
    ),
    checksModelState: (await compilation.containing(CHECKS_MODEL_STATE)).length > 0,
    validatingProjects: new Set(
      called(/^AddValidation$/).map(({ path }) => compilation.snapshot.projectOf(path)?.path),
    ),
    hasFallbackPolicy: await hasFallbackPolicy(host, uses),
    authorizesControllers:
      startup.filters.some((call) => typeAddedBy(call) === 'AuthorizeFilter') ||
      startup.controllerConventions.some(({ name }) => name === 'RequireAuthorization'),
    places: [
      ...uses.map(({ site }) => site),
      ...called(/^Add(?:NewtonsoftJson|Validation)$|^SetFallbackPolicy$/),
      ...called(/^Add(?:Controllers|Mvc)/),
      ...(startup.entry ? [startup.entry] : []),
    ],
  };
}

async function hasFallbackPolicy(
  { startup, compilation }: Host,
  uses: readonly OptionUse[],
): Promise<boolean | undefined> {
  const set = uses.findLast(({ name }) => name === 'FallbackPolicy');
  const call = startup.calls.findLast(({ name }) => name === 'SetFallbackPolicy');
  const site = set?.site ?? call;
  if (site) return site.conditional ? undefined : (set ? set.value : call?.values[0]) !== null;
  return (await compilation.mentioning(['FallbackPolicy', 'SetFallbackPolicy'])).length > 0 ? undefined : false;
}

function referencesNewtonsoft({ compilation: { snapshot }, project }: Host): boolean {
  const own = snapshot.projectOf(project);
  return (own ? snapshot.withReferences(own) : []).some(({ packages }) =>
    packages.some(({ name }) => /\.Mvc\.NewtonsoftJson$/i.test(name)),
  );
}

async function apply({ compilation }: Host, serializer: Serializer, use: OptionUse): Promise<void> {
  const { owner, name, value, call, escapes, site } = use;
  if (name === 'UseCamelCasing' || name === 'UseMemberCasing')
    serializer.naming = name === 'UseCamelCasing' ? 'camel' : 'none';
  else if (owner.length === 0) return;
  else if (escapes) forgetOptions(serializer);
  else if (call && owner.at(-1) === 'Converters') await addConverter(compilation, serializer, call);
  else if (!call) {
    const text = await compilation.snapshot.text(site.path);
    setOption(serializer, name, value, site.conditional ? '' : text.slice(site.span.start, site.span.end));
  }
}
