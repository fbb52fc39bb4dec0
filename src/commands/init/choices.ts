import { unique } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import type { Config } from '../../config/config.js';
import type { Report } from '../../report/report.js';
import { severityUnder } from '../../rules/presets.js';
import type { PastChange } from './replay.js';

/** The settings that decide how much is blocked. */
export interface Strictness {
  readonly preset: Config['preset'];
  readonly freeBeforeV1?: boolean;
  readonly additiveIsService?: boolean;
}

export interface Blocked extends Pick<PastChange, 'commit' | 'number' | 'title'> {
  readonly rules: readonly string[];
  /** The first error. */
  readonly problem: string;
}

export interface Choice extends Strictness {
  readonly blocked: readonly Blocked[];
}

export interface Comparison {
  readonly choices: readonly [Choice, ...Choice[]];
  readonly replayed: readonly PastChange[];
  readonly skipped: readonly (PastChange & { readonly reason: string })[];
}

export interface ComparisonOptions {
  readonly beforeV1: boolean;
  readonly presets: readonly Config['preset'][];
  /** Reviews a change under the `standard` preset with these settings. */
  readonly review: (change: PastChange, settings: Omit<Strictness, 'preset'>) => Promise<Report | UserError>;
  readonly onProgress?: (step: string) => void;
}

// A check that blocks more than this share of a team's usual work is switched off.
const MOST_BLOCKED = 0.1;

/** Reviews each change once. A preset only changes severities; another setting is tried where it can matter. */
export async function compareChoices(changes: readonly PastChange[], options: ComparisonOptions): Promise<Comparison> {
  const { review, beforeV1, presets } = options;
  const reports: { change: PastChange; plain: Report; free: Report; additive: Report }[] = [];
  const skipped: Comparison['skipped'][number][] = [];
  for (const [index, change] of changes.entries()) {
    options.onProgress?.(
      `Replaying ${change.number ? `#${change.number}` : change.commit.slice(0, 7)} (${index + 1} of ${changes.length})`,
    );
    const plain = await review(change, {});
    if (plain instanceof UserError) {
      skipped.push({ ...change, reason: plain.problem });
      continue;
    }
    const again = async (settings: Omit<Strictness, 'preset'>): Promise<Report> => {
      const report = await review(change, settings);
      return report instanceof UserError ? plain : report;
    };
    const fails = plain.conclusion === 'failure';
    const movesModels = plain.packages.some(
      ({ release }) => release.kind === 'model' && (fails || release.declared?.changed),
    );
    reports.push({
      change,
      plain,
      free: beforeV1 && fails ? await again({ freeBeforeV1: true }) : plain,
      additive: movesModels ? await again({ additiveIsService: true }) : plain,
    });
  }

  const choice = (strictness: Strictness): Choice => ({
    ...strictness,
    blocked: reports.flatMap(({ change, plain, free, additive }) =>
      blockedBy(
        strictness.freeBeforeV1 ? free : strictness.additiveIsService ? additive : plain,
        strictness.preset,
        change,
      ),
    ),
  });
  // The team has shown that it stays at 0.x when a model changes, whether or not that was blocked.
  const staysBelowV1 = reports.some(({ plain }) =>
    plain.packages.some(
      ({ release: { kind, source, declared } }) =>
        kind === 'model' && source !== 'none' && declared?.changed && declared.version.startsWith('v0.'),
    ),
  );
  const standard = choice({ preset: 'standard' });
  const additive = choice({ preset: 'standard', additiveIsService: true });
  const others = presets.flatMap((preset) => {
    const plain = preset === 'standard' ? standard : choice({ preset });
    const variants = [
      ...(beforeV1 ? [choice({ preset, freeBeforeV1: true })] : []),
      ...(plain === standard ? [additive] : []),
    ];
    return [
      ...(plain === standard ? [] : [plain]),
      ...variants.filter((each) => each.blocked.length < plain.blocked.length || (each.freeBeforeV1 && staysBelowV1)),
    ];
  });
  return { choices: [standard, ...others], replayed: reports.map(({ change }) => change), skipped };
}

function blockedBy({ findings }: Report, preset: Config['preset'], { commit, number, title }: PastChange): Blocked[] {
  const errors = findings.filter((finding) => severityUnder(preset, finding) === 'error');
  const [first] = errors;
  return first
    ? [{ commit, number, title, rules: unique(errors.map(({ rule }) => rule)), problem: first.problem }]
    : [];
}

/**
 * The strictest choice that would have let the team work, else the one that blocks least. `additive-model-changes`
 * changes what the numbers mean, and `aspnet` gives up The Standard, so neither is picked for a team that follows it.
 */
export function recommend({ choices, replayed }: Comparison, preset: Config['preset'] | undefined): Choice {
  const allowed = choices.filter(
    (each) => !each.additiveIsService && (preset ? each.preset === preset : each.preset !== 'aspnet'),
  );
  // `before-v1: free` is listed only where it helps, and it ends by itself at 1.0.
  const open = allowed.filter(
    (each) => each.freeBeforeV1 ?? !allowed.some((other) => other.preset === each.preset && other.freeBeforeV1),
  );
  const [least = choices[0]] = open.toSorted((left, right) => left.blocked.length - right.blocked.length);
  return open.find(({ blocked }) => blocked.length <= replayed.length * MOST_BLOCKED) ?? least;
}

/** Such as `preset: standard, before-v1: free`. */
export function settingsOf({ preset, freeBeforeV1, additiveIsService }: Strictness): string {
  return [
    `preset: ${preset}`,
    freeBeforeV1 && 'before-v1: free',
    additiveIsService && 'additive-model-changes: service',
  ]
    .filter(Boolean)
    .join(', ');
}

/** Such as "50 merged pull requests". */
export function describeReplayed({ replayed }: Pick<Comparison, 'replayed'>): string {
  const noun = replayed.some(({ number }) => number) ? 'merged pull request' : 'commit';
  return `${replayed.length} ${noun}${replayed.length === 1 ? '' : 's'}`;
}
