import { expect, test } from 'vitest';
import { plan } from '../fix/support.js';
import { service, STUDENT_SERVICE } from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { check, errorsOf, findingsOf, type Options } from '../support/review.js';
import { repoFor } from '../support/rules.js';

const SERVICE = `
private const int Longest = 50;
private static readonly TimeSpan Recent = TimeSpan.FromMinutes(1);
private readonly IStore store;
public ValueTask<int> EnrolAsync(string name, string email, int age, TimeSpan waited) => TryCatch(async () =>
{
    ValidateOnEnrol(name, email, age, waited);
    var seat = await store.FindAsync(name, 3);
    if (seat == null) throw new NotFoundException("No seat");
    return age;
});
public int Rank(int score, int[] marks)
{
    if (score < 1 || score > 10) throw new ArgumentException("score");
    if (marks != null) { if (marks.Length == 0) throw new ArgumentException("marks"); }
    return score * 2;
}
private void ValidateOnEnrol(string name, string email, int age, TimeSpan waited)
{
    ArgumentNullException.ThrowIfNull(email, "email");
    Validate(
        (Rule: IsInvalid(name), Parameter: nameof(name)),
        (Rule: IsInvalid(age), Parameter: nameof(age)),
        (Rule: IsLate(waited), Parameter: nameof(waited)),
        (Rule: IsLong(name), Parameter: nameof(name)));
}
private static dynamic IsInvalid(string text) => new { Condition = String.IsNullOrWhiteSpace(text), Message = "Required" };
private static dynamic IsInvalid(int number) => new { Condition = number < Limits.Youngest, Message = "Too young" };
private static dynamic IsLong(string text) => new { Condition = text.Length > Longest, Message = "Too long" };
private static dynamic IsLate(TimeSpan span) => new { Condition = HasPassed(span), Message = "Late" };
private static bool HasPassed(TimeSpan span) { if (span == default) { return false; } var length = span.Duration(); return length > Recent; }
private static void Validate(params (dynamic Rule, string Parameter)[] rules)
{
    foreach (var (rule, parameter) in rules) if (rule.Condition) throw new ArgumentException(parameter);
}
private async ValueTask<int> TryCatch(Func<ValueTask<int>> run)
{
    try { return await run(); } catch (IOException error) { throw new InvalidOperationException("Failed", error); }
}`;
const LIMITS = 'namespace School; internal static class Limits { public const int Youngest = 6; }';
const STORE =
  'namespace School; public interface IStore { ValueTask<string> FindAsync(string name, int tries); void Admit(int score); }';

type Replacement = [from: string, to: string];
const files = (...replacements: Replacement[]): Files => {
  const edit = (text: string) => replacements.reduce((now, [from, to]) => now.replaceAll(from, to), text);
  for (const [from] of replacements) expect(SERVICE + LIMITS).toContain(from);
  return { ...service(STUDENT_SERVICE, [edit(SERVICE)]), 'School/Limits.cs': edit(LIMITS), 'School/IStore.cs': STORE };
};
const review = (replacements: Replacement[], options: Options = { title: 'CODE RUB: Tidy' }) =>
  check(repoFor({ released: files(), change: files(...replacements) }), options);

const AGE_RULE = '(Rule: IsInvalid(age), Parameter: nameof(age)),';
const RANGE = 'if (score < 1 || score > 10) throw new ArgumentException("score");';
const MARKS = 'if (marks != null) { if (marks.Length == 0) throw new ArgumentException("marks"); }';
const listed = (rule: string) =>
  `var rules = new List<(dynamic Rule, string Parameter)> { ${rule} }; Validate(rules.ToArray());`;
const NEW_RULE: Replacement = [AGE_RULE, `${AGE_RULE} (Rule: IsInvalid(email), Parameter: nameof(email)),`];

