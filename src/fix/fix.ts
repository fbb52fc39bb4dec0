import { groupBy, unique } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import { review } from '../commands/review.js';
import type { ReviewRequest } from '../commands/review/request.js';
import type { Repository } from '../git/repository.js';
import { isProjectFile } from '../msbuild/project.js';
import type { Report } from '../report/report.js';
import { openContext, type FixContext } from './context.js';
import { repairDeclaredVersions } from './declared-version.js';
import { deprecateSuperseded } from './deprecate/superseded.js';
import { repairPlacement } from './placement.js';
import { portFixes } from './port-fixes.js';
import { listInProjects } from './project-items.js';
import { MARKUP } from './markup.js';
import type { FixLog, FixResult, ManualStep } from './result.js';
import { Draft } from './tree/draft.js';
import type { Originals } from './tree/originals.js';
import { planAndWrite, planAsPatch, type WriteOptions } from './tree/write.js';
import { rememberUnfinished, stillUnfinished } from './unfinished.js';
import { verify } from './verify/verify.js';
import type { VersionPlan } from './versions/plan.js';
import { repairOverwrites } from './versions/repair.js';

export interface FixRequest extends Pick<
  ReviewRequest,
  'base' | 'branch' | 'head' | 'pullRequest' | 'lookUpPullRequests' | 'config' | 'currentVersion' | 'mainline' | 'today'
> {
  /** The migration guide. With it, superseded versions are deprecated. */
  readonly deprecationLink?: string;
  /** Sets the declared version of this package, and repairs nothing else. */
  readonly onlyVersionOf?: string;
}

// One repair can bring the next to light: a model that gets its right name shows its service to have a wrong one.
const MOST_ROUNDS = 8;

/** Plans every repair in memory, and only then writes them all to the working tree. */
export function fix(repository: Repository, request: FixRequest & WriteOptions<FixResult>): Promise<FixResult> {
  const planner = async (originals: Originals): Promise<FixResult> =>
    planRepairs(repository, originals, request, await stillUnfinished(repository, originals.files));
  return planAndWrite(repository, planner, { ...request, finish: ({ left }) => rememberUnfinished(repository, left) });
}

/** Plans the repairs of a commit, or without `head` those of the working tree, and writes nothing. */
export function planFix(repository: Repository, request: FixRequest): Promise<FixResult & { readonly patch: Buffer }> {
  return planAsPatch(repository, (originals) => planRepairs(repository, originals, request), request.head);
}

/** `unfinished`: the steps that an earlier run left in these files. */
export function planRepairs(
  repository: Repository,
  originals: Originals,
  request: FixRequest,
  unfinished: readonly ManualStep[] = [],
): Promise<FixResult> {
  return planChanges(repository, originals, request, (open) => repairCode(open, request, unfinished));
}

/** Gives a new look at the draft. */
export type OpenContext = (mode?: ReviewRequest['mode']) => Promise<FixContext>;

/** Lets `edit` change the code in a draft, then sets the declared version and reviews the result. */
export async function planChanges(
  repository: Repository,
  originals: Originals,
  { onlyVersionOf, ...asked }: FixRequest,
  edit: (open: OpenContext) => Promise<void>,
): Promise<FixResult> {
  const draft = new Draft(repository, originals);
  const request: ReviewRequest = { ...asked, head: undefined, mode: 'proposed', failOn: 'error' };
  const log: FixLog = { done: [], copies: [], copySteps: [], decisions: [], left: [], alternatives: [] };
  if (onlyVersionOf === undefined) {
    await originals.load(
      [...originals.files.keys()].filter((path) => isCSharp(path) || isProjectFile(path) || MARKUP.test(path)),
    );
    await edit((mode = request.mode) => openContext(draft, log, { ...request, mode }));
  }
  const report = await declareVersions(draft, log, request, onlyVersionOf);
  const changes = draft.changes();
  const left = [...groupBy(log.left, (step) => JSON.stringify(step)).values()].map(([first]) => first);
  const finished = report.conclusion === 'success' && !left.some(({ blocks }) => blocks);
  return { ...log, done: unique(log.done), left, alternatives: unique(log.alternatives), changes, finished, report };
}

async function repairCode(open: OpenContext, request: FixRequest, unfinished: readonly ManualStep[]): Promise<void> {
  const { deprecationLink } = request;
  const plans: VersionPlan[] = [];
  let context = await open();
  const { log } = context;
  log.left.push(...unfinished);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (!(await repairPlacement(context))) {
      const plan = await repairOverwrites(context);
      if (!plan) break;
      plans.push(plan);
    }
    context = await open();
  }
  if (plans.length > 0) log.left.unshift(...(await verify(context, plans)));
  await portFixes(context, request.pullRequest);
  await listInProjects(context);
  if (deprecationLink !== undefined) await deprecateSuperseded(context, await open('audit'), deprecationLink);
}

/** Gives the review of the result. */
async function declareVersions(draft: Draft, log: FixLog, request: ReviewRequest, only?: string): Promise<Report> {
  const done = new Map<string, string>();
  let report = await review(draft.repository, only === undefined ? request : { ...request, tagging: [only] });
  // A tag that lies ahead of a clean working tree is foreign to an edited one, so the number can move once more.
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const declared = await repairDeclaredVersions(draft, report, only);
    if (declared.size === 0) break;
    for (const [path, message] of declared) done.set(path, message);
    report = await review(draft.repository, request);
  }
  log.done.push(...done.values());
  return report;
}
