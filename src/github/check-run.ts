import { randomUUID } from 'node:crypto';
import { countOf } from '../base/wording.js';
import { renderMarkdown, type MarkdownOptions } from '../report/markdown.js';
import type { Report } from '../report/report.js';
import { headline, messageOfFinding } from '../report/summary.js';
import type { Finding } from '../rules/finding.js';
import type { Api } from './api.js';

/** GitHub may list the run under any workflow of the commit, so the name never varies. */
const CHECK_NAME = 'Standard versioning';
/** GitHub's limit for one request; each update appends. */
const ANNOTATIONS_PER_REQUEST = 50;
/** Five requests. Nobody reads more, and every write counts against the secondary rate limit. */
const MAX_ANNOTATIONS = 250;
/** GitHub counts this one in bytes. */
const MAX_SUMMARY_BYTES = 65_535;
const MAX_TITLE_LENGTH = 255;
/** GitHub takes 64 KB, and a UTF-16 unit is at most three bytes. */
const MAX_MESSAGE_LENGTH = 21_000;

const LEVELS = { error: 'failure', warning: 'warning', notice: 'notice' } as const;

interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly annotation_level: (typeof LEVELS)[keyof typeof LEVELS];
  readonly title: string;
  readonly message: string;
}

/** The run is created complete: a workflow's token may not change a conclusion later. */
export async function createCheckRun(
  api: Api,
  commit: string,
  report: Report,
  style: Pick<MarkdownOptions, 'fileUrl' | 'fixLabel'>,
): Promise<void> {
  const placed = report.findings.filter(({ path }) => path !== '');
  const annotations = placed.slice(0, MAX_ANNOTATIONS).map(annotationOf);
  const left = placed.length - annotations.length;
  const footer = left > 0 ? `No annotation was made for the last ${countOf(left, 'finding')}.` : undefined;
  const title = headline(report).slice(0, MAX_TITLE_LENGTH);
  const summary = renderMarkdown(report, { ...style, maxBytes: MAX_SUMMARY_BYTES, footer });
  const outputFrom = (start: number): { title: string; summary: string; annotations: Annotation[] } => ({
    title,
    summary,
    annotations: annotations.slice(start, start + ANNOTATIONS_PER_REQUEST),
  });

  const run = { name: CHECK_NAME, head_sha: commit, external_id: randomUUID(), conclusion: report.conclusion };
  const id = await api.sendOnce(
    'create the check run',
    async () =>
      (await api.rest.checks.create({ ...api.repo, ...run, status: 'completed', output: outputFrom(0) })).data.id,
    () => findCheckRun(api, commit, run.external_id),
  );
  for (let start = ANNOTATIONS_PER_REQUEST; start < annotations.length; start += ANNOTATIONS_PER_REQUEST) {
    const checkRun = { ...api.repo, check_run_id: id };
    await api.sendOnce<unknown>(
      'annotate the check run',
      () => api.rest.checks.update({ ...checkRun, output: outputFrom(start) }),
      async () => {
        const { output } = await api.send('read the check run', () => api.rest.checks.get(checkRun));
        return output.annotations_count > start ? output : undefined;
      },
    );
  }
}

async function findCheckRun(api: Api, commit: string, externalId: string): Promise<number | undefined> {
  const runs = await api.list('read the check runs', async (paging) => {
    const query = { ...api.repo, ...paging, ref: commit, check_name: CHECK_NAME };
    const { data, headers } = await api.rest.checks.listForRef({ ...query, filter: 'all' });
    return { data: data.check_runs, headers };
  });
  return runs.find((run) => run.external_id === externalId)?.id;
}

function annotationOf(finding: Finding): Annotation {
  return {
    path: finding.path,
    start_line: finding.line,
    end_line: finding.line,
    annotation_level: LEVELS[finding.severity],
    title: finding.rule,
    message: messageOfFinding(finding).slice(0, MAX_MESSAGE_LENGTH),
  };
}
