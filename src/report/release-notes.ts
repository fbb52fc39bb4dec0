import { KINDS, type Kind } from '../version/kind.js';
import { escapeMarkdown, markdownCode, markdownMessage } from './markdown-text.js';
import type { ApiChange, PackageReport } from './report.js';
import { fitSections, type Section } from './sections.js';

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

function endpoint({ method, route, version, sunset }: ApiChange): string {
  return `${markdownCode(`${method} ${route}`)}${version ? ` (${escapeMarkdown(version)})` : ''}${sunset ? `, sunset ${escapeMarkdown(sunset)}` : ''}`;
}

export function renderReleaseNotes({ release, releaseNotes }: PackageReport, maxBytes = MAX_BYTES): string {
  const { changes = [], newVersions = [], obsoleted = [], apiChanges = [] } = releaseNotes ?? {};
  const endpoints = (change: ApiChange['change']): string[] =>
    apiChanges.filter((each) => each.change === change).map(endpoint);
  const since =
    release.source === 'none' ? 'The first release' : `A ${release.kind} release after \`${release.current}\``;
  const opening = `${since}: it ${markdownMessage(release.reason)}.`;
  const sections = [
    list('New versions', [...newVersions.map(markdownCode), ...endpoints('added')]),
    list('Deprecated', [...obsoleted.map(markdownCode), ...endpoints('deprecated')]),
    list('Removed', endpoints('removed')),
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
