import type { Rule } from '../rule.js';
import { apiDefaultChanged } from './api-default-changed.js';
import { apiVersionConflict } from './api-version-conflict.js';
import { apiVersionIgnored } from './api-version-ignored.js';
import { apiVersionInvalid } from './api-version-invalid.js';
import { apiVersionUnreachable } from './api-version-unreachable.js';
import { authorizationAdded } from './authorization-added.js';
import { capabilityRemoved } from './capability-removed.js';
import { capabilityUndeclared } from './capability-undeclared.js';
import { contractBroken } from './contract-broken.js';
import { controllerNameSplit } from './controller-name-split.js';
import { deprecationIncomplete } from './deprecation-incomplete.js';
import { deprecationMissing } from './deprecation-missing.js';
import { deprecationNotEmitted } from './deprecation-not-emitted.js';
import { routeFormat } from './route-format.js';
import { routeMisaligned } from './route-misaligned.js';
import { routeMissing } from './route-missing.js';
import { routeRemoved } from './route-removed.js';
import { statusChanged } from './status-changed.js';
import { sunsetInvalid } from './sunset-invalid.js';
import { sunsetPassed } from './sunset-passed.js';
import { sunsetTooSoon } from './sunset-too-soon.js';

export const API_RULES: readonly Rule[] = [
  routeFormat,
  routeMisaligned,
  routeMissing,
  routeRemoved,
  contractBroken,
  statusChanged,
  authorizationAdded,
  deprecationMissing,
  deprecationIncomplete,
  deprecationNotEmitted,
  sunsetInvalid,
  sunsetTooSoon,
  sunsetPassed,
  apiVersionInvalid,
  apiVersionIgnored,
  apiVersionUnreachable,
  apiVersionConflict,
  apiDefaultChanged,
  controllerNameSplit,
  capabilityUndeclared,
  capabilityRemoved,
];
