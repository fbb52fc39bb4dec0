import type { Break } from '../../aspnet/contracts/compare/break.js';
import type { Place } from '../../aspnet/facts.js';
import type { Endpoint } from '../../aspnet/model.js';
import { unique } from '../../base/collections.js';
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
  /** It may well harm no client. */
  readonly uncertain?: boolean;
};

/** Equal for one break in two states of the code. */
export function breakKey(found: Break): string {
  const detail = 'value' in found ? found.value : 'to' in found ? found.to : '';
  return [found.change, found.part, found.name, detail].join(' ');
}

function thingOf({ part, name }: Break): string {
  if (!name) return part === 'body' ? 'the request body' : `the ${part}`;
  const kind =
    part === 'body'
      ? 'request body field'
      : part === 'response'
        ? 'response field'
        : part === 'header'
          ? part
          : `${part} parameter`;
  return `the ${kind} ${code(name)}`;
}

function phraseOf(found: Break): string {
  const thing = thingOf(found);
  const within = found.inEnum ? '' : ` of ${thing}`;
  switch (found.change) {
    case 'required':
      return `requires ${thing}`;
    case 'refuses null':
      return `refuses ${code('null')} in ${thing}`;
    case 'renamed':
      return `renames ${thingOf({ ...found, name: found.from })} to ${code(found.to)}`;
    case 'retyped':
      return `changes ${thing} from ${found.from} to ${found.to}`;
    case 'narrowed':
      return `narrows ${thing} from ${found.from} to ${found.to}`;
    case 'lost value':
      return `drops the value ${code(found.value)}${within}`;
    case 'renamed value':
      return `renames the value ${code(found.value)}${within}`;
    case 'renumbered value':
      return `renumbers the value ${code(found.value)}${within}`;
    default:
      return `drops ${thing}`;
  }
}

function remedyFor(all: readonly Break[]): string {
  const isAll = (pattern: RegExp): boolean => all.every(({ change }) => pattern.test(change));
  if (isAll(/^(?:required|refuses null)$/))
    return 'Make the input optional, or require it in a new version of the endpoint.';
  if (isAll(/^renumbered value$/))
    return 'Give each released value of the enum its released number, and new values new numbers.';
  if (all.every(({ part }) => part === 'endpoint'))
    return 'Keep it, and mark it as deprecated for a release before you remove it.';
  return 'Keep the released contract, and make this change in a new version of the endpoint.';
}

/** One finding for all the breaks of one cause. It is a warning when none of them is certain to harm a client. */
export function violationOf(key: string, found: readonly [FoundBreak, ...FoundBreak[]]): Violation {
  const certain = found.filter(({ change, uncertain }) => change !== 'narrowed' && !uncertain);
  const all = certain.length > 0 ? certain : found;
  const { at, through } = all[0] ?? found[0];
  const subjects = unique(all.map(({ subject }) => code(subject)));
  const phrases = listOf(unique(all.map(phraseOf)));
  return {
    key,
    path: at.path,
    line: at.line,
    otherPaths: unique(found.map(({ endpointPath }) => endpointPath)).filter((path) => path !== at.path),
    severity: certain.length > 0 ? undefined : 'warning',
    problem: `${listOf(subjects, 2)} ${subjects.length > 1 ? 'are' : 'is'} released, and this ${phrases}${through ? `, through ${through}` : ''}.`,
    remedy: remedyFor(all),
  };
}

/** One line for the parts of one cause that can no longer be read. */
export function notCheckedOf(found: readonly [FoundBreak, ...FoundBreak[]]): NotChecked {
  const [{ at, subject }] = found;
  const things = listOf(unique(found.map(thingOf)));
  const reason = `${code(subject)} was not compared with the release in ${things}, which can no longer be read.`;
  return { path: at.path, line: at.line, reason, unreadApi: true };
}
