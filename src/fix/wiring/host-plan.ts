import type { Statement } from '../../csharp/names.js';
import { contains, type Range } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import { textIn } from '../code/text.js';
import { startsWebHost } from '../versions/kinds.js';
import { codeIn, isInAny, type Selection } from '../versions/selection.js';
import { hasSibling } from '../versions/workers.js';
import { revertOfSite, revertOfStatement, type Revert } from './reverts.js';
import { isSuperseded, routePlaceOf } from './routes.js';
import { sitesIn, statementAt, type Site } from './sites.js';
import { isMappingMethod } from '../storage/mapping-methods.js';

/** A statement, or a call in a chain, that is written again for the next version. */
export interface Copy extends Range, Revert {
  readonly statement: Statement;
  readonly site?: Site;
}

/** What happens in a file that is not copied whole. */
export interface HostPlan {
  readonly file: BoundFile;
  readonly copies: readonly Copy[];
  /** The locals that the copies declare again. */
  readonly locals: ReadonlySet<NameUse>;
  /** The names that are switched to the next version in place. */
  readonly switched: readonly NameUse[];
  /** The endpoints that need a next version, and whose route cannot be read. */
  readonly unrouted: readonly Site[];
}

export function hostPlanOf(selection: Selection, file: BoundFile): HostPlan {
  const planner = new HostPlanner(selection, file);
  const wanted = sitesIn(file).filter((site) => planner.needsCopy(site));
  const unrouted = wanted.filter((site) => site.kind === 'endpoint' && !routePlaceOf(site));
  const endpoints = wanted.filter(({ kind }) => kind === 'endpoint');
  const sites = wanted.filter(
    (site) => !unrouted.includes(site) && !(site.kind === 'endpoint' && isSuperseded(site, endpoints)),
  );
  const copies = new Map<number, Copy>();
  const add = (copy: Copy): void => {
    if (!isInAny([...copies.values()], copy.start)) copies.set(copy.start, copy);
  };
  const addStatement = (statement: Statement): void =>
    add({ ...statement, statement, ...revertOfStatement(selection, file, statement) });
  for (const site of sites)
    add({ start: site.start, end: site.end, statement: site.statement, site, ...revertOfSite(selection, site) });
  for (const statement of planner.initialisations()) addStatement(statement);

  const routes = sites.flatMap((site) => (site.kind === 'endpoint' ? (routePlaceOf(site) ?? []) : []));
  const locals = new Set<NameUse>();
  for (const copy of copies.values()) {
    const declared = copy.statement.kind === 'declaration' && !copy.site?.inChain ? file.usesIn(copy) : [];
    for (const local of declared.filter(({ scope }) => scope && !contains(copy, scope.start))) locals.add(local);
    for (const { local, statement } of planner.localsOf(copy, routes)) {
      locals.add(local);
      addStatement(statement);
    }
    for (const statement of planner.settingsOf(copy)) addStatement(statement);
  }
  const all = [...copies.values()].sort((left, right) => left.start - right.start);
  const switched = planner.switchedUses().filter(({ start }) => !isInAny([...all, ...endpoints], start));
  return { file, copies: all, locals, switched, unrouted };
}

class HostPlanner {
  constructor(
    private readonly selection: Selection,
    private readonly file: BoundFile,
  ) {}

  needsCopy(site: Site): boolean {
    const { selection, file } = this;
    const type = file.typeAt(site.start);
    if (selection.isInCopy(file, site.start)) return false;
    if (type && /controller|test/.test(selection.kinds.of(selection.binder.outermost(type)))) return false;
    // Two versions of a worker would both run, which is right only if each has rows of its own.
    const isDoubled = (each: TypeSymbol): boolean =>
      selection.isCopied(each) && (!selection.kinds.isStartedByHost(each) || hasSibling(selection, each));
    return site.kind === 'endpoint' ? this.isAffected(site, []) : site.subjects.some(isDoubled);
  }

