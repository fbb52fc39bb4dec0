import type { MergedChange } from '../../release/merged-changes.js';
import type { MergedChangeSummary } from '../../report/report.js';

export function summaryOf({ after, text }: MergedChange): MergedChangeSummary | undefined {
  return typeof after === 'string' ? { commit: after, number: text.number, title: text.title ?? '' } : undefined;
}
