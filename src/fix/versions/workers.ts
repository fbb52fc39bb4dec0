import { cachedPerOwner } from '../../base/cache.js';
import { unique } from '../../base/collections.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import { triggersOf } from '../wiring/functions.js';
import { because } from './graph.js';
import { FUNCTION_ATTRIBUTES } from './kinds.js';
import type { Code, Selection } from './selection.js';

const releasedWorkers = cachedPerOwner(({ kinds, references, binder, base }: Selection) => {
  const mayBeFunctions = FUNCTION_ATTRIBUTES.flatMap(references.pathsWith).flatMap((path) =>
    binder.index.declaredIn(path),
  );
  return unique([
    ...kinds.topLevelTypes().filter((type) => kinds.isStartedByHost(type)),
    ...mayBeFunctions.filter((type) => !type.container && kinds.isFunction(type)),
  ]).filter((type) => kinds.isShipped(type) && !type.modifiers.includes('abstract') && base.isReleased(type));
});

/** A worker or function that works on stored rows goes on serving the released ones, and gets a sibling for the new. */
export function followWorkers(selection: Selection): void {
  if (storedModels(selection).length === 0) return;
  for (const worker of releasedWorkers(selection)) {
    const model = storedModelUsedBy(selection, selection.codeOf(worker));
    if (!model) continue;
    const reason = because('works-on-rows-of', model);
    if (canRunTwice(selection, worker)) selection.copyWithCallers(worker, reason);
    else selection.graph.add('leave', worker, reason);
  }
}

/** Both versions of the worker are started. */
export function hasSibling(selection: Selection, type: TypeSymbol): boolean {
  return (
    selection.copied.has(type) &&
    releasedWorkers(selection).includes(type) &&
    storedModelUsedBy(selection, selection.codeOf(type)) !== undefined
  );
}

/** A stored model with a next version that some code works on, itself or through the members that it calls. */
export function storedModelUsedBy(selection: Selection, start: readonly Code[]): TypeSymbol | undefined {
  const { references, kinds } = selection;
  const models = storedModels(selection);
  const pending = models.length > 0 ? [...start] : [];
  const seen = new Set<MemberSymbol>();
  for (const code of pending) {
    const called = code.uses
      .flatMap((use) => (use.inComment || use.role.endsWith('declaration') ? [] : (code.file.membersOf(use) ?? [])))
      .filter((member) => member.kind !== 'constructor');
    const used = [...selection.copiedIn(code), ...called.flatMap((member) => selection.copiedInSignature(member))];
    const model = used.find((type) => models.includes(type));
    if (model) return model;
    for (const member of called.filter((each) => !seen.has(each)).flatMap((each) => references.withOverrides(each))) {
      if (!seen.has(member) && kinds.isShipped(member)) pending.push(selection.codeOfMember(member));
      seen.add(member);
    }
  }
  return undefined;
}

function storedModels({ copied, kinds, stored }: Selection): TypeSymbol[] {
  return [...copied].filter((type) => kinds.of(type) === 'model' && stored.isStored(type));
}

/** Two consumers of a queue would each get a part of its messages, and a job's schedule is not in its class. */
function canRunTwice({ kinds, binder }: Selection, worker: TypeSymbol): boolean {
  if (!kinds.isFunction(worker))
    return !kinds.baseNames(worker).some((name) => /^(?:IJob|ServiceBase|FunctionsStartup)$/.test(name));
  return binder
    .membersOf(worker)
    .flatMap(triggersOf)
    .every(({ name }) => /^(?:Timer|Http)Trigger$/.test(name));
}
