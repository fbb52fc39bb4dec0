import { sameTokens } from '../../csharp/code.js';
import type { Range } from '../../base/span.js';
import type { BoundFile } from '../../symbols/binding.js';
import { textIn } from '../code/text.js';
import type { Selection } from '../versions/selection.js';
import { sitesIn, type Site } from './sites.js';

interface Excerpt extends Range {
  readonly file: BoundFile;
}

/** What happens to the original of a statement that is copied. */
export interface Revert {
  /** The change edited or added it, and the released version cannot keep that. */
  readonly isReverted?: boolean;
  /** What it was before the change. */
  readonly released?: Excerpt;
}

/** A released route answers as it did, and a released table keeps its mapping. */
export function revertOfSite(selection: Selection, site: Site): Revert {
  const { file, kind, subjects, identity, inChain } = site;
  const isAlike = (other: Site): boolean => other.identity === identity && other.inChain === inChain;
  const isReleased =
    kind === 'endpoint' || (kind === 'mapping' && subjects.some((each) => selection.restored.has(each)));
  if (!selection.base.isChanged(file.path) || !(isReleased || usesReverted(selection, site))) return {};
  const old = selection.base.file(file.path);
  return revertAmong(site, sitesIn(file), old ? sitesIn(old).filter(isAlike) : []);
}

/** Its earlier form is the statement that sets the same thing. */
export function revertOfStatement(selection: Selection, file: BoundFile, { start, end }: Range): Revert {
  const statement = { file, start, end };
  const old = selection.base.isChanged(file.path) ? selection.base.file(file.path) : undefined;
  if (!old || !usesReverted(selection, statement)) return {};
  const targetOf = (excerpt: Excerpt): string => textOf(excerpt).replace(/[=(][^]*/, '');
  const [current = [], earlier = []] = [file, old].map((each) =>
    each.statements.map((range) => ({ ...range, file: each })),
  );
  return revertAmong(
    statement,
    current,
    earlier.filter((each) => sameTokens(targetOf(each), targetOf(statement))),
  );
}

function revertAmong(excerpt: Excerpt, current: readonly Excerpt[], earlier: readonly Excerpt[]): Revert {
  const isIn = (one: Excerpt, others: readonly Excerpt[]): boolean =>
    others.some((other) => sameTokens(textOf(other), textOf(one)));
  return isIn(excerpt, earlier) ? {} : { isReverted: true, released: earlier.find((each) => !isIn(each, current)) };
}

function usesReverted({ restored, reverted, base }: Selection, excerpt: Excerpt): boolean {
  const { file } = excerpt;
  return file.usesIn(excerpt).some((use) => {
    const type = file.typeOf(use);
    return (type && restored.has(type) && !base.of(type)) || file.membersOf(use)?.some((each) => reverted.has(each));
  });
}

function textOf(excerpt: Excerpt): string {
  return textIn(excerpt.file.text, excerpt);
}
