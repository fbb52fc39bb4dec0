import { code, countOf, listOf } from '../../base/wording.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { routesOf } from '../wiring/controllers.js';
import { versionedRoute } from '../wiring/routes.js';
import type { NextVersion } from './next-versions.js';
import type { VersionPlan } from './plan.js';
import { excusedEdits } from './restore.js';

/** What happened to the copied types. An interface goes without saying where its class is named. */
export function summaryOf(plan: VersionPlan, written: ReadonlyMap<TypeSymbol, readonly string[]>): string[] {
  const { selection, versions } = plan;
  const { kinds, restored, base, binder } = selection;
  const names = new Set(versions.all().map(({ name }) => name));
  const shown = versions.all().filter(({ type, name }) => type.kind !== 'interface' || !names.has(name.slice(1)));
  const isNew = ({ existing, supersededBy }: NextVersion): boolean => !existing && !supersededBy;
  const ofKind = (pattern: RegExp): NextVersion[] => shown.filter(({ type }) => pattern.test(kinds.of(type)));

  const lines = ofKind(/model|service|controller|other|root/).flatMap((next) => {
    const { type, name, version } = next;
    const [route] = kinds.of(type) === 'controller' ? routesOf(binder, type) : [];
    const serves =
      route === undefined || /apiVersion/i.test(route) ? '' : `, which serves ${code(versionedRoute(route, version))}`;
    const target = `${code(name)}, in ${code(written.get(type)?.[0] ?? '')}${serves}`;
    const why = kinds.of(type) === 'model' ? ', because it holds or derives from a model that has a next version' : '';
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
