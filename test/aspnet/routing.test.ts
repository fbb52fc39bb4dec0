import { expect, it } from 'vitest';
import { checkChange, errorsOf, rulesOf } from '../support/review.js';
import { bareController, endpointsOf, GET, PLAIN, program, students, versioned, WEB } from './fixtures.js';

const ATTRIBUTES = {
  'School/Attributes.cs': `namespace School;
public class ApiRouteAttribute(string tail) : RouteAttribute("api/" + tail);
public class ByIdAttribute : HttpDeleteAttribute { public ByIdAttribute() : base("{id:int}") { } }
public class CreateAttribute : HttpPostAttribute { }
public class PurgeAttribute : HttpMethodAttribute { public PurgeAttribute(string template) : base(["PURGE"], template) { } }
public class OneAttribute : Attribute, IActionHttpMethodProvider, IRouteTemplateProvider {
    public IEnumerable<string> HttpMethods => new[] { "GET" };
    public string Template => "{id}";
}
public class VersionedAttribute : Attribute, IRouteTemplateProvider {
    public VersionedAttribute(int version, string resource = "[controller]") { Template = $"api/v{version}/{resource}"; }
    public string Template { get; }
}
public class V3Attribute : VersionedAttribute { public V3Attribute(string resource = "[controller]") : base(3, resource) { } }
public class SecretAttribute : RouteAttribute { public SecretAttribute() : base(Environment.MachineName) { } }
public class SecondAttribute : ApiVersionAttribute { public SecondAttribute() : base("2.0") { } }`,
};
const action = (attributes: string) => `[${attributes}] public IActionResult Act() => Ok();`;

it.each([
  ['[ApiRoute("pupils")]', GET, ['GET api/pupils']],
  ['[V3]', GET, ['GET api/v3/Students 3.0']],
  ['[V3(resource: "pupils")]', action('One'), ['GET api/v3/pupils/{id} 3.0']],
  ['[Route("a")]', action('ById'), ['DELETE a/{id:int}']],
  ['[Route("a")]', action('Create'), ['POST a']],
  ['[Route("a")]', action('Purge("all")'), ['PURGE a/all']],
  ['[Route("a")]', action('HttpGet(Name = "All"), Route("all")'), ['GET a', 'ANY a/all']],
  ['[Secret]', GET, []],
])('reads %s on a controller with %s', async (attributes, member, expected) => {
  const files = { ...PLAIN, ...ATTRIBUTES, ...bareController('Students', attributes, [member]) };
  expect(await endpointsOf(files)).toEqual(expected);
});

it('reads a version that an attribute of the team passes to its base class', async () => {
  expect(await endpointsOf({ ...versioned(), ...ATTRIBUTES, ...students([GET], '[Second]') })).toEqual([
    'GET api/students 2.0',
  ]);
});

it.each([
  ['an attribute', '[Secret]', 'ControllerBase'],
  ['a base class from a package', '', 'PackagedController'],
])('compares the actions of a controller whose prefix is hidden by %s', async (_, attributes, base) => {
  const controller = (member: string) => bareController('Students', attributes, [GET, member], base);
  const before = { ...PLAIN, ...ATTRIBUTES, ...controller(action('HttpPut("{id}")')) };
  expect(rulesOf(await checkChange(before, controller(action('HttpPatch("{id}")'))))).toEqual(['route-removed']);
  expect(rulesOf(await checkChange(before, controller(action('HttpPut("{key}")'))))).toEqual([]);
});

it('reads the endpoint classes of Ardalis.ApiEndpoints', async () => {
  const code = `public class Enrol : EndpointBaseAsync.WithRequest<int>.WithActionResult<int> {
    [HttpPost("api/students")] public override Task<ActionResult<int>> HandleAsync(int id, CancellationToken token) => null; }`;
  expect(await endpointsOf({ ...PLAIN, 'School/Enrol.cs': code })).toEqual(['POST api/students']);
});

it('applies the usual kebab-case transformer', async () => {
  const services = 'builder.Services.AddMvc(o => o.Conventions.Add(new RouteTokenTransformerConvention(new Slugs())));';
  const slugs = `class Slugs : IOutboundParameterTransformer {
    public string TransformOutbound(object value) => Regex.Replace(value.ToString(), "([a-z])([A-Z])", "$1-$2").ToLower(); }`;
  const files = { ...WEB, ...program(services), 'School/Slugs.cs': slugs };
  expect(await endpointsOf({ ...files, ...bareController('StudentCards', '[Route("Api/[controller]")]') })).toEqual([
    'GET Api/student-cards',
  ]);
});

const LIST = 'public IActionResult List() => Ok();';
const EDIT = '[HttpPost] public IActionResult EditAsync(int id) => Ok();';

it.each([
  ['app.MapDefaultControllerRoute();', '', ['ANY Students/List', 'POST Students/Edit/{id?}']],
  [
    'app.MapControllerRoute("api", "api/{controller}/{action=List}");',
    '',
    ['ANY api/Students/List', 'POST api/Students/Edit'],
  ],
  ['app.MapControllerRoute("all", "pupils", new { controller = "Students", action = "List" });', '', ['ANY pupils']],
  [
    'app.UseMvc(routes => routes.MapRoute(name: "a", template: "{controller}/{action}"));',
    '',
    ['ANY Students/List', 'POST Students/Edit'],
  ],
  [
    'app.MapControllerRoute("a", "{area:exists}/{controller}/{action}");',
    '[Area("Staff")]',
    ['ANY Staff/Students/List', 'POST Staff/Students/Edit'],
  ],
  [
    'app.MapAreaControllerRoute("a", "Staff", "office/{controller}/{action}");',
    '[Area("Staff")]',
    ['ANY office/Students/List', 'POST office/Students/Edit'],
  ],
  ['app.MapControllerRoute("a", "{area:exists}/{controller}/{action}");', '', []],
  ['app.MapDefaultControllerRoute();', '[Area("Staff")]', []],
  ['', '', []],
])('reads the conventional route %s for a controller with %s', async (pipeline, attributes, expected) => {
  const files = {
    ...WEB,
    ...program('', pipeline),
    ...bareController('Students', attributes, [LIST, EDIT], 'Controller'),
  };
  expect(await endpointsOf(files)).toEqual(expected);
});

it.each([
  ['data', LIST, ['route-removed']],
  ['views', 'public IActionResult List() => View();', []],
])(
  'stops for a removed conventional action of a controller that serves %s only if clients call it',
  async (_, kept, errors) => {
    const controller = (...members: string[]) => bareController('Students', '', members, 'Controller');
    const before = { ...WEB, ...program('', 'app.MapDefaultControllerRoute();'), ...controller(kept, EDIT) };
    const report = await checkChange(before, controller(kept));
    expect([rulesOf(report), errorsOf(report)]).toEqual([['route-removed'], errors]);
  },
);