  /** Where the type sets a versioned member up, or calls a versioned mapping. */
  initialisations(): Statement[] {
    const { selection, file } = this;
    const names = new Set([...selection.members].map(({ name }) => name));
    return file.uses.flatMap((use) => {
      if (use.role === 'declaration' || !names.has(use.text)) return [];
      const member = file.membersOf(use)?.find((each) => selection.members.has(each));
      const statement = member && statementAt(file, use.start);
      const type = file.typeAt(use.start);
      if (!statement || !type || selection.isInCopy(file, use.start)) return [];
      if (isMappingMethod(selection, member)) return [statement];
      const leads = statement.kind === 'expression' && file.usesIn(statement)[0] === use && member.kind !== 'method';
      const isOwn = selection.binder.withAncestors(type).includes(member.owner);
      const around = file.memberAt(use.start);
      const isSetUp =
        around?.kind === 'constructor' ||
        (use.assigned && around?.kind === 'method' && around.parameters.every((each) => !this.namesCopied(each.type)));
      return leads && isOwn && isSetUp ? [statement] : [];
    });
  }

  /** The locals from outside a range that it uses, and that hold an old version or lead to the old route. */
  localsOf(range: Range, routes: readonly Range[]): { local: NameUse; statement: Statement }[] {
    const { file } = this;
    return file.usesIn(range).flatMap((use) => {
      const local = file.localOf(use);
      const statement = local && !contains(range, local.start) ? statementAt(file, local.start) : undefined;
      const isDeclared = statement && /declaration|function/.test(statement.kind) && !contains(statement, range.start);
      return local && isDeclared && this.isAffected(statement, routes, range) ? [{ local, statement }] : [];
    });
  }

  /** What is set on a copied builder, such as `group.RequireAuthorization()`, is set on its copy too. */
  settingsOf({ statement, site }: Copy): Statement[] {
    const { file } = this;
    const local = file.usesIn(statement).find(({ role }) => role === 'declaration');
    if (!local || statement.kind !== 'declaration') return [];
    const isBuilder = site?.kind === 'mapping' || /\bMapGroup\b/.test(textIn(file.text, statement));
    if (!isBuilder) return [];
    return file.statements.filter((each) => {
      const [first] = file.usesIn(each);
      const addsEndpoint = sitesIn(file).some((other) => other.kind === 'endpoint' && other.statement === each);
      return each.kind === 'expression' && first && file.localOf(first) === local && !addsEndpoint;
    });
  }

  switchedUses(): NameUse[] {
    const { selection, file } = this;
    const sites = sitesIn(file).filter((site) => selection.switchedCode.has(site));
    const unrelated = selection.switchedCode.has(file) && startsWebHost(file) ? this.unrelatedStatements() : [];
    return file.uses.filter(({ start }) => {
      const type = file.typeAt(start);
      if (isInAny(file.usings, start) || selection.isInCopy(file, start)) return false;
      if (isInAny(sites, start)) return true;
      if (type) return selection.switched.has(selection.binder.outermost(type));
      return selection.switchedCode.has(file) && !isInAny(unrelated, start);
    });
  }

  /** Top-level statements that only set the old model up, such as seed data, go on serving the released version. */
  private unrelatedStatements(): Statement[] {
    const { selection, file } = this;
    const isRelated = (use: NameUse): boolean => {
      const types =
        file.localOf(use) || use.role !== 'type'
          ? file.expressions.of(use.node).types
          : selection.copiedIn({ file, uses: [use] });
      return (
        types.some((type) => selection.isCopied(type) && (!selection.kinds.isData(type) || !!file.localOf(use))) ||
        (file.membersOf(use) ?? []).some(
          (member) =>
            selection.reverted.has(member) ||
            (selection.followed.has(member.owner) && !selection.kinds.isData(member.owner)),
        )
      );
    };
    return file.statements.filter(
      (statement) =>
        statement.kind === 'expression' &&
        statement.place === 'block' &&
        statementAt(file, statement.start - 1) === undefined &&
        !file.usesIn(statement).some(isRelated),
    );
  }

  private isAffected(range: Range, routes: readonly Range[], from?: Range): boolean {
    const { selection, file } = this;
    const code = codeIn(file, range);
    return (
      routes.some(({ start }) => contains(range, start)) ||
      selection.copiedIn(code).some((type) => selection.kinds.of(type) !== 'exception') ||
      code.uses.some((use) =>
        file.membersOf(use)?.some((each) => selection.members.has(each) || selection.isCopied(each.owner)),
      ) ||
      ((!from || range.start < from.start) && this.localsOf(range, routes).length > 0)
    );
  }

  private namesCopied(type: string): boolean {
    return [...this.selection.copied].some(({ name }) => type.split(/\W+/).includes(name));
  }
}
