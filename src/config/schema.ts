import * as z from 'zod/mini';
import { TAG_PREFIX } from './config.js';

function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): z.ZodMiniOptional<Schema> {
  const optional = z.optional(schema);
  z.globalRegistry.add(optional as z.ZodMiniType, { description });
  return optional;
}

const text = z.string().check(z.minLength(1));
const globs = z.union([z.array(text), text]);
const tagPrefix = z.string().check(z.regex(TAG_PREFIX));

const packageSchema = z.strictObject({
  name: text,
  path: text,
  'tag-prefix': described('What comes before the number in its tags. Default: its name and "-v".', tagPrefix),
  'version-file': described('The file that declares its version.', text),
});

const settings = {
  preset: described(
    '"gradual" blocks only what breaks a consumer; "aspnet" judges only the HTTP contract and its deprecations.',
    z.enum(['standard', 'gradual', 'aspnet']),
  ),
  'before-v1': described('"free" makes nothing immutable while the last release is 0.x.', z.enum(['standard', 'free'])),
  ignore: described('Globs of files that get no findings.', globs),
  paths: described(
    'Globs that give files their role, ahead of the defaults.',
    z.strictObject({
      model: z.optional(globs),
      service: z.optional(globs),
      config: z.optional(globs),
      unshipped: z.optional(globs),
    }),
  ),
  'version-source': described('Where the last release is looked for.', z.enum(['auto', 'tags', 'project'])),
  'version-file': described('The file that declares the version.', text),
  'tag-prefix': described('What comes before the number in a version tag.', tagPrefix),
  protect: described('"base" treats all merged code as released.', z.enum(['release', 'base'])),
  'additive-model-changes': described(
    'The kind of a new optional member, enum member or unversioned model.',
    z.enum(['model', 'service']),
  ),
  'require-version-bump': described(
    'Every pull request that changes shipped code must declare the next version.',
    z.boolean(),
  ),
  'openapi-documents': described('Globs of the OpenAPI documents of your own API, wherever they lie.', globs),
  'minimum-notice-days': described(
    'How far away a new sunset must be.',
    z.int().check(z.minimum(0), z.maximum(36_500)),
  ),
  packages: described(
    'Parts of the repository with versions of their own.',
    z.array(packageSchema).check(z.minLength(1)),
  ),
};
const severity = z.enum(['error', 'warning', 'notice', 'off']);

export type Settings = z.infer<z.ZodMiniObject<typeof settings>> & {
  rules?: Record<string, z.infer<typeof severity> | undefined>;
};

export function configSchema(ruleIds: readonly string[]): z.ZodMiniType<Settings> {
  const rules = z.strictObject(Object.fromEntries(ruleIds.map((id) => [id, z.optional(severity)])));
  return z.strictObject({ ...settings, rules: described('A severity, or "off", for each rule.', rules) });
}

/** The parts of JSON Schema that this schema uses. */
export interface JsonSchema {
  readonly type?: string;
  readonly enum?: readonly string[];
  readonly pattern?: string;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly items?: JsonSchema;
}

export function jsonSchema(ruleIds: readonly string[]): JsonSchema {
  return z.toJSONSchema(configSchema(ruleIds), { target: 'draft-7' }) as JsonSchema;
}
