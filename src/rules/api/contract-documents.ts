import { changeKey, isBreak, subjectKey, type ContractChange } from '../../aspnet/contracts/compare/change.js';
import { looseName } from '../../aspnet/contracts/contract.js';
import { inventoryOf } from '../../aspnet/inventory.js';
import type { Endpoint } from '../../aspnet/model.js';
import { addressKey, compareDocuments, type OperationChanges } from '../../aspnet/openapi-document/compare.js';
import { OpenApiDocument } from '../../aspnet/openapi-document/document.js';
import { SourceEvidence } from '../../aspnet/openapi-document/source-evidence.js';
import { groupBy } from '../../base/collections.js';
import { code, printable } from '../../base/wording.js';
import { fileChanges } from '../../classify/changes.js';
import { UnreadableFile } from '../../git/blobs.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { RuleContext } from '../rule.js';
import type { FoundChange } from './contract-findings.js';

/** What the changed OpenAPI documents show, other than where the source gives the answer. */
export async function documentChanges(
  context: RuleContext,
  paths: readonly string[],
  inSource: readonly FoundChange[],
): Promise<FoundChange[]> {
  const found: FoundChange[] = [];
  for (const path of paths) {
    const operations = await introducedIn(context, path);
    if (!operations.some(({ changes }) => changes.length > 0)) continue;
    // A repository may keep one document in several files, such as JSON and YAML.
    const reported = new Set(found.map((each) => `${each.subject} ${changeKey(each)}`));
    const own = await notInSource(context, path, operations, inSource);
    found.push(...own.filter((each) => !reported.has(`${each.subject} ${changeKey(each)}`)));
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
    return snapshot.whole.files.has(file) ? await OpenApiDocument.load(snapshot.whole, file) : undefined;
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

/** As for the source: the breaks of the release that the base does not have, and the other changes of the base. */
async function introducedIn(context: RuleContext, path: string): Promise<OperationChanges[]> {
  const { released, base, head, change, audit } = context;
  const oldPath = change.files.find((file) => file.path === path)?.before ?? path;
  const before = await load(context, released, oldPath, path);
  const after = before && (await load(context, head, path, path));
  if (!before || !after) return [];
  const operations = await compareDocuments(before, after);
  const inBase = audit || base.whole.files === released.whole.files ? undefined : await load(context, base, oldPath);
  if (!inBase) return operations;

  type Keyed = (each: ContractChange) => string;
  const keyOf = ({ operation }: OperationChanges, key: Keyed, each: ContractChange): string =>
    `${addressKey(operation.method, operation.route)} ${key(each)}`;
  const without = (all: OperationChanges[], others: OperationChanges[], key: Keyed): OperationChanges[] => {
    const known = new Set(others.flatMap((one) => one.changes.map((each) => keyOf(one, key, each))));
    return all.map((one) => ({ ...one, changes: one.changes.filter((each) => !known.has(keyOf(one, key, each))) }));
  };
  const harmful = without(
    operations.map((one) => ({ ...one, changes: one.changes.filter(({ compatible }) => !compatible) })),
    await compareDocuments(before, inBase),
    changeKey,
  );
  const others = without(await compareDocuments(inBase, after), harmful, subjectKey);
  return [
    ...harmful,
    ...others.map((one) => ({ ...one, changes: one.changes.map((each) => ({ ...each, compatible: true })) })),
  ];
}

async function notInSource(
  { released, head, today, config }: RuleContext,
  path: string,
  operations: readonly OperationChanges[],
  inSource: readonly FoundChange[],
): Promise<FoundChange[]> {
  const source = new SourceEvidence(await inventoryOf(released), await inventoryOf(head), today);
  const ownership = source.ownershipOf(operations.map(({ operation }) => operation));
  // Of several packages, a named document is that of the one whose endpoints it describes.
  const isOwn = config.packages.length === 1 && config.openApiDocuments?.(path);
  if (ownership === 'foreign' && !isOwn) return [];
  const sameProgram = fileChanges(released, head).every(({ role }) => role.name === 'unshipped');
  const reported = groupBy(
    inSource.filter(({ change }) => change !== 'unknown'),
    fieldKey,
  );
  const found: FoundChange[] = [];
  for (const { operation: old, current, changes } of operations) {
    const endpoints = source.endpointsOf(old).map(({ endpoint }) => endpoint);
    const subject = `${old.method} ${old.route || '/'}`;
    for (const each of changes) {
      const isReported = reported
        .get(fieldKey(each))
        ?.filter((other) => isBreak(other) || !isBreak(each))
        .some((other) => isOfSameType(other, each) || endpoints.some((one) => isSameEndpoint(one, other.released)));
      if (isReported || (await source.decides(old, each))) continue;
      found.push({
        ...each,
        subject,
        address: { method: old.method, route: old.route },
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

function fieldKey({ part, path, inEveryUse }: ContractChange): string {
  if (/^(?:endpoint|status|authorization)$/.test(part)) return `the ${part}`;
  return inEveryUse ? '' : looseName(path.at(-1) ?? '');
}

/** A generator may put a namespace before the type's name. */
function isOfSameType({ owner }: ContractChange, { owner: schema }: ContractChange): boolean {
  return owner !== undefined && schema !== undefined && schema.name.endsWith(owner.name);
}

function isSameEndpoint(left: Endpoint, right: Endpoint | undefined): boolean {
  return left.path === right?.path && left.name === right.name;
}
