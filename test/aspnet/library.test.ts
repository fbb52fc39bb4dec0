import { expect, it } from 'vitest';
import { CONFIG_PATH } from '../../src/config/config.js';
import { checkChange, errorsOf, findingsOf, rulesOf } from '../support/review.js';
import {
  ASSUME,
  ATTRIFY,
  capabilitiesOf,
  controller,
  GET,
  headersOf,
  marker,
  PLAIN,
  program,
  REPORT,
  students,
  versioned,
  WEB,
} from './fixtures.js';

it.each([
  ['2027, 3, 1', '1.0, 2027-03-01'],
  ['2027, 3, 1, "beta"', '1.0, 2027-03-01-beta'],
  ['2.0, "beta"', '1.0, 2.0-beta'],
  ['2, 3, 4', '1.0, 2.0, 3.0, 4.0'],
  ['"2.0", "3.0"', '1.0, 2.0, 3.0'],
])('advertises %s as %s', async (given, expected) => {
  const [headers] = await headersOf({
    ...versioned(),
    ...students([GET], `[ApiVersion(1.0), AdvertiseApiVersions(${given})]`),
  });
  expect(headers!['api-supported-versions']).toBe(expected);
});

it.each([
  ['new DateTimeOffset(2027, 6, 30, 23, 0, 0, TimeSpan.FromHours(-8))', 'Thu, 01 Jul 2027 07:00:00 GMT'],
  ['new DateTimeOffset(2027, 6, 30, 23, 59, 59, TimeSpan.Zero)', 'Wed, 30 Jun 2027 23:59:59 GMT'],
  ['new DateTimeOffset(new DateTime(2027, 7, 1), new TimeSpan(5, 30, 0))', 'Wed, 30 Jun 2027 18:30:00 GMT'],
  ['new DateTime(2027, 7, 1, 12, 0, 0, DateTimeKind.Utc)', 'Thu, 01 Jul 2027 12:00:00 GMT'],
  ['DateTimeOffset.Parse("2027-07-01T01:00:00+02:00")', 'Wed, 30 Jun 2027 23:00:00 GMT'],
])('sends the sunset %s as %s', async (date, expected) => {
  const [headers] = await headersOf({
    ...versioned(`${REPORT} options.Policies.Sunset(1.0).Effective(${date});`),
    ...students(),
  });
  expect(headers!.Sunset).toBe(expected);
});

const selector = (code: string) => versioned(`${ASSUME} ${code && `options.ApiVersionSelector = new ${code};`}`);
const NEWEST = 'CurrentImplementationApiVersionSelector(options)';
const BOTH = students([GET], '[ApiVersion(1.0), ApiVersion(2.0)]');

it.each([
  [NEWEST, {}, '2.0'],
  [NEWEST, controller('Rooms', 'api/rooms'), null],
  ['ConstantApiVersionSelector(new ApiVersion(2, 0))', {}, '2.0'],
  ['OwnSelector()', {}, null],
])('knows which version %s assumes', async (code, more, expected) => {
  expect((await capabilitiesOf({ ...selector(code), ...BOTH, ...more })).hosts[0]!.assumedVersion).toBe(expected);
});

it.each([
  [NEWEST, '', ['api-default-changed']],
  ['', 'ConstantApiVersionSelector(new ApiVersion(2, 0))', ['api-default-changed']],
  [NEWEST, 'ConstantApiVersionSelector(new ApiVersion(2, 0))', []],
])('compares the selector %s with %s', async (before, after, expected) => {
  expect(errorsOf(await checkChange({ ...selector(before), ...BOTH }, selector(after)))).toEqual(expected);
});

it('takes a renamed route constraint for the same route', async () => {
  const named = (name: string) => ({
    ...versioned(`options.RouteConstraintName = "${name}";`),
    ...controller('Students', `api/v{version:${name}}/students`, [GET], '[ApiVersion(1.0)]'),
  });
  expect(rulesOf(await checkChange(named('apiVersion'), named('ver')))).toEqual([]);
});

it.each([
  ['context.Request.Path.StartsWithSegments("/api")', [], 0],
  ['context.Request.Path.StartsWithSegments("/admin")', ['deprecation-not-emitted'], 0],
  ['context.User.IsInRole("partner")', [], 1],
])('knows whether Attrify runs when %s', async (condition, errors, unchecked) => {
  const pipeline = `app.UseWhen(context => ${condition}, branch => branch.UseDeprecatedApiMiddleware());`;
  const report = await checkChange({ ...WEB, ...program('', pipeline), ...students() }, students([marker() + GET]));
  expect([errorsOf(report), report.notChecked.length]).toEqual([errors, unchecked]);
});

it.each([
  ['Use V1 – soon.', '', ['deprecation-not-emitted']],
  ['Use\\nV1.', '', ['deprecation-not-emitted']],
  [
    'Use V1 – soon.',
    'builder.WebHost.ConfigureKestrel(o => o.ResponseHeaderEncodingSelector = _ => Encoding.UTF8);',
    [],
  ],
])('knows whether Kestrel sends the warning %s', async (warning, services, errors) => {
  const before = { ...ATTRIFY, ...program(services, 'app.UseDeprecatedApiMiddleware();'), ...students() };
  expect(errorsOf(await checkChange(before, students([marker().replace('Use V1.', warning) + GET])))).toEqual(errors);
});

const OBSOLETE = '[Obsolete("Use rooms.")]';
const ASPNET = { ...PLAIN, [CONFIG_PATH]: 'preset: aspnet\n' };

it.each([
  [
    'an action',
    (attribute: string, added: string) =>
      students([`${attribute}[HttpGet] public IActionResult Get() { ${added} return Ok(); }`]),
  ],
  ['a lambda', (attribute: string, added: string) => program('', `app.MapGet("rooms", ${attribute} () => 1)${added};`)],
])('under aspnet, only warns of [Obsolete] on %s, with a remedy that works without a package', async (_, files) => {
  const before = { ...ASPNET, ...files('', '') };
  const [finding] = findingsOf(await checkChange(before, files(OBSOLETE, '')), 'deprecation-incomplete');
  expect(finding).toMatchObject({ severity: 'warning', remedy: expect.not.stringContaining('Attrify') });
  const report = await checkChange(before, files(OBSOLETE, finding!.snippet!));
  expect([report.findings, report.notChecked]).toEqual([[], []]);
  expect(report.packages[0]!.apiChanges).toMatchObject([{ change: 'deprecated', sunset: '2026-11-28' }]);
});
