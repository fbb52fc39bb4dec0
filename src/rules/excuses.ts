/** Why an edit raises no finding. The names are part of the JSON output, and `docs/cli.md` lists them. */
export const EXCUSES = {
  'not-released': 'The code is not in the last release, so it may still change.',
  'new-code': 'It adds code, and leaves what was released as it is.',
  'as-released': 'After it, the code is as the last release has it.',
  'declared-fix': 'It is declared a fix.',
  obsolete: 'The last release marks it as obsolete.',
  'past-sunset': 'The sunset that a release announced for the endpoint has passed.',
  configuration: 'It is configuration, which may change in place.',
  'not-a-model-or-service': 'It is no model or service, and it breaks no public API of a package.',
  'same-shape': "The model's shape stays as it is.",
  additive: 'The setting `additive-model-changes: service` allows it.',
  preset: 'The preset does not run the rule that judges it.',
  moved: 'The type only moves to another namespace, and no package publishes it.',
  'moved-to-base': 'The member moves to a base type, and works as before.',
  logging: 'Only what is logged changes.',
  renamed: 'Only a name that no caller can see changes.',
  style: 'Only the style of the code changes.',
  nullable: 'Only nullable annotations change.',
  async: 'Only the way in which the same result is awaited changes.',
  stub: 'The released code only threw `NotImplementedException`.',
  'unreachable-catch': 'No released method can reach the new `catch` clause.',
  'unused-member': 'No remaining code uses the member.',
  'new-dependency': 'The service takes another dependency, and its released methods work as before.',
} as const;

export type Excuse = keyof typeof EXCUSES;
