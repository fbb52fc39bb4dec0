import { ADD, ID, model, MODELS, service, STUDENT, STUDENT_SERVICE } from '../support/csharp.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent, suggests } = ruleTests('obsolete-message');

fires(
  'a type',
  { change: model(STUDENT, [ID], '[Obsolete] ') },
  '[Obsolete("This version is deprecated and no longer maintained.")]',
  { line: 5 },
);
fires('an empty message on a member', { change: model(STUDENT, [`[Obsolete(" ")] ${ID}`]) }, '[Obsolete("');
silent('a message', { change: model(STUDENT, [ID], '[Obsolete(Messages.Old)] ') });
silent('a bare attribute that was there before', {
  released: service(STUDENT_SERVICE, [ADD], '[Obsolete] '),
  change: service(STUDENT_SERVICE, [ADD, 'void B() { }'], '[Obsolete] '),
});
suggests(
  'the successor, with the other arguments kept',
  {
    released: { ...model(`${MODELS}/V1/StudentV1.cs`), ...model(STUDENT, [ID], '[Obsolete("Old.")] ') },
    change: model(STUDENT, [ID], '[System.Obsolete("", true)] '),
  },
  '    [System.Obsolete("Use StudentV1 instead.", true)] public class Student',
);
