import { groupBy, unique } from '../../base/collections.js';
import { folderOf, stemOf } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { isObsolete } from '../../csharp/facts.js';
import type { PlacementRule } from '../../layout/fault.js';
import { misplacedIn, type Misplaced } from '../../layout/placement.js';
import type { Suggestion, Violation } from '../finding.js';
import { asReleased } from '../immutability/released.js';
import { introduced, memoize, type Rule, type RuleContext } from '../rule.js';
import { FIX_COMMAND, suggestReplacing } from '../suggest.js';
import { compareTypes, entityGroup, touchedSources, unitName, versionedSources } from './subjects.js';

/** A model, an exception, or a service with its partials and interface, that share one fault. */
export interface MisplacedUnit {
  readonly key: string;
  readonly declarations: readonly [Misplaced, ...Misplaced[]];
}

/** The placement faults that the change introduces. */
export const misplacedUnits = memoize(async (context): Promise<MisplacedUnit[]> => {
  const touched = await versionedSources(context.head, touchedSources(context));
  const units = await introduced(context, async (snapshot) => {
    // A new partial or interface of a service that was misplaced before brings no new fault.
    const stems =
      snapshot === context.head ? [] : touched.map(stemOf).flatMap((stem) => [stem, `I${stem}`, stem.slice(1)]);
    const moved = snapshot === context.head ? [] : context.change.files.flatMap(({ before }) => before ?? []);
    const paths = unique([...touched, ...moved, ...stems.flatMap((stem) => snapshot.sourcesNamed(stem))]);
    const faults = await misplacedIn(snapshot, await versionedSources(snapshot, paths));
    const keyOf = ({ rule, type }: Misplaced): string => {
      const withinProject = folderOf(type.path).slice(type.parts[0].project.length);
      return `${rule} ${unitName(type)} ${rule === 'version-folder' || rule === 'exception-location' ? withinProject : ''}`.trim();
    };
    return [
      ...groupBy(
        faults.sort((left, right) => compareTypes(left.type, right.type)),
        keyOf,
      ),
    ].map(([key, declarations]) => ({ key, declarations }));
  });
  // Once the old one is deprecated, there is nothing left to do for it.
  return units.filter(({ declarations }) => !declarations.some(({ type }) => isObsolete(type)));
});

const movedFiles = memoize(
  ({ change }) =>
    new Set(change.files.flatMap(({ before, after }) => (before && after && before !== after ? [after] : []))),
);

/** A rule that reports one kind of placement fault. */
export function placementRule(about: Pick<Rule, 'severity' | 'summary'> & { readonly id: PlacementRule }): Rule {
  return {
    ...about,
    standardOnly: true,
    async check(context) {
      const units = (await misplacedUnits(context)).filter(({ declarations }) => declarations[0].rule === about.id);
      return Promise.all(units.map((unit) => violationOf(context, unit)));
    },
  };
}

async function violationOf(context: RuleContext, { key, declarations }: MisplacedUnit): Promise<Violation> {
  const [first, ...others] = declarations;
  const { type, name, rightPath, problem } = first;
  const place = {
    key,
    path: type.path,
    line: type.line,
    problem,
    otherPaths: others.map((other) => other.type.path),
    group: entityGroup(context.head, type),
    // Teams renumber an unreleased version one layer at a time, and its exceptions move before they are renamed.
    severity: first.minor || (first.staleName && movedFiles(context).has(type.path)) ? ('warning' as const) : undefined,
  };
  const along = others.length > 0 ? ', and do likewise for its other files' : '';
  const renames = name !== type.name;
  const moves = rightPath !== type.path && !(first.sharesFile && folderOf(rightPath) === folderOf(type.path));
  const released = await asReleased(context, type);
  if (
    released &&
    (renames || folderOf(released.path) === folderOf(type.path)) &&
    (renames || folderOf(rightPath) !== folderOf(type.path))
  ) {
    return {
      ...place,
      remedy: `It is released, so add ${code(name)} in ${code(rightPath)} and mark this one \`[Obsolete]\`.`,
    };
  }
  if (released) return { ...place, remedy: `Move the file to ${code(rightPath)}, keeping its namespace${along}.` };
  const taken = moves && context.head.files.has(rightPath);
  if (taken)
    return {
      ...place,
      remedy: `It belongs in ${code(rightPath)}, which exists: fold it into that file, or give it the next version.`,
    };
  const actions = [renames && `rename the type to ${code(name)}`, moves && `move it to ${code(rightPath)}`]
    .filter(Boolean)
    .join(' and ');
  const suggestion = renames && !moves ? await renameSuggestion(context, first) : undefined;
  return {
    ...place,
    remedy: `${actions.charAt(0).toUpperCase()}${actions.slice(1)}${along}.`,
    suggestion,
    command: FIX_COMMAND,
  };
}

/** Renames the declaration and its constructors. */
async function renameSuggestion({ head }: RuleContext, { type, name }: Misplaced): Promise<Suggestion | undefined> {
  const { nameSpan } = type.parts[0].facts;
  const constructors = [...type.members.values()].filter(
    (member) => member.kind === 'constructor' || member.kind === 'destructor',
  );
  const spans = [nameSpan, ...constructors.map((member) => member.nameSpan)].filter(
    (span, index) => index === 0 || span.start !== nameSpan.start,
  );
  const text = await head.text(type.path);
  let replacement = '';
  let end = nameSpan.start;
  for (const span of spans) {
    replacement += text.slice(end, span.start) + name;
    end = span.end;
  }
  return suggestReplacing(head, type.path, { start: nameSpan.start, end }, replacement);
}
