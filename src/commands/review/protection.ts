import { unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Config } from '../../config/config.js';
import { differingPaths } from '../../git/file-map.js';
import { findBaseline, parseCurrentVersion, type Baseline } from '../../release/baseline.js';
import { projectsOf } from '../../release/declared-version.js';
import { isFreeBeforeV1 } from '../../release/next.js';
import type { Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { Workspace } from '../../snapshot/workspace.js';
import { formatVersion } from '../../version/version.js';
import { isWorkflowFile, runsThisAction } from '../workflows.js';
import { configPaths } from './configuration.js';
import type { ReviewInputs } from './inputs.js';

const MOST_PROJECTS_NAMED = 6;

const WHAT_FAILS: Readonly<Record<Config['preset'], string>> = {
  standard: 'A pull request fails if it overwrites or removes a model or service of that code, or breaks an endpoint.',
  gradual:
    'A pull request fails only if it breaks a consumer of that code. Other overwrites, and a wrong version, get a warning.',
  aspnet: 'A pull request fails only if it breaks an endpoint of that code. Models and services may change.',
};

/** For the change that sets the action up: what is protected once it is merged, and what is not. */
export async function notesOnProtection(inputs: ReviewInputs): Promise<string[]> {
  if (!(await setsUpTheAction(inputs))) return [];
  const config = inputs.proposedConfig ?? inputs.workspace.config;
  const workspace = new Workspace(inputs.workspace.repository, config);
  const [base, head] = await Promise.all([workspace.of(inputs.base.files), workspace.of(inputs.head.files)]);
  const options = { whenUnclear: 'go-on', currentVersion: parseCurrentVersion(inputs.request.currentVersion) } as const;

  const guarded: string[] = [];
  const open: string[] = [];
  for (const pkg of config.packages) {
    const baseline = await findBaseline({ ...inputs, workspace, base, head }, pkg, options);
    const projects = namesOf(projectsOf(workspace.within(head, pkg), pkg)) || 'the shipped code';
    const whyNot = whyUnprotected(config, baseline);
    if (whyNot) open.push(`${projects}, ${whyNot}`);
    else guarded.push(`${projects}, ${config.protect === 'base' ? 'as merged' : releaseOf(baseline)}`);
  }
  if (guarded.length > 0 && config.protect === 'release')
    open.push('code that is new since then, until it is released');
  const unshipped = unshippedProjects(head);
  if (unshipped) open.push(`what does not ship (${unshipped})`);
  return [
    guarded.length > 0
      ? `Protected once this is merged: ${guarded.join('; ')}. ${WHAT_FAILS[config.preset]}`
      : 'No code is protected yet. Each pull request still gets its kind and the next version.',
    ...(open.length > 0 ? [`Not protected: ${open.join('; ')}.`] : []),
  ];
}

/** It adds the first configuration, or a workflow that runs the action. */
async function setsUpTheAction({ request, proposedConfig, base, ancestor, head }: ReviewInputs): Promise<boolean> {
  if (request.mode !== 'proposed') return false;
  if (proposedConfig && !configPaths(request.config).some((path) => base.files.has(path))) return true;
  const added = differingPaths(head.files, ancestor.files).filter(
    (path) => isWorkflowFile(path) && !base.files.has(path),
  );
  return (await Promise.all(added.map((path) => head.text(path)))).some(runsThisAction);
}

function whyUnprotected(config: Config, { last, warning }: Baseline): string | undefined {
  if (isFreeBeforeV1(config, last.version)) return 'until v1.0.0.0 is released (`before-v1: free`)';
  if (last.source !== 'none' || config.protect === 'base') return undefined;
  return warning
    ? 'until the configuration says which version counts'
    : 'until a release is tagged, or declared with `<Version>`';
}

function releaseOf({ last, lastTag, declaredVersion }: Baseline): string {
  const proof =
    last.source === 'tag' && lastTag
      ? ` (the tag ${code(lastTag.name)})`
      : last.source === 'project' && declaredVersion
        ? ` (declared in ${code(declaredVersion.path)})`
        : '';
  return `as released in ${formatVersion(last.version)}${proof}`;
}

/** Tests are named together, so that a product that was taken for a sample or a tool stands out. */
function unshippedProjects({ projects }: Snapshot): string {
  const others = projects.filter(({ unshipped }) => unshipped && unshipped !== 'tests');
  const hasTests = projects.some(({ unshipped }) => unshipped === 'tests');
  return [hasTests && 'the tests', namesOf(others)].filter(Boolean).join(', ');
}

function namesOf(projects: readonly Project[]): string {
  return listOf(unique(projects.map(({ name }) => code(name))), MOST_PROJECTS_NAMED);
}
