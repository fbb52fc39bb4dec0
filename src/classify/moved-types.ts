import { groupBy } from '../base/collections.js';
import type { Type } from '../symbols/types.js';
import type { Edit } from './edit.js';

/**
 * A type that changes namespace is one type removed and another added, and keeps that kind. Its author knows it as a
 * move, so both edits say so.
 */
export function withMovesNamed(edits: readonly Edit[]): Edit[] {
  const lone = edits.flatMap((edit) => {
    const { before, after } = edit.type ?? {};
    const type = before && after ? undefined : (before ?? after);
    return type ? [{ edit, type, added: !before }] : [];
  });
  const destinations = new Map<Edit, string>();
  for (const alike of groupBy(lone, ({ type }) => identityWithoutNamespace(type)).values()) {
    const arrival = alike.find(({ added }) => added);
    if (!arrival || alike.length !== 2 || alike.every(({ added }) => added)) continue;
    const { namespace } = arrival.type.parts[0].facts;
    for (const { edit } of alike) destinations.set(edit, namespace);
  }
  return edits.map((edit) => {
    const namespace = destinations.get(edit);
    return namespace === undefined ? edit : { ...edit, reason: { action: 'moves', namespace } };
  });
}

function identityWithoutNamespace({ fullName, role, parts: [{ facts, project }] }: Type): string {
  return JSON.stringify([project, role, fullName.slice(facts.namespace.length).replace(/^\./, '')]);
}
