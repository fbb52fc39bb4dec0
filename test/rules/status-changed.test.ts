import { expect, it } from 'vitest';
import { fastEndpoint, review, type Edit } from '../contracts/edits.js';
import { findingsOf } from '../support/review.js';

const minimal = (result: string, returns?: string): Edit => ({ style: 'minimal', verb: 'Post', result, returns });

async function statusesOf(edit: Edit, more?: Record<string, string>) {
  const report = await review(edit, more);
  const rows = report.packages[0].clientChanges.filter(({ part }) => part === 'status');
  expect(findingsOf(report, 'status-changed').map(({ severity }) => severity)).toEqual(
    rows.flatMap(({ breaking }) => (breaking ? ['warning'] : [])),
  );
  return rows.map(({ from, to, breaking }) => `${breaking ? 'breaks: ' : ''}${from} to ${to}`);
}

it.each<[string, Edit, string[]]>([
  ['Ok to Created', { result: '[-Ok(-]{+Created("cards/1", +}new { Id = 1 })' }, ['breaks: 200 to 201']],
  ['Ok to NoContent', { result: '[-Ok-]{+NoContent+}()' }, ['breaks: 200 to 204']],
  ['a number', { result: 'StatusCode([-201-]{+StatusCodes.Status202Accepted+})' }, ['breaks: 201 to 202']],
  ['a plain value to a result', minimal('[-1-]{+Results.Accepted(null, 1)+}'), ['breaks: 200 to 202']],
  ['a declared result', minimal('TypedResults.[-Ok-]{+NoContent+}()', '[-Ok-]{+NoContent+}'), ['breaks: 200 to 204']],
  ['a further status', { parameters: 'int page', result: '{+page > 9 ? NoContent() : +}Ok()' }, ['200 to 200 or 204']],
  ['another spelling', { result: '[-NoContent()-]{+StatusCode(204)+}' }, []],
  ['another error', { parameters: 'int page', result: 'page > 9 ? [-NotFound-]{+BadRequest+}() : Ok()' }, []],
  ['a status that is computed', { parameters: 'int code', result: '[-Ok()-]{+StatusCode(code)+}' }, []],
  [
    'a status that the handler sets',
    {
      ...minimal('[-Results.Accepted(null, 1)-]{+{ c.Response.StatusCode = 202; return 1; }+}'),
      parameters: 'HttpContext c',
    },
    [],
  ],
])('%s', async (_, edit, expected) => {
  expect(await statusesOf(edit)).toEqual(expected);
});

it.each([
  ['Send.[-OkAsync-]{+NoContentAsync+}(ct)', ['breaks: 200 to 204']],
  ['SendAsync(1{+, 201+})', ['breaks: 200 to 201']],
  ['[-SendOkAsync-]{+Send.OkAsync+}(ct)', []],
])('FastEndpoints: %s', async (send, expected) => {
  expect(await statusesOf(...fastEndpoint('AllowAnonymous();', send))).toEqual(expected);
});

it('says which status to keep', async () => {
  expect(findingsOf(await review({ result: '[-Ok-]{+NoContent+}()' }), 'status-changed')).toMatchObject([
    {
      problem: '`GET cards` is released, and this changes the status of a success from 200 to 204.',
      remedy: expect.stringContaining('Keep 200'),
    },
  ]);
});
