import type { FileFacts } from '../csharp/facts.js';
import { simpleName } from '../csharp/type-names.js';
import type { Difference } from './breaks.js';
import type { EditedSource } from './reach.js';

/** The simple names of the types in a file's `[assembly: TypeForwardedTo(typeof(…))]`. */
export function forwardedTypes(file: FileFacts | undefined): string[] {
  return (file?.attributes ?? [])
    .filter(({ name }) => name === 'TypeForwardedTo')
    .map(({ arguments: [type] }) => simpleName(type?.code.slice('typeof('.length, -1) ?? ''));
}

/** The forwarders that go, unless their types come back. */
export function droppedForwarders(sources: readonly EditedSource[]): { path: string; difference: Difference }[] {
  const kept = new Set(
    sources.flatMap(({ after }) => [...forwardedTypes(after), ...(after?.types.map(({ name }) => name) ?? [])]),
  );
  return sources.flatMap(({ path, before }) =>
    forwardedTypes(before)
      .filter((name) => !kept.has(name))
      .map((name) => ({
        path,
        difference: { change: { action: 'drops-forwarder', name }, affects: 'compiled-callers' },
      })),
  );
}
