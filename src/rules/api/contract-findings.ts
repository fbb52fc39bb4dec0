import type { Break } from '../../aspnet/contracts/compare/break.js';
import type { Place } from '../../aspnet/facts.js';
import type { Endpoint } from '../../aspnet/model.js';
import { groupBy, unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { NotChecked, Violation } from '../finding.js';

/** A break of one endpoint version. */
export type FoundBreak = Break & {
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

/** Equal for one break in two states of the code. */
export function breakKey(found: Break): string {
  const detail = 'value' in found ? found.value : 'to' in found ? found.to : '';
  return [found.change, found.part, found.name, detail].join(' ');
}

const PARTS = new Map([
  ['body', 'request body field'],
  ['response', 'response field'],
  ['header', 'header'],
]);
const VALUE_VERBS = { 'lost value': 'drops', 'renamed value': 'renames', 'renumbered value': 'renumbers' };

/** "the query parameter `page`", "the response fields `id` and `name`". */
function named(noun: string, names: readonly string[]): string {
  const distinct = unique(names);
  return `the ${noun}${distinct.length > 1 ? 's' : ''} ${listOf(distinct.map(code))}`;
}

function thingOf({ part, name }: Break, names = [name]): string {
  if (!name) return part === 'body' ? 'the request body' : `the ${part}`;
  return named(PARTS.get(part) ?? `${part} parameter`, names);
}

/** Equal for the breaks that one phrase can tell together. */
function phraseKey(found: Break): string {
  if ('value' in found) return found.inEnum ? found.change : `${found.change} ${found.part} ${found.name}`;
  const detail = 'to' in found ? `${found.from} ${found.to}` : '';
  return `${found.change} ${found.part} ${found.name === ''} ${detail}`;
}

function phraseOf(all: readonly [Break, ...Break[]]): string {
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
    return `${VALUE_VERBS[found.change]} ${values}${found.inEnum ? '' : ` of ${things}`}`;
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

function remedyFor(all: readonly FoundBreak[]): string {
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

function alternativesFor(all: readonly FoundBreak[]): string[] {
  const areMembers = all.every(({ change, owner, document }) => /^lost/.test(change) && owner && !document);
  return areMembers
    ? [`If it is to go, keep it with ${code('[Obsolete]')} for one release, and remove it after that.`]
    : [];
}

/** One finding for all the breaks of one cause. It is a warning when none of them is certain to harm a client. */
export function violationOf(key: string, found: readonly [FoundBreak, ...FoundBreak[]]): Violation {
  const certain = found.filter(
    ({ change, document, seemsHarmless }) => change !== 'narrowed' && !seemsHarmless && document !== 'may be corrected',
  );
  const all = certain.length > 0 ? certain : found;
  const { at, through } = all[0] ?? found[0];
  const subjects = unique(all.map(({ subject }) => code(subject)));
  const phrases = listOf([...groupBy<Break, string>(all, phraseKey).values()].map(phraseOf));
  return {
    key,
    path: at.path,
    line: at.line,
    otherPaths: unique(found.map(({ endpointPath }) => endpointPath)).filter((path) => path !== at.path),
    severity: certain.length > 0 ? undefined : 'warning',
    problem: `${listOf(subjects, 2)} ${subjects.length > 1 ? 'are' : 'is'} released, and this ${phrases}${through ? `, through ${through}` : ''}.`,
    remedy: remedyFor(all),
    alternatives: alternativesFor(all),
  };
}

/** One line for the parts of one cause that can no longer be read. */
export function notCheckedOf(found: readonly [FoundBreak, ...FoundBreak[]]): NotChecked {
  const [{ at, subject }] = found;
  const things = listOf(unique(found.map((each) => thingOf(each))));
  const reason = `What this change does to ${things} of ${code(subject)} cannot be told without running the code.`;
  return { path: at.path, line: at.line, reason, unreadApi: true };
}
