import { versionKey } from '../../aspnet/api-version.js';
import { sunsetPolicy, type Notice } from '../../aspnet/markers.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import type { Place, VersionClaim } from '../../aspnet/facts.js';
import { groupBy, unique } from '../../base/collections.js';
import { lineAt } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { BoundFile } from '../../symbols/binding.js';
import { indentAt, insertionAt, lineStart, textIn, withLineEndsOf, type TextEdit } from '../code/text.js';
import type { Edits } from './edits.js';

const NAMESPACE = 'Asp.Versioning';

/**
 * Declares API versions deprecated, and gives them sunset policies. It does so only for a version all of whose
 * endpoints are among the given ones, which are one host's. Gives those that a policy covers.
 */
export function deprecateApiVersions(
  edits: Edits,
  endpointVersions: readonly EndpointVersion[],
  notice: Notice,
): EndpointVersion[] {
  const [first] = endpointVersions;
  if (!first) return [];
  const { startup, library, endpointVersions: all } = first.host;
  const isWhole = (belongs: (each: EndpointVersion) => boolean): boolean =>
    all.filter(belongs).every((each) => endpointVersions.includes(each));
  const declared = endpointVersions.filter(({ served }) => served && served.source !== 'default');
  const policies: string[] = [];
  const covered: EndpointVersion[] = [];
  const versions = groupBy(
    declared,
    ({ endpoint, served }) => `${endpoint.versions.group?.name} ${versionKey(served?.version)}`,
  );
  for (const members of versions.values()) {
    const [{ endpoint, served }] = members;
    const name = endpoint.versions.group?.name ?? '';
    const isCovered = (each: EndpointVersion): boolean =>
      versionKey(each.served?.version) === versionKey(served?.version) &&
      (!name || each.endpoint.versions.group?.name === name);
    for (const claim of unique(members.flatMap((each) => each.served?.declaredBy ?? [])))
      if (isWhole((each) => isSameClaim(each.served?.declaredBy, claim))) declareDeprecated(edits, claim);
    if (!served || !isWhole(isCovered) || members.some(({ deprecation }) => deprecation.policy)) continue;
    policies.push(sunsetPolicy(name, served.version, notice));
    covered.push(...members);
  }
  if (!library.modern || !startup.versioning || covered.length === 0) return [];
  const reports = covered.every(({ endpoint }) => endpoint.versions.reports);
  const statements = [...(reports ? [] : ['options.ReportApiVersions = true;']), ...policies];
  const file = edits.file(startup.versioning.path);
  const edit = addToOptions(file, callAt(file, startup.versioning, 'AddApiVersioning'), statements);
  if (edit) edits.add(file, edit, NAMESPACE);
  return edit ? covered : [];
}

function isSameClaim(left: VersionClaim | undefined, right: VersionClaim): boolean {
  return (
    left?.path === right.path && left.line === right.line && versionKey(left.version) === versionKey(right.version)
  );
}

/** Undefined when the line has several. */
function callAt(file: BoundFile, { line }: Place, name: string): NameUse | undefined {
  const calls = file.uses.filter((use) => use.text === name && use.call && lineAt(file.text, use.start) === line);
  return calls.length === 1 ? calls[0] : undefined;
}

function declareDeprecated(edits: Edits, claim: VersionClaim): void {
  const file = edits.file(claim.path);
  const { attribute } = claim;
  const last = attribute?.name === 'ApiVersion' ? attribute.arguments.at(-1) : undefined;
  if (last && attribute?.arguments.every(({ name }) => name !== 'Deprecated')) {
    const end = edits.offsetOf(file, last.span) + last.span.end - last.span.start;
    edits.add(file, insertionAt(end, ', Deprecated = true'));
  }
  const call = attribute ? undefined : callAt(file, claim, 'HasApiVersion');
  if (call) edits.add(file, { start: call.start, end: call.end, text: 'HasDeprecatedApiVersion' });
}

/** Adds statements, which speak of `options`, to the end of the call's lambda. Undefined when it is given anything else. */
function addToOptions(file: BoundFile, use: NameUse | undefined, statements: readonly string[]): TextEdit | undefined {
  const { text } = file;
  if (!use?.call) return undefined;
  const lambda = use.call.arguments[0]?.value;
  if (lambda && (lambda.kind !== 'method' || lambda.parameters.length !== 1)) return undefined;
  const parameter =
    lambda?.parameters[0]?.name ?? (file.names.localsNamed('options').length > 0 ? 'versioning' : 'options');
  if (parameter === '_') return undefined;
  const lines = statements.flatMap((each) => each.replace(/^options/, parameter).split('\n'));
  const indented = (some: readonly string[], indent: string): string =>
    some.map((line) => `\n${indent}${line}`).join('');
  const outer = /^[ \t]*/.exec(text.slice(lineStart(text, use.start), use.start))?.[0] ?? '';
  const block = (some: readonly string[]): string =>
    `${parameter} =>\n${outer}{${indented(some, `${outer}    `)}\n${outer}}`;
  if (!lambda) return insertionAt(use.call.end - 1, withLineEndsOf(text, block(lines)));
  const { body } = lambda;
  const last = body.kind === 'block' ? body.items.at(-1) : undefined;
  if (!last) {
    const existing = body.kind === 'block' ? [] : [`${textIn(text, body)};`];
    return { start: lambda.start, end: lambda.end, text: withLineEndsOf(text, block([...existing, ...lines])) };
  }
  const end = text.slice(0, body.end - 1).trimEnd().length;
  return insertionAt(end, withLineEndsOf(text, `\n${indented(lines, indentAt(text, last.start) ?? `${outer}    `)}`));
}
