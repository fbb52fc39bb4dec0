import { groupBy, unique } from '../../base/collections.js';
import { fileNameOf, folderOf, joinPath } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { pathsOf, type BoundFile, type MemberSymbol, type Source } from '../../symbols/binding.js';
import { declarationsIn, headerOf, onlyMembers, partsOf } from '../code/declarations.js';
import { mergeMembers } from '../code/merge-members.js';
import { usingsFor } from '../code/rewrite.js';
import { onlyType, requireParsed } from '../code/source.js';
import {
  applyEdits,
  editedSlice,
  insertionAt,
  separatorAfter,
  withComments,
  withLineEndsOf,
  type TextEdit,
} from '../code/text.js';
import { routeNameEdits } from '../wiring/routes.js';
import { sitesIn } from '../wiring/sites.js';
import { tableEdits, type VersionPlan } from './plan.js';
import { NO_VERSION } from '../../layout/spelling.js';
import { withoutSunsetFilters } from './without-deprecation.js';
import { conflict } from './write-copies.js';

/** Gives brokers, helpers and root clients a member for the next version beside each one that knows only the old. */
export async function writeMembers(plan: VersionPlan): Promise<void> {
  const { fix, selection, versions } = plan;
  const { binder, base } = selection;
  for (const [owner, members] of groupBy(selection.versionedMembers(), (member) => member.owner)) {
    const missing = members.filter((member) => !isPresent(plan, member));
    const reverted = members.filter((member) => selection.reverted.has(member));
    const current = pathsOf(owner).map((path) => onlyType(binder, binder.file(path), owner));

    const outdated = reverted.filter((member) => !missing.includes(member));
    if (outdated.length > 0) {
      const [before = [], after = []] = [base.filesOf(owner), current].map((files) =>
        files.map((file) => translated(plan, file, owner, outdated)),
      );
      const conflicts = await mergeMembers(fix.draft, binder, {
        name: owner.name,
        before,
        after,
        targets: pathsOf(owner),
      });
      if (conflicts.length > 0) throw conflict(owner.name, `${owner.name}.${versions.nameOf(members[0])}`, conflicts);
    }
    for (const [path, some] of groupBy(missing, (member) => member.path))
      await add(plan, binder.file(path), owner, some);
    if (missing.length > 0 && selection.kinds.isShipped(owner))
      fix.log.done.push(
        `Added ${listOf(unique(missing.map((member) => code(versions.nameOf(member)))))} to ${code(owner.name)}.`,
      );

    if (reverted.length === 0) continue;
    const only = ({ key }: { readonly key: string }): boolean =>
      reverted.some((member) => member.key + member.condition === key);
    await mergeMembers(fix.draft, binder, {
      name: owner.name,
      before: current,
      after: base.filesOf(owner),
      targets: pathsOf(owner),
      only,
    });
  }
}

function isPresent({ selection, versions }: VersionPlan, member: MemberSymbol): boolean {
  const names = new Map(versions.all().map(({ type, name }) => [type.name, name]));
  const key = member.key.replace(/[\p{L}\p{N}_]+/gu, (word) =>
    word === member.name ? versions.nameOf(member) : (names.get(word) ?? word),
  );
  return selection.binder.membersOf(member.owner).some((other) => other.key === key && other !== member);
}

/** `StorageBroker.Kites.cs` gets a sibling, `StorageBroker.KiteV1s.cs`. Elsewhere each member follows the old one. */
async function add(
  plan: VersionPlan,
  file: BoundFile,
  owner: TypeSymbol,
  members: readonly MemberSymbol[],
): Promise<void> {
  const {
    fix: { draft },
    selection: { binder },
    versions,
    translator,
  } = plan;
  const sibling = joinPath(folderOf(file.path), fileNameOf(file.path).replace(/\..*/, versions.spellModels));
  if (sibling !== file.path && owner.modifiers.includes('partial')) {
    const made = translated(plan, file, owner, members);
    if (!draft.has(sibling)) return draft.create(sibling, withBareHeader(made, owner), file.path);
    if (partsOf([binder.parse(sibling, draft.text(sibling))], owner.name).length > 0)
      return void (await mergeMembers(draft, binder, {
        name: owner.name,
        before: [],
        after: [made],
        targets: [sibling],
      }));
  }
  const target = binder.bind(requireParsed(binder.parse(file.path, draft.text(file.path))));
  const declarations = partsOf([target], owner.name).flatMap(declarationsIn);
  const needed = new Set<string>();
  const edits = members.flatMap((member) => {
    const old = declarations.find(({ key }) => key === member.key + member.condition);
    const range = withComments(file.text, member.span);
    const renaming = translator.renaming(file, file.usesIn(range), true);
    for (const namespace of renaming.needed) needed.add(namespace);
    const text = editedSlice(file.text, range, [...renaming.edits, ...adjustments(plan, file, member)]);
    return old ? [insertionAt(old.end, withLineEndsOf(target.text, separatorAfter(target.text, old) + text))] : [];
  });
  draft.write(file.path, applyEdits(target.text, [...edits, ...usingsFor(target, needed)]));
}

function translated(plan: VersionPlan, source: Source, owner: TypeSymbol, members: readonly MemberSymbol[]): Source {
  const file = onlyMembers(
    plan.selection.binder,
    source,
    owner,
    members.map(({ key, condition }) => key + condition),
  );
  const edits = file.types.flatMap((type) => type.members).flatMap((member) => adjustments(plan, file, member));
  return plan.translator.translate(file, edits);
}

function adjustments(plan: VersionPlan, file: BoundFile, { span }: Pick<MemberSymbol, 'span'>): TextEdit[] {
  const code = { file, uses: file.usesIn(span) };
  const mapsEndpoints = sitesIn(file).some(({ kind }) => kind === 'endpoint');
  const version = mapsEndpoints && plan.versions.ofRoute([code], '', NO_VERSION);
  return [
    ...tableEdits(plan, file, span),
    ...withoutSunsetFilters(file, code.uses),
    ...(version ? routeNameEdits(file, code.uses, version) : []),
  ];
}

/** A further part of a type repeats neither its attributes, nor its parameters, nor its bases. */
function withBareHeader(source: Source, owner: TypeSymbol): string {
  const edits = partsOf([source], owner.name).map((part) => {
    const { attributes, nameSpan, span, typeParameters } = part.type;
    const start = attributes.length > 0 ? source.text.indexOf(']', attributes.at(-1)?.span.end) + 1 : span.start;
    return { ...headerOf(part), text: source.text.slice(start, nameSpan.end).trimStart() + typeParameters };
  });
  return applyEdits(source.text, edits);
}
