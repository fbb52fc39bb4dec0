import { code } from '../../base/wording.js';
import type { PlanNode, Relation, Subject } from './graph.js';

const CLAUSES: Readonly<Record<Relation, (cause: string) => string>> = {
  'is-edited': () => 'is released, and the change edits it',
  'is-requested': () => 'is what the command names',
  uses: (cause) => `uses ${cause}`,
  'is-used-by': (cause) => `is used by ${cause}, and knows only the old version`,
  holds: (cause) => `holds ${cause}, which has no service of its own`,
  'is-part-of': (cause) => `is loaded or saved as a part of ${cause}`,
  'is-given-key-of': (cause) => `is given the key of ${cause} by new code`,
  'derives-from': (cause) => `derives from ${cause}`,
  'is-base-of': (cause) => `is an interface or a base class of ${cause}`,
  'is-service-of': (cause) => `is the service of ${cause}`,
  'is-exception-of': (cause) => `is an exception of ${cause}`,
  'is-request-of': (cause) => `is the request that ${cause} handles`,
  declares: (cause) => `has code of ${cause}`,
  implements: (cause) => `shares a signature with ${cause}`,
  maps: (cause) => `maps ${cause} to a table`,
  tests: (cause) => `tests ${cause}`,
  'works-on-rows-of': (cause) => `works on the stored rows of ${cause}`,
  'uses-edit-of': (cause) => `relies on the edit of ${cause}`,
  'is-edited-under': (cause) => `is edited, and the released ${cause} needs it as it was`,
};

/** One clause for each node of a chain. */
export function describeChain(chain: readonly PlanNode[]): string[] {
  return chain.map(
    ({ subject, relation, cause }) =>
      `${nameOf(subject)} ${CLAUSES[relation](cause ? nameOf(cause.subject) : 'the change')}`,
  );
}

function nameOf(subject: Subject): string {
  if ('owner' in subject) return code(`${subject.owner.name}.${subject.name}`);
  if ('fullName' in subject) return code(subject.name);
  return code('file' in subject ? subject.file.path : subject.path);
}
