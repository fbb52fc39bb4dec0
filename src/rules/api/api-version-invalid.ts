import { formatVersion, parseApiVersion } from '../../aspnet/api-version.js';
import { literal } from '../../aspnet/markers.js';
import type { VersionFault } from '../../aspnet/model.js';
import { code } from '../../base/wording.js';
import { stringValue } from '../../csharp/code.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Rule } from '../rule.js';
import { suggestReplacing } from '../suggest.js';
import { introducedInApi, shortName, type Case } from './subjects.js';

export const apiVersionInvalid: Rule = {
  id: 'api-version-invalid',
  severity: 'error',
  summary: 'The text of an API version would throw.',
  check: (context) =>
    introducedInApi(context, ({ hosts }, snapshot) =>
      Promise.all(
        hosts
          .flatMap(({ faults }) => faults)
          .filter(({ kind }) => kind === 'invalid' || kind === 'two-namespaces')
          .map((fault) => caseOf(snapshot, fault)),
      ),
    ),
};

/** What `v1`, `1.0.0` or `1.0-rc-1` was meant to be. */
function meantBy(text: string): string | undefined {
  const [numbers = '', ...status] = text.trim().replace(/^v/i, '').split('-');
  const version = parseApiVersion(
    [numbers.replace(/^(\d+\.\d+)(?:\.0){1,2}$/, '$1'), status.join('.')].filter(Boolean).join('-'),
  );
  return version && formatVersion(version);
}

async function caseOf(snapshot: Snapshot, { path, line, owner, claim }: VersionFault): Promise<Case> {
  const text = claim?.invalid;
  if (text === undefined) {
    const problem = `The namespace of ${code(shortName(owner))} spells two versions, so versioning by namespace throws at start-up.`;
    return { key: owner, path, line, problem, remedy: 'Keep one version segment in the namespace.' };
  }
  const meant = meantBy(text);
  const written = claim?.attribute?.arguments.find((each) => stringValue(each.code) === text && !each.name);
  return {
    key: `${owner} ${claim?.role} ${text}`,
    path,
    line,
    problem: `${code(text)} is not an API version, and throws when it is read.`,
    remedy: meant
      ? `Write ${code(meant)}.`
      : 'Write `major.minor` or `yyyy-MM-dd`, with an optional status such as `-beta`.',
    suggestion: meant && written ? await suggestReplacing(snapshot, path, written.span, literal(meant)) : undefined,
  };
}
