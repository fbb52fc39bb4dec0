import { describe, expect, it } from 'vitest';
import { effectsOf, ID, mvcJson, NAME, PROGRAM, PROJECT, returning, review, taking } from './edits.js';

const DROPS_NAME = 'drops the response field `name`';
const HOME = { 'Zoo/Home.cs': `public class Home { ${ID} [-${NAME}-] }` };

describe("a change far from the endpoint's file", () => {
  it('is followed through the types that hold the edited one', async () => {
    const street = { 'Zoo/Street.cs': 'public record Street(List<Home> Homes);' };
    expect(await effectsOf(returning('public Street? Street { get; set; }'), { ...HOME, ...street })).toEqual([
      DROPS_NAME,
    ]);
  });

  it('is followed through a service that the endpoint calls', async () => {
    const edit = {
      parameters: 'IHomes homes',
      result: 'Ok(homes.Find())',
      types: 'public interface IHomes { Home Find(); }',
    };
    expect(await effectsOf(edit, HOME)).toEqual([DROPS_NAME]);
  });

  it("is followed from a service's new result type", async () => {
    const types = `public interface IHomes { [-Card-]{+Brief+} Find(); } public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`;
    expect(await effectsOf({ parameters: 'IHomes homes', result: 'Ok(homes.Find())', types })).toEqual([DROPS_NAME]);
  });

  it('is followed from a constant', async () => {
    const names = { 'Zoo/Names.cs': 'public static class Names { public const string Name = "[-name-]{+title+}"; }' };
    expect(await effectsOf(returning(`[JsonPropertyName(Names.Name)] ${NAME}`), names)).toEqual([
      'renames the response field `name` to `title`',
    ]);
  });

  it('is followed into an action of a generic base class', async () => {
    const controllers = {
      'Zoo/Rest.cs':
        'public abstract class Rest<T> : ControllerBase { [HttpGet] public ActionResult<T> Get() => Load(); }',
      'Zoo/HomesController.cs': '[Route("homes")] public class HomesController : Rest<Home>;',
    };
    expect(await effectsOf({}, { ...HOME, ...controllers })).toEqual([DROPS_NAME]);
  });

  it("is followed from a `using` that makes an attribute the serialiser's", async () => {
    const usings = 'using [-Newtonsoft.Json-]{+System.Text.Json.Serialization+};';
    expect(await effectsOf(returning(`${ID} [JsonIgnore] ${NAME}`, { usings }))).toEqual([DROPS_NAME]);
  });

  it('is followed from a `#nullable` line', async () => {
    expect(await effectsOf(taking('public string Name { get; set; }', { usings: '[-#nullable disable-]' }))).toEqual([
      'requires the request body field `name`',
    ]);
  });

  it("is followed from the team's own method that sets the options", async () => {
    const setup = {
      'Zoo/Json.cs': `public static class Json { public static void Apply(JsonSerializerOptions options) {
        options.PropertyNamingPolicy = [-JsonNamingPolicy.CamelCase-]{+null+}; } }`,
    };
    const report = await review(returning(NAME, { services: mvcJson('Json.Apply(o.JsonSerializerOptions);') }), setup);
    expect(report.findings).toMatchObject([{ rule: 'contract-broken', path: 'Zoo/Json.cs', line: 2 }]);
  });
});

describe('one edit that breaks many types', () => {
  const TYPES =
    'public class Card { public Home? MyHome { get; set; } } public class Home { public string HouseName { get; set; } }';

  it("is one finding at the serialiser's option", async () => {
    const services = mvcJson('{+o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;+}');
    const edit = returning(TYPES, { services, verb: 'Post', parameters: 'Home home' });
    expect((await review(edit)).findings).toMatchObject([{ path: PROGRAM, line: 3 }]);
  });

  it('is one finding at the project that switches nullable reference types on', async () => {
    const edit = taking(TYPES.replace('Home?', 'Home'), { nullable: '[-disable-]{+enable+}' });
    expect((await review(edit)).findings).toMatchObject([{ path: PROJECT }]);
  });

  it('is one finding at their base class', async () => {
    const types = 'public class Card : Home { public Pot? Pot { get; set; } } public class Pot : Home;';
    expect((await review(returning(types), HOME)).findings).toMatchObject([{ path: 'Zoo/Home.cs' }]);
  });
});

it('compares each of two endpoints on one route with itself', async () => {
  const program = (added: string) => ({
    [PROGRAM]: `var app = WebApplication.Create();
app.MapPost("cards", ([FromBody] Card card) => 1).Accepts<Card>("application/json");
app.MapPost("cards", ([FromForm] Card card${added}) => 1).Accepts<Card>("multipart/form-data");
{+app.MapGet("pots", () => 1);+}
app.Run();`,
  });
  expect(await effectsOf(taking(ID, { style: 'minimal' }), program(''))).toEqual([]);
  expect(await effectsOf(taking(ID, { style: 'minimal' }), program('{+, int page+}'))).toEqual([
    'requires the query parameter `page`',
  ]);
});
