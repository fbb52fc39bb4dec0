import { unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Unresolved } from '../facts.js';
import type { Site } from '../source/values.js';

const SETTINGS = /^(?:IOptions(?:Monitor|Snapshot)?|IConfiguration\w*|I\w*FeatureManager\w*)$/;

/** The types by which the class around a place gets its settings, such as `IOptions<SunsetOptions>`. */
export function settingsTakenAt({ origin: { type } }: Site): string[] {
  const parameters = [...(type?.members.values() ?? [])].flatMap((member) => member.parameters);
  return unique(parameters.map((each) => each.type).filter((written) => SETTINGS.test(simpleName(written))));
}

/** A sentence to follow the reason why header code is not checked; '' when the code takes no settings. */
function aboutSettings(settings: readonly string[]): string {
  if (settings.length === 0) return '';
  return ` The values of ${listOf(settings.map(code))} are not read, so check them yourself, or write them in this code.`;
}

export function computedSunset(settings: readonly string[] = []): string {
  return `This sunset date is computed at run time.${aboutSettings(settings)}`;
}

/** `name` sets a header at `site` under a condition that is not known. */
export function decidedAtRunTime(name: string, site: Site): Unresolved {
  const reason = `${code(name)} sets deprecation headers, and which endpoints get them is decided at run time.`;
  return { path: site.path, line: site.line, reason: reason + aboutSettings(settingsTakenAt(site)) };
}
