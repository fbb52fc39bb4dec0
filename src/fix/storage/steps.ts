import { unique } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { placeOfOffset, placeOfType } from '../code/source.js';
import type { ManualStep } from '../result.js';
import type { NextVersion } from '../versions/next-versions.js';
import type { VersionPlan } from '../versions/plan.js';
import { codeIn, type Code } from '../versions/selection.js';
import { hasSibling, storedModelUsedBy } from '../versions/workers.js';
import { hostPlanOf } from '../wiring/host-plan.js';
import { mappingCallsIn } from './mapping-calls.js';
import { migrationSteps } from './migrations.js';
import { movesAlong, unmappedNavigations } from './relationships.js';

/** What the new tables still need from a person. */
export function storageSteps(plan: VersionPlan, fresh: readonly NextVersion[]): ManualStep[] {
  const { stored, kinds } = plan.selection;
  const models = fresh.filter(({ type }) => kinds.of(type) === 'model' && stored.isMapped(type));
  return [
    ...migrationSteps(plan),
    ...switchedToNewTable(plan),
    ...models.flatMap((model) => [...inheritedInverses(plan, model), ...relationshipsOfOthers(plan, model)]),
    ...sqlSteps(plan),
  ];
}

/** A program or a page has one version, so once it is switched it no longer sees the rows that it saw. */
function switchedToNewTable({ selection, versions }: VersionPlan): ManualStep[] {
  const { base, kinds, stored, binder } = selection;
  const step = (codes: readonly Code[], place: Pick<ManualStep, 'path' | 'line'>): ManualStep[] => {
    const workers = codes.flatMap((each) => selection.copiedIn(each)).filter((type) => hasSibling(selection, type));
    const model = storedModelUsedBy(selection, [...codes, ...workers.flatMap((type) => selection.codeOf(type))]);
    const next = model && stored.isMapped(model) ? versions.byType.get(model) : undefined;
    if (!next) return [];
    const message = `This is switched to ${code(next.name)}, whose table starts empty, and no longer works on the rows of ${code(next.type.name)}. Make it serve both, or move the rows for good.`;
    return [{ kind: 'storage', blocks: 'running', ...place, message }];
  };
  const types = [...selection.switched].filter(
    (type) => kinds.isShipped(type) && !kinds.isData(type) && base.isReleased(type),
  );
  const programs = [...selection.hosts].filter(
    (file) => selection.switchedCode.has(file) && kinds.isShipped(file) && base.file(file.path),
  );
  return [
    ...types.flatMap((type) => step(selection.codeOf(type), placeOfType(binder, type))),
    ...programs.flatMap((file) => step([{ file, uses: hostPlanOf(selection, file).switched }], { path: file.path })),
  ];
}

/** The released model shares the base class, so the property cannot be marked there. */
function inheritedInverses({ selection }: VersionPlan, { type, name }: NextVersion): ManualStep[] {
  return unmappedNavigations(selection, type)
    .filter(({ member }) => !selection.isCopied(member.owner))
    .map(({ member, target }) => ({
      kind: 'storage',
      blocks: 'running',
      ...placeOfOffset(selection.binder.file(member.path), member.nameSpan.start),
      message: `${code(name)} inherits ${code(member.name)}, which would give ${code(target.name)} a key to the new table. Leave it out of the mapping.`,
      snippet: `modelBuilder.Entity<${name}>().Ignore(model => model.${member.name});`,
    }));
}

/** `Entity<Post>().HasMany(post => post.Comments)` is no part of the mapping of `Comment`, so it is not copied with that. */
function relationshipsOfOthers({ selection }: VersionPlan, { type, name }: NextVersion): ManualStep[] {
  const { stored } = selection;
  const owners = stored
    .navigationsOf(type)
    .flatMap(({ target, isInverse }) => (isInverse || movesAlong(selection, target) ? [] : [target]));
  return unique(owners).flatMap((owner): ManualStep[] => {
    const [call] = unique(stored.mappingsOf(owner).map(({ file }) => file))
      .flatMap((file) => mappingCallsIn(file, file.uses, /^Has(?:One|Many)$/))
      .filter(
        ({
          file,
          model,
          call: {
            arguments: [given],
          },
        }) =>
          model === owner &&
          given &&
          codeIn(file, given).uses.some((use) => file.membersOf(use)?.some((each) => stored.holds(each, type))),
      );
    if (!call) return [];
    const message = `This maps the relationship for ${code(type.name)} only. ${code(name)} refers to ${code(owner.name)} by convention: repeat its key and its delete behaviour if they matter.`;
    return [{ kind: 'storage', ...placeOfOffset(call.file, call.use.start), message }];
  });
}

/** SQL text is copied as it is. */
function sqlSteps({ selection, versions }: VersionPlan): ManualStep[] {
  const ranges = [
    ...selection.versionedMembers().map((member) => ({
      file: selection.binder.file(member.path),
      span: member.span,
      name: versions.nameOf(member),
    })),
    ...versions
      .all()
      .flatMap(({ type, name }) =>
        selection.binder.declarationsOf(type).map(({ file, facts }) => ({ file, span: facts.span, name })),
      ),
  ];
  const isSql = (text: string): boolean =>
    [...text.matchAll(/\b(?:from|into|update|join)\s+(?:\W?\w+\W?\.)?\W{0,2}(\w+)/gi)].some(
      ([, table = '']) => versions.spellModels(table) !== table,
    ) && /\b(?:select|insert|update|delete)\b[^]*\b(?:from|into|set)\b/i.test(text);
  return ranges.flatMap(({ file, span, name }): ManualStep[] => {
    const sql =
      selection.kinds.isShipped(file) &&
      file.strings.find(({ start, text }) => span.start <= start && start < span.end && isSql(text));
    const message = `${code(name)} has a copy of this SQL, which names the old table. Give it a table of its own, or keep the two versions in one.`;
    return sql ? [{ kind: 'storage', ...placeOfOffset(file, sql.start), message }] : [];
  });
}
