import { unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Finding } from '../../rules/finding.js';
import type { RuleContext } from '../../rules/rule.js';

const RULE = 'service-overwritten';

/** No diff tells a bug fix from new behaviour. Reviewers are asked only where the check passes or fails by the answer. */
export async function questionsFor(context: RuleContext, findings: readonly Finding[]): Promise<string[]> {
  const { audit, change, config } = context;
  const severity = config.rules[RULE] ?? (config.preset === 'standard' ? 'error' : 'off');
  if (audit || severity !== 'error' || change.edits.length === 0) return [];

  const { alteredServices } = await import('../../rules/immutability/overwritten-services.js');
  const methods = (await alteredServices(context)).flatMap((service) => service.methods);
  const names = (declaredFix: boolean): string =>
    listOf(
      unique(
        methods
          .filter((each) => each.declaredFix === declaredFix && !each.breaksCallers)
          .map(({ edit }) => code(edit.member?.before?.name ?? '')),
      ),
    );
  const fixWouldPass =
    findings.some(({ rule }) => rule === RULE) && !methods.some(({ breaksCallers }) => breaksCallers);
  return [
    fixWouldPass && `This changes ${names(false)}: a bug fix, or new behaviour?`,
    names(true) &&
      `This changes ${names(true)} as a declared fix: does it only correct a fault, with no new behaviour?`,
  ].filter((question): question is string => Boolean(question));
}
