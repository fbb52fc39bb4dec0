import { groupBy } from '../../base/collections.js';
import { modelsReportedAsOverwritten } from '../immutability/model-overwritten.js';
import type { Rule, RuleContext } from '../rule.js';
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
    return [...groupBy(found.filter(isBreak), ({ cause }) => cause)].map(([key, all]) => violationOf(key, all));
  },
};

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
