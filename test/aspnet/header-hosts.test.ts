import { expect, it } from 'vitest';
import { capabilitiesOf } from './fixtures.js';
import { filesOf } from './header-hosts/host.js';
import { HEADER_HOSTS } from './header-hosts/index.js';

it.each(HEADER_HOSTS)('finds the endpoints that get a Sunset, and leaves nothing unchecked: %s', async (_, host) => {
  const { endpoints, notChecked } = await capabilitiesOf(filesOf(host));
  const announced = endpoints.flatMap(({ route, deprecations }) =>
    deprecations
      .filter(({ headers }) => 'Sunset' in headers)
      .map(({ version }) => (host.versioning === undefined ? route : `${route} ${version}`)),
  );
  expect(endpoints).not.toEqual([]);
  expect({ announced: announced.sort(), notChecked }).toEqual({ announced: host.announced.toSorted(), notChecked: [] });
});
