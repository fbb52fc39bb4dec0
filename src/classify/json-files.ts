import { fileNameOf } from '../base/paths.js';
import { lockedPackages } from '../msbuild/lock-file.js';
import { appSettings } from './app-settings.js';
import { npmLockInputs, npmPackageInputs } from './npm-files.js';

/** Text that is equal for two versions of a well-known JSON file when they mean the same. Undefined for any other. */
export function meaningOfJson(path: string, text: string): string | undefined {
  const name = fileNameOf(path);
  if (name === 'packages.lock.json') return lockedPackages(text);
  if (name === 'package.json') return npmPackageInputs(text);
  if (name === 'package-lock.json') return npmLockInputs(text);
  return /^appsettings(?:\..+)?\.json$/i.test(name) ? appSettings(text) : undefined;
}
