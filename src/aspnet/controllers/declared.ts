import { code } from '../../base/wording.js';
import { simpleName } from '../../csharp/type-names.js';
import { namespaceVersions, hasVersion, type ApiVersion } from '../api-version.js';
import type { Placed } from '../attributes.js';
import { claimsOfAttribute, isUnknown, versionsOf, withRole } from '../claims.js';
import type { VersionClaim } from '../facts.js';
import type { VersionFault } from '../model.js';
import type { Evaluator } from '../source/evaluator.js';
import type { ReadContext } from '../styles/style.js';
import type { Action, Controller } from './discover.js';
import { basesOfAttribute } from './own-attributes.js';

/** What attributes and conventions say about the versions of one controller. */
export interface Declared {
  readonly controller: Controller;
  /** Whether versioning applies to it at all. */
  readonly state: 'on' | 'off' | 'unknown';
  readonly claims: readonly VersionClaim[];
  readonly actions: ReadonlyMap<Action, readonly VersionClaim[]>;
  /** The default version, when it falls to this controller. */
  readonly fallback?: ApiVersion;
}

async function claimsOf(evaluator: Evaluator, levels: readonly (readonly Placed[])[]): Promise<VersionClaim[]> {
  // Of the version attributes, only `[ApiVersionNeutral]` is inherited.
  const attributes = levels.flatMap((level, depth) =>
    level.filter(({ name }) => depth === 0 || name === 'ApiVersionNeutral'),
  );
  return (await Promise.all(attributes.map((each) => claimsOfAttribute(evaluator, each)))).flat();
}

/** The first of the team's own attributes that declares versions other than through its base class's constructor. */
async function ownVersionAttribute(
  { compilation }: Evaluator,
  attributes: readonly Placed[],
): Promise<Placed | undefined> {
  for (const each of attributes) {
    const bases = await basesOfAttribute(compilation, each);
    if (bases.some((name) => /^IApiVersion|^ApiVersionsBase/.test(name))) return each;
  }
  return undefined;
}

export async function declaredVersions(host: ReadContext, controller: Controller): Promise<Declared> {
  const { evaluator, startup, found } = host;
  const { type, levels } = controller;
  const fault = (kind: VersionFault['kind'], claim?: VersionClaim): void => {
    const { path, line } = claim ?? type;
    found.faults.push({ kind, path, line, owner: type.fullName, claim, declaration: type.parts[0].facts.span });
  };
  const claims = await claimsOf(evaluator, levels);
  const actions = new Map<Action, VersionClaim[]>();
  for (const action of controller.actions) actions.set(action, await claimsOf(evaluator, action.levels));
  const ambiguous = await addConventions(host, controller, claims, actions);
  const written = [...claims, ...[...actions.values()].flat()];
  for (const claim of written) {
    if (claim.invalid !== undefined) fault('invalid', claim);
    else if (isUnknown(claim))
      found.unresolved.push({ path: claim.path, line: claim.line, reason: 'This version is computed at run time.' });
  }
  const spelled = startup.byNamespace ? namespaceVersions(type.parts[0].facts.namespace) : [];
  const obsolete = levels[0]?.find(({ name }) => name === 'Obsolete');
  const { path, line } = obsolete ?? type;
  claims.push(
    ...spelled.map((version): VersionClaim => ({ role: obsolete ? 'deprecated' : 'supported', version, path, line })),
  );

  const attributes = [...levels.flat(), ...controller.actions.flatMap((action) => action.levels.flat())];
  const custom = await ownVersionAttribute(evaluator, attributes);
  const inherited = await claimsOf(evaluator, [levels.slice(1).flat()]);
  const declares = written.length + inherited.length + spelled.length > 0 || custom !== undefined;
  const state = stateOf(host, controller, declares, (kind) => {
    const claim = withRole([...written, ...inherited, ...claims], 'supported', 'deprecated', 'mapped')[0];
    if (claim) fault(kind, claim);
  });
  if (state !== 'on') return { controller, state, claims, actions };

  if (spelled.length > 1) fault('two-namespaces');
  if (custom) {
    const reason = `${code(`[${custom.name}]`)} declares versions by its own code, so they are not known.`;
    found.unresolved.push({ path: custom.path, line: custom.line, reason });
  }
  if (custom ?? startup.customConvention ?? (ambiguous || spelled.length > 1 || written.some(isUnknown)))
    return { controller, state: 'unknown', claims, actions };
  // A version on any action cancels the default, unless a convention such as versioning by namespace is registered.
  const decorated = claims.length > 0 || (written.length > 0 && !startup.byNamespace);
  const fallback = decorated ? undefined : startup.defaultVersion.value;
  const lost = withRole(inherited, 'supported', 'deprecated');
  const harmless = fallback && versionsOf(lost).every((version) => hasVersion([fallback], version));
  const baseServes = controller.baseClasses
    .slice(1)
    .some((base) => !base.modifiers.includes('abstract') && !base.parts[0].facts.typeParameters);
  if (!decorated && lost.length > 0 && !(harmless && baseServes)) fault('base-only', lost[0]);
  return { controller, state: decorated || fallback ? 'on' : 'unknown', claims, actions, fallback };
}

