import { pairs, ID, querying } from '../edits.js';

export const MVC_INPUTS = pairs([
  ['a renamed parameter', { parameters: 'int [-page-]{+index+}' }, 'drops the query parameter `page`'],
  ['a renamed parameter that keeps its name', { parameters: '[-int page-]{+[FromQuery(Name = "page")] int index+}' }],
  ['int to string', { parameters: '[-int-]{+string?+} page' }],
  [
    'string to int',
    { parameters: '[-string?-]{+int+} page' },
    'changes the query parameter `page` from a string to an integer',
  ],
  ['int to Guid', { parameters: '[-int-]{+Guid+} key' }, 'changes the query parameter `key` from an integer to a GUID'],
  [
    'bool to int',
    { parameters: '[-bool-]{+int+} open' },
    'changes the query parameter `open` from a boolean to an integer',
  ],
  ['int? to int', { parameters: 'int[-?-] page' }],
  [
    'DateTime to DateOnly',
    { parameters: '[-DateTime-]{+DateOnly+} day' },
    'changes the query parameter `day` from a date and time to a date',
  ],
  ['a value to a list', { parameters: '[FromQuery] int{+[]+} page' }],
  [
    'a list to a value',
    { parameters: '[FromQuery] int[-[]-] page' },
    'changes the query parameter `page` from a list to an integer',
  ],
  ['a new string', { parameters: '{+string name+}' }, 'requires the query parameter `name`'],
  ['a new string with a default', { parameters: '{+string name = "a"+}' }],
  ['a new list', { parameters: '{+[FromQuery] List<string> tags+}' }],
  ['a new list with [Required]', { parameters: '{+[FromQuery, Required] List<string> tags+}' }],
  ['a new int with [Required]', { parameters: '{+[Required] int page+}' }, 'requires the query parameter `page`'],
  [
    'a new int with [Required] and a default',
    { parameters: '{+[Required] int page = 1+}' },
    'requires the query parameter `page`',
  ],
  ['a new int with [Range]', { parameters: '{+[Range(1, 9)] int page+}' }],
  ['a new string without [ApiController]', { style: 'mvc', parameters: '{+[Required] string name+}' }],
  ['a new header', { parameters: '{+[FromHeader] string campus+}' }, 'requires the header `campus`'],
  ['a new nullable header', { parameters: '{+[FromHeader] string? campus+}' }],
  [
    'a query parameter that becomes a header',
    { parameters: '{+[FromHeader] +}int page' },
    'drops the query parameter `page`',
  ],
  [
    "a route parameter's type",
    { parameters: '[-int-]{+Guid+} id', route: '/{id}' },
    'changes the route parameter `id` from an integer to a GUID',
  ],
  [
    'a route parameter from string to Guid',
    { parameters: '[-string-]{+Guid+} id', route: '/{id}' },
    'warning: narrows the route parameter `id` from a string to a GUID',
  ],
  ['a renamed route parameter', { parameters: 'int [-id-]{+key+}', route: '/{[-id-]{+key+}}' }],
  [
    'a wrapper that parses itself',
    {
      parameters: '[-int-]{+Key+} key',
      types:
        'public record struct Key(int Value) { public static bool TryParse(string? text, out Key key) { key = new(int.Parse(text!)); return true; } }',
    },
  ],
  ['[JsonIgnore] in a query', querying(`{+[JsonIgnore]+} ${ID}`)],
  ['[JsonPropertyName] in a query', querying(`{+[JsonPropertyName("key")]+} ${ID}`)],
  [
    'a rename behind [JsonPropertyName] in a query',
    querying('[JsonPropertyName("id")] public int [-Id-]{+Key+} { get; set; }'),
    'drops the query parameter `Id`',
  ],
  ['a rename behind [FromQuery]', querying('[FromQuery(Name = "id")] public int [-Id-]{+Key+} { get; set; }')],
  ['a rename behind [BindProperty]', querying('[BindProperty(Name = "id")] public int [-Id-]{+Key+} { get; set; }')],
  ['[BindNever] in a query', querying(`{+[BindNever]+} ${ID}`), 'drops the query parameter `Id`'],
  ['a field in a query', querying('public int Id[- { get; set; }-]{+;+}'), 'drops the query parameter `Id`'],
  [
    'a private setter in a query',
    querying('public int Id { get; {+private +}set; }'),
    'drops the query parameter `Id`',
  ],
  ['[Required] on an int in a query', querying(`${ID} {+[Required] public int Age { get; set; }+}`)],
  [
    '[BindRequired] on an int in a query',
    querying(`${ID} {+[BindRequired] public int Age { get; set; }+}`),
    'requires the query parameter `Age`',
  ],
  ['the required modifier in a query', querying(`${ID} {+public required int Age { get; set; }+}`)],
  [
    'a new string in a query',
    querying(`${ID} {+public string Name { get; set; }+}`),
    'requires the query parameter `Name`',
  ],
  [
    'a new list in a query',
    querying(`${ID} {+public List<int> Marks { get; set; }+}`),
    'requires the query parameter `Marks`',
  ],
  [
    'a new parameter of a record in a query',
    querying('public record Card(int Id{+, string Name+});'),
    'requires the query parameter `Name`',
  ],
  [
    'a nested property in a query',
    querying(
      'public class Card { public Home? Home { get; set; } } public class Home { public int [-Floor-]{+Level+} { get; set; } }',
    ),
    'drops the query parameter `Home.Floor`',
  ],
  [
    'a new nested object in a query',
    querying(
      `public class Card { ${ID} {+public Home Home { get; set; }+} } public class Home { public int Floor { get; set; } }`,
    ),
    'requires the query parameter `Home`',
  ],
  [
    'parameters gathered into a class',
    { parameters: '[-int id-]{+[FromQuery] Card card+}', types: `public class Card { ${ID} }` },
  ],
  [
    'a prefix for a class',
    { parameters: '[FromQuery{+(Name = "card")+}] Card card', types: `public class Card { ${ID} }` },
    'drops the query parameter `Id`',
  ],
  [
    'a class whose properties name their sources',
    { parameters: '[-int id-]{+Card card+}', types: `public class Card { [FromQuery] ${ID} }` },
  ],
  [
    'a renamed form field',
    { parameters: '[FromForm] int [-age-]{+years+}', verb: 'Post' },
    'drops the form parameter `age`',
  ],
  [
    'a form field that becomes a query parameter',
    { parameters: '[-[FromForm] -]int age', verb: 'Post' },
    'drops the form parameter `age`',
  ],
  ['[FromForm] dropped without [ApiController]', { style: 'mvc', parameters: '[-[FromForm] -]int age', verb: 'Post' }],
  [
    'a new file',
    { parameters: '[FromForm] int age{+, IFormFile photo+}', verb: 'Post' },
    'requires the form parameter `photo`',
  ],
  ['a new nullable file', { parameters: '[FromForm] int age{+, IFormFile? photo+}', verb: 'Post' }],
  ['a new list of files', { parameters: '[FromForm] int age{+, List<IFormFile> photos+}', verb: 'Post' }],
  [
    '[JsonPropertyName] in a form',
    {
      parameters: '[FromForm] Card card',
      verb: 'Post',
      types: `public class Card { {+[JsonPropertyName("key")]+} ${ID} }`,
    },
  ],
]);
