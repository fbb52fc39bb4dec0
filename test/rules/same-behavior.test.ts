import { describe, expect, test } from 'vitest';
import {
  contract,
  project,
  PROJECT,
  service,
  SERVICES,
  source,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { check, findingsOf } from '../support/review.js';
import { repoFor, ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('service-overwritten');

const NEXT = 'StudentServiceV1.cs';
type Row = [name: string, before: string, ...after: string[]];

/** A row gives the members as released, then either the members afterwards or pairs of text to find and replace. */
function edited(before: string, after: string[], fields = '') {
  let changed = after.length === 1 ? after[0] : before;
  for (let at = 0; at + 1 < after.length; at += 2) changed = changed.replaceAll(after[at], after[at + 1]);
  expect(changed).not.toBe(before);
  return { released: service(STUDENT_SERVICE, [fields, before]), change: service(STUDENT_SERVICE, [fields, changed]) };
}

function table(same: Row[], different: Row[], fields?: string) {
  for (const [name, before, ...after] of same) silent(name, edited(before, after, fields));
  for (const [name, before, ...after] of different) fires(name, edited(before, after, fields), NEXT);
}

describe('what a name or a modifier gives away', () => {
  const CALLER = 'public string F() => Aa(); string Aa() => N(); string N([CallerMemberName] string n = "") => n;';
  table(
    [['a constant field made static', 'readonly int k = 1; public int F() => k;', 'readonly', 'static readonly']],
    [
      ['a rename that [CallerMemberName] passes on', CALLER, 'Aa', 'Bb'],
      ['a counter that all instances now share', 'int k; public int F() => k++;', 'int k', 'static int k'],
    ],
  );
});

describe('renamed locals', () => {
  const SUBTRACT = 'public int F(int a, int b) { int low = a; int high = b; return low - high; }';
  table(
    [
      ['a local', SUBTRACT, 'low', 'least'],
      [
        'two that trade names throughout',
        SUBTRACT,
        'public int F(int a, int b) { int high = a; int low = b; return high - low; }',
      ],
      ['a parameter', 'public int F(int age) => age + 1;', 'age', 'years'],
      [
        'one that hides a field',
        'public void F(int size) { this.size = size; }',
        'public void F(int next) { size = next; }',
      ],
      ['a lambda', 'public int F(int[] all) => all.Sum(zz => zz + 1);', 'zz', 'each'],
      [
        'a loop, a pattern and an out',
        'public void F(object[] o) { foreach (var zz in o) if (zz is Box zzz && zzz.Get(out var zzzz)) Use(zzzz); }',
        'zz',
        'q',
      ],
      ['a caught exception', 'public void F() { try { Go(); } catch (Exception zz) { throw Wrap(zz); } }', 'zz', 'e'],
      ['a local function', 'public int F() { return Twice(1); int Twice(int n) => n * 2; }', 'Twice', 'Double'],
      ['in a string', 'public string F() { var zz = 1; return $"n={zz:N}"; }', 'zz', 'n'],
      ['in an accessor', 'public int P { get { var zz = 1; return zz; } }', 'zz', 'n'],
      [
        'beside a label of that name',
        'public void F(int a) { var rule = a; Go(rule: rule); }',
        'public void F(int a) { var r = a; Go(rule: r); }',
      ],
      [
        'beside an added catch',
        SUBTRACT,
        'public int F(int a, int b) { try { int l = a; int h = b; return l - h; } catch (E e) { throw Wrap(e); } }',
      ],
      ['one build of two', 'public int F() { var zz = 1;\n#if A\nzz++;\n#endif\nreturn zz; }', 'zz', 'n'],
    ],
    [
      ['swapped uses', SUBTRACT, 'low - high', 'high - low'],
      ['swapped declarations', SUBTRACT, 'int low = a; int high = b', 'int high = a; int low = b'],
      ['swapped parameters', SUBTRACT, 'int a, int b', 'int b, int a'],
      ['a name that now hides a field', 'public int F() { int n = 1; return size; }', 'int n', 'int size'],
      ['a field, beside a local of its name', 'public int F() { { int size = 1; } return size; }', 'size', 'limit'],
      ['a local in place of the field', 'public int F(int size) => this.size;', 'this.size', 'size'],
      ['nameof', 'public void F(int age) => Check(nameof(age));', 'age', 'years'],
      [
        'a name that an exception reports',
        'public void F(object zz) => ArgumentNullException.ThrowIfNull(zz);',
        'zz',
        'o',
      ],
      ['a property of an anonymous object', 'public object F() { var zz = 1; return new { zz }; }', 'zz', 'n'],
      ['a member of that name', 'public int F(Box zz) => zz.zz;', 'zz', 'b'],
      ['an initialised member', 'public Box F(int zz) => new Box { zz = zz };', 'zz', 'b'],
      ['an argument label', 'public void F(int zz) => Go(zz: zz);', 'zz', 'b'],
      ['a string', 'public string F() { var zz = 1; return $"zz={zz}"; }', 'zz', 'n'],
      ["a local's type", SUBTRACT, 'int low', 'byte low'],
      ['a condition of #if', 'public void F() {\n#if A\nGo();\n#endif\n}', '#if A', '#if !A'],
    ],
    'int size; int limit;',
  );
});

describe('renamed private members', () => {
  const HELPER = 'public int F(int n) => Round(n); static int Round(int n) => n / 10;';
  const STORES =
    'IStore one; IStore two; public StudentService(IStore a, IStore b) { one = a; two = b; } public int F() => one.N - two.N;';
  const LEAST = 'const int Least = 5; public bool F(int n) => n > Least;';
  table(
    [
      ['a method', HELPER, 'Round', 'Trim'],
      ['two fields', STORES, 'one', 'first', 'two', 'second'],
      ['a constant', LEAST, 'Least', 'Minimum'],
      [
        'a field that takes its parameter’s name',
        'IStore _store; public StudentService(IStore store) { _store = store; } public int F() => _store.N;',
        '_store = ',
        'this.store = ',
        '_store',
        'store',
      ],
      [
        'two methods alike',
        'public int F() => Aa() - Bb(); int Aa() => 1; int Bb() => 2;',
        'public int F() => C() - D(); int D() => 2; int C() => 1;',
      ],
      [
        'overloads together',
        'public bool F() => Bad(1) && Bad(""); bool Bad(int n) => n < 0; bool Bad(string s) => s == "";',
        'Bad',
        'IsInvalid',
      ],
      ['an unused one removed', 'public int F() => 1; int Old() => 2;', 'public int F() => 1;'],
    ],
    [
      ['a method with another body', HELPER, 'Round', 'Trim', '/ 10', '/ 100'],
      ['a constant with another value', LEAST, 'Least', 'Minimum', '5', '6'],
      ['another existing field', STORES, 'one.N - two.N', 'two.N - one.N'],
      [
        'fields that get each other’s values',
        STORES,
        'one = a; two = b',
        'one = b; two = a',
        'one',
        'first',
        'two',
        'second',
      ],
      ['a field of another type', 'ICache zz; public int F() => zz.N;', 'ICache', 'IStore', 'zz', 'store'],
      ['a name that hides an inherited method', `${HELPER} public int G() => Trim(1);`, 'Round', 'Trim'],
      [
        'an overload removed',
        'public int F() => Of(1); int Of(int n) => 1; int Of(long n) => 2;',
        'int Of(int n) => 1;',
        '',
      ],
      ['a field that stops being static', 'static int zz; public int F() => ++zz;', 'static ', '', 'zz', 'calls'],
      ['a public method', 'public int Round(int n) => n;', 'Round', 'Trim'],
    ],
  );

  const primary = (name: string) =>
    source(STUDENT_SERVICE, `public class StudentService(IStore ${name}) { public int F() => ${name}.N; }`);
  silent('a parameter of the primary constructor', { released: primary('store'), change: primary('storage') });
  fires(
    'an edit after an earlier rename',
    {
      released: service(STUDENT_SERVICE, [HELPER]),
      merged: service(STUDENT_SERVICE, [HELPER.replaceAll('Round', 'Trim')]),
      change: service(STUDENT_SERVICE, [HELPER.replaceAll('Round', 'Trim').replace('10', '9')]),
    },
    NEXT,
  );
});

describe('logging', () => {
  const added = (name: string, statement: string): Row => [
    name,
    'public int F(int n) { return n; }',
    `public int F(int n) { ${statement} return n; }`,
  ];
  table(
    [
      added('a line', 'this.logger.LogInformation("n is {N}", n + 1);'),
      added(
        'the logging broker',
        'await this.loggingBroker.LogErrorAsync($"{n.ToString()} in {nameof(F)}").ConfigureAwait(false);',
      ),
      added('a conditional call', 'logger?.LogDebug("n");'),
      added('a guarded line', 'if (logger.IsEnabled(LogLevel.Debug) && n > 0) { logger.LogDebug("n"); }'),
      added('a static logger', 'Log.Warning("n"); Debug.WriteLine(n);'),
      added('a generated method', 'LogSeen(n);'),
      [
        'a new helper',
        'public int F(int n) { return n; }',
        'public int F(int n) { Note(n); return n; } void Note(int n) => logger.LogDebug("{N}", n);',
      ],
      ['the text of a generated method', '[LoggerMessage(Message = "a")] partial void LogGone();', '"a"', '"b"'],
      ['a changed line', 'public void F() { logger.LogDebug("a"); Go(); }', 'LogDebug("a")', 'LogWarning("b")'],
      ['a removed line', 'public void F() { logger.LogDebug("a"); Go(); }', 'logger.LogDebug("a");', ''],
      ['in an expression body', 'public int F() => 1;', 'public int F() { logger.LogDebug("a"); return 1; }'],
      [
        'in a branch without braces',
        'public int F(int n) { if (n < 0) return 0; return n; }',
        'return 0;',
        '{ logger.LogDebug("a"); return 0; }',
      ],
      [
        'in a catch clause',
        'public int F() { try { return Go(); } catch (E) { return 0; } }',
        'catch (E) {',
        'catch (E e) { logger.LogError(e, "a");',
      ],
      [
        'in a lambda',
        'public int F() => TryCatch(() => Go());',
        '() => Go()',
        '() => { logger.LogDebug("a"); return Go(); }',
      ],
      [
        'a removed catch that logs and rethrows',
        'public void F() { try { Go(); } catch (E e) { logger.LogError(e, "a"); throw; } }',
        'public void F() { Go(); }',
      ],
    ],
    [
      added('an argument that increments', 'logger.LogDebug("{N}", n++);'),
      added('an argument that assigns', 'logger.LogDebug($"{n = 2}");'),
      added('an argument that calls', 'logger.LogDebug("{N}", store.Take());'),
      added('an argument that awaits', 'logger.LogDebug("{N}", await next);'),
      added('an argument that may throw', 'logger.LogDebug("{N}", 1 / n);'),
      added('an argument that indexes', 'logger.LogDebug("{N}", all[n]);'),
      added('a property that counts', 'logger.LogDebug("{N}", this.Next);'),
      added('a guard with an effect', 'if (store.Take() > 0) logger.LogDebug("a");'),
      added('a guard that returns', 'if (n < 0) { logger.LogDebug("a"); return 0; }'),
      added('a store named like a log', 'log.Log(n);'),
      added('an audit trail', 'auditBroker.LogInformation("a");'),
      added('a method of the logger that is no logging', 'loggingBroker.Purge();'),
      [
        'a new helper that does more',
        'public int F(int n) { return n; }',
        'public int F(int n) { Note(); return n; } void Note() { logger.LogDebug("a"); count++; }',
      ],
      [
        'a helper that starts to do more',
        'public void F() => Note(); void Note() { logger.LogDebug("a"); }',
        '"a");',
        '"a"); count++;',
      ],
      added('the console', 'Console.WriteLine(n);'),
      [
        'a line that takes over a branch',
        'public void F(bool b) { if (b) Go(); }',
        'if (b)',
        'if (b) logger.LogDebug("a");',
      ],
      [
        'a line in place of a throw',
        'public void F() { try { Go(); } catch (E) { throw; } }',
        'throw;',
        'logger.LogError("a");',
      ],
      [
        'a removed rethrow that shields a later clause',
        'public void F() { try { Go(); } catch (E) { throw; } catch { } }',
        'catch (E) { throw; }',
        '',
      ],
      [
        'a removed line that had an effect',
        'public void F() { logger.LogDebug("{N}", store.Take()); }',
        'public void F() { }',
      ],
    ],
    'ILogger<StudentService> logger; ILoggingBroker loggingBroker; IAuditStore log; int count; int Next => ++count; [LoggerMessage(1, LogLevel.Debug, "{N}")] partial void LogSeen(int n);',
  );
});

describe('a private method that becomes async', () => {
  const WRAP =
    'public async Task F() { await Go(); throw Wrap(1); } Exception Wrap(int n) { loggingBroker.LogError(n); return new E(n); }';
  const toAsync = ['throw Wrap(', 'throw await WrapAsync(', 'Exception Wrap(', 'async ValueTask<Exception> WrapAsync('];
  const CHECK =
    'public async Task F(int n) { Check(n); await Go(); } void Check(int n) { if (Bad(n)) throw new E(); } bool Bad(int n) => n < 0;';
  table(
    [
      ['to await its logging', WRAP, ...toAsync, 'loggingBroker.LogError', 'await loggingBroker.LogErrorAsync'],
      [
        'with its helper',
        CHECK,
        '{ Check',
        '{ await Check',
        'void Check',
        'async Task Check',
        '(Bad',
        '(await Bad',
        'bool Bad',
        'async Task<bool> Bad',
      ],
    ],
    [
      ['to await something else', WRAP, ...toAsync, 'loggingBroker.LogError', 'await store.SaveAsync'],
      ['and is not awaited', CHECK, 'void Check', 'async Task Check'],
      ['and is not awaited under its new name', CHECK, 'void Check', 'async Task Check', 'Check', 'CheckAsync'],
    ],
    'ILoggingBroker loggingBroker;',
  );
});

describe('stubs', () => {
  const STUB = 'public int F(int n) => throw new NotImplementedException();';
  table(
    [
      ['an expression', STUB, 'public int F(int n) => n;'],
      [
        'a block with a message',
        'public Task F() { throw new System.NotImplementedException("Soon"); }',
        'public async Task F() { await Go(); }',
      ],
    ],
    [
      ['with another signature', STUB, 'public long F(int n) => n;'],
      ['a refusal', 'public int F() => throw new NotSupportedException();', 'public int F() => 1;'],
      [
        'one branch',
        'public int F(int n) { if (n > 0) return 1; throw new NotImplementedException(); }',
        'throw new NotImplementedException()',
        'return 2',
      ],
      ['working code that becomes one', 'public int F(int n) => n;', STUB],
    ],
  );
});

describe('nullable annotations', () => {
  table(
    [
      ['a string', 'public string F(string s) => s;', 'string', 'string?'],
      [
        'a class of the repository',
        'public Task<Models.Foundations.Students.Student> F() => Go();',
        'Student>',
        'Student?>',
      ],
      [
        'an array, a local and a `!`',
        'public int F(int[] a) { string s = Go(); return s.Length; }',
        '[]',
        '[]?',
        'string',
        'string?',
        's.L',
        's!.L',
      ],
      ['a type parameter', 'public T F<T>() => default;', 'public T? F<T>() => default;'],
      ['an attribute', 'public string F() => null;', '[return: MaybeNull] public string F() => null;'],
    ],
    [
      ['an int', 'public int F(int n) => 1;', 'int n', 'int? n'],
      ['a Guid', 'public Guid F() => default;', 'Guid', 'Guid?'],
      ['a struct of a package', 'public void F(Instant at) { }', 'Instant', 'Instant?'],
      ['a value in a list', 'public List<int> F() => null;', 'int', 'int?'],
      ['a struct type parameter', 'public T F<T>() where T : struct => default;', 'T F', 'T? F'],
      ['a null check', 'public int? F(string s) => s.Length;', 's.L', 's?.L'],
    ],
  );
  fires(
    'a struct named like a class',
    {
      released: {
        ...source(`${SERVICES}/IdList.cs`, 'public struct IdList { }'),
        ...service(STUDENT_SERVICE, ['public void F(IdList ids) { }']),
      },
      change: service(STUDENT_SERVICE, ['public void F(IdList? ids) { }']),
    },
    NEXT,
  );
});

describe('a method moved to its base', () => {
  const ROUND = 'public int Round(int n) => n / Step;';
  const state = (own: string, inherited: string, base = ': Priced') => ({
    ...source(STUDENT_SERVICE, `public class StudentService ${base} { ${own} }`),
    ...source(`${SERVICES}/Priced.cs`, `public abstract class Priced { ${inherited} }`),
  });
  const released = state(`const int Step = 10; ${ROUND}`, '', '');
  silent('with its constant', { released, change: state('', `protected const int Step = 10; ${ROUND}`) });
  fires('with another body', { released, change: state('', `const int Step = 10; ${ROUND.replace('/', '*')}`) }, NEXT);
  fires('with another constant', { released, change: state('', `const int Step = 11; ${ROUND}`) }, NEXT);
  fires(
    'away from its constant',
    { released, change: state('const int Step = 10;', `const int Step = 1; ${ROUND}`) },
    NEXT,
  );
  fires(
    'no longer public',
    { released, change: state('', `const int Step = 10; ${ROUND.replace('public', 'protected')}`) },
    NEXT,
  );
  fires('to a class that is not its base', { released, change: state('', `const int Step = 10; ${ROUND}`, '') }, NEXT);
});

describe('a declared fix of a signature', () => {
  const example = (header: string, more = {}, title = 'FIX: Weigh') => ({
    title,
    released: { ...source(STUDENT_SERVICE, `${header} { public int Weigh(int id) => id; }`), ...more },
    change: source(STUDENT_SERVICE, `${header} { public int Weigh(int id, bool ripe) => id; }`),
  });
  const PACKAGE = { [PROJECT]: project('<PackageId>School</PackageId>') };
  silent('of an internal service', example('internal class StudentService', PACKAGE));
  silent('of a method on no interface', example('public class StudentService : IStudentService'));
  fires('undeclared', example('internal class StudentService', {}, 'FOUNDATIONS: Weigh'), NEXT, {
    breaksConsumers: false,
  });
  fires(
    'on its interface',
    example('public class StudentService', contract(STUDENT_INTERFACE, ['int Weigh(int id);'])),
    NEXT,
  );
  fires(
    'on an inherited interface',
    example('public class StudentService : IScale', contract(`${SERVICES}/IScale.cs`, ['int Weigh(int id);'])),
    NEXT,
  );
  fires("on a package's interface", example('public class StudentService : IHostedService'), NEXT);
  fires('public in a package', example('public class StudentService', PACKAGE), NEXT, { breaksConsumers: true });
});

test('one interface with eight implementations is one finding', async () => {
  const state = (parameters: string, body = '1') =>
    Object.assign(
      contract(`${SERVICES}/IFeeService.cs`, [`int Fee(${parameters});`]),
      ...[...'ABCDEFGH'].map((name) =>
        source(
          `${SERVICES}/${name}Service.cs`,
          `public class ${name}Service : IFeeService { public int Fee(${parameters}) => 1; public int Own() => ${name === 'H' ? body : 1}; }`,
        ),
      ),
    );
  const problems = async (change: ReturnType<typeof state>) =>
    findingsOf(await check(repoFor({ released: state(''), change })), 'service-overwritten').map(
      ({ problem }) => problem,
    );
  expect(await problems(state('int days'))).toEqual([
    '`IFeeService` is released, and this changes the signature of `Fee`. The same goes for 8 implementations.',
  ]);
  expect(await problems(state('int days', '2'))).toHaveLength(2);
});
