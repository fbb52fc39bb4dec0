import { groupBy, unique } from '../../base/collections.js';
import { fileNameOf, folderOf, joinPath } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import type { Binder } from '../code/binder.js';
import { carry } from '../code/carry.js';
import { headerOf, onlyMembers, partsOf } from '../code/pieces.js';
import type { Source } from '../code/source.js';
import { applyEdits } from '../code/text.js';
import type { Declared } from '../code/type-index.js';
import type { FixContext } from '../context.js';
import { conflict } from './copy.js';
import type { Dependency } from './dependencies.js';
import type { BaseSources } from './past.js';
import type { VersionPlan } from './plan.js';
import { ownSources } from './unit.js';
import { membersOf, unmatched } from './withdrawn.js';

/** Gives brokers and helpers a member for the new model beside each one that the new code would have called. */
export async function writeTwins(fix: FixContext, binder: Binder, past: BaseSources, plan: VersionPlan): Promise<void> {
  const { draft, log } = fix;
  const translator = plan.twinTranslator;
  for (const [owner, twins] of groupBy(plan.twins, (each) => each.owner)) {
    const current = await ownSources(binder, owner);
    const present = new Set(membersOf(current, owner.name).map(({ key }) => key));
    const translated = async (source: Source, some: readonly Dependency[]): Promise<Source> =>
      translator.translate(
        await binder.bind(
          await onlyMembers(
            source,
            owner.name,
            some.map(({ member }) => member.key),
          ),
        ),
      );
    const missing: Dependency[] = [];
    for (const twin of twins) {
      const made = membersOf([await translated(twin.source, [twin])], owner.name);
      if (!made.some(({ key }) => present.has(key))) missing.push(twin);
    }

    const reverted = twins.filter((twin) => plan.reverted.has(twin));
    const outdated = reverted.filter((twin) => !missing.includes(twin));
    if (outdated.length > 0) {
      const side = (sources: readonly Source[]): Promise<Source[]> =>
        Promise.all(sources.map((each) => translated(each, outdated)));
      const sides = { before: await side(await past.of(owner)), after: await side(current) };
      const conflicts = await carry(draft, { name: owner.name, ...sides, targets: owner.paths });
      if (conflicts.length > 0) throw conflict(owner.name, `${owner.name} for ${twins[0].subject.name}`, conflicts);
    }
    for (const [source, some] of groupBy(missing, (twin) => twin.source)) {
      const made = await translated(source, some);
      const path = joinPath(folderOf(source.path), fileNameOf(source.path).replace(/\..*/, translator.mark));
      const isPartial = partsOf([made], owner.name).every(({ type }) => type.modifiers.includes('partial'));
      if (isPartial && !draft.has(path)) draft.create(path, withBareHeader(made, owner), source.path);
      else
        await carry(draft, {
          name: owner.name,
          before: [],
          after: [made],
          targets: [isPartial && owner.paths.includes(path) ? path : source.path],
        });
    }
    if (missing.length > 0)
      log.done.push(
        `Added ${listOf(unique(missing.map((twin) => code(translator.nameOf(twin)))))} to ${code(owner.name)}.`,
      );

    if (reverted.length === 0) continue;
    const only = ({ key }: { readonly key: string }): boolean => reverted.some(({ member }) => member.key === key);
    const old = await past.of(owner);
    await carry(draft, { name: owner.name, before: current, after: old, targets: owner.paths, only });
    const added = unmatched(membersOf(current, owner.name), membersOf(old, owner.name));
    plan.retreat.withdrawn.add(owner.name, added.filter(only));
  }
}

/** A further part of a type repeats neither its attributes, nor its parameters, nor its bases. */
function withBareHeader(source: Source, owner: Declared): string {
  const edits = partsOf([source], owner.name).map((part) => {
    const { attributes, nameSpan, span, typeParameters } = part.type;
    const start = attributes.length > 0 ? source.text.indexOf(']', attributes.at(-1)?.span.end) + 1 : span.start;
    return { ...headerOf(part), text: source.text.slice(start, nameSpan.end).trimStart() + typeParameters };
  });
  return applyEdits(source.text, edits);
}
