import type { Break } from '../../aspnet/contracts/compare/break.js';
import { looseName } from '../../aspnet/contracts/contract.js';
import { contractOf } from '../../aspnet/contracts/read.js';
import { Counterparts } from '../../aspnet/counterparts.js';
import { inventoryOf } from '../../aspnet/inventory.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { addressKey, compareDocuments, type OperationBreaks } from '../../aspnet/openapi-document/compare.js';
import { OpenApiDocument } from '../../aspnet/openapi-document/document.js';
import { endpointFinder, showsPart } from '../../aspnet/openapi-document/source-evidence.js';
import { code, printable } from '../../base/wording.js';
import { fileChanges } from '../../classify/changes.js';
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
    const reason = `${which} is not valid JSON or YAML (${code(cause)}), so it was not compared.`;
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

function fieldKey({ path }: Break): string {
  return looseName(path.at(-1) ?? '');
}

async function notInSource(
  { released, head }: RuleContext,
  path: string,
  operations: readonly OperationBreaks[],
  inSource: readonly FoundBreak[],
): Promise<FoundBreak[]> {
  const [before, after] = await Promise.all([inventoryOf(released), inventoryOf(head)]);
  const [findBefore, findAfter, counterparts] = [
    endpointFinder(before),
    endpointFinder(after),
    new Counterparts(before, after),
  ];
  const mayHaveOthers = before.hosts.some(
    ({ endpoints, unresolved }) => endpoints.length === 0 || unresolved.some(({ hides }) => hides),
  );
  // A document that shares no operation with the repository's endpoints describes an API that the repository calls.
  if (!mayHaveOthers && !operations.some(({ old }) => findBefore(old).length > 0)) return [];
  const sameProgram = fileChanges(released, head).every(({ role }) => role.name === 'unshipped');
  const reported = inSource.filter(({ change }) => change !== 'unknown');

  const isDecided = async (old: EndpointVersion, found: Break): Promise<boolean> => {
    const current = counterparts.of(old);
    // `route-removed` judges the endpoints of the source.
    if (!current || found.part === 'endpoint') return current !== undefined || !counterparts.unresolvedFor(old);
    const shown = await Promise.all(
      [old, current].map(async ({ host, endpoint }) => showsPart(await contractOf(host, endpoint), found)),
    );
    return !shown.includes(false);
  };
  const isReported = (endpoints: readonly EndpointVersion[], found: Break): boolean =>
    reported.some((each) => {
      const sameType = each.owner && found.owner && looseName(found.owner.name).endsWith(looseName(each.owner.name));
      const sameEndpoint = endpoints.some(
        ({ endpoint }) => endpoint.path === each.released?.path && endpoint.name === each.released.name,
      );
      return (sameType && 'value' in found) || ((sameType ?? sameEndpoint) && fieldKey(each) === fieldKey(found));
    });

  const found: FoundBreak[] = [];
  for (const { old, current, breaks } of operations) {
    const endpoints = findBefore(old);
    const subject = `${old.method} ${old.route || '/'}`;
    for (const each of breaks) {
      const decided = await Promise.all(endpoints.map((endpoint) => isDecided(endpoint, each)));
      if (decided.includes(true) || isReported(endpoints, each) || (!current && findAfter(old).length > 0)) continue;
      found.push({
        ...each,
        subject,
        cause: each.owner?.fullName ?? `${path} ${current ? subject : 'removed'}`,
        at: each.place ?? each.owner ?? current?.place ?? { path, line: 1 },
        through: each.owner && code(each.owner.name),
        endpointPath: endpoints[0]?.endpoint.path ?? path,
        released: endpoints[0]?.endpoint,
        uncertain: sameProgram || (endpoints.length === 0 && !mayHaveOthers),
      });
    }
  }
  return found;
}
