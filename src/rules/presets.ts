import type { Config, Severity } from '../config/config.js';
import type { Finding } from './finding.js';

/** A rule that the preset `aspnet` leaves out runs only when the configuration gives it a severity. */
export function runsStandardRule(id: string, { preset, rules }: Config): boolean {
  return preset !== 'aspnet' || (rules[id] ?? 'off') !== 'off';
}

/**
 * The severity that a preset gives to what the `standard` preset reports, before `rules` in the configuration has its
 * say. Undefined when the preset does not run the rule.
 */
export function severityUnder(
  preset: Config['preset'],
  { severity, standardOnly, breaksConsumers }: Pick<Finding, 'severity' | 'standardOnly' | 'breaksConsumers'>,
): Severity | undefined {
  if (preset === 'aspnet' && standardOnly) return undefined;
  return preset === 'gradual' && severity === 'error' && !breaksConsumers ? 'warning' : severity;
}
