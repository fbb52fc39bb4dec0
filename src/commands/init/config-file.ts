import { stringify } from 'yaml';
import { listOf, printable } from '../../base/wording.js';
import { ACTION_REFERENCE, pageUrl } from '../../report/links.js';
import type { Project } from '../../snapshot/shipping.js';
import { describeReplayed, settingsOf, type Comparison, type Strictness } from './choices.js';
import type { Documents } from './documents.js';
import type { Numbering } from './numbering.js';
import type { Tools } from './tools.js';

export interface Survey {
  readonly numbering: Numbering;
  readonly tools: Tools;
  readonly documents: Documents;
  /** A package's version is 0.x, or there is none yet. */
  readonly beforeV1: boolean;
  /** The team's own workflows that make release tags. */
  readonly taggingWorkflows: readonly string[];
}

const SCHEMA_URL = `https://raw.githubusercontent.com/${ACTION_REFERENCE.replace('@', '/')}/schema/standard-versioning.schema.json`;

/** The text of a configuration, with the reason for each setting. */
export function configFile(survey: Survey, strictness: Strictness, comparison?: Comparison): string {
  const sections = [
    [`# yaml-language-server: $schema=${SCHEMA_URL}`, comment(`Every key: ${pageUrl('configuration')}`)],
    presetSection(strictness, comparison),
    survey.beforeV1
      ? [
          comment('`free`: until 1.0.0.0, released code may change in place, and any higher 0.x may be declared.'),
          comment('Without it, a model change leads to 1.0.0.0.'),
          setting('before-v1', 'free', strictness.freeBeforeV1),
        ]
      : [],
    strictness.preset === 'aspnet'
      ? []
      : [
          comment(
            '`service`: a new optional member of a model needs no new model version, and moves the second number.',
          ),
          setting('additive-model-changes', 'service', strictness.additiveIsService),
        ],
    ...(survey.numbering.packages.length > 0 ? [packagesSection(survey.numbering)] : versionSections(survey.numbering)),
    toolsSection(survey.tools),
    documentsSection(survey.documents),
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function comment(text: string): string {
  return `# ${printable(text)}`;
}

/** On one line, and quoted where YAML needs it. */
function scalar(value: string): string {
  return printable(value) === value ? stringify(value, { lineWidth: 0 }).trimEnd() : JSON.stringify(value);
}

function setting(key: string, value: string, active: boolean | undefined): string {
  return active ? `${key}: ${scalar(value)}` : comment(`${key}: ${scalar(value)}`);
}

function presetSection({ preset }: Strictness, comparison: Comparison | undefined): string[] {
  const counts = comparison?.replayed.length
    ? [
        comment(
          `Of the last ${describeReplayed(comparison)} before this file was written, each choice would have blocked:`,
        ),
        ...comparison.choices.map((choice) =>
          comment(`${String(choice.blocked.length).padStart(4)}  ${settingsOf(choice)}`),
        ),
      ]
    : [];
  return [
    comment(
      '`standard` is The Standard as written. `gradual` blocks only what breaks a consumer, and warns of the rest.',
    ),
    ...(preset === 'aspnet' ? [comment('`aspnet` checks only the HTTP contract and its deprecations.')] : []),
    ...counts,
    setting('preset', preset, true),
  ];
}

function versionSections({
  declared,
  otherDeclared,
  sharing,
  declaredIsStale,
  highestTag,
  tagPrefix,
}: Numbering): string[][] {
  const prefix =
    tagPrefix === 'v'
      ? []
      : [comment(`Release tags look like ${highestTag?.name}.`), setting('tag-prefix', tagPrefix, true)];
  if (highestTag && (!declared || declaredIsStale)) {
    const other = declared
      ? `the ${declared.text} in ${declared.path} is not kept up`
      : 'no project declares a version';
    return [
      [
        comment(`Releases are tagged (${highestTag.name}), and ${other}.`),
        setting('version-source', 'tags', declaredIsStale),
      ],
      prefix,
    ];
  }
  if (!declared) {
    return [
      [
        comment(
          'No release was found, so no code is protected yet. Tag one, such as v1.0.0.0, or declare a <Version>.',
        ),
        comment('If you deploy every merge, treat all merged code as released instead:'),
        setting('protect', 'base', false),
      ],
    ];
  }
  if (sharing.length > 1 && otherDeclared === 0) {
    return [
      [
        comment(`${listOf(sharing)} share a version (now ${declared.text}), so a release must raise it in each.`),
        comment('To check only one of them:'),
        setting('version-file', declared.entry, false),
      ],
      prefix,
    ];
  }
  const source = highestTag
    ? `The last release is found from the version in this file (now ${declared.text}) and the tags (up to ${highestTag.name}).`
    : `There are no version tags, so a release is a change to the version in this file (${declared.text}).`;
  const others = otherDeclared > 0 ? [comment('The versions that other projects declare are not checked.')] : [];
  return [[comment(source), ...others, setting('version-file', declared.entry, true)], prefix];
}

function packagesSection({ packages }: Numbering): string[] {
  return [
    comment('These are released apart, so each has its own version and tags.'),
    'packages:',
    ...packages.flatMap(({ name, path, tagPrefix, versionFile }) => [
      `  - name: ${scalar(name)}`,
      `    path: ${scalar(path || '.')}`,
      `    tag-prefix: ${scalar(tagPrefix)}`,
      ...(versionFile ? [`    version-file: ${scalar(versionFile)}`] : []),
    ]),
  ];
}

function globOf(path: string): string {
  return scalar(path.replace(/[()[\]{}!+@|*?]/g, '[$&]').replaceAll('[!]', '?'));
}

function documentsSection({ own, possible }: Documents): string[] {
  if (own.length + possible.length === 0) return [];
  return [
    comment('OpenAPI documents of your own API that lie among tests or samples. They show what the source does not.'),
    `${own.length > 0 ? '' : '# '}openapi-documents:`,
    ...own.map((path) => `  - ${globOf(path)}`),
    ...possible.map((path) => comment(`  - ${globOf(path)}`)),
  ];
}

function toolsSection({ found, likely, possible }: Tools): string[] {
  const glob = ({ folder }: Project): string => globOf(folder);
  const already =
    found.length > 0
      ? [
          comment(
            `Not shipped, with no setting needed: ${listOf(
              found.map(({ name }) => name),
              6,
            )}.`,
          ),
        ]
      : [];
  if (likely.length + possible.length === 0) return already;
  const off = likely.length > 0 ? '' : '# ';
  return [
    ...already,
    comment('Programs that nothing references. List those that you do not ship: a change to them is a build change.'),
    `${off}paths:`,
    `${off}  unshipped:`,
    ...likely.map((project) => `    - ${glob(project)}`),
    ...possible.map((project) => printable(off ? `#     - ${glob(project)}` : `    # - ${glob(project)}`)),
  ];
}
