import { describe, expect, it } from 'vitest';
import { webProject } from '../aspnet/fixtures.js';
import { project } from '../support/csharp.js';
import { edits, effectsOf, mvcJson, PROGRAM, PROJECT, returning, taking, type Edit } from './edits.js';

const ID = 'public int Id { get; set; }';
const NAME = 'public string? Name { get; set; }';
const LOSES_NAME = `public class Card { ${ID} [-${NAME}-] }`;
const DROPS_NAME = 'drops the response field `name`';
const withPackage = (name: string) => ({
  [PROJECT]: `<Project Sdk="Microsoft.NET.Sdk.Web"><ItemGroup><PackageReference Include="${name}" Version="10.0.0" /></ItemGroup></Project>`,
});

describe('[VisibleInApiVersion]', () => {
  const versioned = {
    attributes: '[ApiVersion(1.0), ApiVersion(2.0)]',
    services: 'builder.Services.AddApiVersioning().AddMvc();',
  };

  it.each([
    [`{+[VisibleInApiVersion("2.0")]+} ${NAME}`, [DROPS_NAME]],
    [`{+[VisibleInApiVersion("(,2.0)")]+} ${NAME}`, [DROPS_NAME]],
    [`[VisibleInApiVersion("[-1.0-]{+[1.0]+}")] ${NAME}`, [DROPS_NAME]],
    [`{+[VisibleInApiVersion("1.0")]+} ${NAME}`, []],
    [`{+[VisibleInApiVersion("[1.0,3.0)")]+} ${NAME}`, []],
    [`{+[VisibleInApiVersion("[1.0]", "(1.0,]")]+} ${NAME}`, []],
    [`[-[VisibleInApiVersion("3.0")] ${NAME}-]`, []],
    [`{+[VisibleInApiVersion(Acme.Versions.Next)]+} ${NAME}`, ['not checked']],
  ])('%s', async (member, expected) => {
    expect(await effectsOf(returning(`${ID} ${member}`, versioned), withPackage('Asp.Versioning.Mvc'))).toEqual(
      expected,
    );
  });
});

describe('mappers and mediators', () => {
  const result = (code: string, types = ''): Edit => ({
    style: 'minimal',
    parameters: 'ISender sender',
    result: code,
    types: LOSES_NAME + types,
  });
  edits([
    ["AutoMapper's result", result('Results.Ok(mapper.Map<Card>(row))'), DROPS_NAME],
    ["Mapster's result", result('Results.Ok(rows.Adapt<List<Card>>())'), DROPS_NAME],
    ["a request's reply", result('Results.Ok(sender.Send(new Find()))', 'record Find : IRequest<Card>;'), DROPS_NAME],
    [
      "a reply through the team's own interface",
      result(
        'Results.Ok(sender.Send(new Find()))',
        'record Find : IList1<Card>; interface IList1<out T> : IRequest<List<T>>;',
      ),
      DROPS_NAME,
    ],
    [
      "an extension method's result",
      result(
        'Results.Ok(new Row().ToCard())',
        'class Row; static class Mapping { public static Card ToCard(this Row row) => new(); }',
      ),
      DROPS_NAME,
    ],
    ['a type that is only mapped from', result('Results.Ok(mapper.Map<Card, int>(row))')],
  ]);
});

