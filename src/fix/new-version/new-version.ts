import { UserError } from '../../base/errors.js';
import { code, listOf } from '../../base/wording.js';
import type { Repository } from '../../git/repository.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { FixContext } from '../context.js';
import { planChanges, type FixRequest, type OpenContext } from '../fix.js';
import { listInProjects } from '../project-items.js';
import type { FixResult } from '../result.js';
import type { Originals } from '../tree/originals.js';
import { planAndWrite, type WriteOptions } from '../tree/write.js';
import { rememberUnfinished } from '../unfinished.js';
import { verify } from '../verify/verify.js';
import { openBaseSources, type BaseSources } from '../versions/base-sources.js';
import { Kinds } from '../versions/kinds.js';
import { findOverwrites, symbolOf } from '../versions/overwritten.js';
import type { VersionPlan } from '../versions/plan.js';
import { writeNextVersions, type ReleasedCode } from '../versions/repair.js';
import { select } from '../versions/select.js';
import type { Selection } from '../versions/selection.js';
import { namedTypes, type NewVersionRequest } from './named-types.js';

export function newVersion(
  repository: Repository,
  request: FixRequest & NewVersionRequest & WriteOptions<FixResult>,
): Promise<FixResult> {
  return planAndWrite(repository, (originals) => planNewVersion(repository, originals, request), {
    ...request,
    finish: ({ left }) => rememberUnfinished(repository, left),
  });
}

export function planNewVersion(
  repository: Repository,
  originals: Originals,
  request: FixRequest & NewVersionRequest,
): Promise<FixResult> {
  return planChanges(repository, originals, request, (open) => copyNamed(open, request));
}

/** The plan starts from the working tree, so no edit in it is restored or moved. */
async function copyNamed(open: OpenContext, request: NewVersionRequest): Promise<void> {
  const fix = await open();
  const named = await namedTypes(fix.inputs.head, request);
  const binder = await fix.binder();
  const releasedIn = releasedCode(fix);
  const releases = fix.packages.map((view) => releasedIn(view).whole);
  const base = await openBaseSources(binder, fix.inputs.head, releases);
  // Of an entity's services, the lowest has the shortest name.
  const symbols = named
    .map((type) => symbolOf(binder, type))
    .sort((left, right) => left.name.length - right.name.length);
  const types = withoutUnreleased(symbols, new Kinds(binder), base);
  const selected = select(binder, base, { types, relation: 'is-requested', isExcused: () => true });
  await requireNotOverwritten(fix, selected.selection);

  const plan = await writeNextVersions(fix, selected, releasedIn);
  if (!plan) throw new UserError(fix.log.left.map(({ message }) => message).join(' '), 'Nothing was changed.');
  const result = await open();
  fix.log.left.unshift(...(await verify(result, [plan])));
  await listInProjects(result);
  fix.log.done.push(whereToEdit(plan));
}

/** A package that has no release yet may well be deployed from its base, so that counts as released. */
function releasedCode({ inputs, packages }: FixContext): ReleasedCode {
  const hasRelease = packages.some(({ context }) => context.released.files.size > 0);
  return ({ context }) => (hasRelease ? context.released : inputs.ancestor);
}

/** One release makes one new version, so a type whose newest version is not released gets no other. */
function withoutUnreleased(types: readonly TypeSymbol[], kinds: Kinds, base: BaseSources): Set<TypeSymbol> {
  const unreleasedOf = (type: TypeSymbol): TypeSymbol | undefined =>
    [type, ...kinds.newerThan(type)].findLast((each) => !base.isReleased(each));
  const released = types.filter((type) => !unreleasedOf(type));
  const [unreleased] = types.flatMap((type) => unreleasedOf(type) ?? []);
  if (released.length > 0 || !unreleased) return new Set(released);
  throw new UserError(
    `${code(unreleased.name)} is not released, so it needs no next version.`,
    `Make your change in ${code(unreleased.path)}.`,
  );
}

/** The copy would take the edit along, and the released type would keep it too. */
async function requireNotOverwritten(fix: FixContext, { copied }: Selection): Promise<void> {
  const edited = [...((await findOverwrites(fix))?.types ?? [])].filter((type) => copied.has(type));
  if (edited.length === 0) return;
  throw new UserError(
    `This branch edits the released ${listOf(edited.map(({ name }) => code(name)))} already.`,
    'Run "fix", which moves that edit into the next version. If it is a bug fix, give its --title.',
  );
}

function whereToEdit({ selection, fix }: VersionPlan): string {
  const [first] = selection.start.types;
  const [path = ''] = [...fix.draft.origins].find(([, origin]) => origin === first?.path) ?? [];
  return `Commit this copy, and then edit it freely until it is released: ${code(path)}.`;
}
