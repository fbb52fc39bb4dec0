import { expect, it } from 'vitest';
import { REMOVABLE } from '../../fix/retirements.js';
import { deprecated, LINK, MINIMAL, retire, versioned, zoo } from '../../fix/zoo.js';
import { VERSIONING } from '../../aspnet/header-hosts/host.js';
import { expectCompiles, type Sources } from '../support/roslyn.js';
import { answers, serve } from '../support/web.js';

it.each([
  ['a filter on the actions', {}, ['api/Otters/1', 'api/V1/Otters/1'], undefined],
  ['a filter on a minimal API', MINIMAL, ['api/Otters/1', 'api/V1/Otters/1'], undefined],
  ['a policy of Asp.Versioning', versioned(), ['api/v1/Otters/1', 'api/v2/Otters/1'], VERSIONING],
])('only the old route sends headers by %s, and then only that route goes', async (_, files, routes, packages) => {
  const repo = await deprecated(zoo(files));
  const address = await serve(repo.files as Sources, { packages });
  const responses = await Promise.all(routes.map((route) => fetch(`${address}/${route}`)));
  expect(responses.map(({ status, headers }) => [status, headers.get('Sunset'), headers.get('Link')])).toEqual([
    [200, 'Fri, 01 Jan 2027 00:00:00 GMT', `<${LINK}>; rel="sunset"`],
    [200, null, null],
  ]);
  expect(Object.values(await answers((await retire(repo)).files, routes, { packages }))).toEqual([404, '{"id":2}']);
});

it.each(Object.entries(REMOVABLE))('what retire leaves of %s compiles', async (_, files) => {
  const result = await retire(await deprecated(zoo(files)));
  expect(result.finished, result.text).toBe(true);
  await expectCompiles(result.files, { executable: true, web: true });
});
