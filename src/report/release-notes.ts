import type { ClientChange } from '../aspnet/clients/rows.js';
import { KINDS, type Kind } from '../version/kind.js';
import { describeChange, endpointsOf } from './client-changes.js';
import { escapeMarkdown, markdownCode, markdownMessage } from './markdown-text.js';
import type { PackageReport } from './report.js';
import { fitSections, type Section } from './sections.js';
import { differenceItems } from './version-differences.js';

const TITLES: Readonly<Record<Kind, string>> = {
  model: 'Model changes',
  service: 'Service changes',
  fix: 'Fixes and configuration',
  build: 'Builds',
};
// GitHub refuses a release body of more than 125,000 characters.
const MAX_BYTES = 120_000;

function list(title: string, items: readonly string[]): Section {
  return { opening: `### ${title}\n\n`, entries: items.map((item) => `- ${item}`), separator: '\n', noun: 'entries' };
}

export function renderReleaseNotes({ release, releaseNotes }: PackageReport, maxBytes = MAX_BYTES): string {
  const {
    changes = [],
    newVersions = [],
    obsoleted = [],
    clientChanges = [],
    versionDifferences = [],
  } = releaseNotes ?? {};
  const isOfEndpoint = ({ part, breaking }: ClientChange): boolean => part === 'endpoint' && !breaking;
  const endpoints = (change: ClientChange['change']): string[] =>
    clientChanges
      .filter((each) => isOfEndpoint(each) && each.change === change)
      .map((each) => markdownMessage(`${endpointsOf(each)}${each.sunset ? `, sunset ${each.sunset}` : ''}`));
  const described = (breaking: boolean): string[] =>
    clientChanges
      .filter((each) => !isOfEndpoint(each) && each.breaking === breaking)
      .map((each) => markdownMessage(`${describeChange(each)}: ${endpointsOf(each)}`));
  const since =
    release.source === 'none' ? 'The first release' : `A ${release.kind} release after \`${release.current}\``;
  const opening = `${since}: it ${markdownMessage(release.reason)}.`;
  const sections = [
    list('Breaking for clients', described(true)),
    list('New versions', [...newVersions.map(markdownCode), ...endpoints('added')]),
    { ...list('What the new versions change', []), entries: differenceItems(versionDifferences) },
    list('Deprecated', [...obsoleted.map(markdownCode), ...endpoints('deprecated')]),
    list('Removed', endpoints('removed')),
    list('Other changes for clients', described(false)),
    ...KINDS.map((kind) =>
      list(
        TITLES[kind],
        changes
          .filter((each) => each.kind === kind)
          .map(
            ({ title, number, commit }) => `${escapeMarkdown(title)} (${number ? `#${number}` : commit.slice(0, 7)})`,
          ),
      ),
    ),
  ];
  return `${[opening, fitSections(sections, maxBytes - Buffer.byteLength(opening))].filter(Boolean).join('\n\n')}\n`;
}
