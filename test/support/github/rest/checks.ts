import type { Reply } from '../state.js';
import { DENIED, invalid, ok, paged, type Handler } from './replies.js';

function withOutput(run: any, output: any, status: number): Reply {
  const { annotations = [], summary, title } = output;
  if (annotations.length > 50) return invalid('No more than 50 annotations per request');
  if (Buffer.byteLength(summary) > 65_535 || title.length > 255) return invalid('Output is too long');
  if (annotations.some((note: any) => note.title.length > 255 || Buffer.byteLength(note.message) > 65_536)) {
    return invalid('Annotation is too long');
  }
  run.annotations.push(...annotations);
  run.batches.push(annotations.length);
  return ok(Object.assign(run, { output: { title, summary, annotations_count: run.annotations.length } }), status);
}

export const checks: Record<string, Handler> = {
  'checks/create': (state, _, { output, ...fields }) => {
    const run = { ...fields, id: state.nextId(), annotations: [], batches: [] };
    const reply = withOutput(run, output, 201);
    if (reply.status === 201) state.checkRuns.push(run);
    return reply;
  },
  'checks/update': ({ checkRuns }, { check_run_id }, { output, status, conclusion }) =>
    status || conclusion
      ? DENIED
      : withOutput(
          checkRuns.find(({ id }) => id === check_run_id),
          output,
          200,
        ),
  'checks/get': ({ checkRuns }, { check_run_id }) => ok(checkRuns.find(({ id }) => id === check_run_id)),
  'checks/list-for-ref': ({ checkRuns }, params) => {
    const runs = checkRuns.filter(({ head_sha, name }) => head_sha === params.ref && name === params.check_name);
    return paged(params.filter === 'all' ? runs : runs.slice(-1), params, (check_runs) => ({ check_runs }));
  },
};
