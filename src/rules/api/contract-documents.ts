import type { Break } from '../../aspnet/contracts/compare/break.js';
import { looseName } from '../../aspnet/contracts/contract.js';
import { inventoryOf } from '../../aspnet/inventory.js';
import type { Endpoint } from '../../aspnet/model.js';
import { addressKey, compareDocuments, type OperationBreaks } from '../../aspnet/openapi-document/compare.js';
import { OpenApiDocument } from '../../aspnet/openapi-document/document.js';
import { SourceEvidence } from '../../aspnet/openapi-document/source-evidence.js';
import { groupBy } from '../../base/collections.js';
import { code, printable } from '../../base/wording.js';
import { fileChanges } from '../../classify/changes.js';
import { UnreadableFile } from '../../git/blobs.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { RuleContext } from '../rule.js';
import { breakKey, type FoundBreak } from './contract-findings.js';

/** The breaks that the changed OpenAPI documents show, other than where the source gives the answer. */
export async function documentBreaks(
  context: RuleContext,
  paths: readonly string[],
  inSource: readonly FoundBreak[],
): Promise<FoundBreak[]> {
  const found: FoundBreak[] = [];
  for (const path of paths) {
    const operations = await introducedIn(context, path);
    if (!operations.some(({ breaks }) => breaks.length > 0)) continue;
    // A repository may keep one document in several files, such as JSON and YAML.
    const reported = new Set(found.map((each) => `${each.subject} ${breakKey(each)}`));
    const own = await notInSource(context, path, operations, inSource);
    found.push(...own.filter((each) => !reported.has(`${each.subject} ${breakKey(each)}`)));
  }
  return found;
}

async function load(
  context: RuleContext,
  snapshot: Snapshot,
  file: string,
  reportAt?: string,
): Promise<OpenApiDocument | undefined> {
  try {
    return snapshot.files.has(file) ? await OpenApiDocument.load(snapshot, file) : undefined;
  } catch (error) {
    const cause = printable(
      (error instanceof Error ? error.message : '').replace(/^Error parsing \S+ /, '').split('\n')[0] ?? '',
    );
    const which = snapshot === context.head ? 'This OpenAPI document' : 'The released version of this OpenAPI document';
    const fault = error instanceof UnreadableFile ? 'cannot be read' : 'is not valid JSON or YAML';
    const reason = `${which} ${fault} (${code(cause)}), so it was not compared.`;
    if (reportAt) context.notChecked({ path: reportAt, reason });
    return undefined;
  }
}

async function introducedIn(context: RuleContext, path: string): Promise<OperationBreaks[]> {
  const { released, base, head, change, audit } = context;
  const oldPath = change.files.find((file) => file.path === path)?.before ?? path;
  const before = await load(context, released, oldPath, path);
  const after = before && (await load(context, head, path, path));
  if (!before || !after) return [];
  const operations = await compareDocuments(before, after);
  const isNew = audit || base.files === released.files || !operations.some(({ breaks }) => breaks.length > 0);
  const inBase = isNew ? undefined : await load(context, base, oldPath);
  const keysOf = ({ old, breaks }: OperationBreaks): string[] =>
    breaks.map((each) => `${addressKey(old.method, old.route)} ${breakKey(each)}`);
  const known = new Set((inBase ? await compareDocuments(before, inBase) : []).flatMap(keysOf));
  return operations.map((operation) => {
    const keys = keysOf(operation);
    return { ...operation, breaks: operation.breaks.filter((_, index) => !known.has(keys[index] ?? '')) };
  });
}

async function notInSource(
  { released, head, today }: RuleContext,
  path: string,
  operations: readonly OperationBreaks[],
  inSource: readonly FoundBreak[],
): Promise<FoundBreak[]> {
  const source = new SourceEvidence(await inventoryOf(released), await inventoryOf(head), today);
  const ownership = source.ownershipOf(operations.map(({ old }) => old));
  if (ownership === 'foreign') return [];
  const sameProgram = fileChanges(released, head).every(({ role }) => role.name === 'unshipped');
  const reported = groupBy(
    inSource.filter(({ change }) => change !== 'unknown'),
    fieldKey,
  );
  const found: FoundBreak[] = [];
  for (const { old, current, breaks } of operations) {
    const endpoints = source.endpointsOf(old).map(({ endpoint }) => endpoint);
    const subject = `${old.method} ${old.route || '/'}`;
    for (const each of breaks) {
      const isReported = reported
        .get(fieldKey(each))
        ?.some((other) => isOfSameType(other, each) || endpoints.some((one) => isSameEndpoint(one, other.released)));
      if (isReported || (await source.decides(old, each))) continue;
      found.push({
        ...each,
        subject,
        cause: each.owner?.fullName ?? `${path} ${current ? subject : 'removed'}`,
        at: each.place ?? each.owner ?? current?.place ?? { path, line: 1 },
        through: each.owner && code(each.owner.name),
        endpointPath: endpoints[0]?.path ?? path,
        released: endpoints[0],
        document:
          sameProgram || ownership === 'unknown' || (endpoints.length === 0 && !source.mayLackEndpoints)
            ? 'may be corrected'
            : 'certain',
      });
    }
  }
  return found;
}

function fieldKey({ path, inEnum }: Break): string {
  return inEnum ? '' : looseName(path.at(-1) ?? '');
}

/** A generator may put a namespace before the type's name. */
function isOfSameType({ owner }: Break, { owner: schema }: Break): boolean {
  return owner !== undefined && schema !== undefined && schema.name.endsWith(owner.name);
}

function isSameEndpoint(left: Endpoint, right: Endpoint | undefined): boolean {
  return left.path === right?.path && left.name === right.name;
}
