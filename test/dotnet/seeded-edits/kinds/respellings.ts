// Edits that usually leave the program as it was. Where one does not, as parentheses may, the compiler says so.
import { inEachFile, replace, swapLines, type EditKinds } from './edit-kind.js';
import { editArguments, INTEGER } from './patterns.js';

const STRING = /(?<![$@\w}])"([^"{}\n]*)"/;
const USING = /^using [\w.]+;$/;
const LOCAL_TYPE = String.raw`(?:int|string|decimal|StringBuilder|List<string>|WebApplicationBuilder)`;

function otherSpellings(digits: string) {
  const value = Number(digits);
  const power = Math.log2(value);
  const separated = digits.length > 1 ? [`${digits[0]}_${digits.slice(1)}`] : [];
  const shifted = Number.isInteger(power) && power > 0 ? [`(1 << ${power})`, `1 << ${power}`] : [];
  return [`0x${value.toString(16)}`, `0b${value.toString(2)}`, ...separated, ...shifted];
}

/** Renames each local everywhere in its file. */
const renameLocal = inEachFile((text) => {
  const declarations = text.matchAll(new RegExp(String.raw`(?:^ *|\()(?:var|${LOCAL_TYPE}) (\w+) (?:=|in) `, 'gm'));
  return [...declarations].flatMap(([, name]) =>
    ['renamed', `${name}2`].map((next) => text.replace(new RegExp(String.raw`(?<![.\w])${name}\b`, 'g'), next)),
  );
});

export const RESPELLINGS: EditKinds = {
  comment: [
    replace(/[;{]$/, '$& // return 1; }'),
    replace(/(?<=\w)\(/, '(/* "a" */'),
    replace(/^( +)public /, '$1/// <summary>Explains it.</summary>\n$&'),
  ],
  layout: [
    replace(/, /, [',', ',\n\t']),
    replace(/ (=>|=|\+|&&) /, ['$1', '\n    $1 ']),
    replace(/^ +\w.*;$/, '#region Part\n$&\n#endregion'),
    inEachFile((text) => [text.replaceAll('\n', '\r\n'), `\uFEFF${text}`, text.replaceAll('    ', '\t')]),
  ],
  'namespace style': [
    replace(/^(namespace [\w.]+);\n([^]*)/, '$1\n{$2}\n'),
    replace(/^(namespace [\w.]+)\n\{([^]*)^\}/, '$1;$2'),
  ],
  parentheses: [
    replace(/(return|=>| =) ([^;{\n]+);/, '$1 ($2);'),
    replace(/[\w.]+ (?:[-+*/<>&|]|[<>=]=) [\w.]+/, '($&)'),
    replace(/\((\w+ [-+] \w+)\)/, '$1'),
  ],
  braces: [
    replace(/^( *(?:if|while) \(.*\))\n( +[^{ ].*;)$/, '$1\n{\n$2\n}'),
    replace(/^( *(?:if|while|for|foreach) \(.*\))\n *\{\n(.*;)\n *\}$/, '$1\n$2'),
    replace(/^ +(?:return|throw|this\.).*;$/, '{ $& }'),
  ],
  'this qualifier': [
    replace(/\bthis\./, ''),
    replace(/(?<![.\w])(?:Clamp|TryCatch|CreateAndLogValidationException|Ok)\(/, 'this.$&'),
  ],
  'var and new()': [
    replace(new RegExp(String.raw`(?<=^ *|\()${LOCAL_TYPE}(?= \w+ (?:=|in) )`), 'var'),
    replace(/var (\w+) = new (\w+)\(/, ['$2 $1 = new $2(', '$2 $1 = new(']),
    replace(/= new [\w<>]+\(/, '= new('),
    replace(/default\(\w+\)/, 'default'),
  ],
  'qualified name': [
    replace(/(?<![.\w])(?:Guid|Math|Exception|TimeSpan|Console|String|DateTimeOffset|FormatException)\b/, [
      'System.$&',
      'global::System.$&',
    ]),
    replace(/(?<![.\w])(?:List|Queue|IEnumerable)</, 'System.Collections.Generic.$&'),
    replace(/(?<![.\w])Order\b/, 'Shop.Models.Orders.Order'),
    replace(/(?<![.\w])(?:IsInvalid|IsOutside|Validate|LongestName)\b/, 'OrderService.$&'),
  ],
  'type keyword': [
    replace(/\bint\b/, ['Int32', 'System.Int32']),
    replace(/\bstring\b/, 'System.String'),
    replace(/\b(int|Guid)\?/, 'Nullable<$1>'),
  ],
  using: [
    swapLines(USING),
    replace(/^using [\w.]+;\n/, ['', '$&using System.IO;\n', '$&using Text = System.String;\n']),
  ],
  'renamed local': [renameLocal],
  'number spelling': [replace(INTEGER, otherSpellings)],
  'constant expression': [
    replace(INTEGER, (digits) => [`(${Number(digits) + 3} - 3)`, `(${Number(digits) * 2} / 2)`, `(int)${digits}L`]),
    replace(/\btrue\b/, '!false'),
    replace(/(?<!int |string )\b(?:BulkSize|Width)\b/, (name) => (name === 'Width' ? '32' : '256')),
    replace(/nameof\((?:\w+\.)?(\w+)\)/, '"$1"'),
  ],
  'string spelling': [
    replace(STRING, (_, text) => [
      `@"${text.replaceAll('\\\\', '\\')}"`,
      `"""${text.replaceAll('\\\\', '\\')}"""`,
      `("${text.slice(0, 2)}" + "${text.slice(2)}")`,
      `"\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}${text.slice(1)}"`,
    ]),
  ],
  'enum value written out': [
    replace(/^( +Bronze),/, '$1 = 0,'),
    replace(/^( +Silver),/, ['$1 = 1,', '$1 = Bronze + 1,']),
    replace(/^( +Platinum),/, ['$1 = 17,', '$1 = Gold + 1,', '$1']),
    replace(/Email \| Phone/, ['6', 'Phone | Email', 'Email + Phone']),
    replace(/enum Tier/, '$& : int'),
  ],
  'attribute spelling': [
    replace(/^( *)\[(\w+)/, '$1[$2Attribute'),
    replace(/^( *)\[(\w+)\]/, '$1[$2()]'),
    replace(/\]\n +\[/, ', '),
  ],
  'expression body': [
    replace(/^( *(?:public|private|static) .*?\)) => (.*);$/, ['$1 { return $2; }', '$1 { $2; }']),
    replace(/^( *public \w+ \w+) => (.*);$/, ['$1 { get { return $2; } }', '$1 { get => $2; }']),
    replace(/(price|stock\)|text\)) => (.*?)\)(?=\.Take|;)/, '$1 => { return $2; })'),
  ],
  'named argument in place': [
    editArguments((values, names) =>
      values.map((_, first) => values.map((value, index) => (index < first ? value : `${names[index]}: ${value}`))),
    ),
  ],
  'default modifier': [
    replace(/\b(?:private|internal) /, ''),
    replace(/\b(public|private|internal) (static|readonly|async|sealed|abstract) /, '$2 $1 '),
    replace(/\brecord (?=[A-Z])/, 'record class '),
  ],
  'null-forgiving operator': [replace(/\b(?:text|order|label|title|ending)(?=\.[A-Z])/, '$&!')],
  'condition of #if respelt': [
    replace(/^(#(?:el)?if) (.*)$/, ['$1 ($2)', '$1 !(!($2))', '$1 ($2) && true']),
    replace(/^#if (\S+) (&&|\|\|) (\S+)$/, '#if $3 $2 $1'),
  ],
};
