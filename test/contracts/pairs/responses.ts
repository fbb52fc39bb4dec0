import { pairs, ID, mvcJson, NAME, returning } from '../edits.js';

export const RESPONSES = pairs([
  ['a removed property', returning(`${ID} [-${NAME}-]`), 'drops the response field `name`'],
  ['an added property', returning(`${ID} {+${NAME}+}`)],
  ['a renamed property', returning('public int [-Age-]{+Years+} { get; set; }'), 'drops the response field `age`'],
  [
    'a renamed property that keeps its JSON name',
    returning('[-public int Age-]{+[JsonPropertyName("age")] public int Years+} { get; set; }'),
  ],
  [
    'a JSON name in another letter case',
    returning('{+[JsonPropertyName("Age")]+} public int Age { get; set; }'),
    'renames the response field `age` to `Age`',
  ],
  [
    'a JSON name from a constant',
    returning('const string Wire = "[-age-]{+years+}"; [JsonPropertyName(Wire)] public int Age { get; set; }'),
    'renames the response field `age` to `years`',
  ],
  [
    'a JSON name from nameof',
    returning('{+[JsonPropertyName(nameof(Age))]+} public int Age { get; set; }'),
    'renames the response field `age` to `Age`',
  ],
  ['capitals that camel case lowers', returning('public int [-ID-]{+Id+} { get; set; }')],
  [
    'capitals that camel case keeps',
    returning('public int [-UserID-]{+UserId+} { get; set; }'),
    'drops the response field `userID`',
  ],
  ['leading capitals', returning('public int [-URLCount-]{+UrlCount+} { get; set; }')],
  ['[JsonIgnore]', returning(`${ID} {+[JsonIgnore]+} ${NAME}`), 'drops the response field `name`'],
  [
    '[JsonIgnore] for null only',
    returning(`{+[JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]+} ${NAME}`),
  ],
  ["Newtonsoft's [JsonIgnore]", returning(`{+[Newtonsoft.Json.JsonIgnore]+} ${NAME}`)],
  ["Newtonsoft's [JsonProperty]", returning(`{+[Newtonsoft.Json.JsonProperty("title")]+} ${NAME}`)],
  [
    "a JSON name moved to Newtonsoft's attribute",
    returning(`[[-JsonPropertyName-]{+Newtonsoft.Json.JsonProperty+}("title")] ${NAME}`),
    'renames the response field `title` to `name`',
  ],
  ['[IgnoreDataMember]', returning(`{+[IgnoreDataMember]+} ${NAME}`)],
  [
    '[DataMember] with a name',
    returning(`[DataContract] public class Card { [DataMember{+(Name = "title")+}] ${NAME} }`),
  ],
  [
    'a property that becomes a field',
    returning(`${ID} public int Age[- { get; set; }-]{+;+}`),
    'drops the response field `age`',
  ],
  ['a field with [JsonInclude]', returning('[-public int Age { get; set; }-]{+[JsonInclude] public int Age;+}')],
  ['a removed field', returning(`${ID} [-public int Age;-]`)],
  [
    'a removed field under IncludeFields',
    returning(`${ID} [-public int Age;-]`, { services: mvcJson('o.JsonSerializerOptions.IncludeFields = true;') }),
    'drops the response field `age`',
  ],
  ['a private setter', returning('public int Age { get; {+private +}set; }')],
  ['a private getter', returning(`${ID} public int Age { {+private +}get; set; }`), 'drops the response field `age`'],
  [
    'an internal property',
    returning(`${ID} [-public-]{+internal+} int Age { get; set; }`),
    'drops the response field `age`',
  ],
  ['an internal property with [JsonInclude]', returning('[-public-]{+[JsonInclude] internal+} int Age { get; set; }')],
  [
    'a removed private property with [JsonInclude]',
    returning(`${ID} [-[JsonInclude] private int Age { get; set; }-]`),
    'drops the response field `age`',
  ],
  ['a computed property', returning('public int Age [-{ get; set; }-]{+=> 0;+}')],
  [
    'a computed property under IgnoreReadOnlyProperties',
    returning(`${ID} public int Age [-{ get; set; }-]{+=> 0;+}`, {
      services: mvcJson('o.JsonSerializerOptions.IgnoreReadOnlyProperties = true;'),
    }),
    'drops the response field `age`',
  ],
  ['a static property', returning(`${ID} public {+static +}int Age { get; set; }`), 'drops the response field `age`'],
  [
    'int to string',
    returning('public [-int Id { get; set; } = 7-]{+string Id { get; set; } = "7"+};'),
    'changes the response field `id` from an integer to a string',
  ],
  [
    'string to int',
    returning('public [-string Id { get; set; } = "7"-]{+int Id { get; set; } = 7+};'),
    'changes the response field `id` from a string to an integer',
  ],
  ['int to long', returning('public [-int-]{+long+} Id { get; set; } = 7;')],
  ['int to int?', returning('public int{+?+} Id { get; set; } = 7;')],
  [
    'int to decimal',
    returning('public [-int Price { get; set; } = 7-]{+decimal Price { get; set; } = 7.5m+};'),
    'changes the response field `price` from an integer to a number',
  ],
  [
    'double to decimal',
    returning('public [-double Price { get; set; } = 7.5-]{+decimal Price { get; set; } = 7.5m+};'),
  ],
  [
    'bool to int',
    returning('public [-bool-]{+int+} Open { get; set; }'),
    'changes the response field `open` from a boolean to an integer',
  ],
  [
    'int to Guid',
    returning('public [-int-]{+Guid+} Id { get; set; }'),
    'changes the response field `id` from an integer to a GUID',
  ],
  ['Guid to string', returning('public [-Guid Id { get; set; }-]{+string Id { get; set; } = Guid.Empty.ToString();+}')],
  [
    'DateTime to DateTimeOffset',
    returning(
      'public [-DateTime Born { get; set; } = DateTime.UnixEpoch-]{+DateTimeOffset Born { get; set; } = DateTimeOffset.UnixEpoch+};',
    ),
  ],
  ['a list to an array', returning('public [-List<int>-]{+int[]+} Marks { get; set; } = [1];')],
  [
    'a value to a list',
    returning('public [-int Marks { get; set; } = 1-]{+List<int> Marks { get; set; } = [1]+};'),
    'changes the response field `marks` from an integer to a list',
  ],
  [
    "the type of a list's items",
    returning('public List<[-int> Marks { get; set; } = [1]-]{+string> Marks { get; set; } = ["1"]+};'),
    'changes the response field `marks` from an integer to a string',
  ],
  [
    'a list to a dictionary',
    returning(
      'public [-List<int> Marks { get; set; } = [1]-]{+Dictionary<string, int> Marks { get; set; } = new() { ["a"] = 1 }+};',
    ),
    'changes the response field `marks` from a list to a dictionary',
  ],
  [
    "a property of a dictionary's values",
    returning(
      `public class Card { public Dictionary<string, Home> Homes { get; set; } = new() { ["a"] = new() }; } public class Home { ${ID} [-${NAME}-] }`,
    ),
    'drops the response field `name`',
  ],
  [
    'bytes to a list of numbers',
    returning('public [-byte[]-]{+List<byte>+} Photo { get; set; } = [1];'),
    'changes the response field `photo` from Base64 text to a list',
  ],
  [
    'a string to an object',
    returning(
      `public class Card { public [-string Home { get; set; } = "x"-]{+Home Home { get; set; } = new()+}; } public class Home { ${NAME} }`,
    ),
    'changes the response field `home` from a string to an object',
  ],
  [
    'a nested type replaced by its like',
    returning(
      `public class Card { public [-Home-]{+Place+} Home { get; set; } = new(); } public class Home { ${NAME} } public class Place { ${NAME} }`,
    ),
  ],
  [
    'a property moved to the base class',
    returning(`public class Card : Base { [-${NAME}-] } public class Base { ${ID} {+${NAME}+} }`),
  ],
  [
    'a property removed from the base class',
    returning(`public class Card : Base { } public class Base { ${ID} [-${NAME}-] }`),
    'drops the response field `name`',
  ],
  [
    'the argument of a generic base class',
    returning('public class Card : Base<[-int-]{+Guid+}> { } public class Base<T> { public T? Id { get; set; } }'),
    'changes the response field `id` from an integer to a GUID',
  ],
  [
    'a class that derives from a list',
    returning(
      `public class Card : List<Home> { public Card() { Add(new()); } } public class Home { ${ID} [-${NAME}-] }`,
    ),
    'drops the response field `name`',
  ],
  ['a property of a class that derives from a list', returning(`public class Card : List<int> { [-${NAME}-] }`)],
  ['a class that becomes a record', returning(`public [-class Card { ${ID} }-]{+record Card(int Id = 0);+}`)],
  [
    "a JSON name on a record's parameter",
    returning('public record Card({+[property: JsonPropertyName("key")] +}int Id = 0);'),
    'renames the response field `id` to `key`',
  ],
  [
    'numbers written in quotes',
    returning(`{+[JsonNumberHandling(JsonNumberHandling.WriteAsString)]+} ${ID}`),
    'changes the response field `id` from an integer to a string',
  ],
  [
    'a number in quotes to a string',
    returning(
      '[-[JsonNumberHandling(JsonNumberHandling.WriteAsString)] public int Id { get; set; } = 7-]{+public string Id { get; set; } = "7"+};',
    ),
  ],
  [
    'a property of a derived type',
    returning(
      `public class Card { public Pet Pet { get; set; } = new Dog(); } [JsonDerivedType(typeof(Dog), "dog")] public class Pet { } public class Dog : Pet { [-${NAME}-] }`,
    ),
    'drops the response field `name`',
  ],
  [
    "a derived type's discriminator",
    returning(
      'public class Card { public Pet Pet { get; set; } = new Dog(); } [JsonDerivedType(typeof(Dog), "[-dog-]{+hound+}")] public class Pet { } public class Dog : Pet { }',
    ),
    'renames the value `dog`',
  ],
  [
    'a property moved to a derived type',
    returning(
      `public class Card { public Pet Pet { get; set; } = new Dog(); } [JsonDerivedType(typeof(Dog), "dog")] public class Pet { [-${NAME}-] } public class Dog : Pet { {+${NAME}+} }`,
    ),
  ],
  [
    'a wrapper with a converter',
    returning(
      'public class Card { public [-int Id { get; set; } = 7-]{+Key Id { get; set; } = new(7)+}; } [JsonConverter(typeof(KeyConverter))] public record Key(int Value); public class KeyConverter : JsonConverter<Key> { public override Key Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => new(reader.GetInt32()); public override void Write(Utf8JsonWriter writer, Key key, JsonSerializerOptions options) => writer.WriteNumberValue(key.Value); }',
    ),
    'not checked',
  ],
  [
    'a wrapper without a converter',
    returning(
      'public class Card { public [-int Id { get; set; } = 7-]{+Key Id { get; set; } = new(7)+}; } public record Key(int Value);',
    ),
    'changes the response field `id` from an integer to an object',
  ],
]);
