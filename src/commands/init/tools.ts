import { isInside } from '../../base/paths.js';
import { isPlainProgram, type Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

/** The console and desktop programs that may be no part of the product. */
export interface Tools {
  /** Left out already, with no setting. */
  readonly found: readonly Project[];
  /** They count as shipped, but their names say that they only serve development or deployment. */
  readonly likely: readonly Project[];
  /** They count as shipped, and only the team knows. */
  readonly possible: readonly Project[];
}

const TOOL_NAME =
  /(?:^|[./])(?:provision(?:ing)?|tools?|harness|scratch|scripts?|seeder|seed|infrastructure)(?:$|[./])/i;

export function findTools({ solution, whole }: Snapshot): Tools {
  const { shipped, all } = solution;
  const referenced = new Set(shipped.flatMap(({ projectReferences }) => projectReferences));
  const programs = shipped.filter(
    (project) =>
      isPlainProgram(project, whole.files) &&
      !referenced.has(project.path) &&
      !shipped.some((other) => other !== project && isInside(other.path, project.folder)),
  );
  const hasProduct = shipped.some((each) => !programs.includes(each) && (each.isApplication || each.isPublished));
  const candidates = hasProduct ? programs : [];
  return {
    found: all.filter(({ unshipped }) => unshipped === 'tool'),
    likely: candidates.filter(({ folder }) => TOOL_NAME.test(folder)),
    possible: candidates.filter(({ folder }) => !TOOL_NAME.test(folder)),
  };
}
