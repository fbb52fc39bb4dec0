import { pairs, mvcJson, returning, taking } from '../edits.js';

export const ENUMS = pairs([
  [
    'a value added at the end',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide{+, Long+} }',
    ),
  ],
  [
    'a value added at the start',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { {+Long, +}Deep, Wide }',
    ),
    'renumbers the values `Deep` and `Wide`',
  ],
  [
    'a value added at the start, under names',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { {+Long, +}Deep, Wide }',
      { services: mvcJson('o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter());') },
    ),
  ],
  [
    'numbers spelled out',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { [-Deep, Wide-]{+Wide = 1, Deep = 0+} }',
    ),
  ],
  [
    'a renamed value',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.[-Wide-]{+Broad+}; } public enum Kind { Deep, [-Wide-]{+Broad+} }',
    ),
  ],
  [
    'a renamed value, under names',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.[-Wide-]{+Broad+}; } public enum Kind { Deep, [-Wide-]{+Broad+} }',
      { services: mvcJson('o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter());') },
    ),
    'renames the value `Wide`',
  ],
  [
    'a renamed value that keeps its JSON name',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.[-Wide-]{+Broad+}; } public enum Kind { Deep, [-Wide-]{+[JsonStringEnumMemberName("Wide")] Broad+} }',
      { services: mvcJson('o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter());') },
    ),
  ],
  [
    '[EnumMember]',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, {+[EnumMember(Value = "broad")] +}Wide }',
      { services: mvcJson('o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter());') },
    ),
  ],
  [
    'a value that a response no longer has',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide[-, Long-] }',
    ),
  ],
  [
    'names switched on',
    returning('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
      services:
        '{+builder.Services.AddControllers().AddJsonOptions(o => { o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter()); });+}',
    }),
    "changes the response field `kind` from an enum's number to an enum's name",
  ],
  [
    'names switched on for another enum',
    returning('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
      services: mvcJson('{+o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter<DayOfWeek>());+}'),
    }),
  ],
  [
    'names in camel case',
    returning('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
      services: mvcJson(
        'o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter({+JsonNamingPolicy.CamelCase+}));',
      ),
    }),
    'renames the values `Deep` and `Wide`',
  ],
  [
    'a converter on the enum',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } {+[JsonConverter(typeof(JsonStringEnumConverter))]+} public enum Kind { Deep, Wide }',
    ),
    "changes the response field `kind` from an enum's number to an enum's name",
  ],
  [
    'a converter on the property',
    returning(
      'public class Card { {+[JsonConverter(typeof(JsonStringEnumConverter))]+} public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }',
    ),
    "changes the response field `kind` from an enum's number to an enum's name",
  ],
  [
    'a converter moved to the options',
    returning(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } [-[JsonConverter(typeof(JsonStringEnumConverter))]-] public enum Kind { Deep, Wide }',
      {
        services:
          '{+builder.Services.AddControllers().AddJsonOptions(o => { o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter()); });+}',
      },
    ),
  ],
  [
    'int to an enum',
    returning('public class Card { public [-int-]{+Kind+} Kind { get; set; } } public enum Kind { Deep }'),
  ],
  [
    'string to an enum',
    returning(
      'public class Card { public [-string Kind { get; set; } = "Deep";-]{+Kind Kind { get; set; }+} } public enum Kind { Deep }',
    ),
    "changes the response field `kind` from a string to an enum's number",
  ],
  [
    'string to an enum, under names',
    returning(
      'public class Card { public [-string Kind { get; set; } = "Deep";-]{+Kind Kind { get; set; }+} } public enum Kind { Deep }',
      { services: mvcJson('o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter());') },
    ),
  ],
  [
    'a value removed from a body',
    taking(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide[-, Long-] }',
    ),
    'drops the value `Long`',
  ],
  [
    'a value removed from a body, under names',
    taking(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide[-, Long-] }',
      { services: mvcJson('o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter());') },
    ),
    'drops the value `Long`',
  ],
  [
    'a value renamed in a body',
    taking(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide, [-Long-]{+Tall+} }',
    ),
  ],
  [
    'a value renamed in a body, under names',
    taking(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide, [-Long-]{+Tall+} }',
      { services: mvcJson('o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter());') },
    ),
    'renames the value `Long`',
  ],
  [
    'values reordered in a body',
    taking(
      'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { [-Deep, Wide-]{+Wide, Deep+} }',
    ),
    'renumbers the values `Deep` and `Wide`',
  ],
  [
    'names switched on for a body',
    taking('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
      services:
        '{+builder.Services.AddControllers().AddJsonOptions(o => { o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter()); });+}',
    }),
  ],
  [
    'names switched on and numbers refused',
    taking('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
      services: mvcJson(
        '{+o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter(allowIntegerValues: false));+}',
      ),
    }),
    "changes the request body field `kind` from an enum's number to an enum's name",
  ],
  [
    'names switched off for a body',
    taking('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
      services:
        '[-builder.Services.AddControllers().AddJsonOptions(o => { o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter()); });-]',
    }),
    "changes the request body field `kind` from an enum's name to an enum's number",
  ],
  [
    'names in camel case for a body',
    taking('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { DeepEnd, Wide }', {
      services: mvcJson(
        'o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter({+JsonNamingPolicy.CamelCase+}));',
      ),
    }),
  ],
  [
    'a value removed from a query',
    { parameters: 'Kind kind', types: 'public enum Kind { Deep[-, Wide-] }' },
    'drops the value `Wide`',
  ],
  [
    'a value renamed in a query',
    { parameters: 'Kind kind', types: 'public enum Kind { Deep, [-Wide-]{+Broad+} }' },
    'renames the value `Wide`',
  ],
  ['a value added to a query', { parameters: 'Kind kind', types: 'public enum Kind { Deep, Wide{+, Long+} }' }],
  [
    'values reordered in a query',
    { parameters: 'Kind kind', types: 'public enum Kind { [-Deep, Wide-]{+Wide, Deep+} }' },
    'renumbers the values `Deep` and `Wide`',
  ],
  [
    'a value removed from a route',
    { parameters: 'Kind kind', route: '/{kind}', types: 'public enum Kind { Deep[-, Wide-] }' },
    'drops the value `Wide`',
  ],
  [
    "a value removed from a minimal API's query",
    { style: 'minimal', parameters: 'Kind kind', types: 'public enum Kind { Deep[-, Wide-] }' },
    'drops the value `Wide`',
  ],
  [
    "a value's letter case in a query",
    { parameters: 'Kind kind', types: 'public enum Kind { Deep, [-WIDE-]{+Wide+} }' },
  ],
  [
    "a value's letter case in a minimal API's query",
    { style: 'minimal', parameters: 'Kind kind', types: 'public enum Kind { Deep, [-WIDE-]{+Wide+} }' },
    'renames the value `WIDE`',
  ],
]);
