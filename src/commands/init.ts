import { UserError } from '../base/errors.js';
import { DEFAULT_CONFIG, type Config } from '../config/config.js';
import type { Repository } from '../git/repository.js';
import { findDeclaredVersions } from '../release/declared-version.js';
import { packageTags } from '../release/tags.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { Workspace } from '../snapshot/workspace.js';
import { compareChoices, recommend, type Choice, type Comparison } from './init/choices.js';
import { configFile, type Survey } from './init/config-file.js';
import { findDocuments } from './init/documents.js';
import { findNumbering, type Numbering } from './init/numbering.js';
import { recentChanges, replay } from './init/replay.js';
import { findTools } from './init/tools.js';
import { readHead } from './review/head.js';
import { isWorkflowFile, makesTags } from './workflows.js';

export interface InitRequest {
  readonly head?: string;
  readonly today: string;
  /** How many merged pull requests to replay. */
  readonly limit: number;
  readonly preset?: Config['preset'];
  readonly onProgress?: (step: string) => void;
}

export interface Proposal {
  readonly survey: Survey;
  readonly comparison: Comparison;
  readonly recommended: Choice;
}

/** Works out the settings that fit a repository, and what each degree of strictness would have blocked. */
export async function propose(repository: Repository, request: InitRequest): Promise<Proposal> {
  const { today, limit, onProgress } = request;
  onProgress?.('Reading the projects and tags');
  const head = await readHead(repository, request.head);
  const workspace = new Workspace(repository, DEFAULT_CONFIG);
  const snapshot = await workspace.of(head.files);
  if (snapshot.projects.length === 0 && snapshot.sourcePaths().length === 0)
    throw new UserError(
      'This repository has no .NET project and no C#.',
      'Run "init" in a .NET repository, or name one with --repo.',
    );
  const numbering = await findNumbering(workspace, snapshot);
  const survey: Survey = {
    numbering,
    tools: findTools(snapshot),
    beforeV1: await isBeforeV1(workspace, snapshot, numbering),
    documents: await findDocuments(snapshot, today),
    taggingWorkflows: await findTaggingWorkflows(snapshot),
  };

  const servesHttp = snapshot.solution.shipped.some(({ sdks }) => sdks.some((sdk) => /\.Web$/i.test(sdk)));
  const preset = request.preset ?? (servesHttp && !followsTheStandard(snapshot) ? 'aspnet' : undefined);
  const comparison = await compareChoices(await recentChanges(repository, head.commit, limit), {
    beforeV1: survey.beforeV1,
    presets: servesHttp || preset === 'aspnet' ? ['standard', 'gradual', 'aspnet'] : ['standard', 'gradual'],
    async review(change, settings) {
      const under = (each: Survey): ReturnType<typeof replay> =>
        replay(repository, change, {
          config: configFile(each, { preset: 'standard', ...settings }),
          today,
          mainline: head.commit,
        });
      const report = await under(survey);
      // A change may be older than one of the packages, or than its version.
      return report instanceof UserError && numbering.packages.length > 0
        ? under({ ...survey, numbering: { ...numbering, packages: [] } })
        : report;
    },
    onProgress,
  });
  return { survey, comparison, recommended: recommend(comparison, preset) };
}

async function findTaggingWorkflows(snapshot: Snapshot): Promise<string[]> {
  const paths = snapshot.paths().filter(isWorkflowFile);
  const texts = await Promise.all(paths.map((path) => snapshot.text(path)));
  return paths.filter((_, index) => makesTags(texts[index] ?? ''));
}

async function isBeforeV1(
  workspace: Workspace,
  snapshot: Snapshot,
  { packages, declared, highestTag }: Numbering,
): Promise<boolean> {
  if (packages.length === 0) return [declared?.version, highestTag?.version].every((version) => !version?.[0]);
  for (const pkg of packages) {
    const declared = await findDeclaredVersions(snapshot, pkg);
    const found = [...declared, ...(await packageTags(workspace.repository, snapshot, pkg, declared)).releases];
    if (found.every(({ version }) => !version?.[0])) return true;
  }
  return false;
}

/** Brokers and layered services are folders that only The Standard has. */
function followsTheStandard(snapshot: Snapshot): boolean {
  return snapshot
    .sourcePaths()
    .some((path) => /(?:^|\/)(?:Brokers|Services\/(?:Foundation|Processing|Orchestration)s?)\//i.test(path));
}
