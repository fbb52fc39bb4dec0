import { code } from '../../base/wording.js';
import { UNSHIPPED } from '../../snapshot/roles.js';
import type { Project } from '../../snapshot/shipping.js';
import { publicationOf } from '../../surface/libraries.js';
import { settingChoice } from '../choices.js';
import type { Violation } from '../finding.js';
import { runsStandardRule } from '../presets.js';
import { introduced, type Rule, type RuleContext } from '../rule.js';

export const projectUnshipped: Rule = {
  id: 'project-unshipped',
  severity: 'warning',
  summary: 'A released project starts to look like a test, a benchmark, a sample or a tool, or stops being packed.',
  breaksConsumers: false,
  check: (context) =>
    introduced(context, (snapshot) =>
      Promise.resolve(
        snapshot.projects
          .filter(({ path }) => snapshot.files.has(path))
          .flatMap((project) => looksUnshipped(project) ?? notPacked(project, context) ?? []),
      ),
    ),
};

function looksUnshipped({ path, name, folder, looksLike }: Project): Violation | undefined {
  if (!looksLike) return undefined;
  const globs = JSON.stringify([folder ? `${folder}/**` : path]);
  return {
    key: path,
    path,
    line: 1,
    edits: [],
    problem: `${code(name)} is released, and now looks like ${UNSHIPPED[looksLike]}. Its code is protected until the next release, and then no longer.`,
    remedy: 'If it still ships, undo the reference, setting or name that makes it look so.',
    alternatives: [settingChoice('If it is no part of the product', `paths: { unshipped: ${globs} }`)],
  };
}

function notPacked({ path, name, property, unshipped }: Project, context: RuleContext): Violation | undefined {
  const { released, config } = context;
  const old = released.projects.find((each) => each.path === path && each.isPublished && !each.unshipped);
  if (unshipped || !old || property('IsPackable')?.toLowerCase() !== 'false') return undefined;
  // That rule reports it for a library. A tool or an analyser has no API.
  const other = 'public-api-broken';
  if (publicationOf(released, old) && context.isEnabled(other) && runsStandardRule(other, config)) return undefined;
  return {
    key: path,
    path,
    line: 1,
    edits: [],
    problem: `${code(name)} is a released package, and with ${code('IsPackable')} off its users get no further version.`,
    remedy: `Keep it packable. To retire it, release it once with its public types marked ${code('[Obsolete]')}, and then delete it.`,
  };
}
