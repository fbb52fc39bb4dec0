import { expect, it } from 'vitest';
import { program, PROJECT, students, STUDENTS, versioned, WEB, webProject } from '../aspnet/fixtures.js';
import { CONFIG, model, STUDENT } from '../support/csharp.js';
import { type Files } from '../support/repo.js';
import { checkChange, errorsOf, findingsOf } from '../support/review.js';

const NULLABLE = { [PROJECT]: webProject({}, '<Nullable>enable</Nullable>') };
const action = (parameters: string, result = 'Ok()', verb = 'HttpGet') =>
  students([`[${verb}] public IActionResult Run(${parameters}) { return ${result}; }`]);
const problems = async (before: Files, after: Files) =>
  findingsOf(await checkChange({ ...NULLABLE, ...before }, after), 'contract-broken').map(({ problem }) =>
    problem.replace(/.* this /, ''),
  );
const view = (members: string, name = 'View') => ({
  [`School/Contracts/${name}.cs`]: `namespace School; public class ${name} { ${members} }`,
});
const ID = 'public int Id { get; set; }';
const AGE = 'public int Age { get; set; }';

it.each([
  ['int page', '', 'drops the query parameter `page`.'],
  ['int page', 'int index', 'drops the query parameter `page`.'],
  ['[FromHeader(Name = "X-Campus")] string? campus', '[FromHeader] string? campus', 'drops the header `X-Campus`.'],
  ['', '[BindRequired] int year', 'requires the query parameter `year`.'],
  ['', 'IFormFile photo', 'requires the form parameter `photo`.'],
  ['', 'string campus', 'requires the query parameter `campus`.'],
  ['string? campus', '[Required] string? campus', 'requires the query parameter `campus`.'],
  ['', '[FromBody] Filter filter', 'requires the request body.'],
])('reports (%s) becoming (%s)', async (before, after, problem) => {
  expect(await problems(action(before), action(after))).toEqual([problem]);
});

it.each([
  ['', 'string? campus, int page = 1'],
  ['', 'int page'],
  ['', '[FromBody(EmptyBodyBehavior = EmptyBodyBehavior.Allow)] Filter filter'],
  ['', 'CancellationToken token, [FromServices] Clock clock, IStudentService service'],
  ['int page', '[FromQuery(Name = "page")] int index'],
  ['int page', 'int Page'],
  ['[FromBody] Filter filter', '[FromBody] Filter body'],
  ['int page', '[FromQuery] PackageQuery query'],
])('accepts (%s) becoming (%s)', async (before, after) => {
  expect(await problems(action(before), action(after))).toEqual([]);
});

it('accepts a renamed route parameter, and parameters gathered into a class', async () => {
  expect(
    await problems(action('int id', 'Ok()', 'HttpGet("{id}")'), action('int key', 'Ok()', 'HttpGet("{key}")')),
  ).toEqual([]);
  expect(await problems(action('int id, int age'), { ...view(ID + AGE), ...action('[FromQuery] View query') })).toEqual(
    [],
  );
});

it.each([
  ['Ok(new { id, name = "A" })', 'Ok(new { id, firstName = "A" })', 'drops the response field `name`.'],
  [
    'Ok(new { home = new { city = "A" } })',
    'Ok(new { home = new { town = "A" } })',
    'drops the response field `home.city`.',
  ],
  [
    'Ok(rows.Select(row => new { row.Id, row.Age }).ToList())',
    'Ok(rows.Select(row => new { row.Id }))',
    'drops the response field `age`.',
  ],
  ['Ok(new[] { new { id } })', 'Ok(new { items = 1 })', 'changes the response from a list to an object.'],
  ['Ok(new { id })', 'NoContent()', 'changes the response from an object to nothing.'],
])('reports %s becoming %s', async (before, after, problem) => {
  expect(await problems(action('', before), action('', after))).toEqual([problem]);
});

it.each([
  ['Ok(new { id })', 'Ok(new { id, name })'],
  ['Ok(new { id })', 'Ok(new View())'],
  ['found ? Ok(new { id }) : NotFound(new { error = 1 })', 'found ? Ok(new { id }) : NotFound()'],
])('accepts %s becoming %s', async (before, after) => {
  expect(await problems({ ...view(ID), ...action('', before) }, action('', after))).toEqual([]);
});

it('leaves a response that it cannot read unchecked', async () => {
  const report = await checkChange({ ...WEB, ...action('', 'Ok(new { id })') }, action('', 'Ok(mapper.Map(row))'));
  expect(errorsOf(report)).toEqual([]);
  expect(report.notChecked).toMatchObject([{ path: STUDENTS, line: 6 }]);
});

