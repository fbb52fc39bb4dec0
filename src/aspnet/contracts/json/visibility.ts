import { compareVersions, parseApiVersion, type ApiVersion } from '../../api-version.js';

type VersionTest = (version: ApiVersion) => boolean;

/** Asp.Versioning's interval notation: `2.0` (from 2.0 on), `[1.0]`, `[1.0,2.0)`, `(,3.0]`. */
function intervalOf(rule: string): VersionTest | undefined {
  const [, opening, inner = rule, closing] = /^([[(])(.*)([\])])$/.exec(rule.trim()) ?? [];
  const [from = '', to = opening ? from : ''] = inner.split(',').map((bound) => bound.trim());
  const [lowest, highest] = [from, to].map((bound) => (bound ? parseApiVersion(bound) : null));
  if (lowest === undefined || highest === undefined) return undefined;
  const isBefore = (left: ApiVersion, right: ApiVersion, strictly: boolean): boolean =>
    compareVersions(left, right) < 0 || (!strictly && compareVersions(left, right) === 0);
  return (version) =>
    (!lowest || isBefore(lowest, version, opening === '(')) &&
    (!highest || isBefore(version, highest, closing === ')'));
}

/** The versions that the arguments of `[VisibleInApiVersion]` name. Undefined when one cannot be read. */
export function visibilityOf(rules: readonly (string | undefined)[]): VersionTest | undefined {
  const intervals = rules.map((rule) => (rule === undefined ? undefined : intervalOf(rule)));
  return intervals.includes(undefined) ? undefined : (version) => intervals.some((holds) => holds?.(version));
}