describe('validation in minimal APIs', () => {
  const REQUIRED = `${ID} {+[Required] ${NAME}+}`;
  const validated: Edit = { style: 'minimal', services: 'builder.Services.AddValidation();' };
  edits([
    ['[Required] under AddValidation()', taking(REQUIRED, validated), 'requires the request body field `name`'],
    ['[Required] under DisableValidation()', taking(REQUIRED, { ...validated, chain: '.DisableValidation()' })],
    ['a string under AddValidation()', taking(`${ID} {+public string Name { get; set; }+}`, validated)],
    ['[SkipValidation] on the property', taking(`${ID} {+[Required, SkipValidation] ${NAME}+}`, validated)],
    ['[SkipValidation] on the type', taking(`[SkipValidation] public class Card { ${REQUIRED} }`, validated)],
    [
      '[SkipValidation] on its base',
      taking(`[SkipValidation] public class Base { } public class Card : Base { ${REQUIRED} }`, validated),
    ],
    ['[SkipValidation] on the parameter', taking(REQUIRED, { ...validated, parameters: '[SkipValidation] Card card' })],
    [
      '[SkipValidation] on what holds it',
      taking(
        `public class Card { [SkipValidation] public Home? Home { get; set; } } public class Home { ${REQUIRED} }`,
        validated,
      ),
    ],
    ['[JsonIgnore]', taking(`${ID} {+[Required, JsonIgnore] public string? Note { get; set; }+}`, validated)],
    ['[Required] on a nullable parameter', { ...validated, parameters: '{+[Required] string? name+}' }],
    [
      '[Range] on a parameter',
      { ...validated, parameters: '{+[Range(1, 9)] int page = 0+}' },
      'requires the query parameter `page`',
    ],
    ['an internal type', taking(`class Card { ${REQUIRED} }`, validated)],
    [
      'an internal type under [AsParameters]',
      taking(`class Card { ${REQUIRED} }`, { ...validated, parameters: '[AsParameters] Card card' }),
    ],
    [
      'a public type inside an internal one',
      taking(`class Card { public Home? Home { get; set; } } public class Home { ${REQUIRED} }`, validated),
    ],
    [
      '[ValidateNever], which only MVC reads',
      taking(`${ID} {+[Required, ValidateNever] public string? Note { get; set; }+}`, validated),
      'requires the request body field `note`',
    ],
    [
      '[SkipValidation] taken away',
      taking('[Required] [-[SkipValidation]-] public string? Note { get; set; }', validated),
      'requires the request body field `note`',
    ],
  ]);

  it.each([
    ['', []],
    ['services.AddValidation();', ['requires the request body field `name`']],
  ])('for the endpoints of another project, which calls "%s"', async (call, expected) => {
    const files = {
      [PROJECT]: webProject({}, '', '<ProjectReference Include="../Pens/Pens.csproj" />'),
      [PROGRAM]: `var builder = WebApplication.CreateBuilder(args); builder.Services.AddValidation();
        Pens.Add(builder.Services); var app = builder.Build(); Pens.Map(app); app.Run();`,
      'Pens/Pens.csproj': project(),
      'Pens/Pens.cs': `public class Pen { ${REQUIRED} }
        public static class Pens {
          public static void Add(IServiceCollection services) { ${call} }
          public static void Map(WebApplication app) => app.MapPost("pens", (Pen pen) => 1); }`,
    };
    expect(await effectsOf({ style: 'minimal' }, files)).toEqual(expected);
  });
});

describe('options that are not in sight', () => {
  const hidden = { services: 'builder.Services.AddAcmeWebApi();' };
  const KIND = 'public class Card { public Kind Kind { get; set; } } public enum Kind { {+Long, +}Deep }';
  edits([
    ['a removed property', returning(LOSES_NAME, hidden), DROPS_NAME],
    [
      'a name that a naming policy may give',
      returning('{+[JsonPropertyName("pet_name")]+} public int PetName { get; set; }', hidden),
    ],
    ['an enum that may be written by name', returning(KIND, hidden), 'not checked'],
  ]);

  it('takes the Newtonsoft package for its use', async () => {
    const edit = returning(`{+[JsonProperty("title")]+} ${NAME}`, hidden);
    expect(await effectsOf(edit)).toEqual([]);
    expect(await effectsOf(edit, withPackage('Microsoft.AspNetCore.Mvc.NewtonsoftJson'))).toEqual([
      'renames the response field `name` to `title`',
    ]);
  });
});

