import { exception, model, MODELS, SERVICES } from '../support/csharp.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('exception-location');

const merged = model(`${MODELS}/V1/StudentV1.cs`);
const NAME = 'NullStudentV1Exception.cs';
const RIGHT = `${MODELS}/V1/Exceptions/${NAME}`;

fires("among V0's exceptions", { merged, change: exception(`${MODELS}/Exceptions/${NAME}`) }, RIGHT);
fires('folders the wrong way round', { merged, change: exception(`${MODELS}/Exceptions/V1/${NAME}`) }, RIGHT);
fires('beside its model', { merged, change: exception(`${MODELS}/V1/${NAME}`) }, RIGHT);
fires('among the services', { merged, change: exception(`${SERVICES}/V1/Exceptions/${NAME}`) }, RIGHT);
fires(
  'a number that no model has',
  { merged, change: exception(`${MODELS}/V1/Exceptions/NullStudentV2Exception.cs`) },
  RIGHT,
);
silent('the right place', { merged, change: exception(RIGHT) });
silent("another layer's folder", {
  merged,
  change: exception('School/Models/Processings/Students/V1/Exceptions/StudentV1ProcessingException.cs'),
});
silent("a behaviour version's exception", {
  change: exception(`${MODELS}/Exceptions/FailedStudentServiceV1Exception.cs`),
});
silent('a name that only looks versioned', {
  change: {
    ...model('School/Models/Ids/UuidV7.cs'),
    ...exception('School/Models/Ids/Exceptions/BadUuidV7Exception.cs'),
  },
});
silent('a second marker', { merged, change: exception(`${MODELS}/V1/Exceptions/BadStudentV1CardV2Exception.cs`) });

fires(
  'as a warning, directly in the right version folder',
  { released: model(`${MODELS}/V1/StudentV1.cs`), change: exception(`${MODELS}/V1/NullStudentV1Exception.cs`) },
  'V1/Exceptions/NullStudentV1Exception.cs',
  { severity: 'warning' },
);
fires(
  'as a warning, when it moves with its renumbered model',
  {
    merged: {
      ...model(`${MODELS}/V2/StudentV2.cs`),
      ...exception(`${MODELS}/V2/Exceptions/NullStudentV2Exception.cs`),
    },
    change: {
      [`${MODELS}/V2/StudentV2.cs`]: null,
      [`${MODELS}/V2/Exceptions/NullStudentV2Exception.cs`]: null,
      ...model(`${MODELS}/V1/StudentV1.cs`),
      ...exception(`${MODELS}/V1/Exceptions/NullStudentV2Exception.cs`),
    },
  },
  'NullStudentV1Exception',
  { severity: 'warning' },
);
