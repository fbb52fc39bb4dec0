import { pairs, ID, mvcJson, NAME, PET, returning, taking } from '../edits.js';

export const SERIALIZER_OPTIONS = pairs([
  [
    'the name that snake case already gives',
    returning(`{+[JsonPropertyName("pet_name")]+} ${PET}`, {
      services: mvcJson('o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;'),
    }),
  ],
  [
    'a camel-case name under snake case',
    returning(`{+[JsonPropertyName("petName")]+} ${PET}`, {
      services: mvcJson('o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;'),
    }),
    'renames the response field `pet_name` to `petName`',
  ],
  [
    'a snake-case name under camel case',
    returning(`{+[JsonPropertyName("pet_name")]+} ${PET}`),
    'renames the response field `petName` to `pet_name`',
  ],
  [
    'digits and capitals under snake case',
    returning('{+[JsonPropertyName("sha256_url_hash")]+} public int SHA256URLHash { get; set; }', {
      services: mvcJson('o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;'),
    }),
  ],
  [
    'the name that kebab case already gives',
    returning(`{+[JsonPropertyName("PET-NAME")]+} ${PET}`, {
      services: mvcJson('o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.KebabCaseUpper;'),
    }),
  ],
  [
    'snake case switched on',
    returning(PET, {
      services:
        '{+builder.Services.AddControllers().AddJsonOptions(o => { o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower; });+}',
    }),
    'renames the response field `petName` to `pet_name`',
  ],
  [
    'snake case switched on for single words',
    returning(NAME, {
      services:
        '{+builder.Services.AddControllers().AddJsonOptions(o => { o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower; });+}',
    }),
  ],
  [
    'the naming policy switched off',
    returning(NAME, { services: mvcJson('{+o.JsonSerializerOptions.PropertyNamingPolicy = null;+}') }),
    'renames the response field `name` to `Name`',
  ],
  [
    'the naming policy switched off for a request',
    taking('public string? Name { get; set; }', {
      services: mvcJson('{+o.JsonSerializerOptions.PropertyNamingPolicy = null;+}'),
    }),
  ],
  [
    'letter case that starts to count',
    taking('public string? Name { get; set; }', {
      services: mvcJson(
        '{+o.JsonSerializerOptions.PropertyNamingPolicy = null; o.JsonSerializerOptions.PropertyNameCaseInsensitive = false;+}',
      ),
    }),
    'renames the request body field `name` to `Name`',
  ],
  [
    'camel case spelled out',
    returning(PET, {
      services: mvcJson('{+o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;+}'),
    }),
  ],
  ['indentation', returning(PET, { services: mvcJson('{+o.JsonSerializerOptions.WriteIndented = true;+}') })],
  [
    'options set through Configure',
    returning(PET, {
      services:
        '{+builder.Services.Configure<Microsoft.AspNetCore.Mvc.JsonOptions>(o => o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower);+}',
    }),
    'renames the response field `petName` to `pet_name`',
  ],
  [
    "MVC's options for a minimal API",
    returning(PET, {
      style: 'minimal',
      services:
        '{+builder.Services.AddControllers().AddJsonOptions(o => { o.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower; });+}',
    }),
  ],
  [
    "the minimal APIs' options for a controller",
    returning(PET, {
      services:
        '{+builder.Services.ConfigureHttpJsonOptions(o => { o.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower; });+}',
    }),
  ],
  [
    "the minimal APIs' options for a minimal API",
    returning(PET, {
      style: 'minimal',
      services:
        '{+builder.Services.ConfigureHttpJsonOptions(o => { o.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower; });+}',
    }),
    'renames the response field `petName` to `pet_name`',
  ],
  [
    "the minimal APIs' options for a controller's IResult",
    {
      types: `public class Card { ${PET} }`,
      result: 'TypedResults.Ok(new Card())',
      services:
        '{+builder.Services.ConfigureHttpJsonOptions(o => { o.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower; });+}',
      returns: 'IResult',
    },
    'renames the response field `petName` to `pet_name`',
  ],
  [
    'all numbers written in quotes',
    returning(ID, {
      services: mvcJson(
        '{+o.JsonSerializerOptions.NumberHandling = JsonNumberHandling.AllowReadingFromString | JsonNumberHandling.WriteAsString;+}',
      ),
    }),
    'changes the response field `id` from an integer to a string',
  ],
  [
    'numbers in quotes refused',
    taking(ID, { services: mvcJson('{+o.JsonSerializerOptions.NumberHandling = JsonNumberHandling.Strict;+}') }),
    'warning: narrows the request body field `id` from an integer with or without quotes to one without',
  ],
  [
    'IncludeFields switched off',
    returning(`${ID} public int Age;`, { services: mvcJson('[-o.JsonSerializerOptions.IncludeFields = true;-]') }),
    'drops the response field `age`',
  ],
  [
    'Newtonsoft switched on',
    returning(PET, { services: '{+builder.Services.AddControllers().AddNewtonsoftJson();+}' }),
  ],
  [
    'Newtonsoft switched on over [JsonPropertyName]',
    returning(`[JsonPropertyName("pet")] ${PET}`, {
      services: '{+builder.Services.AddControllers().AddNewtonsoftJson();+}',
    }),
    'renames the response field `pet` to `petName`',
  ],
]);