it('reports an edit of a nested type once, at the type, however many endpoints use it', async () => {
  const users = students([
    '[HttpGet] public Task<ActionResult<Page<View>>> All() => Load();',
    '[HttpGet("{id}")] public async Task<IActionResult> One(int id) { View view = await Load(id); return Ok(view); }',
  ]);
  const page = { 'School/Contracts/Paging.cs': 'namespace School; public record Page<T>(List<T> Items);' };
  const before = {
    ...WEB,
    ...users,
    ...page,
    ...view('public Home Home { get; set; } public View Twin { get; set; }'),
    ...view(ID + AGE, 'Home'),
  };
  expect((await checkChange(before, view(ID, 'Home'))).findings).toMatchObject([
    {
      path: 'School/Contracts/Home.cs',
      problem:
        '`GET api/students` and `GET api/students/{id}` are released, and this drops the response field `age`, through `Home`.',
    },
  ]);
});

it('falls back on the declared result when the body shows none', async () => {
  const declared = students(['[HttpGet] public ActionResult<View> Get() => Ok();']);
  expect(await problems({ ...declared, ...view(ID + AGE) }, view(ID))).toEqual([
    'drops the response field `age`, through `View`.',
  ]);
});

it('gets to the end of types and variables that refer to themselves', async () => {
  const links = Array.from({ length: 30 }, (_, at) => `public Node<T> Link${at} { get; set; }`).join(' ');
  const node = (members: string) => ({ 'School/Node.cs': `public class Node<T> { ${members} ${links} }` });
  const tangled = students([
    '[HttpGet] public Node<int> Get() => null;',
    '[HttpPost] public object Post() { var a = new[] { a, a, a }; return a; }',
  ]);
  expect(await problems({ ...tangled, ...node(ID + AGE) }, node(ID))).toEqual([
    'drops the response field `age`, through `Node`.',
  ]);
});

it('gets to the end of helpers that call themselves', async () => {
  const looping = (fields: string) =>
    students([
      '[HttpGet] public IActionResult Get() => Again();',
      `IActionResult Again() => a ? Again() : b ? Again() : c ? Again() : Ok(new { ${fields} });`,
    ]);
  expect(await problems(looping('id'), looping('id, age'))).toEqual([]);
});

it('follows a service call to its result', async () => {
  const reader = students([
    'private readonly IViews views;',
    '[HttpGet] public async Task<IActionResult> Get() { var all = await this.views.AllAsync(); return Ok(all); }',
  ]);
  const views = { 'School/IViews.cs': 'namespace School; public interface IViews { Task<List<View>> AllAsync(); }' };
  expect(await problems({ ...reader, ...views, ...view(ID + AGE) }, view(ID))).toEqual([
    'drops the response field `age`, through `View`.',
  ]);
});

it.each([
  [`${ID} [JsonPropertyName("age")] public int Years { get; set; }`, []],
  [`${ID} ${AGE} public string? Note { get; set; }`, []],
  [`${ID} [JsonIgnore] ${AGE}`, ['drops the request body field `age`, through `View`.']],
  [`${ID} ${AGE} public required int Year { get; set; }`, ['requires the request body field `year`, through `View`.']],
])('compares a request body that becomes %s', async (members, expected) => {
  expect(await problems({ ...view(ID + AGE), ...action('View view', 'Ok()', 'HttpPost') }, view(members))).toEqual(
    expected,
  );
});

it('lets a field go that the release marked [Obsolete]', async () => {
  expect(
    await problems({ ...view(`${ID} [Obsolete("Gone")] ${AGE}`), ...action('', 'Ok(new View())') }, view(ID)),
  ).toEqual([]);
});

it('accepts its own advice to keep a field with [Obsolete]', async () => {
  const before = { ...WEB, ...view(ID + AGE), ...action('', 'Ok(new View())') };
  const [finding] = findingsOf(await checkChange(before, view(ID)), 'contract-broken');
  expect(finding.alternatives).toEqual([expect.stringContaining('[Obsolete]')]);
  expect(errorsOf(await checkChange(before, view(`${ID} [Obsolete] ${AGE}`)))).toEqual([]);
});

it("takes a base controller's own Created for no result of the framework", async () => {
  const creating = (name: string) =>
    students([
      `[HttpPost] public ActionResult<View> Add(int id) => ${name}(id);`,
      `ActionResult<View> ${name}(int id) => Load(id);`,
    ]);
  expect(await problems({ ...view(ID), ...creating('Created') }, creating('Stored'))).toEqual([]);
});

it.each([
  ['context.User', ['drops the query parameter `page`.']],
  ['Paging.From(context)', []],
])('knows whether %s may read a dropped parameter', async (result, expected) => {
  const handler = (parameters: string) =>
    program('', `app.MapGet("orders", (HttpContext context${parameters}) => ${result});`);
  expect(await problems(handler(', int page'), handler(''))).toEqual(expected);
});

it("takes a package's type without an attribute for no body", async () => {
  expect(await problems(action(''), action('NodaTime.LocalDate day'))).toEqual([]);
});

