import { describe, expect, it } from 'vitest';
import { coverageSentence } from '../../src/report/client-changes.js';
import { webProject } from '../aspnet/fixtures.js';
import { CONFIG } from '../support/csharp.js';
import { edits, effectsOf, fastEndpoint, ID, NAME, PROGRAM, PROJECT, returning, review, taking } from './edits.js';

const LOSES_NAME = `${ID} [-${NAME}-]`;
const DROPS = 'drops the response field `name`';
const holding = (type: string, more = '') => `public class Card { public ${type}? Owner { get; set; } } ${more}`;

describe('a type that is not read', () => {
  edits([
    [
      "a package's type becomes our own",
      returning(holding('[-People.Person-]{+Home+}', `public class Home { ${ID} }`)),
      'not checked',
    ],
    ["a package's type becomes another", returning(holding('People.[-Person-]{+Brief+}')), 'not checked'],
    ["a package's type is spelt otherwise", returning(holding('[-People.-]Person'), { usings: 'using People;' })],
    ['in a list', taking(holding('List<People.[-Person-]{+Brief+}>')), 'not checked'],
    ['in the query', { parameters: '[FromQuery] People.[-Filter-]{+Search+} filter' }, 'not checked'],
    [
      'as a parameter that may be the body',
      { style: 'minimal', verb: 'Post', parameters: 'People.[-Person-]{+Brief+} person' },
      'not checked',
    ],
    ['a parameter that may be a service goes', { style: 'minimal', parameters: '[-ActivitySource source-]' }],
    ['as the whole response', { returns: 'People.[-Person-]{+Brief+}', result: 'null' }, 'not checked'],
    ['as a base class', returning(`public class Card : People.[-Person-]{+Brief+} { ${ID} }`), 'not checked'],
    [
      'our type loses a field inside it',
      returning(holding('Paging.Page<Home>', `public class Home { ${LOSES_NAME} }`)),
      'not checked',
    ],
    [
      'our type gains a field inside it',
      returning(holding('Paging.Page<Home>', `public class Home { ${ID} {+${NAME}+} }`)),
    ],
    [
      'an interface loses a property',
      returning(holding('IHome', 'public interface IHome { int Id { get; } [-int Age { get; }-] }')),
      'not checked',
    ],
    ['the handler calls something else', { result: 'Ok(Store.[-Find-]{+Summarize+}())' }, 'not checked'],
    ['the handler passes something else', { result: 'Ok(Store.Find([-1-]{+2+}))' }],
  ]);

  it.each([
    ['Contoso.People', ['not checked']],
    ['Contoso.Logging', []],
  ])('an update of %s', async (name, expected) => {
    const project = webProject({ 'Contoso.People': '1.0.0', 'Contoso.Logging': '1.0.0', [name]: '[-1-]{+2+}.0.0' });
    const edit = returning(holding('Person'), { usings: 'using Contoso.People;' });
    expect(await effectsOf(edit, { [PROJECT]: project })).toEqual(expected);
  });
});

it('compares what FastEndpoints sends without a declared response', async () => {
  expect(await effectsOf(...fastEndpoint('', 'Send.OkAsync(new { Id = 1[-, Name = "Ada"-] }, ct)'))).toEqual([DROPS]);
});

it('compares objects that nest more than eight deep', async () => {
  const levels = Array.from({ length: 12 }, (_, n) => `public class L${n} { public L${n + 1} Next { get; set; } }`);
  expect(await effectsOf(returning(holding('L0', `${levels.join(' ')} public class L12 { ${LOSES_NAME} }`)))).toEqual([
    DROPS,
  ]);
});

describe('an endpoint whose versions are unknown', () => {
  edits([['under an unknown call', returning(LOSES_NAME, { style: 'minimal', chain: '.Add(e => { })' }), DROPS]]);

  const services = 'builder.Services.AddApiVersioning().AddMvc(o => o.Conventions.Add(new ByFolder()));';
  const rival = (type: string) => `namespace V2; [ApiController] public class CardsController : ControllerBase {
    [HttpGet("cards")] public ${type} Run() => null; }`;
  const breaksOf = async (members: string, other: string) => {
    const report = await review(returning(members, { services }), { 'Zoo/V2/CardsController.cs': other });
    return {
      errors: report.findings.filter(({ rule }) => rule === 'contract-broken').length,
      unread: report.notChecked.filter(({ unreadApi }) => unreadApi).length,
      count: coverageSentence(report.packages[0].apiCoverage),
    };
  };

  it('is compared with itself, not with its rival', async () => {
    expect(await breaksOf(LOSES_NAME, rival('string'))).toEqual({
      errors: 1,
      unread: 0,
      count: 'The check compared 2 of 2 endpoints.',
    });
  });

  it('is listed when a new rival may have taken over its clients', async () => {
    expect(await breaksOf(LOSES_NAME, `{+${rival('string')}+}`)).toEqual({
      errors: 0,
      unread: 1,
      count: 'The check compared 0 of 1 endpoint.',
    });
  });

  it('is listed when it goes and its rival stays', async () => {
    expect(await breaksOf(ID, `[-${rival('string')}-]`)).toMatchObject({ errors: 0, unread: 1 });
  });
});

