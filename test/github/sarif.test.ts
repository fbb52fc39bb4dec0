import { readFileSync } from 'node:fs';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { renderSarif } from '../../src/report/sarif.js';
import { BODY_EDIT, model, project, PROJECT, service, SERVICE, STUDENT } from '../action/school.js';
import { checkChange } from '../support/review.js';

const SCHEMA = 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json';

test('SARIF is valid, has fixes and what was not checked, and opens no alert for a suppressed finding', async () => {
  const released = {
    '.github/standard-versioning.yml': 'rules:\n  service-overwritten: off\n',
    [PROJECT]: project('1.2.3.4'),
    [STUDENT]: model('Student'),
    [SERVICE]: service('StudentService'),
  };
  const report = await checkChange(released, {
    ...BODY_EDIT,
    [PROJECT]: project('3.0.0.0'),
    [STUDENT]: `// standard-versioning-ignore model-overwritten: why\n${model('Student', 'Name')}`,
    'School/Models/C# [x].cs': 'class {',
  });
  expect(report.suppressed.map(({ suppressedBy }) => suppressedBy).sort()).toEqual(['comment', 'rules']);

  const log = JSON.parse(renderSarif(report));

  const ajv = new Ajv2020({ strict: false, unicodeRegExp: false });
  addFormats.default(ajv);
  ajv.validate(JSON.parse(readFileSync(SCHEMA, 'utf8')), log);
  expect(ajv.errors).toBeNull();
  const [{ results, tool, invocations }] = log.runs;
  expect(results).toMatchObject([{ ruleId: 'version-mismatch', level: 'error', fixes: [{}] }]);
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe('version-mismatch');
  expect(JSON.stringify(invocations)).toContain('School/Models/C%23%20%5Bx%5D.cs');
});
