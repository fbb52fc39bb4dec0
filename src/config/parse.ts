import { posix } from 'node:path';
import picomatch from 'picomatch/posix.js';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from 'yaml';
import { messageOf, UserError } from '../base/errors.js';
import { isInside } from '../base/paths.js';
import { code, printable } from '../base/wording.js';
import { DEFAULT_CONFIG, type Config, type Glob, type PackageConfig, type PathMatcher } from './config.js';
import { explainIssue, type Complaint } from './explain-issue.js';
import { configSchema, jsonSchema, type Settings } from './schema.js';

/** Throws a `UserError` that names the file and the line when the text is no valid configuration. */
export function parseConfig(text: string, file: string, ruleIds: readonly string[]): Config {
  const lineCounter = new LineCounter();
  // The parser does not take a lone carriage return for a line end, and would read on as a comment.
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), {
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const failure = (offset: number, problem: string, nextStep: string): UserError =>
    new UserError(`${printable(file)}:${lineCounter.linePos(offset).line}: ${problem}`, nextStep);
  const invalidYaml = (offset: number, cause: string): UserError =>
    failure(
      offset,
      `this is not valid YAML (${code(cause)}).`,
      'Correct it there; a glob that starts with `*` needs quotes.',
    );
  const refuse = ({ path, problem, nextStep }: Complaint): never => {
    throw failure(offsetOf(document, path), problem, nextStep);
  };

  const [error] = document.errors;
  if (error) throw invalidYaml(error.pos[0], error.message);
  let value: unknown;
  try {
    // A key with nothing after it, as when its entries are commented out, is the same as no key.
    value =
      document.toJS({ reviver: (key, entry) => (entry === null && Number.isNaN(Number(key)) ? undefined : entry) }) ??
      {};
  } catch (thrown) {
    throw invalidYaml(Math.max(0, text.search(/(?<=[-:[,] *)\*/)), messageOf(thrown));
  }
  const result = configSchema(ruleIds).safeParse(value, { reportInput: true });
  if (result.success) return resolve(result.data, refuse);
  const { issues } = result.error;
  const issue = issues.find(({ code: kind }) => kind === 'unrecognized_keys') ?? issues[0];
  if (!issue) throw result.error;
  return refuse(explainIssue(issue, jsonSchema(ruleIds)));
}

function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const place = pair?.key ?? node;
    if (isNode(place)) offset = place.range?.[0] ?? offset;
  }
  return offset;
}

function resolve(settings: Settings, refuse: (complaint: Complaint) => never): Config {
  const { paths = {} } = settings;
  const rules = Object.entries(settings.rules ?? {}).flatMap(([id, severity]) =>
    severity ? [[id, severity] as const] : [],
  );
  return {
    preset: settings.preset ?? DEFAULT_CONFIG.preset,
    beforeV1: settings['before-v1'] ?? DEFAULT_CONFIG.beforeV1,
    rules: Object.fromEntries(rules),
    ignore: matcher(settings.ignore),
    paths: {
      model: matcher(paths.model),
      service: matcher(paths.service),
      config: matcher(paths.config),
      unshipped: matcher(paths.unshipped),
    },
    namedInPaths: matcher(
      Object.values(paths)
        .flatMap((globs) => globs ?? [])
        .filter((glob) => !glob.startsWith('*')),
    ),
    globs: [
      ...globsUnder('ignore', settings.ignore),
      ...globsUnder('openapi-documents', settings['openapi-documents']),
      ...Object.entries(paths).flatMap(([role, globs]) => globsUnder(`paths.${role}`, globs)),
    ],
    versionSource: settings['version-source'] ?? DEFAULT_CONFIG.versionSource,
    protect: settings.protect ?? DEFAULT_CONFIG.protect,
    additiveModelChanges: settings['additive-model-changes'] ?? DEFAULT_CONFIG.additiveModelChanges,
    requireVersionBump: settings['require-version-bump'] ?? DEFAULT_CONFIG.requireVersionBump,
    minimumNoticeDays: settings['minimum-notice-days'] ?? DEFAULT_CONFIG.minimumNoticeDays,
    openApiDocuments: settings['openapi-documents'] === undefined ? undefined : matcher(settings['openapi-documents']),
    packages: packagesOf(settings, refuse),
  };
}

function tidyPath(path: string): string {
  return posix.normalize(path.replaceAll('\\', '/')).replace(/^\.$|^\.?\/|\/$/g, '');
}

/** A glob that names a folder covers all that is in it; one that starts with `!` takes files out again. */
function matcher(globs: string | readonly string[] = []): PathMatcher {
  const list = typeof globs === 'string' ? [globs] : globs;
  const included = compile(list.filter((glob) => !glob.startsWith('!')));
  const excluded = compile(list.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (path) => included(path) && !excluded(path);
}

function compile(patterns: readonly string[], { nocase = false } = {}): PathMatcher {
  const all = patterns.map(tidyPath).flatMap((glob) => [glob || '**', posix.join(glob, '**')]);
  const isMatch = picomatch(all, { dot: true, nocase });
  return (path) => all.length > 0 && isMatch(path);
}

function globsUnder(key: string, globs: string | readonly string[] = []): Glob[] {
  return [globs].flat().map((text) => {
    const patterns = [text.replace(/^!/, '')];
    return { key, text, matches: compile(patterns), matchesInAnyCase: compile(patterns, { nocase: true }) };
  });
}

function packagesOf(settings: Settings, refuse: (complaint: Complaint) => never): PackageConfig[] {
  const versionFile = settings['version-file'] && tidyPath(settings['version-file']);
  const prefix = settings['tag-prefix'];
  if (!settings.packages)
    return [{ name: 'default', path: '', tagPrefix: prefix ?? 'v', isTagPrefixSet: prefix !== undefined, versionFile }];
  if (versionFile)
    refuse({
      path: ['version-file'],
      problem: '`version-file` cannot be used with `packages`.',
      nextStep: 'Move it into its package.',
    });

  const packages: PackageConfig[] = [];
  for (const [index, entry] of settings.packages.entries()) {
    const path = tidyPath(entry.path);
    const file = entry['version-file'] && tidyPath(entry['version-file']);
    const given = entry['tag-prefix'] ?? (settings.packages.length === 1 ? prefix : undefined);
    const own: PackageConfig = {
      name: entry.name,
      path,
      tagPrefix: given ?? `${entry.name.replace(/[^\w@./-]+/g, '-')}-v`,
      isTagPrefixSet: given !== undefined,
      versionFile: file && !isInside(file, path) && !file.includes('/') ? posix.join(path, file) : file,
    };
    const complain = (key: string, problem: string, nextStep: string): never =>
      refuse({ path: ['packages', index, key], problem, nextStep });
    if (path.startsWith('..') || /[*?]/.test(path))
      complain('path', `${code(entry.path)} is no folder of the repository.`, 'Name one folder, from the root.');
    for (const [key, field] of [
      ['name', 'name'],
      ['path', 'path'],
      ['tag-prefix', 'tagPrefix'],
    ] as const) {
      if (packages.some((other) => other[field] === own[field]))
        complain(key, `two packages have the same ${code(key)}.`, 'Give each its own.');
    }
    packages.push(own);
  }
  return packages;
}