it('counts and lists what it could not compare, touched or not', async () => {
  const program = `var app = WebApplication.Create(args);
    app.MapGet("cards", () => new Card());
    app.MapGet("people", () => People.Store.All());
    app.MapGet("ping", Probes.Ping);
    app.MapGet(Routes.FromSettings(), () => 1);`;
  const { packages } = await review(returning(`${ID} {+${NAME}+}`, { style: 'minimal' }), { [PROGRAM]: program });
  const { apiCoverage } = packages[0];
  expect(coverageSentence(apiCoverage)).toBe('The check compared 3 of 4 endpoints, 2 of them only in part.');
  expect(apiCoverage?.gaps.map(({ kind, line }) => `${kind} ${line}`)).toEqual(['body 3', 'endpoint 4', 'body 5']);
});

describe('an endpoint whose route is computed', () => {
  const minimal = (route: string, parameters = '') => ({
    [PROGRAM]: `var app = WebApplication.Create(args); app.MapGet(${route}, (${parameters}) => new Card()); app.Run();`,
  });
  const action = (route: string) => ({
    'Zoo/CardsController.cs': `[ApiController] public class CardsController : ControllerBase {
      [HttpGet(${route})] public Card Run() => new Card(); }`,
  });
  const inMinimalApi = (members: string) => returning(members, { style: 'minimal' });

  it('has its contract compared', async () => {
    expect(await effectsOf(inMinimalApi(LOSES_NAME), minimal('Routes.Cards()'))).toEqual([DROPS]);
    expect(await effectsOf(returning(LOSES_NAME), action('Routes.Cards'))).toEqual([DROPS]);
  });

  it('is not taken for the one that other code maps', async () => {
    expect(await effectsOf(inMinimalApi(LOSES_NAME), minimal('Routes.Cards{+V2+}()'))).not.toContain(DROPS);
    expect(await effectsOf(returning(LOSES_NAME), action('Routes.Cards{+V2+}'))).not.toContain(DROPS);
  });

  it('may have renamed a parameter of its route', async () => {
    const effects = await effectsOf(inMinimalApi(ID), minimal('Routes.Cards()', 'int [-id-]{+key+}'));
    expect(new Set(effects)).toEqual(new Set(['not checked']));
  });
});

describe('a route parameter that took any text', () => {
  const narrows = (to: string) => `warning: narrows the route parameter \`id\` from a string to ${to}`;
  const typed = { route: '/{id}', parameters: '[-string-]{+Guid+} id' };
  edits([
    ['becomes a number', { ...typed, parameters: '[-string-]{+int+} id' }, narrows('an integer')],
    ['gets a constraint', { route: '/{id{+:guid+}}', parameters: 'string id' }, narrows('a GUID')],
    ['had that constraint', { ...typed, route: '/{id:guid}' }],
    [
      'was parsed',
      { ...typed, result: 'Ok(new Holder([-Guid.Parse(id)-]{+id+}))', types: 'public record Holder(Guid Id);' },
    ],
    [
      'was given to a constructor',
      { ...typed, result: 'Ok(new Holder([-new Guid(id)-]{+id+}))', types: 'public record Holder(Guid Id);' },
    ],
  ]);
});

it('says so when `openapi-documents` matches no file', async () => {
  const config = { [CONFIG]: 'preset: aspnet\nopenapi-documents: tests/api.json' };
  const edit = returning(`${ID} {+${NAME}+}`);
  const { notChecked } = await review(edit, config);
  expect(notChecked).toMatchObject([{ path: CONFIG, reason: expect.stringContaining('matches no file') }]);
  expect((await review(edit, { ...config, 'tests/api.json': '{}' })).notChecked).toEqual([]);
});
