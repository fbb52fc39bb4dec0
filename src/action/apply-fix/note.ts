import { isUtf8 } from 'node:buffer';
import { overviewOf } from '../../fix/overview.js';
import type { Decision, ManualStep } from '../../fix/result.js';
import type { Scratch } from '../../git/scratch.js';
import { markdownBlock, markdownCode, markdownMessage } from '../../report/markdown-text.js';
import { fitSections, type Section } from '../../report/sections.js';
import { placeOf } from '../../report/summary.js';
import type { FixAttempt } from './apply-fix.js';

/** A quarter of a comment; the report needs the rest. */
const MAX_NOTE_BYTES = 16_000;
/** Under half of a job summary. */
const MAX_SHOWN_PATCH_BYTES = 400_000;
/** A note opens the comment and ends at a marker with a commit's id, which no text in that commit can hold. */
const STORED_NOTE =
  /^<!-- standard-versioning:fix (committed|declined) (\w+) -->\n[^]*?\n<!-- standard-versioning:fix-end \2 -->\n\n/;

/** The patch that a person must apply, because the action did not. */
export function patchToApply({ commit, plan }: FixAttempt): Buffer | undefined {
  return !commit && plan && plan.changes.length > 0 ? plan.patch : undefined;
}

/** What the label did and what is left. `patchUrl` leads to the job summary. */
export function renderFixNote(attempt: FixAttempt, patchUrl?: string): string {
  const { commit, whyNot = '', plan } = attempt;
  const patch = patchToApply(attempt);
  const opening = commit
    ? `**🔧 The repair is committed as ${commit}.** Pull before you push again. If its checks wait, choose "Approve workflows to run"; if none start, push again.`
    : `**🔧 Nothing was committed.** ${markdownMessage(whyNot)}`;
  const link = patch && patchUrl ? ` The [job summary](${patchUrl}) has the changes as a patch.` : '';
  const errors = patch ? (plan?.report.findings.filter(({ severity }) => severity === 'error') ?? []) : [];
  const lists = fitSections(
    [
      list(
        'For you to decide',
        plan?.decisions.map((each) => withSnippet(each, each.kind === 'rows' ? 'sql' : 'csharp')) ?? [],
      ),
      list('Instead of this repair', plan?.alternatives.map(markdownMessage) ?? []),
      list(commit ? 'Done' : 'In the patch', plan ? overviewOf(plan).map(markdownMessage) : []),
      list('Left for you', [
        ...(plan?.left.map((step) => withSnippet(step, 'csharp')) ?? []),
        ...errors.map((error) => placed(error, error.problem)),
      ]),
    ],
    MAX_NOTE_BYTES,
  );
  return `${[opening + link, lists].filter(Boolean).join('\n\n')}\n\n---\n`;
}

/** For the job summary. */
export function renderPatch(patch: Buffer): string {
  const file = 'The output `patch-path` names the file, which a later step can upload.';
  if (!isUtf8(patch) || patch.length > MAX_SHOWN_PATCH_BYTES) {
    return `### The patch\n\nIt is too large to show here, or not UTF-8. ${file}\n`;
  }
  // A page drops carriage returns, which this option forgives.
  const command = `git apply ${patch.includes('\r') ? '--ignore-whitespace ' : ''}fix.patch`;
  const steps = `Save this as \`fix.patch\`, with a line break at the end, and run \`${command}\` on the branch.`;
  return `### The patch\n\n${steps} ${file}\n\n${markdownBlock('diff', patch.toString().replace(/\n$/, ''))}\n`;
}

/** The note as it opens the comment, where later runs find it. `head` is the pull request's present head. */
export function storedNote(note: string, { commit }: FixAttempt, head: string): string {
  const [state, id] = commit ? ['committed', commit] : ['declined', head];
  return `<!-- standard-versioning:fix ${state} ${id} -->\n${note}<!-- standard-versioning:fix-end ${id} -->\n\n`;
}

export function withoutNote(comment: string): string {
  return comment.replace(STORED_NOTE, '');
}

/**
 * The note of an earlier run, if it is still true: one about a commit while the branch has that commit, any other
 * until the next push. The commit itself starts a run, which must not erase what is left to do.
 */
export async function keptNote(scratch: Scratch, comment: string, head: string): Promise<string> {
  const [note = '', state, id = ''] = STORED_NOTE.exec(comment) ?? [];
  return id === head || (state === 'committed' && (await scratch.mergeBase(id, head)) === id) ? note : '';
}

function list(title: string, items: readonly string[]): Section {
  return { opening: `${title}:\n\n`, entries: items.map((item) => `- ${item}`), separator: '\n', noun: 'entries' };
}

function placed({ path, line }: Pick<ManualStep, 'path' | 'line'>, message: string): string {
  return `${markdownMessage(message)}${path ? ` (${markdownCode(placeOf({ path, line }))})` : ''}`;
}

function withSnippet(step: ManualStep | Decision, language: string): string {
  const snippet = step.snippet ? `\n${markdownBlock(language, step.snippet.replace(/\r\n?/g, '\n'))}` : '';
  return (placed(step, step.message) + snippet).replaceAll('\n', '\n  ');
}
