import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { capabilitiesOf } from '../../aspnet/fixtures.js';
import { filesOf, VERSIONING } from '../../aspnet/header-hosts/host.js';
import { HEADER_HOSTS } from '../../aspnet/header-hosts/index.js';
import { serve } from '../support/web.js';

const HEADERS = ['Sunset', 'Deprecation', 'Link', 'Warning', 'api-supported-versions', 'api-deprecated-versions'];
const ATTRIFY = { 'Attrify.cs': readFileSync(new URL('attrify-stand-in.cs', import.meta.url), 'utf8') };

function addressOf(route: string, version: string | undefined) {
  const path = route.replace('{version:apiVersion}', version?.replace('.0', '') ?? '').replace(/\{.*?\}/g, '7');
  return version && !route.includes(':apiVersion') ? `${path}?api-version=${version}` : path;
}

it.each(HEADER_HOSTS)('the headers that `capabilities` claims are the ones that arrive: %s', async (_, host) => {
  const files = filesOf(host);
  const isVersioned = host.versioning !== undefined;
  const { endpoints } = await capabilitiesOf(files);
  const server = await serve({ ...files, ...(host.attrify && ATTRIFY) }, isVersioned ? { packages: VERSIONING } : {});
  const announced: string[] = [];
  for (const { method, route, versions, deprecatedVersions, headers, deprecations } of endpoints) {
    const all = isVersioned ? [...deprecatedVersions, ...versions] : [];
    for (const version of all.length > 0 ? all : [undefined]) {
      const own = deprecations.find((each) => !version || each.version === version);
      // An endpoint's `headers` are those of all its versions together.
      const claimed = Object.entries(own?.headers ?? headers).filter(
        ([name]) => own || all.length < 2 || name.startsWith('api-'),
      );
      const response = await fetch(`${server}/${addressOf(route, version)}`, { method });
      const arrived = HEADERS.flatMap((name) =>
        response.headers.has(name) ? [[name, response.headers.get(name)]] : [],
      );
      const expected = claimed.map(([name, value]) => [
        name,
        value === '(set at run time)' ? expect.any(String) : value,
      ]);
      const name = [route, version].filter(Boolean).join(' ');
      expect(Object.fromEntries(arrived), name).toEqual(Object.fromEntries(expected));
      expect(response.ok ? 'answers' : response.status, name).toBe(own?.status === 'gone' ? 410 : 'answers');
      if (response.headers.has('Sunset')) announced.push(name);
    }
  }
  expect(announced.sort()).toEqual(host.announced.toSorted());
});
