import { code, countOf, listOf } from '../../base/wording.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Copy } from '../result.js';
import { routesOf } from '../wiring/controllers.js';
import { versionedRoute } from '../wiring/routes.js';
import type { NextVersion } from './next-versions.js';
import type { VersionPlan } from './plan.js';
import { describeChain } from './reasons.js';
import { excusedEdits } from './restore.js';

/** Each copied type, with the chain of reasons that leads from it to the edit. */
export function copiesOf(plan: VersionPlan): Copy[] {
  const { kinds, restored, base, graph } = plan.selection;
  const written = plan.versions.all().filter(({ type, existing }) => !existing || restored.has(type));
  return written.map((next) => {
    const { type, name } = next;
    const kind = kinds.of(type);
    return {
      type: type.name,
      name,
      kind: kind === 'root' || kind === 'sample' ? 'other' : kind,
      restored: restored.has(type) && base.of(type) !== undefined,
      route: routeOf(plan, next),
      because: describeChain(graph.chainOf(type)),
    };
  });
}

function routeOf({ selection: { kinds, binder } }: VersionPlan, { type, version }: NextVersion): string | undefined {
  const [route] = kinds.of(type) === 'controller' ? routesOf(binder, type) : [];
  return route === undefined || /apiVersion/i.test(route) ? undefined : versionedRoute(route, version);
}

/** What happened to the copied types. An interface goes without saying where its class is named. */
export function summaryOf(plan: VersionPlan, written: ReadonlyMap<TypeSymbol, readonly string[]>): string[] {
  const { selection, versions } = plan;
  const { kinds, restored, base } = selection;
  const names = new Set(versions.all().map(({ name }) => name));
  const shown = versions.all().filter(({ type, name }) => type.kind !== 'interface' || !names.has(name.slice(1)));
  const isNew = ({ existing, supersededBy }: NextVersion): boolean => !existing && !supersededBy;
  const ofKind = (pattern: RegExp): NextVersion[] => shown.filter(({ type }) => pattern.test(kinds.of(type)));

  const lines = ofKind(/model|service|controller|other|root/).flatMap((next) => {
    const { type, name } = next;
    const route = routeOf(plan, next);
    const serves = route === undefined ? '' : `, which serves ${code(route)}`;
    const target = `${code(name)}, in ${code(written.get(type)?.[0] ?? '')}${serves}`;
    const isFurtherModel = kinds.of(type) === 'model' && !selection.start.types.has(type);
    const why = isFurtherModel ? `, because ${describeChain(selection.graph.chainOf(type))[0]}` : '';
    if (!restored.has(type)) return isNew(next) ? [`Copied ${code(type.name)} to ${target}${why}.`] : [];
    if (!base.of(type)) return [`Moved ${code(type.name)} to ${target}.`];
    const kept = excusedEdits(plan, type).length > 0 ? ', apart from what is declared a fix or suppressed,' : ',';
    return [`Restored ${code(type.name)}${kept} and moved the change to ${target}.`];
  });
  const counted = (verb: string, noun: string, some: readonly string[], rest = ''): string[] =>
    some.length > 0
      ? [`${verb} ${countOf(some.length, noun).replace(/classs$/, 'classes')}${rest}: ${listOf(some.map(code), 2)}.`]
      : [];
  const tests = ofKind(/test|sample/);
  return [
    ...lines.sort((left, right) => Number(right.startsWith('Restored')) - Number(left.startsWith('Restored'))),
    ...counted(
      'Added',
      'exception',
      ofKind(/exception/)
        .filter(isNew)
        .map(({ name }) => name),
    ),
    ...counted(
      'Added',
      'test class',
      tests.filter(isNew).map(({ name }) => name),
    ),
    ...counted(
      'Restored',
      'test class',
      tests.filter(({ type }) => restored.has(type) && base.of(type)).map(({ type }) => type.name),
      ' of the released code',
    ),
  ];
}
