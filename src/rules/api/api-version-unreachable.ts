import { formatVersion, versionKey } from '../../aspnet/api-version.js';
import type { VersionFault } from '../../aspnet/model.js';
import { code } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { introducedInApi, shortName, type Case } from './subjects.js';

export const apiVersionUnreachable: Rule = {
  id: 'api-version-unreachable',
  severity: 'error',
  summary: 'An action maps to a version that is not declared, or is left with none.',
  check: (context) =>
    introducedInApi(context, ({ hosts }) =>
      hosts.flatMap(({ faults }) =>
        faults.filter(({ kind }) => kind === 'undeclared' || kind === 'stranded').map(caseOf),
      ),
    ),
};

function caseOf({ owner, action = '', path, line, claim, declaration }: VersionFault): Case {
  const version = claim?.version;
  const found = {
    key: `${owner} ${action} ${versionKey(version)}`,
    cause: `${owner} ${versionKey(version)}`,
    subject: action,
    path,
    line,
  };
  if (!version) {
    return {
      ...found,
      problem: `${code(action)} serves no version: a version on one action takes the default version from the others.`,
      remedy: `Declare its version with \`[ApiVersion]\`, on the action or on ${code(shortName(owner))}.`,
    };
  }
  const text = formatVersion(version);
  const declare = declaration
    ? `Put ${code(`[ApiVersion("${text}")]`)} on ${code(shortName(owner))}`
    : 'Declare it on the version set with `HasApiVersion`';
  return {
    ...found,
    problem: `${code(action)} maps to version ${text}, which nothing declares; a mapping only selects among declared versions.`,
    remedy: `${declare}, or map to a version that is declared.`,
  };
}