test.each<[string, string, ...Replacement[]]>([
  ['a new rule', 'adds a', NEW_RULE],
  [
    'a new rule beside a respelt one',
    'adds a',
    NEW_RULE,
    ['span.Duration()', 'TimeSpan.FromTicks(Math.Abs(span.Ticks))'],
  ],
  ['a new rule in a list', 'adds a', [RANGE, `${RANGE} ${listed('(Rule: IsInvalid(score), Parameter: "score")')}`]],
  ['a rule less', 'removes a', [AGE_RULE, '']],
  ['a call of the validation less', 'removes a', ['    ValidateOnEnrol(name, email, age, waited);', '']],
  ['a guard less', 'removes a', ['ArgumentNullException.ThrowIfNull(email, "email");', '']],
  ['a new guard', 'adds a', [RANGE, `${RANGE} _ = marks ?? throw new ArgumentException();`]],
  ['one more case in a rule', 'adds a', ['text.Length > Longest', 'text.Length > Longest || text.Contains("@")']],
  ['a rule that applies less often', 'removes a', [RANGE, `if (marks != null) { ${RANGE} }`]],
  ['a rule for another input', 'adds a', ['IsLong(name)', 'IsLong(email)']],
  ['a weaker test of a text', 'changes a limit', ['IsNullOrWhiteSpace', 'IsNullOrEmpty']],
  ['a test for null only', 'removes a', ['String.IsNullOrWhiteSpace(text)', 'text is null']],
  ['a stricter guard', 'adds a', ['ArgumentNullException.ThrowIfNull(', 'ArgumentException.ThrowIfNullOrEmpty(']],
  [
    'a guard with another limit',
    'changes a limit',
    [RANGE, 'ArgumentOutOfRangeException.ThrowIfNegative(score); if (score > 10) throw new Exception();'],
  ],
  ['another unit of time', 'changes a limit', ['FromMinutes(1)', 'FromHours(1)']],
  ['another limit in a pattern', 'changes a limit', ['score < 1 || score > 10', 'score is < 1 or >= 10']],
  ['another limit', 'changes a limit', ['score > 10', 'score > 20']],
  ['another comparison', 'changes a limit', ['text.Length > Longest', 'text.Length >= Longest']],
  ['an inverted test', 'changes a limit', ['seat == null', 'seat is not null']],
  ['another constant', 'changes a limit', ['Longest = 50', 'Longest = 60']],
  ['another constant in another class', 'changes a limit', ['Youngest = 6', 'Youngest = 7']],
  ['another field', 'changes a limit', ['FromMinutes(1)', 'FromMinutes(2)']],
  ['another comparison in a helper', 'changes a limit', ['length > Recent', 'length >= Recent']],
])('%s is no refactoring', async (_, phrase, ...replacements) => {
  const report = await review(replacements);
  expect(report.packages[0]).toMatchObject({ change: 'service', release: { kind: 'service' } });
  expect(report.findings).toMatchObject([{ rule: 'service-overwritten', problem: expect.stringContaining(phrase) }]);
});