describe('a field that is left out while it is null', () => {
  const services = mvcJson('o.JsonSerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;');
  edits([
    ['that nothing sets', returning(LOSES_NAME, { services }), `warning: ${DROPS_NAME}`],
    ['that is set', returning(LOSES_NAME, { services, result: 'new Card { [-Name = "Ada"-] }' }), DROPS_NAME],
    [
      'that a mapper may set',
      returning(LOSES_NAME, { services, result: 'mapper.Map<Card>(row) ?? new Card()' }),
      DROPS_NAME,
    ],
  ]);
});

describe('a field of a request body', () => {
  const DROPS = 'drops the request body field `name`';
  edits([
    ['that nothing reads', taking(LOSES_NAME, { result: 'Ok(card.Id)' }), `warning: ${DROPS}`],
    ['that is read', taking(LOSES_NAME, { result: 'Ok(Save(card.Id[-, card.Name-]))' }), DROPS],
    ['that a mapper may read', taking(LOSES_NAME, { result: 'Ok(Save(card.Id, mapper.Map<Row>(card)))' }), DROPS],
    [
      'that is still read but ignored',
      taking(`${ID} {+[JsonIgnore]+} ${NAME}`, { result: 'Ok(Save(card.Id, card.Name))' }),
      DROPS,
    ],
  ]);
});

describe('a field that becomes required', () => {
  const REQUIRES = 'requires the request body field `name`';
  const card = (more = '', others = '') => `public class Card { ${ID} {+[Required]+} ${NAME} ${more} } ${others}`;
  const validator = (rule: string) =>
    `class Rules : AbstractValidator<Card> { Rules() { RuleFor(x => x.Name).${rule}; } }`;
  const saving = (then: string) => `class Cards { void Save(Card card) { if (card.Name == null) { ${then}; } } }`;
  edits([
    [
      'after Validate',
      taking(card('public object Validate(ValidationContext c) => Demand(Name);')),
      `warning: ${REQUIRES}`,
    ],
    ['after a rule that demands it', taking(card('', validator('NotEmpty()'))), `warning: ${REQUIRES}`],
    ['after another rule', taking(card('', validator('MaximumLength(9)'))), REQUIRES],
    ['after a test that throws', taking(card('', saving('throw new Exception()'))), `warning: ${REQUIRES}`],
    ['after a test that goes on', taking(card('', saving('card.Name = ""'))), REQUIRES],
  ]);
});

describe('FastEndpoints', () => {
  const endpoint = (verb: string, members: string) =>
    effectsOf(
      { style: 'minimal', types: `public class Card { ${members} } public class Reply { ${ID} }` },
      {
        ...withPackage('FastEndpoints'),
        [PROGRAM]:
          'var b = WebApplication.CreateBuilder(); b.Services.AddFastEndpoints(); var app = b.Build(); app.UseFastEndpoints(); app.Run();',
        'Zoo/Find.cs': `using FastEndpoints; public class Find : Endpoint<Card, Reply> { public override void Configure() { ${verb}("cards/{id}"); } }`,
      },
    );

  it.each([
    ['Get', `${ID} [-${NAME}-]`, ['drops the query parameter `Name`']],
    ['Put', `${ID} public int Age { get; set; } [-${NAME}-]`, ['drops the request body field `name`']],
    ['Put', `${ID} {+[FromHeader] ${NAME}+}`, ['requires the header `Name`']],
    ['Get', 'public [-int-]{+Guid+} Id { get; set; }', ['changes the route parameter `Id` from an integer to a GUID']],
    ['Put', `${ID} {+[FromHeader(IsRequired = false)] ${NAME}+}`, []],
    ['Put', `${ID} [-[FromClaim] ${NAME}-]`, []],
    ['Put', `[-${ID}-] ${NAME}`, []],
    ['Get', `${ID} {+public int Page { get; set; }+}`, []],
    ['Get', `${ID} [-${NAME}-]{+[BindFrom("name")] public string? Title { get; set; }+}`, []],
  ])('%s with %s', async (verb, members, expected) => {
    expect(await endpoint(verb, members)).toEqual(expected);
  });
});
