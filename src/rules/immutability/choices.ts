import { code } from '../../base/wording.js';
import { isSettingsName } from '../../classify/settings.js';
import type { Type } from '../../symbols/types.js';
import { settingChoice } from '../choices.js';
import { releaseSettingChoices } from '../release/choices.js';
import type { RuleContext } from '../rule.js';

/** An audit has no title to change. In a release, a fix may also lower the required version. */
export function declareFixChoice(
  { audit, release, config }: RuleContext,
  when: string,
  titles = '`FIX:` or `CODE RUB:`',
): string[] {
  if (audit) return [];
  return release.isReleasePullRequest || config.requireVersionBump
    ? [`${when}, add the label \`versioning: fix\`, and declare the version that is then required.`]
    : [`${when}, start the title with ${titles}, or add the label \`versioning: fix\`.`];
}

/** The settings under which released types would be free to change, where they seem to fit. */
export function settingChoices(context: RuleContext, types: readonly Type[]): string[] {
  const { base } = context;
  const project = base.projectOf(types[0]?.path ?? '');
  const mayBeTool =
    project?.folder &&
    project.isApplication &&
    types.every(({ path }) => base.projectOf(path) === project) &&
    project.sdks.every((sdk) => /^Microsoft\.NET\.Sdk$/i.test(sdk)) &&
    base.projects.some((other) => other !== project && !other.unshipped);
  const paths = (role: string, globs: readonly string[]): string => `paths: { ${role}: ${JSON.stringify(globs)} }`;
  const files = types.flatMap(({ parts }) => parts.map(({ path }) => path));
  const maybeSettings = types.every(({ role, name }) => role === 'model' && isSettingsName(name));
  return [
    ...(mayBeTool
      ? [
          settingChoice(
            `If ${code(project.name)} is a tool that you do not ship`,
            paths('unshipped', [`${project.folder}/**`]),
          ),
        ]
      : []),
    ...(maybeSettings ? [settingChoice('If it only holds settings', paths('config', files))] : []),
    ...releaseSettingChoices(context),
  ];
}
