import { SERVES, STARTS_HOST } from '../../aspnet/patterns.js';
import { unique } from '../../base/collections.js';
import { isCSharp } from '../../base/paths.js';
import type { ChangeSet } from '../../classify/classify.js';
import type { Edit } from '../../classify/edit.js';
import { isProjectFile, settingOf } from '../../msbuild/project.js';
import { isStartupFile } from '../../snapshot/roles.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

// Decides from the changed files' text whether a change can affect the API, so that most reviews build no inventory.

const API_CODE = new RegExp(`${SERVES.source}|${STARTS_HOST.source}`);
const WIRING =
  /ApiVersion|DeprecatedApi|ApiController|\b(?:WebApplication\w*|I(?:Application|EndpointRoute|Mvc|(?:Web)?Host\w*)Builder|RouteGroupBuilder|MvcOptions)\b|\bthis\s+IServiceCollection\b|\bResponse\s*\.\s*Headers\b|"Sunset"/;
const WEB_REFERENCE = /^(?:Microsoft\.AspNetCore|Asp\.Versioning|Attrify|RESTFulSense)/i;
const HOLDS_DATA = /\{\s*get\b|\b(?:record|const|interface)\s|\bstatic\s+readonly\b/;
const DECLARED = /\b(?:class|struct|interface|record)\s+(?:(?:class|struct)\s+)?([\p{L}\p{N}_]+)/gu;
const MAX_ROUNDS = 12;

/** Judged by project files and paths alone. */
export function mayHaveEndpoints({ whole }: Snapshot): boolean {
  const shipped = whole.projects.filter(({ unshipped }) => !unshipped);
  return (
    shipped.some(
      ({ facts }) => /\.Web\b/i.test(facts.sdk) || facts.items.some(({ include }) => WEB_REFERENCE.test(include)),
    ) ||
    whole.paths().some((path) => (/controller|endpoint/i.test(path) || isStartupFile(path)) && whole.isSource(path))
  );
}

/** An edit of a type that was there before, such that code elsewhere may now route, bind or answer differently. */
export function altersDeclaration({ type, member, category }: Edit): boolean {
  if (!type?.before || type.before.role === 'exception') return false;
  const changed = member?.before ?? member?.after;
  if (!changed) return type.before.role !== 'service';
  const { kind, modifiers } = changed;
  if (modifiers.includes('const')) return true;
  if (type.before.kind === 'interface') return member?.before !== undefined && category === 'surface';
  if (type.before.role === 'service' || !modifiers.some((word) => word === 'public' || word === 'internal'))
    return false;
  return kind === 'property' || kind === 'field' || (kind === 'method' && modifiers.includes('static'));
}

export async function affectsApi(before: Snapshot, after: Snapshot, change: ChangeSet): Promise<boolean> {
  const moved = change.files.flatMap(({ before: from, after: to, role }) =>
    from && to && role.name !== 'unshipped' && before.projectOf(from)?.path !== after.projectOf(to)?.path
      ? [from, to]
      : [],
  );
  const edited = new Set([...change.edits.flatMap(({ paths }) => paths), ...moved]);
  const paths = unique(
    change.files.flatMap((file) =>
      edited.has(file.path) || edited.has(file.before ?? '') ? [file.before ?? file.path, file.path] : [],
    ),
  );
  const matches = async (pattern: RegExp): Promise<boolean> => {
    const found = await Promise.all(
      [before, after].map((side) =>
        side.containing(
          paths.filter((path) => isCSharp(path) && side.files.has(path) && side.isSource(path)),
          pattern,
        ),
      ),
    );
    return found.flat().length > 0;
  };
  if (await matches(API_CODE)) return true;
  const names = unique(change.edits.filter(altersDeclaration).map(({ type }) => type?.before?.name ?? ''));
  const projects = await Promise.all(
    paths.filter(isProjectFile).map((path) => Promise.all([before, after].map((side) => wiringOf(side, path)))),
  );
  const wires =
    projects.some(([old, current]) => old !== current) || paths.some(isStartupFile) || (await matches(WIRING));
  if ((!wires && names.length === 0) || !(mayHaveEndpoints(after) || mayHaveEndpoints(before))) return false;
  return wires || reachesEndpoint(after.whole, names);
}

/** What a project file says that the inventory reads. */
async function wiringOf(snapshot: Snapshot, path: string): Promise<string> {
  const project = await snapshot.project(path);
  const items = project?.items.filter(
    ({ type, include }) => type === 'ProjectReference' || /Versioning|ApiController/i.test(include),
  );
  return JSON.stringify([project?.sdk, items, project && settingOf(project, 'nullable')]);
}

/** Whether endpoint or start-up code names one of the types, or a type that holds one of them. */
async function reachesEndpoint(snapshot: Snapshot, changed: readonly string[]): Promise<boolean> {
  const paths = snapshot
    .sourcePaths()
    .filter(
      (path) =>
        !/\/(?:exceptions|brokers)\//i.test(path) &&
        (snapshot.role(path).name !== 'service' || !/\/[^I][^/]*Service[^/]*$/.test(path)),
    );
  const texts = await Promise.all(paths.map((path) => snapshot.text(path)));
  const seen = new Set(changed);
  for (let [names, round] = [changed, 0]; names.length > 0; round++) {
    const mention = new RegExp(
      `(?<![\\p{L}\\p{N}_])(?:${names.map((name) => name.replace(/[^\p{L}\p{N}_]/gu, '')).join('|')})(?![\\p{L}\\p{N}_])`,
      'u',
    );
    const mentioning = texts.filter((text) => mention.test(text));
    if (
      round > MAX_ROUNDS ||
      mentioning.some((text) => SERVES.test(text) || /ApiVersion|DeprecatedApi|\.MapGroup\b/.test(text))
    )
      return true;
    const holders = mentioning.filter((text) => HOLDS_DATA.test(text) || /\bclass\s+\w+[^{\n]{0,200}:/.test(text));
    names = unique(holders.flatMap((text) => [...text.matchAll(DECLARED)].map(([, name = '']) => name))).filter(
      (name) => !seen.has(name),
    );
    for (const name of names) seen.add(name);
  }
  return false;
}
