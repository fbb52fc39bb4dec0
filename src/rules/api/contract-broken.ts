import { groupBy, unique } from '../../base/collections.js';
import type { Edit } from '../../classify/edit.js';
import { coveredEdits } from '../covered-edits.js';
import { modelsReportedAsOverwritten } from '../immutability/model-overwritten.js';
import { memoize, type Rule, type RuleContext } from '../rule.js';
import { changedDocuments } from './contract-changes.js';
import { notCheckedOf, violationOf, type FoundBreak } from './contract-findings.js';
import { touchesApi } from './subjects.js';

export const contractBroken: Rule = {
  id: 'contract-broken',
  severity: 'error',
  summary:
    'A released endpoint version loses, renames or retypes an input or a response field, or gains a required input.',
  async check(context) {
    const inSource = (await touchesApi(context))
      ? await (await import('./contract-source.js')).sourceBreaks(context)
      : [];
    const documents = await changedDocuments(context);
    const inDocuments =
      documents.length > 0
        ? await (await import('./contract-documents.js')).documentBreaks(context, documents, inSource)
        : [];
    const found = await withoutOverwrittenModels(context, [...inSource, ...inDocuments]);
    const isBreak = ({ change }: FoundBreak): boolean => change !== 'unknown';
    const decided = new Set(inDocuments.filter(isBreak).map(({ released }) => released));
    const unknown = found.filter((each) => !isBreak(each) && !(each.released && decided.has(each.released)));
    for (const all of groupBy(unknown, ({ cause }) => cause).values()) context.notChecked(notCheckedOf(all));
    return [...groupBy(found.filter(isBreak), ({ cause }) => cause)].map(([key, all]) => ({
      ...violationOf(key, all),
      edits: unique(all.flatMap((each) => editsCausing(context, each))),
    }));
  },
};

const removedMembers = memoize(({ change }) =>
  groupBy(
    change.edits.filter(({ member }) => member?.before && !member.after),
    ({ member }) => member?.before?.name.toLowerCase(),
  ),
);

/** The edit at the place of a break, and the removal of the member that it names. */
function editsCausing(context: RuleContext, found: FoundBreak): Edit[] {
  const { at, types, owner } = found;
  const names = [
    found.path.at(-1),
    'removed' in found ? found.removed?.name : undefined,
    'value' in found ? found.value : undefined,
    found.change === 'renamed' ? found.from : undefined,
  ];
  const removals = names
    .flatMap((name) => (name && removedMembers(context).get(name.toLowerCase())) || [])
    .filter(({ type }) => [...types, owner?.fullName].includes(type?.before?.fullName));
  return [...coveredEdits(context, at), ...removals];
}

/** A `model-overwritten` finding covers the contracts that the model breaks. */
async function withoutOverwrittenModels(context: RuleContext, found: FoundBreak[]): Promise<FoundBreak[]> {
  if (found.length === 0) return found;
  const models = (await modelsReportedAsOverwritten(context)).map(({ head }) => head);
  const [fullNames, names] = [new Set(models.map(({ fullName }) => fullName)), new Set(models.map(({ name }) => name))];
  return found.filter(
    ({ types, owner, document }) =>
      !(document ? names.has(owner?.name ?? '') : types.some((type) => fullNames.has(type))),
  );
}
