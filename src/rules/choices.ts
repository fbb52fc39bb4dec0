import { code } from '../base/wording.js';
import { CONFIG_PATH } from '../config/config.js';

/** A choice that changes a setting. Settings are read from the base branch, so it takes a pull request of its own. */
export function settingChoice(when: string, setting: string): string {
  return `${when}, first merge ${code(setting)} into ${code(CONFIG_PATH)}.`;
}
