import { pairs, httpJson, ID, mvcJson, taking } from '../edits.js';

export const BODIES = pairs([
  ['a removed property', taking(`${ID} [-public int Age { get; set; }-]`), 'drops the request body field `age`'],
  ['a name in another letter case', taking(`{+[JsonPropertyName("ID")]+} ${ID}`)],
  ['a private setter', taking('public int Id { get; {+private +}set; }'), 'drops the request body field `id`'],
  ['a private setter with [JsonInclude]', taking('[JsonInclude] public int Id { get; {+private +}set; }')],
  ['an init accessor', taking('public int Id { get; [-set-]{+init+}; }')],
  ['a property set by the constructor', taking(`[-${ID}-]{+public Card(int id) { Id = id; } public int Id { get; }+}`)],
  [
    'a constructor that is not called',
    taking(`[-${ID}-]{+public Card() { } public Card(int id) { Id = id; } public int Id { get; }+}`),
    'drops the request body field `id`',
  ],
  [
    '[JsonConstructor]',
    taking(`[-${ID}-]{+public Card() { } [JsonConstructor] public Card(int id) { Id = id; } public int Id { get; }+}`),
  ],
  ['a removed computed property', taking(`${ID} [-public int Zero => 0;-]`)],
  [
    'a list without a setter',
    taking('public List<int> Marks { get; [-set; -]} = [];'),
    'drops the request body field `marks`',
  ],
  [
    'a list that is populated',
    taking(
      '[JsonObjectCreationHandling(JsonObjectCreationHandling.Populate)] public List<int> Marks { get; [-set; -]} = [];',
    ),
  ],
  [
    'a property that becomes a field',
    taking('public int Id[- { get; set; }-]{+;+}'),
    'drops the request body field `id`',
  ],
  ['[BindNever]', taking(`{+[BindNever]+} ${ID}`)],
  [
    '[FromQuery] on a property of a [FromBody]',
    {
      types: `public class Card { {+[FromQuery(Name = "key")]+} ${ID} }`,
      verb: 'Post',
      parameters: '[FromBody] Card card',
    },
  ],
  [
    'int to string',
    taking('public [-int-]{+string?+} Id { get; set; }'),
    'changes the request body field `id` from an integer to a string',
  ],
  [
    'string to int',
    taking('public [-string?-]{+int+} Id { get; set; }'),
    'changes the request body field `id` from a string to an integer',
  ],
  ['int to long', taking('public [-int-]{+long+} Id { get; set; }')],
  [
    'long to int',
    taking('public [-long-]{+int+} Id { get; set; }'),
    'warning: narrows the request body field `id` from 64 bits to 32 bits',
  ],
  ['int to decimal', taking('public [-int-]{+decimal+} Id { get; set; }')],
  [
    'decimal to int',
    taking('public [-decimal-]{+int+} Id { get; set; }'),
    'changes the request body field `id` from a number to an integer',
  ],
  ['Guid to string', taking('public [-Guid-]{+string?+} Id { get; set; }')],
  [
    'string to Guid',
    taking('public [-string-]{+Guid+}? Id { get; set; }'),
    'warning: narrows the request body field `id` from a string to a GUID',
  ],
  [
    'DateTime to DateOnly',
    taking('public [-DateTime-]{+DateOnly+} Born { get; set; }'),
    'changes the request body field `born` from a date and time to a date',
  ],
  ['DateOnly to DateTime', taking('public [-DateOnly-]{+DateTime+} Born { get; set; }')],
  ['int? to int', taking('public int[-?-] Id { get; set; }'), 'refuses `null` in the request body field `id`'],
  ['int to int?', taking('public int{+?+} Id { get; set; }')],
  [
    'a value to a list',
    taking('public [-int-]{+int[]?+} Id { get; set; }'),
    'changes the request body field `id` from an integer to a list',
  ],
  ['a nullable string', taking(`${ID} {+public string? Name { get; set; }+}`)],
  ['a string', taking(`${ID} {+public string Name { get; set; }+}`), 'requires the request body field `name`'],
  [
    'a string with null!',
    taking(`${ID} {+public string Name { get; set; } = null!;+}`),
    'requires the request body field `name`',
  ],
  ['a string with an initial value', taking(`${ID} {+public string Name { get; set; } = "";+}`)],
  [
    'a string without nullable reference types',
    taking(`${ID} {+public string Name { get; set; }+}`, { nullable: 'disable' }),
  ],
  [
    'a string under #nullable disable',
    taking(`${ID} {+\n#nullable disable\npublic string Name { get; set; }\n#nullable restore\n+}`),
  ],
  [
    'a string under #nullable enable',
    taking(`${ID} {+\n#nullable enable\npublic string Name { get; set; }\n+}`, { nullable: 'disable' }),
    'requires the request body field `name`',
  ],
  ['a list', taking(`${ID} {+public List<string> Tags { get; set; }+}`), 'requires the request body field `tags`'],
  ['an array', taking(`${ID} {+public int[] Marks { get; set; }+}`), 'requires the request body field `marks`'],
  [
    'a dictionary',
    taking(`${ID} {+public Dictionary<string, int> Marks { get; set; }+}`),
    'requires the request body field `marks`',
  ],
  ['a list with an initial value', taking(`${ID} {+public List<string> Tags { get; set; } = [];+}`)],
  ['an int', taking(`${ID} {+public int Age { get; set; }+}`)],
  ['[Required] on an int', taking(`${ID} {+[Required] public int Age { get; set; }+}`)],
  ['[Required] on a Guid', taking(`${ID} {+[Required] public Guid Key { get; set; }+}`)],
  [
    '[Required] on an int?',
    taking(`${ID} {+[Required] public int? Age { get; set; }+}`),
    'requires the request body field `age`',
  ],
  [
    '[Required] on an empty string',
    taking(`${ID} {+[Required] public string Name { get; set; } = "";+}`),
    'requires the request body field `name`',
  ],
  [
    '[MinLength] on an empty string',
    taking(`${ID} {+[MinLength(2)] public string Name { get; set; } = "";+}`),
    'requires the request body field `name`',
  ],
  [
    '[Range] that leaves out zero',
    taking(`${ID} {+[Range(1, 9)] public int Age { get; set; }+}`),
    'requires the request body field `age`',
  ],
  ['[Range] from zero', taking(`${ID} {+[Range(0, 9)] public int Age { get; set; }+}`)],
  ['[BindRequired]', taking(`${ID} {+[BindRequired] public int Age { get; set; }+}`)],
  [
    '[JsonRequired]',
    taking(`${ID} {+[JsonRequired] public int Age { get; set; }+}`),
    'requires the request body field `age`',
  ],
  ["Newtonsoft's [JsonRequired]", taking(`${ID} {+[Newtonsoft.Json.JsonRequired] public int Age { get; set; }+}`)],
  [
    'the required modifier',
    taking(`${ID} {+public required int? Age { get; set; }+}`),
    'requires the request body field `age`',
  ],
  ['[ValidateNever]', taking(`${ID} {+[ValidateNever] public string Name { get; set; }+}`)],
  [
    'an ignored string',
    taking(`${ID} {+[JsonIgnore] public string Name { get; set; }+}`),
    'requires the request body field `name`',
  ],
  [
    'a string without [ApiController]',
    {
      style: 'mvc',
      types: `public class Card { ${ID} {+[Required] public string Name { get; set; }+} }`,
      verb: 'Post',
      parameters: '[FromBody] Card card',
    },
  ],
  [
    'a string with the implicit [Required] suppressed',
    taking(`${ID} {+public string Name { get; set; }+}`, {
      services:
        'builder.Services.AddControllers(o => o.SuppressImplicitRequiredAttributeForNonNullableReferenceTypes = true);',
    }),
  ],
  [
    '[Required] with the automatic 400 suppressed',
    taking(`${ID} {+[Required] public string? Name { get; set; }+}`, {
      services: 'builder.Services.Configure<ApiBehaviorOptions>(o => o.SuppressModelStateInvalidFilter = true);',
    }),
  ],
  [
    '[Required] in a minimal API',
    taking(`${ID} {+[Required] public string? Name { get; set; }+}`, { style: 'minimal' }),
  ],
  ['a string in a minimal API', taking(`${ID} {+public string Name { get; set; }+}`, { style: 'minimal' })],
  [
    'the required modifier in a minimal API',
    taking(`${ID} {+public required string Name { get; set; }+}`, { style: 'minimal' }),
    'requires the request body field `name`',
  ],
  [
    'string? to string',
    taking(`${ID} public string[-?-] Name { get; set; }`),
    'requires the request body field `name`',
  ],
  [
    'string? to a string with an initial value',
    taking('public string[-? Name { get; set; }-]{+ Name { get; set; } = "";+}'),
    'refuses `null` in the request body field `name`',
  ],
  ['the required modifier on what was required', taking('public {+required +}string Name { get; set; }')],
  [
    'a string parameter of a record',
    taking('public record Card(int Id{+, string Name+});'),
    'requires the request body field `name`',
  ],
  ['a string parameter with a default', taking('public record Card(int Id{+, string Name = ""+});')],
  ['an int parameter of a record', taking('public record Card(int Id{+, int Age+});')],
  [
    'a parameter under RespectRequiredConstructorParameters',
    taking('public record Card(int Id{+, int Age+});', {
      services: mvcJson('o.JsonSerializerOptions.RespectRequiredConstructorParameters = true;'),
    }),
    'requires the request body field `age`',
  ],
  [
    'string? to string under RespectNullableAnnotations',
    taking('public string[-?-] Name { get; set; }', {
      style: 'minimal',
      services: httpJson('o.SerializerOptions.RespectNullableAnnotations = true;'),
    }),
    'refuses `null` in the request body field `name`',
  ],
  [
    'an optional object with a required property',
    taking(
      `public class Card { ${ID} {+public Home? Home { get; set; }+} } public class Home { public string City { get; set; } }`,
    ),
  ],
  [
    "a required property of a list's items",
    taking(
      `public class Card { public List<Home>? Homes { get; set; } } public class Home { ${ID} {+public string City { get; set; }+} }`,
    ),
    'requires the request body field `city`',
  ],
  [
    'nullable reference types switched on',
    taking(`${ID} public string Name { get; set; }`, { nullable: '[-disable-]{+enable+}' }),
    'requires the request body field `name`',
  ],
  [
    'a body',
    { parameters: '{+Card card+}', verb: 'Post', types: `public class Card { ${ID} }` },
    'requires the request body',
  ],
  ['a nullable body', { parameters: '{+Card? card+}', verb: 'Post', types: `public class Card { ${ID} }` }],
  [
    'a body in a minimal API',
    { style: 'minimal', parameters: '{+Card card+}', verb: 'Post', types: `public class Card { ${ID} }` },
    'requires the request body',
  ],
  [
    'a nullable body in a minimal API',
    { style: 'minimal', parameters: '{+Card? card+}', verb: 'Post', types: `public class Card { ${ID} }` },
  ],
  [
    'a body in a minimal API without nullable reference types',
    {
      style: 'minimal',
      parameters: '{+Card card+}',
      verb: 'Post',
      types: `public class Card { ${ID} }`,
      nullable: 'disable',
    },
  ],
  [
    '[FromBody] spelled out',
    { parameters: '{+[FromBody] +}Card card', verb: 'Post', types: `public class Card { ${ID} }` },
  ],
  [
    'a body that becomes a form',
    { parameters: '{+[FromForm] +}Card card', verb: 'Post', types: `public class Card { ${ID} }` },
    'drops the request body',
  ],
  [
    'an object that becomes a list',
    { parameters: '[-Card-]{+List<Card>+} card', verb: 'Post', types: `public class Card { ${ID} }` },
    'changes the request body from an object to a list',
  ],
]);
