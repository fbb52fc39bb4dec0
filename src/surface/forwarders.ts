import type { FileFacts } from '../csharp/facts.js';
import { simpleName } from '../csharp/type-names.js';

/** The simple names of the types in a file's `[assembly: TypeForwardedTo(typeof(…))]`. */
export function forwardedTypes(file: FileFacts | undefined): string[] {
  return (file?.attributes ?? [])
    .filter(({ name }) => name === 'TypeForwardedTo')
    .map(({ arguments: [type] }) => simpleName(type?.code.slice('typeof('.length, -1) ?? ''));
}
