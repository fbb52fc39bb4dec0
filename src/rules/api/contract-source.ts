import { isSpeltAlike } from '../../symbols/compare/code-comparer.js';
import { NO_CAUSE, type Break } from '../../aspnet/contracts/compare/break.js';
import { breaksBetween } from '../../aspnet/contracts/compare/contracts.js';
import { ContractEquality } from '../../aspnet/contracts/compare/equality.js';
import { sameSettings, settingsOf } from '../../aspnet/contracts/host-settings.js';
import { wasCheckedByCode } from '../../aspnet/contracts/manual-checks.js';
import { Reach } from '../../aspnet/contracts/reach.js';
import { contractOf } from '../../aspnet/contracts/read.js';
import { wasNeverRead, wasNeverSet } from '../../aspnet/contracts/unused-members.js';
import { Counterparts } from '../../aspnet/counterparts.js';
import { endpointName } from '../../aspnet/endpoint-versions.js';
import type { Place } from '../../aspnet/facts.js';
import type { EndpointVersion, Handler } from '../../aspnet/model.js';
import { cached } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { isMsBuildFile } from '../../msbuild/project.js';
import type { RuleContext } from '../rule.js';
import { breakKey, type FoundBreak } from './contract-findings.js';
import { reachedInventory } from './reach.js';
import { keepsRoutes } from './unaltered.js';

/** The breaks against the release that the change introduces, as the source shows them. */
export async function sourceBreaks(context: RuleContext): Promise<FoundBreak[]> {
  const { released, base, head, change, audit } = context;
  if (head.files === released.files) return [];
  const reach = new Reach(base, head, change.files);
  const equality = new ContractEquality();
  const mayDiffer = async (earlier: EndpointVersion, current: EndpointVersion): Promise<boolean> =>
    (await reach.includes(earlier, current)) && !(await haveSameContract(earlier, current, equality));
  if ((await keepsRoutes(context)) && !(await someEndpoint(context, mayDiffer))) return [];

  const before = await reachedInventory(context, released);
  const inHead = new Counterparts(before, await reachedInventory(context, head));
  const touched = new Set(change.files.map(({ path }) => path));
  const found: FoundBreak[] = [];
  const answers = new Map<string, Promise<boolean>>();
  const inBase =
    audit || base.files === released.files
      ? undefined
      : new Counterparts(before, await reachedInventory(context, base));
  for (const old of before.comparable) {
    const current = inHead.of(old);
    const earlier = inBase?.of(old);
    if (!current || !isComparable(context, old, current) || !(await mayDiffer(earlier ?? old, current))) continue;
    const breaks = await endpointBreaks(old, current);
    if (breaks.length === 0) continue;
    const known = new Set((earlier ? await endpointBreaks(old, earlier) : []).map(breakKey));
    for (const each of breaks.filter((one) => !known.has(breakKey(one)))) {
      const { endpoint } = current;
      const about = { subject: endpointName(old), endpointPath: endpoint.path, released: old.endpoint };
      const harmless = await seemsHarmless(each, old, current, answers);
      found.push({ ...each, ...about, seemsHarmless: harmless, ...(await causeOf(each, old, current, touched)) });
    }
  }
  return found;
}

/** Whether an endpoint passes a test of its two sides. The base and the head have the same routes. */
async function someEndpoint(
  context: RuleContext,
  test: (earlier: EndpointVersion, current: EndpointVersion) => Promise<boolean>,
): Promise<boolean> {
  const { comparable } = await reachedInventory(context, context.base);
  for (const [at, current] of (await reachedInventory(context, context.head)).comparable.entries())
    if (await test(comparable[at] ?? current, current)) return true;
  return false;
}

async function haveSameContract(
  earlier: EndpointVersion,
  current: EndpointVersion,
  equality: ContractEquality,
): Promise<boolean> {
  const [before, after] = [
    await contractOf(earlier.host, earlier.endpoint),
    await contractOf(current.host, current.endpoint),
  ];
  // `Produces` is judged together with the code behind it.
  const sameCode = earlier.endpoint.handler?.fingerprint === current.endpoint.handler?.fingerprint;
  return (sameCode || !after?.annotated) && equality.holds(before, after);
}

