import { groupBy, unique } from '../../base/collections.js';
import { breaksIn, editsOfBreaks } from '../../classify/api-breaks.js';
import { fileChanges } from '../../classify/changes.js';
import type { Edit } from '../../classify/edit.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { apiBreaks } from '../../surface/api-breaks.js';
import { memberNameOf, type ApiBreak } from '../../surface/breaks.js';
import { assemblyNameOf } from '../../surface/libraries.js';
import { Compilation } from '../../symbols/compilation.js';
import type { RuleContext } from '../rule.js';
import { wasDeprecated } from './deprecated.js';

export interface ReleasedBreak extends ApiBreak {
  /** The edits of this change that bring it about. */
  readonly edits: readonly Edit[];
}

/** What is broken for the release's users after this change, was not before it, and had not been deprecated. */
export async function releasedBreaks(context: RuleContext): Promise<ReleasedBreak[]> {
  const { released, base, head, change, edits: log } = context;
  const own = await breaksIn(base, head, change);
  const editsOf = editsOfBreaks(change.edits);
  const breaks = own.length === 0 || released.files === base.files ? own : await newSinceBase(context, own);
  const ids = new Set(breaks.map(idOf));
  const unreleased = own.filter((each) => !ids.has(idOf(each))).flatMap(editsOf);
  // The rules on models and services speak for their own edits.
  log.excuse(
    unreleased.filter(({ type }) => type?.before?.role !== 'model' && type?.before?.role !== 'service'),
    'not-released',
  );

  const judged = breaks.map(async (each): Promise<ReleasedBreak[]> => {
    const direct = editsOf(each);
    const inBases = (): Edit[] => own.filter((other) => memberNameOf(other) === memberNameOf(each)).flatMap(editsOf);
    const edits = direct.length === 0 && each.member ? inBases() : direct;
    if (each.wasObsolete || (each.type && (await wasDeprecated(released, each.type.before)))) {
      log.excuse(each.member?.before || !each.member ? edits : [], 'obsolete');
      return [];
    }
    return [{ ...each, edits }];
  });
  return (await Promise.all(judged)).flat();
}

async function newSinceBase({ released, base, head }: RuleContext, own: readonly ApiBreak[]): Promise<ApiBreak[]> {
  const subjects = new Set([...own.map(({ type }) => type?.before.fullName), ...(await heirsOf(base, own))]);
  const since = (later: Snapshot): Promise<ApiBreak[]> =>
    apiBreaks(released, later, fileChanges(released, later), subjects);
  const [now, earlier] = await Promise.all([since(head), since(base)]);
  const known = new Set(earlier.map(idOf));
  return now.filter((each) => !known.has(idOf(each)));
}

/** An earlier change may have moved a released member to a base, where this one breaks it. */
async function heirsOf({ whole }: Snapshot, breaks: readonly ApiBreak[]): Promise<string[]> {
  const ofMembers = breaks.filter(({ member, type }) => member?.before && !type?.before.modifiers.includes('sealed'));
  const heirs = [...groupBy(ofMembers, ({ project }) => project)].map(([project, own]) =>
    new Compilation(whole, whole.filesOf(project)).derivedFrom(
      unique(own.flatMap(({ type }) => type?.before.name ?? [])),
    ),
  );
  return (await Promise.all(heirs)).flat().map(({ fullName }) => fullName);
}

function idOf({ project, type, id }: ApiBreak): string {
  return `${assemblyNameOf(project)} ${type?.before.fullName} ${id}`;
}
