import { pairs, ID, NAME, newtonsoft, PET, returning, taking } from '../edits.js';

export const NEWTONSOFT = pairs(
  [
    [
      '[JsonProperty] with another name',
      returning(`{+[JsonProperty("title")]+} ${NAME}`),
      'renames the response field `name` to `title`',
    ],
    ['[JsonProperty] with the same name', returning(`{+[JsonProperty(PropertyName = "name")]+} ${NAME}`)],
    [
      '[JsonProperty] in Pascal case',
      returning(`{+[JsonProperty("Name")]+} ${NAME}`),
      'renames the response field `name` to `Name`',
    ],
    [
      '[JsonProperty] in Pascal case under the camel-case resolver',
      returning(`{+[JsonProperty("Name")]+} ${NAME}`, {
        services: newtonsoft('o.SerializerSettings.ContractResolver = new CamelCasePropertyNamesContractResolver();'),
      }),
    ],
    ['[JsonIgnore]', returning(`${ID} {+[JsonIgnore]+} ${NAME}`), 'drops the response field `name`'],
    ["System.Text.Json's [JsonIgnore]", returning(`{+[System.Text.Json.Serialization.JsonIgnore]+} ${NAME}`)],
    ['[JsonPropertyName]', returning(`{+[System.Text.Json.Serialization.JsonPropertyName("title")]+} ${NAME}`)],
    ['[IgnoreDataMember]', returning(`${ID} {+[IgnoreDataMember]+} ${NAME}`), 'drops the response field `name`'],
    ['a property that becomes a field', returning('public int Age[- { get; set; }-]{+;+}')],
    ['a removed field', returning(`${ID} [-public int Age;-]`), 'drops the response field `age`'],
    ['a private property with [JsonProperty]', returning('[-public-]{+[JsonProperty] private+} int Age { get; set; }')],
    [
      '[DataContract] that leaves a property out',
      returning(`{+[DataContract]+} public class Card { [DataMember] ${ID} ${NAME} }`),
      'drops the response field `name`',
    ],
    [
      '[DataMember] with a name',
      returning(`[DataContract] public class Card { [DataMember{+(Name = "title")+}] ${NAME} }`),
      'renames the response field `name` to `title`',
    ],
    ['[DataMember] with a name and no [DataContract]', returning(`[DataMember{+(Name = "title")+}] ${NAME}`)],
    [
      'opt-in members',
      returning(`{+[JsonObject(MemberSerialization.OptIn)]+} public class Card { [JsonProperty] ${ID} ${NAME} }`),
      'drops the response field `name`',
    ],
    [
      "a type's own naming strategy",
      returning(`{+[JsonObject(NamingStrategyType = typeof(SnakeCaseNamingStrategy))]+} public class Card { ${PET} }`),
      'renames the response field `petName` to `pet_name`',
    ],
    [
      'the name that the snake-case strategy already gives',
      returning(`{+[JsonProperty("pet_name")]+} ${PET}`, {
        services: newtonsoft(
          'o.SerializerSettings.ContractResolver = new DefaultContractResolver { NamingStrategy = new SnakeCaseNamingStrategy() };',
        ),
      }),
    ],
    [
      'the default resolver',
      returning(NAME, {
        services: newtonsoft('{+o.SerializerSettings.ContractResolver = new DefaultContractResolver();+}'),
      }),
      'renames the response field `name` to `Name`',
    ],
    ["[JsonProperty] on a record's parameter", returning('public record Card({+[JsonProperty("key")] +}int Id = 0);')],
    [
      "[JsonProperty] on a record's property",
      returning('public record Card({+[property: JsonProperty("key")] +}int Id = 0);'),
      'renames the response field `id` to `key`',
    ],
    ['int to string in a request', taking('public [-int-]{+string?+} Id { get; set; }')],
    [
      'string to int in a request',
      taking('public [-string?-]{+int+} Id { get; set; }'),
      'changes the request body field `id` from a string to an integer',
    ],
    ['the required modifier', taking(`${ID} public {+required +}int Age { get; set; }`)],
    [
      'Required.Always',
      taking(`${ID} {+[JsonProperty(Required = Required.Always)]+} public int Age { get; set; }`),
      'requires the request body field `age`',
    ],
    [
      '[JsonRequired]',
      taking(`${ID} {+[JsonRequired]+} public int Age { get; set; }`),
      'requires the request body field `age`',
    ],
    [
      'a private setter in a request',
      taking('public int Age { get; {+private +}set; }'),
      'drops the request body field `age`',
    ],
    ['a private setter with [JsonProperty]', taking('[JsonProperty] public int Age { get; {+private +}set; }')],
    ['a list without a setter', taking('public List<int> Marks { get; [-set; -]} = [];')],
    [
      'enum names switched on',
      returning('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
        services: newtonsoft('{+o.SerializerSettings.Converters.Add(new StringEnumConverter());+}'),
      }),
      "changes the response field `kind` from an enum's number to an enum's name",
    ],
    [
      'enum names switched off for a request',
      taking('public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }', {
        services: newtonsoft('[-o.SerializerSettings.Converters.Add(new StringEnumConverter());-]'),
      }),
    ],
    [
      '[EnumMember]',
      returning(
        'public class Card { public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, {+[EnumMember(Value = "broad")] +}Wide }',
        { services: newtonsoft('o.SerializerSettings.Converters.Add(new StringEnumConverter());') },
      ),
      'renames the value `Wide`',
    ],
    [
      "System.Text.Json's enum converter",
      returning(
        'public class Card { {+[System.Text.Json.Serialization.JsonConverter(typeof(System.Text.Json.Serialization.JsonStringEnumConverter))]+} public Kind Kind { get; set; } = Kind.Wide; } public enum Kind { Deep, Wide }',
      ),
    ],
  ],
  { services: newtonsoft(), usings: 'using Newtonsoft.Json;' },
);
