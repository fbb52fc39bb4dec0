import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { code } from '../../base/wording.js';
import type { BoundFile } from '../../symbols/binding.js';
import { placeOfOffset } from '../code/source.js';
import type { ManualStep } from '../result.js';
import { statementAt } from '../wiring/sites.js';
import type { NextVersion } from './next-versions.js';
import type { VersionPlan } from './plan.js';
import { codeIn, type Code, type Selection } from './selection.js';

const CACHE = /^(?:IMemoryCache|IDistributedCache|HybridCache|IFusionCache|IAppCache)$/;
const FILLS_CACHE = /^(?:GetOr(?:Create|Set|Add)|Set|SetString|CreateEntry)(?:Async)?$/;
const ADDS_TO_COLLECTION = /^(?:Add|TryAdd|AddOrUpdate|AddRange|Enqueue|Insert)$/;

/** A copy shares with its original what is found by a key, and does not share what is kept in a field. */
export function stateSteps({ selection, versions }: VersionPlan, fresh: readonly NextVersion[]): ManualStep[] {
  const { kinds } = selection;
  const types = fresh.filter(({ type }) => kinds.isShipped(type) && !kinds.isData(type));
  const members = selection.versionedMembers().filter((member) => kinds.isShipped(member));
  return [
    ...types.flatMap(({ type, name }) =>
      sharedCacheKey(selection, selection.codeOf(type), selection.codeOf(type), name),
    ),
    ...members.flatMap((member) =>
      sharedCacheKey(
        selection,
        [selection.codeOfMember(member)],
        selection.codeOf(member.owner),
        versions.nameOf(member),
      ),
    ),
    ...types.flatMap((next) => ownCollection(selection, next)),
  ];
}

/** `owner` is the code of the whole type, which is given the cache. */
function sharedCacheKey(
  selection: Selection,
  copied: readonly Code[],
  owner: readonly Code[],
  name: string,
): ManualStep[] {
  if (!owner.some(({ uses }) => uses.some(({ text, inComment }) => !inComment && CACHE.test(text)))) return [];
  const [place] = copied.flatMap(({ file, uses }) =>
    uses.flatMap((use) => {
      const key =
        FILLS_CACHE.test(use.text) && !file.membersOf(use)?.length ? use.call?.arguments[0]?.value : undefined;
      return key && !namesCopiedType(selection, file, key) ? [placeOfOffset(file, use.start)] : [];
    }),
  );
  if (!place) return [];
  const hasNewModel = copied
    .flatMap((each) => selection.copiedIn(each))
    .some((type) => selection.kinds.of(type) === 'model');
  const message = `${code(name)} has a copy of this cache key, so each version would read what the other has cached. Give the copy a key of its own.`;
  return [{ kind: 'storage', blocks: hasNewModel ? 'running' : undefined, ...place, message }];
}

/** A key such as `nameof(Pot)` changes with the copy. It may stand in a local or a member. */
function namesCopiedType(selection: Selection, file: BoundFile, key: SyntaxNode): boolean {
  const own = codeIn(file, key);
  const sources = own.uses.flatMap((use): Code[] => {
    const local = file.localOf(use);
    const statement = local && statementAt(file, local.start);
    if (statement) return [codeIn(file, statement)];
    const members = (file.membersOf(use) ?? []).filter(({ owner }) => selection.isCopied(owner));
    return members.filter(({ type }) => type === 'string').map((member) => selection.codeOfMember(member));
  });
  return [own, ...sources].some(
    (each) =>
      each.uses.some((use) => use.mayBeType && selection.isCopied(each.file.typeOf(use))) ||
      (each === own && selection.copiedIn(each).length > 0),
  );
}

/** Two behaviour versions of one model are expected to serve the same rows. */
function ownCollection(selection: Selection, { type, name }: NextVersion): ManualStep[] {
  const { binder, kinds, references } = selection;
  const field = binder.membersOf(type).find((member) => {
    if (member.kind !== 'field') return false;
    const { file, uses } = selection.codeOfMember(member);
    const models = uses.flatMap((use) => file.typeOf(use) ?? []).filter((each) => kinds.of(each) === 'model');
    return (
      models.some((model) => !selection.isCopied(model)) &&
      references.toMember(member).some(({ use }) => ADDS_TO_COLLECTION.test(use.next ?? ''))
    );
  });
  if (!field) return [];
  const message = `${code(name)} has its own ${code(field.name)}, so it does not see what ${code(type.name)} keeps there. To share it, move it to a broker.`;
  return [{ kind: 'storage', ...placeOfOffset(binder.file(field.path), field.nameSpan.start), message }];
}
