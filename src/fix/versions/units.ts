import { groupBy } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { folderOf } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { versionFolder } from '../../layout/folders.js';
import { layoutOf, type Versioned } from '../../layout/layout.js';
import { formatName, parseModelName, parseServiceName } from '../../layout/names.js';
import { nearest, successorOf, type Successor } from '../../layout/successor.js';
import { modelOverwritten, outermostType, overwrittenModels } from '../../rules/immutability/model-overwritten.js';
import { overwrittenServices, serviceOverwritten } from '../../rules/immutability/service-overwritten.js';
import { unitName } from '../../rules/layout/subjects.js';
import { typesNamed, type Type } from '../../symbols/types.js';
import type { Declared, TypeIndex } from '../code/type-index.js';
import type { PackageView, FixContext } from '../context.js';
import { moveOf, movesOf, type Move, type Unit } from './unit.js';

/**
 * The overwritten models and the `holders` of those, each with its services, and the other overwritten services.
 * The newest version of each comes first.
 */
export async function overwrittenUnits(fix: FixContext, holders: readonly Declared[] = []): Promise<Unit[]> {
  const units: Unit[] = [];
  for (const view of fix.packages) {
    const keys = new Set((await view.findings(modelOverwritten, serviceOverwritten)).map(({ key }) => key));
    const own = holders.filter(({ paths }) => view.head.files.has(paths[0]));
    const types = (await Promise.all(own.map(({ name, paths }) => typesNamed(view.head, name, paths)))).flat();
    if (keys.size > 0) units.push(...(await new Planner(view, (await fix.binder()).index, keys).plan(types)));
  }
  return units;
}

function newestFirst(left: Type, right: Type): number {
  const number = ({ name, role }: Type): number =>
    role === 'model' ? parseModelName(name).model : (parseServiceName(name)?.behavior ?? 0);
  return number(right) - number(left) || Number(left.kind === 'interface') - Number(right.kind === 'interface');
}

class Planner {
  private readonly units: Unit[] = [];
  private altered: Type[] = [];

  constructor(
    private readonly view: PackageView,
    private readonly index: TypeIndex,
    /** Of the findings that count. */
    private readonly keys: ReadonlySet<string>,
  ) {}

  async plan(holders: readonly Type[]): Promise<Unit[]> {
    const { context } = this.view;
    this.altered = (await overwrittenServices(context)).map(({ head }) => head).sort(newestFirst);
    const models = await Promise.all(
      (await overwrittenModels(context)).map(({ head }) => outermostType(context, head)),
    );
    for (const model of models.sort(newestFirst))
      if (this.keys.has(model.fullName) && !this.isPlanned(model)) await this.addModel(model, true);
    for (const model of holders)
      if (model.role === 'model' && !this.isPlanned(model)) await this.addModel(model, false);
    for (const service of this.altered)
      if (this.counts(service) && !this.isPlanned(service)) await this.addBehavior(service);
    return this.units;
  }

  private async addModel(model: Type, overwritten: boolean): Promise<void> {
    const next = await this.successor(model);
    const version = { model: next.name.model, behavior: 0 };
    this.units.push({ kind: 'model', moves: [this.moveTo(model, next)], version, overwritten });

    const own = parseModelName(model.name);
    const all = await layoutOf(this.view.head).services(next.name.entity);
    const services = this.index.named(model.name).length > 1 ? nearest(all, model) : all;
    const current = services.filter(({ name }) => name.model === (own.entity === next.name.entity ? own.model : 0));
    const lowest = Math.min(...current.map(({ name }) => name.layer.length));
    for (const layer of groupBy(current, ({ name, type }) => `${type.parts[0].project} ${name.layer}`).values()) {
      // The newest behaviour goes on deriving from an older one, which therefore keeps its name and its interface.
      const classes = layer.filter(({ type }) => type.kind === 'class').map(({ type }) => this.declared(type));
      const bases = classes.filter(({ name }) => classes.some((other) => other.bases.includes(name)));
      const inherited = new Set(bases.flatMap(({ name }) => [...this.index.lineage(name)]));
      const moveUp = ({ type, name, location }: Versioned): Move => {
        const right = { ...name, ...version };
        const sameSlot = ({ name: other }: Versioned): boolean =>
          formatName({ ...other, behavior: 0 }) === formatName(right);
        const existing = nearest(services.filter(sameSlot), type).at(-1);
        const folder = versionFolder(location.home, version.model);
        return moveOf(this.declared(type), formatName(right), folder, existing && this.declared(existing.type));
      };
      for (const service of layer.toSorted((left, right) => newestFirst(left.type, right.type))) {
        if (this.isPlanned(service.type) || inherited.has(service.type.name)) continue;
        const halves = [service, ...this.contractOf(service, layer).filter(({ type }) => !inherited.has(type.name))];
        this.addService(
          halves.map(({ type }) => type),
          halves.map(moveUp),
          { version, optional: service.name.layer.length > lowest },
        );
      }
    }
  }

