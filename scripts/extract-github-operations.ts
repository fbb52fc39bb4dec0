// Refreshes the part of GitHub's OpenAPI description that the fake GitHub validates requests against.
// The package is 400 MB, so install it elsewhere:
//   npx tsx scripts/extract-github-operations.ts <folder of @octokit/openapi>
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const TARGET = 'test/support/github/operations.json';
const USED = new Set([
  'checks/create',
  'checks/get',
  'checks/list-for-ref',
  'checks/update',
  'git/create-blob',
  'git/create-commit',
  'git/create-ref',
  'git/create-tree',
  'git/delete-ref',
  'git/get-ref',
  'git/update-ref',
  'issues/add-labels',
  'issues/create-comment',
  'issues/delete-comment',
  'issues/get-label',
  'issues/list-comments',
  'issues/remove-label',
  'issues/update-comment',
  'pulls/create',
  'pulls/create-review',
  'pulls/delete-review-comment',
  'pulls/get',
  'pulls/list',
  'pulls/list-review-comments',
  'pulls/update',
  'pulls/update-review',
  'pulls/update-review-comment',
  'repos/create-release',
  'repos/delete-release',
  'repos/get-collaborator-permission-level',
  'repos/get-release-by-tag',
  'repos/list-pull-requests-associated-with-commit',
  'repos/list-releases',
  'repos/update-release',
  'users/get-authenticated',
]);
const PROSE = new Set(['description', 'example', 'examples', 'discriminator']);

interface Operation {
  readonly operationId: string;
  readonly parameters?: readonly { name: string; in: string; schema: unknown }[];
  readonly requestBody?: { content: Record<string, { schema: unknown }> };
}

/** Drops prose, and `nullable` without a type, which Ajv refuses. Under `properties`, keys are field names. */
function bare(schema: unknown, keysAreFields = false): unknown {
  if (Array.isArray(schema)) return schema.map((item) => bare(item));
  if (typeof schema !== 'object' || schema === null) return schema;
  const kept = Object.entries(schema).filter(
    ([key]) => keysAreFields || !(PROSE.has(key) || (key === 'nullable' && !('type' in schema))),
  );
  return Object.fromEntries(kept.map(([key, value]) => [key, bare(value, !keysAreFields && key === 'properties')]));
}

function extract(folder: string): void {
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const { version } = JSON.parse(read('package.json')) as { version: string };
  const { paths } = JSON.parse(read('generated/api.github.com.deref.json')) as {
    paths: Record<string, Record<string, Operation>>;
  };
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods)
      .filter(([, { operationId }]) => USED.has(operationId))
      .map(([method, { operationId, parameters = [], requestBody }]) => ({
        id: operationId,
        method: method.toUpperCase(),
        path,
        parameters: Object.fromEntries(parameters.map(({ name, schema }) => [name, bare(schema)])),
        body: bare(requestBody?.content['application/json']?.schema),
      })),
  );
  const source = `GitHub's REST API description (github/rest-api-description, MIT), from @octokit/openapi ${version}`;
  const licence = read('LICENSE').trim().split(/\n+/);
  writeFileSync(TARGET, `${JSON.stringify({ source, licence, operations }, null, 2)}\n`);
}

const [folder] = process.argv.slice(2);
if (folder) extract(folder);
else {
  console.error('Give the folder in which @octokit/openapi is installed.');
  process.exitCode = 2;
}
