import { code } from '../../base/wording.js';
import { isExtension } from '../../csharp/modifiers.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder } from '../../symbols/binding.js';
import type { References } from '../../symbols/references.js';
import { placeOfType } from '../code/source.js';
import type { ManualStep } from '../result.js';
import { siteAround } from '../versions/exposure.js';
import type { Kinds } from '../versions/kinds.js';
import type { VersionPlan } from '../versions/plan.js';
import { isInAny } from '../versions/selection.js';
import { sitesIn } from '../wiring/sites.js';
import type { Repaired } from './repaired.js';

const SEARCHES_ASSEMBLY = [
  'Scan',
  'GetTypes',
  'GetExportedTypes',
  'ExportedTypes',
  'DefinedTypes',
  'RegisterAssemblyTypes',
];

/** The changes that no route, host or library caller reaches, and the new services that nothing creates. */
export function unreachedChanges({ selection, versions }: VersionPlan, repaired: Repaired): ManualStep[] {
  const { references, kinds } = repaired;
  const steps = new Map<TypeSymbol, ManualStep>();
  const step = (type: TypeSymbol, kind: ManualStep['kind'], message: string, blocks?: 'running'): void =>
    void steps.set(type, { kind, blocks, ...placeOfType(repaired.binder, type), message });

  for (const next of versions.all()) {
    const type = repaired.symbolOf(next);
    if (!type || !kinds.isShipped(type)) continue;
    const { references: before, kinds: kindsBefore } = selection;
    // A model that nothing names holds no code that could stop running.
    const isUnused = kinds.isData(type) && before.toType(next.type).every(({ file }) => !kinds.isShipped(file));
    const top = selection.start.types.has(next.type) && !isUnused ? deadEnd(references, kinds, type) : undefined;
    if (top) {
      const until = `something ${kinds.isData(top) ? 'uses' : 'calls'} ${code(top.name)}`;
      const wasUnreached = deadEnd(before, kindsBefore, next.type) !== undefined;
      const either = wasUnreached ? ' None reaches the released version either.' : '';
      // A plain copy is whole when it is connected as its original is.
      const isWhole = wasUnreached && selection.start.relation === 'is-requested';
      step(
        top,
        'caller',
        `The next version does not run until ${until}: no route, host or public API reaches it.${either}`,
        isWhole ? undefined : 'running',
      );
    } else if (
      kinds.of(type) === 'service' &&
      type.kind === 'class' &&
      !next.existing &&
      isInjected(references, kinds, type) &&
      !isCreated(references, kinds, type)
    ) {
      const [name, old] = [code(type.name), code(next.type.name)];
      if (isCreated(selection.references, selection.kinds, next.type)) {
        step(
          type,
          'registration',
          `The next version does not run until ${name} is registered or created as ${old} is.`,
          'running',
        );
      } else if (!kinds.isLibraryApi(type)) {
        if (needsRegistration(repaired, type))
          step(
            type,
            'registration',
            `The next version does not run until ${name} is registered. No code registers ${old} either.`,
            'running',
          );
        else
          step(type, 'registration', `No code registers ${old} by name. See that whatever finds it finds ${name} too.`);
      }
    }
  }
  return [...steps.values()];
}

/** Undefined when a root reaches the type. Otherwise the last type on the way up. */
export function deadEnd(references: References, kinds: Kinds, start: TypeSymbol): TypeSymbol | undefined {
  const { binder } = references;
  const found = new Set([start]);
  for (const type of found) {
    if (kinds.isLibraryApi(type) || /controller|root/.test(kinds.of(type)) || kinds.isStartedByHost(type))
      return undefined;
    const extensions = binder.membersOf(type).filter(isExtension);
    const uses = [...references.toType(type), ...extensions.flatMap((member) => references.toMember(member))].filter(
      ({ file, use }) => kinds.isShipped(file) && !isInAny(file.usings, use.start),
    );
    // A framework finds a handler or middleware by its base type or by a call such as `UseMiddleware<T>()`.
    if (
      type !== start &&
      kinds.of(type) === 'other' &&
      type.kind === 'class' &&
      hasPackageBase(binder, type) &&
      uses.every((each) => each.user === type || siteAround(each))
    )
      return undefined;
    for (const reference of uses) {
      const site = siteAround(reference);
      if (site?.kind === 'endpoint' || site?.call.text === 'AddHostedService' || (!site && !reference.user))
        return undefined;
      const isImplementation =
        reference.user && type.kind === 'interface' && binder.basesOf(reference.user).includes(type);
      if (!site && reference.user && !isImplementation) found.add(reference.user);
    }
    for (const base of binder.basesOf(type)) if (base.kind === 'interface' || kinds.isData(type)) found.add(base);
  }
  return [...found].findLast(({ kind }) => kind !== 'interface') ?? start;
}

function hasPackageBase(binder: Binder, type: TypeSymbol): boolean {
  return type.parts.flatMap(({ outline }) => outline.bases).length > binder.basesOf(type).length;
}

function isInjected(references: References, kinds: Kinds, type: TypeSymbol): boolean {
  return references.binder
    .withAncestors(type)
    .flatMap((each) => references.toType(each))
    .some(
      ({ file, use, user }) =>
        kinds.isShipped(file) && user !== type && file.memberAt(use.start)?.kind === 'constructor',
    );
}

/** Other services are registered one by one, and nothing seems to search an assembly for the rest. */
function needsRegistration({ binder, references, kinds }: Repaired, type: TypeSymbol): boolean {
  const shippedWith = (words: readonly string[]): string[] =>
    words.flatMap(references.pathsWith).filter((path) => kinds.isShipped({ path }));
  if (hasPackageBase(binder, type) || shippedWith(SEARCHES_ASSEMBLY).length > 0) return false;
  return shippedWith(['AddTransient', 'AddScoped', 'AddSingleton'])
    .flatMap((path) => sitesIn(binder.file(path)))
    .some(({ kind, subjects }) => kind === 'registration' && subjects.some((each) => kinds.of(each) === 'service'));
}

function isCreated(references: References, kinds: Kinds, type: TypeSymbol): boolean {
  return (
    type.modifiers.includes('abstract') ||
    references.toType(type).some((reference) => {
      const { file, use, user } = reference;
      return (
        kinds.isShipped(file) &&
        (siteAround(reference)?.kind === 'registration' ||
          !!use.call ||
          (!!user && references.binder.basesOf(user).includes(type)) ||
          /new\s*\(/.test(file.text.slice(use.end, file.text.indexOf(';', use.end))))
      );
    })
  );
}
