import type { Binder } from '../../symbols/binding.js';
import { followParts } from '../storage/relationships.js';
import type { BaseSources } from './base-sources.js';
import { followCallers } from './callers.js';
import { followDependencies } from './dependencies.js';
import { decideCallers } from './other-callers.js';
import { followReleasedCode, type Removed } from './released-dependencies.js';
import { planReverts } from './revert-plan.js';
import { Selection, type Start } from './selection.js';
import { followWorkers } from './workers.js';
import { followUnreleasedVersions } from './unreleased-version.js';

/**
 * Builds the graph of a repair from the types that it starts with. A rule needs all that those before it find, so
 * whenever one adds a node, they run again. The graph is whole when no rule adds any.
 */
export function select(binder: Binder, base: BaseSources, start: Start): { selection: Selection; removed: Removed } {
  const selection = new Selection(binder, base, start);
  const { nodes } = selection.graph;
  for (const type of start.types) selection.copyWithCallers(type, { relation: start.relation });
  for (;;) {
    const known = nodes.length;
    followUnreleasedVersions(selection);
    followWorkers(selection);
    const undecided = followCallers(selection);
    followDependencies(selection);
    followParts(selection);
    if (nodes.length === known) decideCallers(selection, undecided);
    if (nodes.length === known) planReverts(selection);
    if (nodes.length > known) continue;
    const removed = followReleasedCode(selection);
    if (nodes.length === known) return { selection, removed };
  }
}
