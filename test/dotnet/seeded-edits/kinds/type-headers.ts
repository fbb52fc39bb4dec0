// Edits of what a type is, outside the bodies of its members.
import { replace, swapLines, type EditKinds } from './edit-kind.js';

const TYPE_DECLARATION = /^( *)public ((?:\w+ )*?)(class|struct|record|interface) /;

export const TYPE_HEADERS: EditKinds = {
  'struct field order': [replace(/(struct \w+\n\{\n)(.*\n)(.*\n)/, '$1$3$2'), swapLines(/^ +public \w+ \w+;$/)],
  'ref or readonly struct': [
    replace(/public (?:readonly |ref )?((?:record )?struct) /, [
      'public $1 ',
      'public ref $1 ',
      'public readonly $1 ',
      'public readonly ref $1 ',
    ]),
  ],
  'type modifier': [
    replace(
      TYPE_DECLARATION,
      ['sealed', 'abstract', 'static', 'partial', 'record'].flatMap((modifier) => [
        `$1public $2${modifier} $3 `,
        `$1public ${modifier} $3 `,
      ]),
    ),
    replace(TYPE_DECLARATION, ['$1public $3 ', '$1internal $2$3 ', '$1public class ', '$1public struct ']),
  ],
  constraint: [
    replace(/ where \w+ : .*?(?= \{| =>|$)/, ['', '$&, new()', '$&, System.IDisposable', '$&, allows ref struct']),
    replace(/(where \w+ : )(?:class|struct|notnull|new\(\))/, ['$1class', '$1struct', '$1notnull', '$1unmanaged']),
    replace(/IComparable, ICloneable/, ['IComparable', 'ICloneable, IComparable']),
    replace(/(interface \w+<(?:out )?T>(?: : \w+)?) \{/, ['$1 where T : class {', '$1 where T : allows ref struct {']),
  ],
  variance: [replace(/(?<=(?:interface|delegate) .*[<,] ?)(?:out )?(T\w*)(?=[,>])/, ['$1', 'in $1', 'out $1'])],
  'base list': [
    replace(/^ *public .*(?:class|struct|record) \w+$/, ['$& : Shop.Helpers.IMarked', '$& : Shop.Helpers.Component']),
    replace(/(?<=(?:class|interface|enum) [\w<>]+) : \w+(?= \{|$)/, ['', ' : object', ' : long']),
    replace(/Component, |, IMarked|, IAudited/, ''),
    replace(/IMarked, IAudited/, 'IAudited, IMarked'),
  ],
};