test.each<[string, ...Replacement[]]>([
  ['other messages', ['"Too long"', '"Longer"'], ['"email"', '"Email"'], ['"No seat"', '"Full"']],
  ['other code', ['score * 2', 'score * 3'], ['(name, 3)', '(name, 4)']],
  ['new names', ['IsLong', 'IsTooLong'], ['Longest', 'MaxLength'], ['store', 'seats'], ['"Late"', '"late"']],
  ['rules in another order', [AGE_RULE, ''], ['Validate(\n', `Validate(${AGE_RULE}`]],
  ['a rule that is there twice', [AGE_RULE, AGE_RULE + AGE_RULE]],
  [
    'a guard in two',
    [RANGE, 'if (10 < score) throw new ArgumentException(); if (score <= 0) throw new ArgumentException();'],
  ],
  [
    'a guard by the framework',
    [
      RANGE,
      'ArgumentOutOfRangeException.ThrowIfNegativeOrZero(score); ArgumentOutOfRangeException.ThrowIfGreaterThan(score, 10);',
    ],
  ],
  ['a test of a text that is written out', ['String.IsNullOrWhiteSpace(text)', 'text == null || text.Trim() == ""']],
  ['a guard as a pattern', ['score < 1 || score > 10', 'score is < 1 or > 10']],
  ['a negated guard', ['score < 1 || score > 10', '!(score >= 1 && score <= 10)']],
  ['a guard as a rule', [RANGE, 'Validate((new { Condition = score < 1 || score > 10 }, "score"));']],
  [
    'a guard as a rule in a list',
    [RANGE, listed('(Rule: new { Condition = score < 1 || score > 10 }, Parameter: "score")')],
  ],
  ['a call that only sounds like a validation', [RANGE, `${RANGE} Database.EnsureCreated(); Desk.CheckIn(score);`]],
  ['a call of another operation', ['return age;', 'return Rank(age, null);']],
  ['joined conditions', [MARKS, 'if (marks is not null && marks.Length < 1) throw new ArgumentException();']],
  [
    'an early return',
    [MARKS, 'if (marks is null) return score * 2; if (marks.Length == 0) throw new ArgumentException();'],
  ],
  [
    'an extracted method',
    [RANGE, 'Inspect(value: score);'],
    [
      'private readonly IStore store;',
      `private readonly IStore store; void Inspect(int value) { ${RANGE.replaceAll('score', 'value')} }`,
    ],
  ],
  ['a guard that moves behind an interface', [RANGE, 'store.Admit(score);']],
  ['a guard by a library', ['if (seat == null) throw new NotFoundException("No seat");', 'Guard.Against.Null(seat);']],
  ['the same time in other units', ['FromMinutes(1)', 'FromSeconds(60)']],
  [
    'a helper in one expression',
    [
      'if (span == default) { return false; } var length = span.Duration(); return length > Recent;',
      'return span != default && span.Duration() > Recent;',
    ],
  ],
  [
    'awaited rules',
    ['IsLong(name)', 'await IsLongAsync(name)'],
    ['dynamic IsLong(', 'async ValueTask<dynamic> IsLongAsync('],
  ],
  [
    'a new catch',
    ['error); }', 'error); } catch (Exception error) { if (error.Data != null) throw new IOException(); throw; }'],
  ],
])('%s stays excused', async (_, ...replacements) => {
  const report = await review(replacements);
  expect([report.packages[0].change, report.findings]).toEqual(['fix', []]);
});

test.each<[Options, string]>([
  [{ title: 'refactor(students): tidy' }, 'service'],
  [{ title: 'Tidy', labels: ['MINOR CODE RUB'] }, 'service'],
  [{ title: 'FIX: Require the address' }, 'fix'],
  [{ title: 'FIX: Require the address', labels: ['CODE RUB'] }, 'fix'],
  [{ title: 'CODE RUB: Tidy', labels: ['versioning: fix'] }, 'fix'],
])('under %j, a new rule is a %s change', async (options, kind) => {
  const report = await review([NEW_RULE], options);
  expect([report.packages[0].change, errorsOf(report)]).toEqual([kind, kind === 'fix' ? [] : ['service-overwritten']]);
});

test('only the edit of the validation is reported, and `CODE RUB:` is not offered for it', async () => {
  const [rubbed] = (await review([NEW_RULE, ['score * 2', 'score * 3']])).findings;
  expect(rubbed.problem).not.toContain('Rank');
  const [plain] = findingsOf(await review([NEW_RULE], { title: 'Work' }), 'service-overwritten');
  expect(plain.alternatives).toEqual([expect.stringMatching(/`FIX:`, or add the label/)]);
});

test('a merged refactoring that changed a validation makes the release a service release', async () => {
  const releaseAfter = async (replacement: Replacement) => {
    const repo = repoFor({ released: files(), change: {} }).commit(files(replacement), 'CODE RUB: Tidy (#7)');
    return (await check(repo.write({ 'README.md': 'Notes' }))).packages[0].release;
  };
  expect(await releaseAfter(NEW_RULE)).toMatchObject({ kind: 'service', forcedBy: { number: 7 } });
  expect(await releaseAfter(['score * 2', 'score * 3'])).toMatchObject({ kind: 'fix' });
});

