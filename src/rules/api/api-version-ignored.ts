import type { Host, VersionFault } from '../../aspnet/model.js';
import { hasVersionParameter } from '../../aspnet/routes.js';
import { code } from '../../base/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Rule, RuleContext } from '../rule.js';
import { suggestAbove } from '../suggest.js';
import { reachedInventory } from './reach.js';
import { introducedInApi, shortName, type Case } from './subjects.js';

const KINDS: readonly VersionFault['kind'][] = ['unregistered', 'no-mvc', 'no-api-controller', 'base-only', 'no-set'];

export const apiVersionIgnored: Rule = {
  id: 'api-version-ignored',
  severity: 'error',
  summary: 'A version attribute or call has no effect.',
  check: (context) =>
    introducedInApi(context, ({ hosts }, snapshot) =>
      Promise.all(
        hosts.flatMap((host) =>
          host.faults.filter(({ kind }) => KINDS.includes(kind)).map((fault) => caseOf(context, snapshot, host, fault)),
        ),
      ),
    ),
};

/** Once versioning takes effect, the clients of a released route without one need a default version. */
async function needsDefault(context: RuleContext, { startup }: Host, owner: string): Promise<boolean> {
  if (startup.assumesDefault.value) return false;
  const { endpointVersions } = await reachedInventory(context, context.released);
  return endpointVersions.some(
    ({ endpoint }) =>
      endpoint.owner === owner && endpoint.versions.state === 'unversioned' && !hasVersionParameter(endpoint.route),
  );
}

async function caseOf(context: RuleContext, snapshot: Snapshot, host: Host, fault: VersionFault): Promise<Case> {
  const { kind, owner, path, line, declaration } = fault;
  const { startup, library } = host;
  const name = code(shortName(owner));
  const careful = await needsDefault(context, host, owner);
  const also = careful
    ? ' Its released clients send no version, so set `AssumeDefaultVersionWhenUnspecified = true` too.'
    : '';
  const entry = startup.versioning ?? startup.entry;
  const found = { key: `${owner} ${kind}`, path, line, subject: shortName(owner) };
  const inStartup = { ...found, cause: `${host.name} ${kind}`, otherPaths: entry && [entry.path] };
  const ignored = `The versions of ${name} have no effect`;
  if (kind === 'unregistered' || kind === 'no-mvc') {
    const why =
      kind === 'no-mvc'
        ? '`AddApiVersioning()` is not followed by its own `AddMvc()`'
        : 'the start-up code never calls `AddApiVersioning()`';
    const mvc = library.modern && declaration ? '.AddMvc()' : '';
    return {
      ...inStartup,
      problem: `${ignored}: ${why}.`,
      remedy: `Register versioning like this${entry ? ` in ${code(entry.path)}` : ''}.${also}`,
      snippet: `builder.Services.AddApiVersioning(${careful ? 'options => options.AssumeDefaultVersionWhenUnspecified = true' : ''})${mvc};`,
    };
  }
  if (kind === 'no-set') {
    return {
      ...found,
      problem: `The endpoints at ${name} declare versions outside any version set, which throws.`,
      remedy: 'Map them on `app.NewVersionedApi()`, or give them a set with `WithApiVersionSet(…)`.',
    };
  }
  if (kind === 'base-only') {
    return {
      ...found,
      cause: `${path} ${kind}`,
      otherPaths: host.endpoints.filter((each) => each.owner === owner).map((each) => each.path),
      problem: `${name} does not inherit the \`[ApiVersion]\` of its base class, and gets the default version instead.`,
      remedy: 'Put the attribute on each controller itself.',
    };
  }
  const [type] = (await host.compilation.typesNamed(shortName(owner))).filter(({ fullName }) => fullName === owner);
  return {
    ...found,
    otherPaths: type && [type.path],
    problem: `${ignored}: only an \`[ApiController]\` is versioned.`,
    remedy: `Mark it \`[ApiController]\`.${also}`,
    suggestion:
      type?.path === path && declaration && !careful
        ? await suggestAbove(snapshot, path, declaration, '[ApiController]')
        : undefined,
  };
}
