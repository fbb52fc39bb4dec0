// Edits that usually make another program.
import { csharpFiles, interchange, replace, swapLines, type EditKinds, type Editor } from './edit-kind.js';
import { editArguments, INTEGER } from './patterns.js';

const STATEMENT = /^ *(?!public|private|protected|internal|static|using|namespace)[a-zA-Z].*;$/;
const ONE_LINE_MEMBER = /^ +(?:public|private) .*[;}]$/;
const INITIALISER = /^[^(]* = /;

/** Moves a method that is written on one line to the start of another part of its class. */
const moveToAnotherPart: Editor = (files) =>
  csharpFiles(files).flatMap(([from, text]) => {
    const header = /partial class \w+/.exec(text)?.[0];
    if (!header) return [];
    const methods = text.match(/^ +(?:public|private) .*\) => .*;\n/gm) ?? [];
    const otherParts = csharpFiles(files).filter(([path, other]) => path !== from && other.includes(header));
    return methods.flatMap((method) =>
      otherParts.map(([to, other]) => ({
        ...files,
        [from]: text.replace(method, ''),
        [to]: other.replace(/partial class .*\n *\{\n/, (start) => start + method),
      })),
    );
  });

export const CHANGES: EditKinds = {
  operator: [
    interchange('+', '-', '*', '/', '%'),
    interchange('<', '<=', '>', '>=', '==', '!='),
    interchange('&&', '||'),
    interchange('&', '|', '^'),
    interchange('+=', '-=', '/=', '='),
    replace(/\+\+/, '--'),
    replace(/\?\./, '.'),
  ],
  'number value': [replace(INTEGER, (digits) => [`${Number(digits) + 1}`, `-${digits}`, `(${digits} / 3 * 3)`])],
  'number type': [replace(INTEGER, ['$&L', '$&u', '$&.0', '$&f', '$&m']), replace(/0\.5m/, '0.50m')],
  'string value': [
    replace(/"([^"\n]+)"/, (_, text) => [`"${text} "`, `"${text.toUpperCase()}"`, `"${text}/* a */"`, `@"${text}\\t"`]),
    replace(/(?<!\$)"[^"\n]*\\[^"\n]*"/, '@$&'),
    replace(/\$"/, '"'),
    replace(/'(.)'/, [`'z'`, `"$1"`]),
  ],
  'condition or value': [
    interchange('true', 'false'),
    replace(/\b(if|while|when) \((.*)\)$/, '$1 (!($2))'),
    replace(/ is null/, ' is not null'),
    replace(/\((?:long|double)\)|\bchecked(?=\()| when \(.*\)|\bawait /, ''),
  ],
  'name used': [
    interchange('Min', 'Max'),
    interchange('lowest', 'highest', 'value'),
    interchange('Trim', 'TrimEnd', 'ToUpper'),
    interchange('FormatException', 'ArgumentException', 'Exception'),
    interchange('MapGet', 'MapPost', 'MapPut'),
    interchange('AddScoped', 'AddSingleton'),
    interchange('Silver', 'Gold'),
  ],
  'declared type': [interchange('int', 'long', 'short'), replace(/\b(int|Guid|long)(\??) (?=[A-Z])/, ['$1 ', '$1? '])],
  'arguments swapped': [
    replace(/(?<=[(,] ?)([\w.]+), ([\w.]+)(?=[,)])/, '$2, $1'),
    editArguments((values, names) =>
      values.length < 2 ? [] : [values.map((value, index) => `${names.toReversed()[index]}: ${value}`)],
    ),
  ],
  'operands swapped': [replace(/([\w.]+) ([-/<>]|\?\?) ([\w.]+)/, '$3 $2 $1')],
  'statements swapped': [swapLines(STATEMENT)],
  'statement removed or repeated': [replace(STATEMENT, ['', '$&\n$&'])],
  'statement moved across a brace': [replace(/^( *\}\n)\n(.*;\n)/, '$2$1'), replace(/^(.*;\n)( *\}\n)/, '$2$1')],
  'member modifier': [
    replace(/^( +)public /, ['$1internal ', '$1private ', '$&static ', '$&virtual ', '$&required ', '$&readonly ']),
    replace(/\b(?:static|readonly|virtual|params|protected) /, ''),
    replace(/\bconst /, 'static readonly '),
    replace(/\bprivate (?=int|static int)/, 'private volatile '),
    replace(/(?<=\()(?=(?:int|string) \w+[,)])/, 'in '),
  ],
  accessor: [replace(/(?:private )?(?:set|init); /, ['', 'set; ', 'init; ', 'internal set; '])],
  attribute: [
    replace(/^ *\[.*\]\n/, ''),
    replace(/^( +)public /, ['$1[System.Obsolete]\n$&', '$1[System.Text.Json.Serialization.JsonIgnore]\n$&']),
  ],
  'default value': [replace(/ = [\w."]+(?=[,)])/, ''), replace(/(?<=\}) = .*;/, '')],
  'enum member': [swapLines(/^ +[A-Z]\w+(?: = .*)?,$/), replace(/^( +)[A-Z]\w+(?: = .*)?,$/, ['', '$1Added,\n$&'])],
  'condition of #if': [
    replace(/^(#(?:el)?if) (.*)$/, ['$1 !($2)', '$1 ($2) && METRIC', '$1 ($2) || TRACKED', '$1 true', '$1 false']),
    replace(/^using System;/, ['#define METRIC\n$&', '#undef TRACKED\n$&']),
  ],
  'initialisers swapped': [swapLines(/^ +private static int \w+ = /)],
  // Two initialisers that change places run in another order, which the compiler's output cannot tell from a change.
  'member order': [
    swapLines(ONE_LINE_MEMBER, (first, second) => !(INITIALISER.test(first) && INITIALISER.test(second))),
    swapLines(/^ *\[.*\]$/),
    replace(/get; ((?:set|init);)/, '$1 get;'),
    moveToAnotherPart,
  ],
};