function stateOf(
  { startup, library, evaluator, found }: ReadContext,
  { type, levels, unknownBase, odata, isApi: marked }: Controller,
  declares: boolean,
  ignored: (kind: VersionFault['kind']) => void,
): Declared['state'] {
  const hidden = startup.unresolvedServices(type.path);
  // Where the start-up code is outside the source, a version attribute is taken at its word.
  if (!startup.versioning && !(hidden && declares)) {
    if (!hidden) ignored('unregistered');
    return 'off';
  }
  if (library.modern && !startup.versionsControllers && !(hidden && declares)) {
    if (!hidden) ignored('no-mvc');
    return 'off';
  }
  if (startup.versioning && !library.identified && declares) {
    const reason =
      'The source does not show which versioning package this is. Asp.Versioning ignores version attributes unless `AddApiVersioning()` is followed by `AddMvc()`.';
    for (const { path, line } of [startup.versioning, type]) found.unresolved.push({ path, line, reason });
  }
  const isApi =
    marked ||
    library.apiAssemblies.has(evaluator.compilation.snapshot.projectOf(type.path)?.folder ?? '') ||
    levels.flat().some(({ name }) => /^OData/.test(name));
  if (isApi || odata || startup.versionsEveryController || library.release < 3.1) return 'on';

  if (!unknownBase && !library.customFilter) {
    ignored('no-api-controller');
    return 'off';
  }
  if (!declares) return 'unknown';
  const reason = `Whether ${code(type.name)} counts as an API controller is decided outside its source; its versions are taken as written.`;
  found.unresolved.push({ path: type.path, line: type.line, reason });
  return 'on';
}

/** Adds what `Conventions.Controller<T>()` says. True when a convention names an action that cannot be told apart. */
async function addConventions(
  { startup, evaluator }: ReadContext,
  { type }: Controller,
  claims: VersionClaim[],
  actions: ReadonlyMap<Action, VersionClaim[]>,
): Promise<boolean> {
  let ambiguous = false;
  for (const convention of startup.conventions.filter((each) => simpleName(each.type) === type.name)) {
    const meant = await evaluator.compilation.resolve(convention.type, convention.origin);
    ambiguous ||= !meant;
    if (meant !== type) continue;
    claims.push(...convention.claims);
    for (const { name, parameters, claims: said } of convention.actions) {
      const matches = [...actions].filter(
        ([{ member }]) => member.name === name && member.parameters.length === (parameters ?? member.parameters.length),
      );
      ambiguous ||= matches.length > 1;
      matches[0]?.[1].push(...said);
    }
  }
  return ambiguous;
}
