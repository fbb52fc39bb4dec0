import { expect, test } from 'vitest';
import { effectsOf, statesOf, type Edit } from '../../contracts/edits.js';
import { PAIRS } from '../../contracts/pairs/index.js';
import { faultIn, requestsFor, send, type Answer, type Request } from './client.js';
import { startLauncher } from './samples.js';

type Start = Awaited<ReturnType<typeof startLauncher>>;

/** Replays against the changed application each request that the released one accepts, and gives the first fault. */
async function faultOf(start: Start, edit: Edit) {
  const [before, after] = statesOf(edit);
  const released = await start(before);
  const accepted: [Request, Answer][] = [];
  for (const request of requestsFor(released)) {
    const answer = await send(released.address, request);
    if (answer.ok) accepted.push([request, answer]);
  }
  expect(accepted, `the requests that work with\n${Object.values(before).join('\n')}`).not.toEqual([]);
  const { address } = await start(after);
  for (const [request, answer] of accepted) {
    const fault = faultIn(request, answer, await send(address, request));
    if (fault) return fault;
  }
  return undefined;
}

async function verdictOn(edit: Edit) {
  const [effect] = await effectsOf(edit);
  return !effect ? 'silent' : effect === 'not checked' ? effect : effect.startsWith('warning') ? 'warning' : 'error';
}

test('contract-broken agrees with what ASP.NET Core does to the released client', async () => {
  const start = await startLauncher();
  const row = () => ({ pairs: 0, error: 0, warning: 0, 'not checked': 0, silent: 0 });
  const counts = { breaks: row(), 'still works': row() };
  const disagreements: string[] = [];
  for (const [group, rows] of Object.entries(PAIRS)) {
    for (const [name, edit] of rows) {
      const [fault, verdict] = await Promise.all([faultOf(start, edit), verdictOn(edit)]);
      const count = counts[fault ? 'breaks' : 'still works'];
      count.pairs++;
      count[verdict]++;
      if (Boolean(fault) !== (verdict === 'error' || verdict === 'warning'))
        disagreements.push(`${group}, ${name}: ${verdict}, and ${fault ?? 'the client still works'}`);
    }
  }
  console.table(counts);
  expect(disagreements).toEqual([]);
});
