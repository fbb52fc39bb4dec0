import type { EndpointChange } from '../../aspnet/clients/difference.js';
import { isBreak, type ContractChange } from '../../aspnet/contracts/compare/change.js';
import { ownerName } from '../../aspnet/contracts/contract.js';
import { sameSettings, settingsOf } from '../../aspnet/contracts/host-settings.js';
import { wasCheckedByCode } from '../../aspnet/contracts/manual-checks.js';
import { wasNeverRead, wasNeverSet } from '../../aspnet/contracts/unused-members.js';
import { endpointName } from '../../aspnet/endpoint-versions.js';
import type { Place } from '../../aspnet/facts.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { cached } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { isMsBuildFile } from '../../msbuild/project.js';
import type { RuleContext } from '../rule.js';
import type { FoundChange } from './contract-findings.js';

type Blame = Pick<FoundChange, 'cause' | 'at' | 'through'>;

/** Finds the edit behind each change that the source shows, and whether a client is likely to notice it. */
export class Causes {
  private readonly touched: ReadonlySet<string>;
  private readonly answers = new Map<string, Promise<boolean>>();

  constructor({ change }: RuleContext) {
    this.touched = new Set(change.files.map(({ path }) => path));
  }

  async explain(found: EndpointChange): Promise<FoundChange> {
    const { old, current } = found;
    const [named, placed] = [old ?? current, current ?? old];
    const subject = named ? endpointName(named) : '';
    const at = placed?.endpoint ?? { path: '', line: 1 };
    const about = { ...found, subject, endpointPath: at.path, released: old?.endpoint };
    if (!old || !current || found.compatible) return { ...about, cause: subject, at };
    const seemsHarmless = isBreak(found) && (await this.seemsHarmless(found, old, current));
    return { ...about, seemsHarmless, ...(await this.blame(found, old, current)) };
  }

  /** Whether the released code suggests that no client will notice. */
  private async seemsHarmless(found: ContractChange, old: EndpointVersion, current: EndpointVersion): Promise<boolean> {
    const { compilation, name } = old.host;
    const ask = (about: unknown[], test: () => Promise<boolean>): Promise<boolean> =>
      cached(this.answers, [name, found.change, found.part, ...about].join(), test);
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

  /** Blames what the change edits: the type, else the endpoint, else the host's options or a project file. */
  private async blame(
    found: ContractChange,
    old: EndpointVersion,
    { endpoint, host }: EndpointVersion,
  ): Promise<Blame> {
    const { owner, place, part } = found;
    const { touched } = this;
    const isTouched = (each: Place | undefined): each is Place => each !== undefined && touched.has(each.path);
    const handler = endpoint.handler && { path: endpoint.handler.path, line: endpoint.handler.type?.line ?? 1 };
    const around = part === 'authorization' ? [...endpoint.conventions.toReversed(), ...endpoint.mappedThrough] : [];
    const direct = owner
      ? { cause: owner.fullName, at: [place, owner].find(isTouched) ?? place ?? owner, through: code(ownerName(owner)) }
      : { cause: `${endpoint.owner} ${endpoint.name}`, at: [endpoint, handler, ...around].find(isTouched) ?? endpoint };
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
    const project = [...touched].find(isMsBuildFile);
    if (project && nullable[0] !== nullable[1])
      return { cause: `${project} nullable`, at: { path: project, line: 1 }, through: code('<Nullable>') };
    const at = [direct.at, endpoint, handler].find(isTouched) ?? direct.at;
    // A type that was not edited gets another form through something shared, such as a `global using` alias.
    return { ...direct, at, ...(found.change === 'retyped' && owner && { cause: `${found.from} to ${found.to}` }) };
  }
}
