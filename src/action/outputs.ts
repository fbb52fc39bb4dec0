import type { PackageReport, Report } from '../report/report.js';
import { countFindings } from '../report/summary.js';
import { highestKind } from '../version/kind.js';

/** What a run sets when it reaches no verdict. */
export const NO_OUTPUTS = {
  'change-type': '',
  'release-type': '',
  'current-version': '',
  'next-version': '',
  'next-version-number': '',
  'preview-version': '',
  conclusion: 'failure',
  'error-count': '0',
  'warning-count': '0',
  'report-path': '',
  'sarif-path': '',
  'capabilities-path': '',
  'patch-path': '',
  released: 'false',
  'release-id': '',
  'release-commit': '',
  'release-pull-request': '',
  packages: '[]',
};

export type Outputs = typeof NO_OUTPUTS;

export interface Released {
  readonly tag: string;
  /** The id of the GitHub release. */
  readonly id: number;
  readonly commit: string;
}

/** Filled in as the work is done, so that the outputs stay true when a later part of it fails. */
export interface RunResult {
  report: Report;
  /** The packages that have their release from this run, or from an earlier attempt of it. */
  readonly released: Map<string, Released>;
  /** The number of each package's open release pull request. */
  readonly releasePulls: Map<string, number>;
  /** Each package's preview number for the head. */
  readonly previews: Map<string, string>;
}

export function resultOf(report: Report): RunResult {
  return { report, released: new Map(), releasePulls: new Map(), previews: new Map() };
}

export function outputsOf({ report, released, releasePulls, previews }: RunResult): Partial<Outputs> {
  const count = (severity: 'error' | 'warning'): string => String(countFindings(report, severity));
  const idsOf = ({ name }: PackageReport): Partial<Outputs> => ({
    'preview-version': previews.get(name) ?? '',
    'release-id': String(released.get(name)?.id ?? ''),
    'release-commit': released.get(name)?.commit ?? '',
    'release-pull-request': String(releasePulls.get(name) ?? ''),
  });
  const leading = leadingPackage(report, released);
  const packages = report.packages.map((pack) => ({
    name: pack.name,
    ...versionsOf(pack),
    changed: pack.files.length > 0,
    tag: released.get(pack.name)?.tag ?? pack.release.tag,
    released: released.has(pack.name),
    ...idsOf(pack),
  }));
  return {
    ...(leading && { ...versionsOf(leading), ...idsOf(leading) }),
    conclusion: report.conclusion,
    'error-count': count('error'),
    'warning-count': count('warning'),
    released: String(released.size > 0),
    packages: JSON.stringify(packages),
  };
}

/** The package that the single-valued outputs describe: the most changed of those released, touched, or else all. */
function leadingPackage({ packages }: Report, released: RunResult['released']): PackageReport | undefined {
  const groups = [packages.filter(({ name }) => released.has(name)), packages.filter(({ files }) => files.length > 0)];
  const candidates = groups.find((group) => group.length > 0) ?? packages;
  const highest = highestKind(candidates.map(({ change }) => change));
  return candidates.find(({ change }) => change === highest);
}

function versionsOf({ change, release }: PackageReport): Partial<Outputs> {
  return {
    'change-type': change,
    'release-type': release.kind,
    'current-version': release.current,
    'next-version': release.next,
    'next-version-number': release.next.slice(1),
  };
}