/** Whether the released code suggests that no client will notice. `answers` holds what is known already. */
async function seemsHarmless(
  found: Break,
  old: EndpointVersion,
  current: EndpointVersion,
  answers: Map<string, Promise<boolean>>,
): Promise<boolean> {
  const { compilation, name } = old.host;
  const ask = (about: unknown[], test: () => Promise<boolean>): Promise<boolean> =>
    cached(answers, [name, found.change, found.part, ...about].join(), test);
  if ('optional' in found && found.optional) {
    const { optional } = found;
    return ask([optional.name, optional.types], () => wasCheckedByCode(compilation, optional));
  }
  if (found.change !== 'lost' || !found.removed) return false;
  const { removed } = found;
  return ask([removed.name, removed.type], () =>
    found.part === 'response'
      ? wasNeverSet(compilation, removed)
      : wasNeverRead(compilation, current.host.compilation, removed),
  );
}

function isComparable({ today }: RuleContext, old: EndpointVersion, current: EndpointVersion): boolean {
  const ended = (old.deprecation.sunset?.date ?? '9999') <= today;
  // Where the version of an action is not known, neither is which action answers.
  return !ended && !old.endpoint.page && [old, current].every(({ endpoint }) => endpoint.versions.state !== 'unknown');
}

async function endpointBreaks(old: EndpointVersion, current: EndpointVersion): Promise<Break[]> {
  const before = await contractOf(old.host, old.endpoint);
  const after = before && (await contractOf(current.host, current.endpoint));
  if (!before) return [];
  if (!after) return [{ ...NO_CAUSE, part: 'endpoint', path: [], name: '', change: 'unknown' }];
  const breaks = await breaksBetween(before, after, { before: old.served?.version, after: current.served?.version });
  // `Produces` only describes a response, so naming another type in it changes nothing that the same code sends.
  const isOfAnnotation = ({ part, owner }: Break): boolean => part === 'response' && !owner;
  if (!(before.annotated ?? after.annotated) || !breaks.some(isOfAnnotation)) return breaks;
  const sameCode = await sameBody(old.endpoint.handler, current.endpoint.handler);
  return breaks.map((each) => (sameCode && isOfAnnotation(each) ? { ...each, change: 'unknown' } : each));
}

async function sameBody(old: Handler | undefined, current: Handler | undefined): Promise<boolean> {
  const [was, is] = [await old?.code(), await current?.code()];
  return was && is ? isSpeltAlike(was, is) : was === is;
}

/** Blames what the change edits: the type, else the endpoint, else the host's options or a project file. */
async function causeOf(
  { owner, place }: Break,
  old: EndpointVersion,
  { endpoint, host }: EndpointVersion,
  touched: ReadonlySet<string>,
): Promise<Pick<FoundBreak, 'cause' | 'at' | 'through'>> {
  const isTouched = (each: Place | undefined): each is Place => each !== undefined && touched.has(each.path);
  const handler = endpoint.handler && { path: endpoint.handler.path, line: endpoint.handler.type?.line ?? 1 };
  const direct = owner
    ? { cause: owner.fullName, at: [place, owner].find(isTouched) ?? place ?? owner, through: code(owner.name) }
    : { cause: `${endpoint.owner} ${endpoint.name}`, at: [endpoint, handler].find(isTouched) ?? endpoint };
  const isEdited = owner
    ? touched.has(direct.at.path)
    : old.endpoint.handler?.fingerprint !== endpoint.handler?.fingerprint;
  if (isEdited) return direct;

  const [before, after] = [await settingsOf(old.host), await settingsOf(host)];
  const setting = sameSettings(before, after) ? undefined : after.places.find(isTouched);
  if (setting) return { cause: `${host.name} options`, at: setting, through: 'the options in the start-up code' };
  const nullable = [old.host, host].map(({ compilation }) =>
    compilation.snapshot.projectOf(direct.at.path)?.property('Nullable'),
  );
  const project = nullable[0] === nullable[1] ? undefined : [...touched].find(isMsBuildFile);
  if (project) return { cause: `${project} nullable`, at: { path: project, line: 1 }, through: code('<Nullable>') };
  return { ...direct, at: [direct.at, endpoint, handler].find(isTouched) ?? direct.at };
}