test('`fix` moves the changed validation to the next version, and the check then passes', async () => {
  const options = { title: 'CODE RUB: Tidy' };
  const repo = repoFor({ released: files(), change: files(NEW_RULE) });
  const repaired = (await plan(repo, options)).files;
  expect(repaired[STUDENT_SERVICE]).toBe(files()[STUDENT_SERVICE]);
  expect(repaired[STUDENT_SERVICE.replace('.cs', 'V1.cs')]).toContain('IsInvalid(email)');
  expect(errorsOf(await check(repo.write(repaired), options))).toEqual([]);
});

test('a rule that follows a renamed property stays excused', async () => {
  const named = (name: string): Files => ({
    'School/Form.cs': `namespace School; internal class Form { public int ${name} { get; set; } }`,
    ...service(STUDENT_SERVICE, [
      `internal void Submit(Form form) { if (form.${name} < 6) throw new ArgumentException(); }`,
    ]),
  });
  const report = await check(repoFor({ released: named('Age'), change: named('Years') }), {
    title: 'CODE RUB: Rename',
  });
  expect(errorsOf(report)).toEqual([]);
});

const FORM = `namespace School;
internal class Form { [Required, StringLength(50, ErrorMessage = "Long")] public string Name { get; set; } public int Age { get; set; } }
internal class FormValidator : AbstractValidator<Form>
{
    private const int Longest = 20;
    public FormValidator()
    {
        RuleFor(form => form.Name).NotEmpty().MaximumLength(Longest).WithMessage("Too long");
        RuleFor(form => form.Age).GreaterThan(5).When(form => form.Name != "Guest");
    }
}`;
const AGE = 'RuleFor(form => form.Age).GreaterThan(5)';
const WHEN = '.When(form => form.Name != "Guest")';

test.each<[string, string, ...Replacement[]]>([
  ["a validator's limit", 'service', ['GreaterThan(5)', 'GreaterThan(6)']],
  ["a validator's constant", 'service', ['Longest = 20', 'Longest = 30']],
  ["a validator's comparison", 'service', ['GreaterThan(5)', 'GreaterThanOrEqualTo(5)']],
  ["a validator's new rule", 'service', ['.NotEmpty()', '.NotEmpty().EmailAddress()']],
  ["a validator's weaker rule", 'service', ['NotEmpty', 'NotNull']],
  ["a validator's lost condition", 'service', [WHEN, '']],
  ["an attribute's limit", 'service', ['StringLength(50', 'StringLength(60']],
  ['an attribute less', 'service', ['Required, ', '']],
  ['the same limit in other words', 'fix', ['GreaterThan(5)', 'GreaterThanOrEqualTo(6)']],
  ['other messages and names', 'fix', ['"Too long"', '"No"'], ['"Long"', '"No"'], ['form', 'x']],
  ['a chain in two', 'fix', ['.NotEmpty()', '.NotEmpty(); RuleFor(x => x.Name)']],
  ['a condition as a block', 'fix', [AGE + WHEN, `Unless(x => x.Name == "Guest", () => { ${AGE}; })`]],
  ['a rule that may have moved', 'fix', [AGE + WHEN, 'Include(new AgeValidator())']],
  ['an attribute as a rule', 'fix', ['Required, ', ''], ['.NotEmpty()', '.NotEmpty().Must(IsThere)']],
])('%s is a %s change', async (_, kind, ...replacements) => {
  const edited = replacements.reduce((now, [from, to]) => now.replaceAll(from, to), FORM);
  const repo = repoFor({ released: { 'School/Form.cs': FORM }, change: { 'School/Form.cs': edited } });
  expect((await check(repo, { title: 'CODE RUB: Tidy' })).packages[0].change).toBe(kind);
  expect((await check(repo, { title: 'FIX: Form' })).packages[0].change).toBe('fix');
});