it('reads minimal APIs, where a plain number is required', async () => {
  const handler = (parameters: string) =>
    program('builder.Services.AddScoped<Clock>();', `app.MapGet("orders", (${parameters}) => 1);`);
  expect(await problems(handler(''), handler('int page'))).toEqual(['requires the query parameter `page`.']);
  expect(await problems(handler(''), handler('int? page, Clock clock'))).toEqual([]);
});

it('compares each version with itself', async () => {
  const first = '[HttpGet] public IActionResult Get() => Ok(new { name });';
  const second = '[HttpGet, MapToApiVersion("2.0")] public IActionResult GetV2() => Ok(new { firstName });';
  const before = { ...versioned(), ...students([first], '[ApiVersion("1.0")]') };
  expect(await problems(before, students([first, second], '[ApiVersion("1.0")][ApiVersion("2.0")]'))).toEqual([]);
});

it('leaves an overwritten model to model-overwritten, unless that rule is off', async () => {
  const reader = students(['[HttpGet] public Models.Foundations.Students.Student Get() => Load();']);
  const before = { ...WEB, ...model(STUDENT, [ID, AGE]), ...reader };
  expect(errorsOf(await checkChange(before, model(STUDENT, [ID])))).toEqual(['model-overwritten']);
  const off = { ...before, [CONFIG]: 'rules:\n  model-overwritten: off' };
  expect(errorsOf(await checkChange(off, model(STUDENT, [ID])))).toEqual(['contract-broken']);
});

it.each([
  ['found ? Ok(new { id }) : new ObjectResult(new { error }) { StatusCode = 500 }', 'Ok(new { id })'],
  ['found ? Ok(new { id }) : Results.Json(new { error }, statusCode: 400)', 'Ok(new { id })'],
  ['AcceptedAtAction("Get", "Students", new { id })', 'AcceptedAtAction("Get", "Students", new { key })'],
  ['Results.CreatedAtRoute("Get", new { id })', 'Results.CreatedAtRoute("Get", new { key })'],
  [
    'TypedResults.CreatedAtRoute(new { age }, "Get", new { id })',
    'TypedResults.CreatedAtRoute(new { age }, "Get", new { key })',
  ],
])('takes no error body or route values of %s for the response', async (before, after) => {
  expect(await problems(action('', before), action('', after))).toEqual([]);
});

it.each([
  'public object Get() => Ok(new List<object> { new { FIELDS } });',
  'public object Get() { object found = new { FIELDS }; return Ok(found); }',
  'public object Get() => found ? Send() : Fail(); IActionResult Send() => Ok(new { FIELDS }); IActionResult Fail() => NotFound();',
  'public object Get() => Ok(from row in rows where row.Kept select new { FIELDS });',
  'public object Get() => Ok(rows.Select(row => new { FIELDS }).FirstOrDefault());',
  'public object Get() => Ok(All); private static readonly object[] All = { new { FIELDS } };',
  'public object Get() => Ok(Describe()); private object Describe() => new { FIELDS };',
  'public object Get() => CreatedAtAction("Get", value: new { FIELDS }, routeValues: new { id });',
])('finds the anonymous object in %s', async (code) => {
  const returning = (fields: string) => students([`[HttpGet] ${code.replace('FIELDS', fields)}`]);
  expect(await problems(returning('id, age'), returning('id'))).toEqual(['drops the response field `age`.']);
});

it('knows the type of a pattern variable', async () => {
  const reader = action('', 'Find() is View view ? Ok(view) : NotFound()');
  expect(await problems({ ...reader, ...view(ID + AGE) }, view(ID))).toHaveLength(1);
});

it.each([
  ['[Required] public string Note { get; set; } = string.Empty;', 1],
  ['[Required] public string Note { get; set; } = "None";', 0],
  ['[Required(AllowEmptyStrings = true)] public string Note { get; set; } = "";', 0],
  ['[ValidateNever] public string Note { get; set; }', 0],
  ['public View() { Note = "None"; } public string Note { get; set; }', 0],
])('knows whether %s is required, in a body and in a query', async (member, count) => {
  for (const parameter of ['View view', '[FromQuery] View view'])
    expect(await problems({ ...view(ID), ...action(parameter, 'Ok()', 'HttpPost') }, view(ID + member))).toHaveLength(
      count,
    );
});

it.each([
  ['builder.Services.AddHttpClient<Mailer>();', ID],
  ['builder.Services.AddSingleton(provider => new Mailer());', ID],
  ['builder.Services.Scan(all => all.FromEntryAssembly());', 'public void Send() { }'],
])('takes no service of %s for a request body', async (registration, members) => {
  const handler = (parameters: string) => program(registration, `app.MapPost("mail", (${parameters}) => 1);`);
  expect(await problems({ ...view(members, 'Mailer'), ...handler('') }, handler('Mailer mailer'))).toEqual([]);
});
