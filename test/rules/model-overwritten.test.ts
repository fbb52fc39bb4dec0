import { CONFIG, EMAIL, ID, model, MODELS, project, SCHOOL, source, STUDENT } from '../support/csharp.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('model-overwritten');

const V1 = `${MODELS}/V1/StudentV1.cs`;
const AGE = 'public int Age { get; set; }';

fires(
  'a new member',
  { change: model(STUDENT, [ID, EMAIL]) },
  `Keep \`Student\` as released, and put this change in \`${V1}\`.`,
  { path: STUDENT, line: 8 },
);
fires('several edits', { change: model(STUDENT, [EMAIL, AGE]) }, V1, {
  problem: '`Student` is released, and this adds `Email` and `Age`; removes `Id`.',
});
fires('a declared fix', { title: 'FIX: Email', change: model(STUDENT, [ID, EMAIL]) }, V1);
fires('V1', { released: model(V1), change: model(V1, [ID, EMAIL]) }, `${MODELS}/V2/StudentV2.cs`);
fires(
  'V0 when V1 is released too',
  { released: model(V1), change: model(STUDENT, [EMAIL]) },
  `${MODELS}/V2/StudentV2.cs`,
);
fires('V0 when V1 is still open', { merged: model(V1), change: model(STUDENT, [EMAIL]) }, V1);
fires(
  'a misplaced marker',
  { released: model(`${MODELS}/V1/StudentV1Card.cs`), change: model(`${MODELS}/V1/StudentV1Card.cs`, [EMAIL]) },
  'V2/StudentCardV2.cs',
);
fires(
  'a file renamed since',
  {
    merged: { [STUDENT]: null, 'School/Models/All.cs': SCHOOL[STUDENT] },
    change: { 'School/Models/All.cs': model(STUDENT, [EMAIL])[STUDENT] },
  },
  'StudentV1.cs',
);
fires(
  'a nested type',
  { released: model(STUDENT, ['public enum Kind { A }']), change: model(STUDENT, ['public enum Kind { B }']) },
  V1,
);
fires('a model brought back in another shape', { merged: { [STUDENT]: null }, change: model(STUDENT, [EMAIL]) }, V1);
fires(
  'merged code under protect: base',
  { released: { [CONFIG]: 'protect: base' }, merged: model(V1), change: model(V1, [EMAIL]) },
  'V2/StudentV2.cs',
);
silent('a new version', { change: model(V1, [ID, EMAIL]) });
silent('an unreleased model', { merged: model(V1), change: model(V1, [EMAIL]) });
silent('a revert', { merged: model(STUDENT, [ID, EMAIL]), change: model(STUDENT) });
silent('a revert of one of two members', {
  merged: model(STUDENT, [ID, EMAIL, AGE]),
  change: model(STUDENT, [ID, AGE]),
});
silent('a comment on a model that was overwritten earlier', {
  merged: model(STUDENT, [ID, EMAIL]),
  change: model(STUDENT, ['// Key', ID, EMAIL]),
});
silent('removing an obsolete member', {
  released: model(STUDENT, [ID, `[Obsolete("No.")] ${EMAIL}`]),
  change: model(STUDENT),
});
silent('a method', { change: model(STUDENT, [ID, 'public override string ToString() => "";']) });
silent('the constructor that was implied', { change: model(STUDENT, [ID, 'public Student() { }']) });
silent('a namesake in a new project', {
  change: { 'Web/Web.csproj': project(), 'Web/Models/Student.cs': model(STUDENT, [EMAIL])[STUDENT] },
});
silent('removing an obsolete record parameter', {
  released: source(STUDENT, 'public record Student(int A, [property: Obsolete("No.")] int B);'),
  change: source(STUDENT, 'public record Student(int A);'),
});
silent('a copy that still has the old name', { change: { [V1]: model(STUDENT, [ID, EMAIL])[STUDENT] } });

const entity = (member: string) => source('School/Entity.cs', `public class Entity { ${member} }`);
const DERIVED = { ...entity(ID), ...source(STUDENT, 'public class Student : Entity { }') };
fires(
  'a base outside the models',
  { released: DERIVED, change: entity(AGE) },
  `Keep \`Entity\` as released, and put this change in \`${V1}\`.`,
  {
    problem:
      'The model `Student` is released, and takes a part of its shape from `Entity`. There, this adds `Age`; removes `Id`.',
    command: undefined,
  },
);
silent('a base that only an unreleased model has', {
  released: entity(ID),
  merged: source(`${MODELS}/Card.cs`, 'public class Card : Entity { }'),
  change: entity(AGE),
});
silent('a member that moves to a base', {
  released: { ...entity(''), ...source(STUDENT, `public class Student : Entity { ${ID} }`) },
  change: DERIVED,
});

const student = (declaration: string) => source(STUDENT, `public class Student${declaration}`);
silent('members that move to a new base', { change: DERIVED });
silent('an interface of the repository', {
  change: {
    ...source('School/IKey.cs', 'public interface IKey { Guid Id { get; } }'),
    ...student(` : IKey { ${ID} }`),
  },
});
fires('a new base that brings a member', { change: { ...DERIVED, ...entity(ID + AGE) } }, V1);
fires("a new base of a package's", { change: student(` : IdentityUser { ${ID} }`) }, V1);
fires(
  'a member that moves to a base and changes',
  { change: { ...DERIVED, ...entity(ID.replace('Guid', 'int')) } },
  V1,
);
fires(
  'a member that moves to a base, and so reaches another model',
  {
    released: {
      ...entity(''),
      ...student(` : Entity { ${ID} }`),
      ...source(`${MODELS}/Card.cs`, 'public class Card : Entity { }'),
    },
    change: DERIVED,
  },
  'Keep `Entity`',
);

for (const [before, after, severity] of [
  ['', '[JsonPropertyOrder(1), Description("Mail")]', 'warning'],
  ['', '[JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]', 'warning'],
  ['[YamlMember(Alias = "a")]', '[YamlMember(Order = 2, Alias = "a")]', 'warning'],
  ['[YamlMember(Alias = "a")]', '[YamlMember(Order = 2, Alias = "b")]', 'error'],
  ['[JsonIgnore]', '[JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]', 'error'],
  ['[DataMember(Order = 1)]', '[DataMember(Order = 2)]', 'error'],
  ['', '[JsonPropertyOrder(1), Required]', 'error'],
])
  fires(
    `${severity} for ${before} to ${after}`,
    { released: model(STUDENT, [before + EMAIL]), change: model(STUDENT, [after + EMAIL]) },
    V1,
    { severity },
  );

fires(
  "a package's internal model, as a warning",
  {
    released: {
      'School/School.csproj': project('<PackageId>School</PackageId>'),
      ...source(STUDENT, 'class Student { }'),
    },
    change: source(STUDENT, `class Student { ${ID} }`),
  },
  V1,
  { severity: 'warning' },
);
