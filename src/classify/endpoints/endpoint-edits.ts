import { endpointDifferences, unreadMappings, type UnreadMapping } from '../../aspnet/differences.js';
import { endpointName } from '../../aspnet/endpoint-versions.js';
import type { Place } from '../../aspnet/facts.js';
import type { Endpoint, EndpointVersion, Inventory } from '../../aspnet/model.js';
import { cached, unique } from '../../base/collections.js';
import { isCSharp } from '../../base/paths.js';
import { isMsBuildFile } from '../../msbuild/project.js';
import type { ChangeSet } from '../change-set.js';
import type { Edit } from '../edit.js';
import { changeOf, isChangeOf } from '../reason.js';
import { valuesAlteredBy } from './altered-names.js';
import { EditFinder, type Side } from '../edit-finder.js';
import { renamedActions } from './renamed-actions.js';

/** The edits of a change, with the kinds that its effect on the endpoints gives them. */
export function withEndpointKinds(change: ChangeSet, before: Inventory, after: Inventory): Edit[] {
  const differences = endpointDifferences(before, after);
  const finder = new EditFinder(change);
  const edits = new EndpointEdits(change, finder);
  edits.markEndpoints(differences.added, 'after');
  edits.markEndpoints(differences.removed, 'before');
  for (const [current, old] of differences.earlier) edits.markHandler(old.endpoint, current.endpoint);
  for (const mapping of unreadMappings(before, after)) edits.markUnread(mapping);
  return edits.all(renamedActions(differences, finder));
}

class EndpointEdits {
  private readonly raised = new Map<Edit, Edit>();
  /** For differences in code that was not edited itself, such as a route that a constant gives. */
  private readonly indirect = new Map<string, Edit>();

  constructor(
    private readonly change: ChangeSet,
    private readonly finder: EditFinder,
  ) {}

  all(replacements: ReadonlyMap<Edit, readonly Edit[]>): Edit[] {
    const edits = this.change.edits.flatMap((edit) => replacements.get(edit) ?? this.raised.get(edit) ?? edit);
    return [...edits, ...this.indirect.values()];
  }

  /** Endpoint versions that only one side has. */
  markEndpoints(endpointVersions: readonly EndpointVersion[], side: Side): void {
    const namesByEdit = new Map<Edit | undefined, string[]>();
    for (const endpointVersion of endpointVersions) {
      const edits = this.editsDeclaring(endpointVersion.endpoint, side);
      for (const edit of edits.length > 0 ? edits : [undefined])
        cached(namesByEdit, edit, () => []).push(endpointName(endpointVersion));
    }
    const action = side === 'after' ? 'adds' : 'removes';
    for (const [edit, names] of namesByEdit) {
      const removal = side === 'before' && { removedEndpoints: names };
      const subject = { kind: 'endpoints', names: unique(names) } as const;
      if (edit) this.raise(edit, (each) => ({ ...asSurface(each), ...removal }));
      else
        this.addIndirect({ category: 'surface', key: `${action} endpoints`, reason: { action }, subject, ...removal });
    }
  }

  markHandler(old: Endpoint, current: Endpoint): void {
    if (old.handler?.fingerprint === current.handler?.fingerprint) return;
    // Either the handler's code changed, or the mapping names another handler.
    const inHandler = current.handler ? this.finder.at(current.handler, 'after') : [];
    for (const edit of inHandler.length > 0 ? inHandler : this.finder.at(current, 'after')) this.raise(edit, asHandler);
  }

  markUnread({ unresolved, side, difference }: UnreadMapping): void {
    const { path, reason: notRead } = unresolved;
    const edits = this.finder.at(unresolved, side);
    const asUnread = difference === 'endpoint' ? asSurface : asUnreadCode;
    for (const edit of edits) this.raise(edit, (each) => ({ ...asUnread(each), notRead }));
    if (edits.length > 0 || difference === 'unknown' || this.change.edits.some(isJudgedByPath(path))) return;
    this.addIndirect({
      category: difference === 'endpoint' ? 'surface' : 'behavior',
      key: `${path} unread ${difference}`,
      reason: changeOf('unread-endpoints'),
      subject: { kind: 'file', path },
      notRead,
    });
  }

  /** The edits at the nearest place that takes part in declaring it. */
  private editsDeclaring(endpoint: Endpoint, side: Side): Edit[] {
    const places: Place[] = [endpoint, ...endpoint.templates.toReversed(), ...endpoint.mappedThrough];
    // The body of an action has no part in its route.
    const counts = ({ category, reason }: Edit): boolean =>
      endpoint.style !== 'controller' || category === 'surface' || isChangeOf(reason, 'routing');
    return places.map((place) => this.finder.at(place, side).filter(counts)).find(({ length }) => length > 0) ?? [];
  }

  private raise(edit: Edit, raised: (edit: Edit) => Edit): void {
    this.raised.set(edit, raised(this.raised.get(edit) ?? edit));
  }

  /** It concerns the files that can have caused it: those with edits of values, routing or wiring, or else all. */
  private addIndirect(edit: Omit<Edit, 'paths' | 'line'>): void {
    const causes = this.change.edits.filter(mayReroute);
    const shipped = this.change.files.filter(({ role }) => role.name !== 'unshipped');
    const [first, ...rest] = unique(
      causes.length > 0 ? causes.flatMap(({ paths }) => paths) : shipped.map(({ path }) => path),
    );
    if (first !== undefined)
      this.indirect.set(edit.key, { ...edit, paths: [first, ...rest], line: causes[0]?.line ?? 1 });
  }
}

function mayReroute(edit: Edit): boolean {
  const { category, reason, paths, type } = edit;
  if (category === 'configuration') return isCSharp(paths[0]) || isMsBuildFile(paths[0]);
  const comesOrGoes =
    type !== undefined && (type.before ?? type.after)?.role === 'other' && !(type.before && type.after);
  return comesOrGoes || isChangeOf(reason, 'routing') || valuesAlteredBy(edit).length > 0;
}

function isJudgedByPath(path: string): (edit: Edit) => boolean {
  return ({ subject, category }) =>
    subject.kind === 'file' && subject.path === path && subject.isJudgedByPath === true && category !== 'configuration';
}

function asSurface(edit: Edit): Edit {
  const { category, reason } = edit;
  if (category === 'shape' || category === 'surface') return edit;
  const saysEnough = ['adds', 'removes', 'moves'].includes(reason.action) || isChangeOf(reason, 'routing');
  return { ...edit, category: 'surface', reason: saysEnough ? reason : changeOf('endpoints') };
}

function isWiringEdit({ category, reason }: Edit): boolean {
  return category === 'configuration' && !isChangeOf(reason, 'deprecation');
}

function asHandler(edit: Edit): Edit {
  if (!isWiringEdit(edit)) return edit;
  return { ...edit, category: 'behavior', reason: edit.type ? edit.reason : { action: 'edits-code', code: 'handler' } };
}

function asUnreadCode(edit: Edit): Edit {
  if (!isWiringEdit(edit)) return edit;
  return { ...edit, category: 'behavior', reason: edit.type ? edit.reason : changeOf('unread-endpoints') };
}
