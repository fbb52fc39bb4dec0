import { fileNameOf } from '../base/paths.js';
import { PROJECT_URL } from '../report/links.js';

const USES_ACTION = new RegExp(`^[^#\\n]*uses:.*/${fileNameOf(PROJECT_URL)}@`, 'm');

/** `git tag` with a name, as opposed to `git tag --list`. */
const TAG_COMMAND =
  /\bgit(?: -[cC] \S+)* tag +(?!-[dlnv]\b|--(?:list|delete|verify|sort|format|contains|points-at|merged|no-merged)\b)[-\w"'$%]/;
const OTHER_COMMAND =
  /\bgh release create\b|\bnbgv tag\b|\bnpx semantic-release\b|\bcreateRelease\(|\bref: *[`'"]refs\/tags\//;
const TAGGING_ACTION =
  /uses: *["']?[\w.-]+\/(?:create-release|action-gh-release|release-action|release-please-action|semantic-release-action|[\w-]*(?:tag-action|create-tag|autotag|auto-tag)[\w-]*)@/i;
/** A workflow that a tag or a release starts only adds to it. */
const STARTED_BY_TAG = /^["']?on["']?: *(?:\[? *release *\]? *$|\n(?:[ \t].*\n|\n)*?[ \t]+(?:tags|release):)/m;
const STARTED_BY_BRANCH = /^[ \t]+(?:branches|pull_request):/m;

export function isWorkflowFile(path: string): boolean {
  return /^\.github\/workflows\/[^/]+\.ya?ml$/.test(path);
}

export function runsThisAction(workflow: string): boolean {
  return USES_ACTION.test(workflow);
}

/** Whether a workflow makes release tags by other means than this action, as ADotNet's `TagJob` does. */
export function makesTags(workflow: string): boolean {
  const text = workflow.replace(/\r\n?/g, '\n').replace(/(?:^|[ \t])#.*$/gm, '');
  if (TAG_COMMAND.test(text)) return true;
  const followsTag = STARTED_BY_TAG.test(text) && !STARTED_BY_BRANCH.test(text);
  return !followsTag && (OTHER_COMMAND.test(text) || TAGGING_ACTION.test(text));
}
