import { readFileSync } from 'node:fs';
import { buildClientSchema, executeSync, GraphQLError, parse, validate } from 'graphql';
import { once } from '../../../src/base/collections.js';
import { allows } from './rest/replies.js';
import { pullJson, pullsHolding, type Reply, type State } from './state.js';

const SCHEMA_FILE = new URL('../../../node_modules/@octokit/graphql-schema/schema.json', import.meta.url);

const gitHubSchema = once(() =>
  buildClientSchema(JSON.parse(readFileSync(SCHEMA_FILE, 'utf8')), { assumeValid: true }),
);

/** Runs a query against GitHub's published schema. `problems` says how it departs from that. */
export function answerGraphql(state: State, { query, variables }: any): { reply: Reply; problems: string[] } {
  const document = parse(query);
  const problems = validate(gitHubSchema(), document).map(({ message }) => message);
  if (problems.length > 0) return { reply: { status: 200, body: { errors: problems } }, problems };
  if (query.split('object(').length - 1 > state.settings.commitsPerQuery) {
    return { reply: { status: 502, body: { message: "We couldn't respond to your request in time." } }, problems };
  }

  const object = ({ oid }: any) => ({ __typename: 'Commit', associatedPullRequests: () => associated(state, oid) });
  const rootValue = { viewer: { login: state.login }, repository: { object } };
  const { data, errors } = executeSync({ schema: gitHubSchema(), document, rootValue, variableValues: variables });
  const typed = errors?.map(({ message, extensions }) => ({ type: extensions.type, message }));
  return { reply: { status: 200, body: { data, errors: typed } }, problems };
}

function associated(state: State, commit: string) {
  if (!allows(state, 'pull-requests', 'read')) {
    throw new GraphQLError('Resource not accessible by integration', { extensions: { type: 'FORBIDDEN' } });
  }
  const nodes = pullsHolding(state, commit).map((pull) => ({
    ...pull,
    state: pull.state === 'open' ? 'OPEN' : 'MERGED',
    repository: { nameWithOwner: pull.repository ?? 'acme/school' },
    mergedAt: pullJson(pull).merged_at,
    baseRefName: pull.base,
    headRefName: pull.branch,
    headRefOid: pull.head,
    isCrossRepository: pull.owner !== 'acme',
    mergeCommit: pull.landed.length > 0 ? { oid: pull.landed.at(-1) } : null,
    labels: { nodes: pull.labels.map((name) => ({ name })) },
  }));
  return { nodes };
}
