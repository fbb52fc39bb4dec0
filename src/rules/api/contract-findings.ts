import type { EndpointChange } from '../../aspnet/clients/difference.js';
import { changeKey, type ContractChange } from '../../aspnet/contracts/compare/change.js';
import type { Place } from '../../aspnet/facts.js';
import type { Endpoint } from '../../aspnet/model.js';
import { groupBy, unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { NotChecked, Violation } from '../finding.js';

/** A change of one endpoint version, with what a finding needs to know of it. */
export type FoundChange = EndpointChange & {
  /** Equal for the breaks that one edit causes, which are one finding. */
  readonly cause: string;
  /** Such as `GET api/students`. */
  readonly subject: string;
  readonly at: Place;
  /** Where the endpoint is declared. */
  readonly endpointPath: string;
  /** The endpoint in the released source. */
  readonly released?: Endpoint;
  /** What the message names as the way in which it happens, such as "the serialiser's options". */
  readonly through?: string;
  /** The released code appears not to use a dropped field, or to demand a newly required one already. */
  readonly seemsHarmless?: boolean;
  /** Set when an OpenAPI document shows it. The document may be changing while the API is not. */
  readonly document?: 'certain' | 'may be corrected';
};

const PARTS = new Map([
  ['body', 'request body field'],
  ['response', 'response field'],
  ['header', 'header'],
]);
const VALUE_VERBS = new Map([
  ['renamed value', 'renames'],
  ['renumbered value', 'renumbers'],
]);

/** "the query parameter `page`", "the response fields `id` and `name`". */
function named(noun: string, names: readonly string[]): string {
  const distinct = unique(names);
  return `the ${noun}${distinct.length > 1 ? 's' : ''} ${listOf(distinct.map(code))}`;
}

function thingOf({ part, name }: ContractChange, names = [name]): string {
  if (!name) return part === 'body' ? 'the request body' : `the ${part}`;
  return named(PARTS.get(part) ?? `${part} parameter`, names);
}

/** Equal for the breaks that one phrase can tell together. */
function phraseKey(found: ContractChange): string {
  if ('value' in found) return found.inEveryUse ? found.change : `${found.change} ${found.part} ${found.name}`;
  const detail = 'to' in found ? `${found.from} ${found.to}` : '';
  return `${found.change} ${found.inEveryUse ? '' : found.part} ${found.name === ''} ${detail}`;
}

function phraseOf(all: readonly [ContractChange, ...ContractChange[]]): string {
  const [found] = all;
  const things = thingOf(
    found,
    all.map(({ name }) => name),
  );
  if ('value' in found) {
    const values = named(
      'value',
      all.flatMap((each) => ('value' in each ? [each.value] : [])),
    );
    return `${VALUE_VERBS.get(found.change) ?? 'drops'} ${values}${found.inEveryUse ? '' : ` of ${things}`}`;
  }
  switch (found.change) {
    case 'required':
      return `requires ${things}`;
    case 'refuses null':
      return `refuses ${code('null')} in ${things}`;
    case 'renamed':
      return `renames ${thingOf(found, [found.from])} to ${code(found.to)}`;
    case 'retyped':
    case 'narrowed':
      return `${found.change === 'retyped' ? 'changes' : 'narrows'} ${things} from ${found.from} to ${found.to}`;
    default:
      return `drops ${things}`;
  }
}

function remedyFor(all: readonly FoundChange[]): string {
  if (all.every(({ document }) => document === 'may be corrected'))
    return 'If your API really changes, keep the released contract. A corrected document needs nothing.';
  if (all.every(({ seemsHarmless }) => seemsHarmless))
    return all.every(({ change }) => change === 'lost')
      ? 'The released code does not appear to use it. If a client relies on it, keep it.'
      : 'The released code appears to check it already. If a client may leave it out, keep it optional.';
  const isAll = (pattern: RegExp): boolean => all.every(({ change }) => pattern.test(change));
  if (isAll(/^(?:required|refuses null)$/))
    return 'Make the input optional, or require it in a new version of the endpoint.';
  if (isAll(/^renumbered value$/))
    return 'Give each released value of the enum its released number, and new values new numbers.';
  if (all.every(({ part }) => part === 'endpoint'))
    return 'Keep it, and mark it as deprecated for a release before you remove it.';
  return 'Keep the released contract, and make this change in a new version of the endpoint.';
}

function alternativesFor(all: readonly FoundChange[]): string[] {
  const areMembers = all.every(({ change, owner, document }) => /^lost/.test(change) && owner && !document);
  return areMembers
    ? [`If it is to go, keep it with ${code('[Obsolete]')} for one release, and remove it after that.`]
    : [];
}

type Some = readonly [FoundChange, ...FoundChange[]];

/**
 * The breaks of each edit. Where several types or endpoints take one type in place of another, or retype a field of one
 * name alike, that is one edit.
 */
export function byCause(breaks: readonly FoundChange[]): Map<string, Some> {
  const replaced = joined(
    breaks,
    ({ replacement }) => replacement && { cause: replacement.key, through: code(replacement.name) },
  );
  const retyped = joined(replaced, (each) =>
    each.change === 'retyped' && each.name
      ? { cause: changeKey({ ...each, part: 'body' }), through: undefined }
      : undefined,
  );
  return groupBy(retyped, ({ cause }) => cause);
}

/** Gives the breaks the cause that they share, where they have had several. */
function joined(
  breaks: readonly FoundChange[],
  sharedBy: (found: FoundChange) => Pick<FoundChange, 'cause' | 'through'> | undefined,
): FoundChange[] {
  const alike = [...groupBy(breaks, (each) => sharedBy(each)?.cause)];
  const shared = new Set(
    alike.flatMap(([key, all]) => (all.some(({ cause }) => cause !== all[0].cause) ? (key ?? []) : [])),
  );
  return breaks.map((each) => (shared.has(sharedBy(each)?.cause ?? '') ? { ...each, ...sharedBy(each) } : each));
}

/** The place and the problem of a finding about these changes. `effect` follows "and this". */
export function aboutEndpoints(key: string, all: Some, effect: string): Omit<Violation, 'remedy'> {
  const [{ at, through }] = all;
  const subjects = unique(all.map(({ subject }) => code(subject)));
  return {
    key,
    path: at.path,
    line: at.line,
    otherPaths: unique(all.flatMap((each) => [each.endpointPath, each.at.path])).filter((path) => path !== at.path),
    problem: `${listOf(subjects, 2)} ${subjects.length > 1 ? 'are' : 'is'} released, and this ${effect}${through ? `, through ${through}` : ''}.`,
  };
}

/** One finding for all the breaks of one cause. It is a warning when none of them is certain to harm a client. */
export function violationOf(key: string, found: Some): Violation {
  const [certain, ...more] = found.filter(
    ({ change, document, seemsHarmless }) => change !== 'narrowed' && !seemsHarmless && document !== 'may be corrected',
  );
  const all: Some = certain ? [certain, ...more] : found;
  const phrases = listOf([...groupBy<ContractChange, string>(all, phraseKey).values()].map(phraseOf));
  return {
    ...aboutEndpoints(key, all, phrases),
    severity: certain ? undefined : 'warning',
    remedy: remedyFor(all),
    alternatives: alternativesFor(all),
  };
}

/** One line for the parts of one cause that were not read. */
export function notCheckedOf(found: Some): NotChecked {
  const [{ at }] = found;
  const unknown = found.flatMap((each) => (each.change === 'unknown' ? each : []));
  const things = listOf(unique(found.filter(({ part }) => part !== 'endpoint').map((each) => thingOf(each))));
  const subjects = listOf(unique(found.map(({ subject }) => code(subject))), 2);
  const why = unique(unknown.flatMap(({ reason }) => reason ?? []))
    .slice(0, 3)
    .join('; ');
  return {
    path: at.path,
    line: at.line,
    reason: `What this change does to ${things && `${things} of `}${subjects} cannot be told${why ? `: ${why}` : ' without running the code'}.`,
    ...(unknown.some(({ isIndirect }) => !isIndirect) && { unreadApi: true }),
  };
}
