import {
  addCatch,
  addMember,
  addPart,
  addToConstructor,
  BASE_CLASS,
  change,
  EXCEPTIONS,
  EXTENSIONS,
  LIMITS,
  MAIL_BROKER,
  SERVICE,
  VALIDATIONS,
  type NamedEdits,
} from './service-steps.js';

/** Each of these changes what a released method returns or throws. Most leave its text as it is. */
export const OVERWRITES: NamedEdits = {
  'new catch': {
    'of what a validation throws': addCatch('(SoldOutTicketException) { return 0; }'),
    'that wraps what a validation throws': addCatch(
      '(SoldOutTicketException soldOut) { throw new TicketValidationException(soldOut); }',
    ),
    'with a filter': addCatch('(SoldOutTicketException soldOut) when (soldOut.InnerException is null) { return 0; }'),
    'of what the framework throws': addCatch('(FormatException) { return 0; }'),
    'of a base class of what the framework throws': addCatch('(ArithmeticException) { return 0; }'),
    'of every exception': addCatch('(Exception exception) { throw new TicketValidationException(exception); }'),
    'without a type': addCatch('{ return -1; }'),
    'before the released one': change(
      EXCEPTIONS,
      'catch (Inv',
      'catch (ArgumentException) when (this.bonus == 0) { return 0; }\n        $&',
    ),
    'that a new method needs too': [
      addMember(
        SERVICE,
        'public int Hold() => TryCatch(() => throw new Models.Tickets.Exceptions.SoldOutTicketException());',
      ),
      addCatch('(SoldOutTicketException) { return 0; }'),
    ],
  },
  'new overload': {
    'of a validation': addMember(
      VALIDATIONS,
      'private static bool IsInvalid(string text) => string.IsNullOrEmpty(text);',
    ),
    'in a new file': addPart('private static bool IsInvalid(string text) => string.IsNullOrEmpty(text);'),
    'that is generic': addMember(VALIDATIONS, 'private static bool IsInvalid<T>(T value) => true;'),
    'that needs no conversion': addMember(SERVICE, 'private static string Pad(int number, int width = 3) => "int";'),
    'that needs no default value': addMember(SERVICE, 'private static string Pad(long number) => "short";'),
    'that fits worse than the inherited method': addMember(SERVICE, 'private string Code(long number) => "long";'),
    'in a broker': addMember(MAIL_BROKER, 'public string Quote(int value) => "int";'),
    'of an extension method': addMember(EXTENSIONS, 'public static string Show(this int value) => "int";'),
    'as an instance method, for an extension method': addMember(MAIL_BROKER, 'public string Sign() => "instance";'),
  },
  'new override': {
    'of a method': addMember(SERVICE, 'protected override int Surcharge() => 2;'),
    'of a property': addMember(SERVICE, 'protected override string Greeting => "welcome";'),
    'in a new file': addPart('protected override int Surcharge() => base.Surcharge() + 1;'),
  },
  'new hiding member': {
    'that is a method': addMember(SERVICE, 'private new string Prefix() => "X";'),
    'without `new`': addMember(SERVICE, 'private string Prefix() => "X";'),
    'that is a property': addMember(SERVICE, 'private new string Place => "door";'),
    'that is a field': addMember(SERVICE, 'private new int counter = 8;'),
    'of a method from `using static`': addMember(SERVICE, 'private static string Stamp() => "own";'),
    'in the base class, of a method from `using static`': addMember(BASE_CLASS, 'protected string Stamp() => "base";'),
    'that is a nested class': addPart(
      'private static class Formats { public static string Title(string text) => ""; }',
    ),
  },
  'new partial method': {
    'in a released file': addMember(VALIDATIONS, 'partial void OnBooking(ref int seats) => seats++;'),
    'in a new file': addPart('partial void OnBooking(ref int seats) { throw new System.InvalidOperationException(); }'),
  },
  'value from a constructor or initialiser': {
    'in the constructor': change(SERVICE, 'largestGroup = 8', 'largestGroup = 9'),
    'no longer assigned': change(SERVICE, 'this.largestGroup = 8;', ''),
    'assigned for the first time': addToConstructor('this.bonus = 5;'),
    'assigned over its initialiser': addToConstructor('this.smallestGroup = 2;'),
    'assigned to an inherited field': addToConstructor('this.counter = 1;'),
    'in the static constructor': change(SERVICE, 'opening = 9', 'opening = 10'),
    "in a field's initialiser": change(SERVICE, 'smallestGroup = 1', 'smallestGroup = 2'),
    'in a new initialiser': change(SERVICE, 'int bonus;', 'int bonus = 1;'),
    "in a property's initialiser": change(SERVICE, '"hall"', '"tent"'),
  },
  'value of another class': {
    'that is a constant': change(LIMITS, 'Rows * 20', 'Rows * 25'),
    'that is a constant of a constant': change(LIMITS, 'Rows = 10', 'Rows = 12'),
    'that is a static field': change(LIMITS, 'Fee = 3', 'Fee = 4'),
    'that is a static property': change(LIMITS, '= 5;', '= 6;'),
    'that is a static array': change(LIMITS, '"stalls", "circle"', '"circle", "stalls"'),
    'from its static constructor': change(LIMITS, 'Deposit = 40', 'Deposit = 50'),
  },
  'using that rebinds a name': {
    'of a namespace': change(SERVICE, 'using Shop.Helpers.Plain;', 'using Shop.Helpers.Loud;'),
    'that is static': change(SERVICE, 'static Shop.Helpers.Plain', 'static Shop.Helpers.Loud'),
    'that is an alias': change(SERVICE, 'System.Int32', 'System.Double'),
    'that is a new alias': change(SERVICE, 'using Money', 'using Formats = Shop.Helpers.Loud.Formats;\n$&'),
    'inside the namespace': change(SERVICE, /^namespace .*\n/m, '$&\nusing Shop.Helpers.Loud;\n'),
  },
  'named argument that moves': {
    'when it gains a name': change(SERVICE, 'Send(name, true)', 'Send(name, force: true)'),
    'when its name changes': change(SERVICE, 'notify: true', 'force: true'),
    'when two names change places': change(SERVICE, 'first: 100, second: sold', 'second: 100, first: sold'),
    'when the parameters change places': change(
      SERVICE,
      'int first, int second) => first - second',
      'int second, int first) => second - first',
    ),
  },
};
