import { isBreak } from '../../aspnet/contracts/compare/change.js';
import { groupBy, unique } from '../../base/collections.js';
import type { Edit } from '../../classify/edit.js';
import { coveredEdits } from '../covered-edits.js';
import { modelsReportedAsOverwritten } from '../immutability/model-overwritten.js';
import { memoize, type Rule, type RuleContext } from '../rule.js';
import { changesForClients } from './client-changes.js';
import { byCause, notCheckedOf, violationOf, type FoundChange } from './contract-findings.js';

export const contractBroken: Rule = {
  id: 'contract-broken',
  severity: 'error',
  summary:
    'A released endpoint version loses, renames or retypes an input or a response field, or gains a required input.',
  async check(context) {
    const found = await withoutOverwrittenModels(context, (await changesForClients(context)).changes.filter(isOwn));
    const breaks = found.filter(isBreak);
    const decided = new Set(breaks.flatMap(({ document, released }) => (document && released) ?? []));
    const unknown = found.filter((each) => !isBreak(each) && !(each.released && decided.has(each.released)));
    for (const all of groupBy(unknown, ({ cause }) => cause).values()) context.notChecked(notCheckedOf(all));
    return [...byCause(breaks)].map(([key, all]) => ({
      ...violationOf(key, all),
      edits: unique(all.flatMap((each) => editsCausing(context, each))),
    }));
  },
};

/** Other rules report a status, authorisation, and an endpoint that the source loses. */
function isOwn({ compatible, part, change, document }: FoundChange): boolean {
  if (compatible || part === 'status' || part === 'authorization') return false;
  return part !== 'endpoint' || change === 'unknown' || document !== undefined;
}

const removedMembers = memoize(({ change }) =>
  groupBy(
    change.edits.filter(({ member }) => member?.before && !member.after),
    ({ member }) => member?.before?.name.toLowerCase(),
  ),
);

/** The edit at the place of a break, and the removal of the member that it names. */
function editsCausing(context: RuleContext, { at, types, owner, member, path }: FoundChange): Edit[] {
  const removals = unique([member, path.at(-1)].map((name) => name?.toLowerCase()))
    .flatMap((name) => (name && removedMembers(context).get(name)) || [])
    .filter(({ type }) => [...types, owner?.fullName].includes(type?.before?.fullName));
  return [...coveredEdits(context, at), ...removals];
}

/** A `model-overwritten` finding covers the contracts that the model breaks. */
async function withoutOverwrittenModels(context: RuleContext, found: FoundChange[]): Promise<FoundChange[]> {
  if (found.length === 0) return found;
  const models = (await modelsReportedAsOverwritten(context)).map(({ head }) => head);
  const [fullNames, names] = [new Set(models.map(({ fullName }) => fullName)), new Set(models.map(({ name }) => name))];
  return found.filter(
    ({ types, owner, document }) =>
      !(document ? names.has(owner?.name ?? '') : types.some((type) => fullNames.has(type))),
  );
}
