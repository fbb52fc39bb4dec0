import { pairs, ID } from '../edits.js';

export const MINIMAL_INPUTS = pairs([
  ['a new int', { style: 'minimal', parameters: '{+int page+}' }, 'requires the query parameter `page`'],
  ['a new int?', { style: 'minimal', parameters: '{+int? page+}' }],
  ['a new int with a default', { style: 'minimal', parameters: '{+int page = 1+}' }],
  ['a new string', { style: 'minimal', parameters: '{+string name+}' }, 'requires the query parameter `name`'],
  [
    'a new string without nullable reference types',
    { style: 'minimal', parameters: '{+string name+}', nullable: 'disable' },
  ],
  ['a new string? with [Required]', { style: 'minimal', parameters: '{+[Required] string? name+}' }],
  ['a new array', { style: 'minimal', parameters: '{+int[] pages+}' }],
  [
    'a new enum',
    { style: 'minimal', parameters: '{+Kind kind+}', types: 'public enum Kind { Deep }' },
    'requires the query parameter `kind`',
  ],
  [
    'a new header',
    { style: 'minimal', parameters: '{+[FromHeader(Name = "X-Campus")] string campus+}' },
    'requires the header `X-Campus`',
  ],
  [
    'a service whose interface does not start with I',
    {
      style: 'minimal',
      verb: 'Post',
      parameters: '{+Clock clock+}',
      types:
        'public interface Clock { int Hour { get; set; } } class Sundial : Clock { public int Hour { get; set; } }',
      services: 'builder.Services.Insert(0, new ServiceDescriptor(typeof(Clock), new Sundial()));',
    },
  ],
  [
    'a class that is named like an interface',
    { style: 'minimal', verb: 'Post', parameters: '{+IPhone phone+}', types: `public class IPhone { ${ID} }` },
    'requires the request body',
  ],
  ['int? to int', { style: 'minimal', parameters: 'int[-?-] page' }, 'requires the query parameter `page`'],
  [
    'a cancellation token and a logger',
    { style: 'minimal', parameters: '{+CancellationToken token, ILoggerFactory logs+}' },
  ],
  [
    'a type that binds itself',
    {
      style: 'minimal',
      parameters: '{+Paging paging+}',
      types:
        'public class Paging { public int Page { get; set; } public static ValueTask<Paging?> BindAsync(HttpContext context) => new(new Paging()); }',
    },
  ],
  [
    'parameters gathered with [AsParameters]',
    { style: 'minimal', parameters: '[-int id-]{+[AsParameters] Card card+}', types: `public class Card { ${ID} }` },
  ],
  [
    'a new int in [AsParameters]',
    {
      style: 'minimal',
      parameters: '[AsParameters] Card card',
      types: `public class Card { ${ID} {+public int Age { get; set; }+} }`,
    },
    'requires the query parameter `Age`',
  ],
  [
    'a new int with an initial value in [AsParameters]',
    {
      style: 'minimal',
      parameters: '[AsParameters] Card card',
      types: `public class Card { ${ID} {+public int Age { get; set; } = 3;+} }`,
    },
    'requires the query parameter `Age`',
  ],
  [
    'a new int with a default in [AsParameters]',
    { style: 'minimal', parameters: '[AsParameters] Card card', types: 'public record Card(int Id{+, int Age = 3+});' },
  ],
  [
    'a new int? in [AsParameters]',
    {
      style: 'minimal',
      parameters: '[AsParameters] Card card',
      types: `public class Card { ${ID} {+public int? Age { get; set; }+} }`,
    },
  ],
  [
    '[JsonPropertyName] in [AsParameters]',
    {
      style: 'minimal',
      parameters: '[AsParameters] Card card',
      types: `public class Card { {+[JsonPropertyName("key")]+} ${ID} }`,
    },
  ],
  [
    'a new int in a form',
    {
      style: 'minimal',
      parameters: '[FromForm] Card card',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
      types: `public class Card { ${ID} {+public int Age { get; set; }+} }`,
    },
  ],
  [
    'a new string in a form',
    {
      style: 'minimal',
      parameters: '[FromForm] Card card',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
      types: `public class Card { ${ID} {+public string Name { get; set; }+} }`,
    },
  ],
  [
    'the required modifier in a form',
    {
      style: 'minimal',
      parameters: '[FromForm] Card card',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
      types: `public class Card { ${ID} {+public required int Age { get; set; }+} }`,
    },
    'requires the form parameter `Age`',
  ],
  [
    'a new parameter of a record in a form',
    {
      style: 'minimal',
      parameters: '[FromForm] Card card',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
      types: 'public record Card(int Id{+, int Age+});',
    },
    'requires the form parameter `Age`',
  ],
  [
    'a new parameter with a default in a form',
    {
      style: 'minimal',
      parameters: '[FromForm] Card card',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
      types: 'public record Card(int Id{+, int Age = 3+});',
    },
    'requires the form parameter `Age`',
  ],
  [
    '[DataMember] in a form',
    {
      style: 'minimal',
      parameters: '[FromForm] Card card',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
      types: `public class Card { {+[DataMember(Name = "key")]+} ${ID} }`,
    },
    'drops the form parameter `Id`',
  ],
  [
    'a renamed property in a form',
    {
      style: 'minimal',
      parameters: '[FromForm] Card card',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
      types: 'public class Card { public int [-Id-]{+Key+} { get; set; } }',
    },
    'drops the form parameter `Id`',
  ],
  [
    'a new file',
    {
      style: 'minimal',
      parameters: '[FromForm] int age{+, IFormFile photo+}',
      verb: 'Post',
      chain: '.DisableAntiforgery()',
    },
    'requires the form parameter `photo`',
  ],
]);