  private async addBehavior(edited: Type): Promise<void> {
    const layout = layoutOf(this.view.head);
    const described = layout.describe(edited);
    const family = (await layout.services(described?.name.entity ?? '')).filter(
      ({ name }) => name.layer === described?.name.layer && name.model === described.name.model,
    );
    const implementations = family.filter(
      ({ type }) => type.kind === 'class' && this.declared(type).bases.includes(edited.name),
    );
    const service = edited.kind === 'class' ? described : (nearest(implementations, edited).at(-1) ?? described);
    const type = service?.type ?? edited;
    const next = await this.successor(type);
    const contracts = service ? this.contractOf(service, family) : [];
    const moves = contracts.map((contract) => {
      const name = `I${next.typeName}`;
      const existing = nearest(family, contract.type).find((each) => each.type.name === name);
      const beside = folderOf(contract.type.path) === folderOf(type.path);
      const folder = folderOf(beside ? next.path : contract.type.path);
      return moveOf(this.declared(contract.type), name, folder, existing && this.declared(existing.type));
    });
    const types = [type, ...contracts.map((each) => each.type)];
    this.addService(types, [this.moveTo(type, next), ...moves], { version: next.name, behaviorOnly: true });
  }

  private addService(
    types: readonly Type[],
    [main, ...rest]: readonly Move[],
    about: Omit<Unit, 'kind' | 'moves'>,
  ): void {
    const isOwn = (other: Type | undefined): boolean => types.some(({ fullName }) => fullName === other?.fullName);
    const overwritten = this.altered.some((type) => isOwn(type) && this.counts(type));
    const suppressed = !overwritten && this.altered.some(isOwn);
    const fixes = [...this.view.context.fixes].filter(({ type }) => isOwn(type?.after));
    const excused = (member: string): boolean =>
      suppressed || fixes.some((edit) => edit.member?.after?.name === member);
    if (main) this.units.push({ ...about, kind: 'service', moves: [main, ...rest], overwritten, excused });
  }

  /** The newest interface of its own family that a service implements, unless another version has taken it along. */
  private contractOf({ type }: Versioned, family: readonly Versioned[]): Versioned[] {
    const { bases } = this.declared(type);
    const contracts = family.filter(
      (each) =>
        each.type.kind === 'interface' && (bases.includes(each.type.name) || each.type.name === `I${type.name}`),
    );
    return type.kind === 'class'
      ? nearest(contracts, type)
          .slice(-1)
          .filter((each) => !this.isPlanned(each.type))
      : [];
  }

  private counts(service: Type): boolean {
    return this.keys.has(`${service.parts[0].facts.namespace} ${unitName(service)}`);
  }

  private isPlanned(type: Type): boolean {
    return movesOf(this.units).some((move) => move.type === this.index.of(type));
  }

  private successor(type: Type): Promise<Successor> {
    return successorOf(type, this.view.context.head, this.view.context.released);
  }

  private moveTo(type: Type, { typeName, path, existing }: Successor): Move {
    return moveOf(this.declared(type), typeName, folderOf(path), existing && this.declared(existing.type));
  }

  private declared(type: Type): Declared {
    const declared = this.index.of(type);
    if (declared) return declared;
    throw new UserError(
      `The repair needs ${code(type.name)}, which the base has and the working tree lacks.`,
      'Merge the base into this branch, and run this again.',
    );
  }
}
