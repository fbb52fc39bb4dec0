import { obsoleteMessageRule } from './deprecation/obsolete-message.js';
import { obsoleteMissing } from './deprecation/obsolete-missing.js';
import { fixNotPorted } from './immutability/fix-not-ported.js';
import { modelOverwritten } from './immutability/model-overwritten.js';
import { publicApiBroken } from './immutability/public-api-broken.js';
import { serviceOverwritten } from './immutability/service-overwritten.js';
import { versionRemoved } from './immutability/version-removed.js';
import { behaviorNotReset } from './layout/behavior-not-reset.js';
import { exceptionLocation } from './layout/exception-location.js';
import { modelMissing } from './layout/model-missing.js';
import { serviceMissing } from './layout/service-missing.js';
import { typeName } from './layout/type-name.js';
import { versionFolder } from './layout/version-folder.js';
import { versionName } from './layout/version-name.js';
import { versionPosition } from './layout/version-position.js';
import { versionSkipped } from './layout/version-skipped.js';
import type { Rule } from './rule.js';

/** The rules on models, services, exceptions and a library's other public types. */
export const CODE_RULES: readonly Rule[] = [
  modelOverwritten,
  serviceOverwritten,
  versionRemoved,
  publicApiBroken,
  fixNotPorted,
  versionFolder,
  versionName,
  versionPosition,
  typeName,
  versionSkipped,
  behaviorNotReset,
  serviceMissing,
  modelMissing,
  exceptionLocation,
  obsoleteMessageRule,
  obsoleteMissing,
];
