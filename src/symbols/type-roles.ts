import { unqualified } from '../csharp/code.js';
import type { TypeFacts } from '../csharp/facts.js';
import { isExceptionName, isInExceptionsFolder, isInterfaceName, withoutVersionSuffix } from '../csharp/naming.js';
import type { Contents } from '../snapshot/contents.js';
import type { Role } from '../snapshot/file-role.js';

export type TypeRole = 'model' | 'service' | 'exception' | 'other';

/** One declaration of a type, with the role of its file. */
export interface TypePart {
  readonly path: string;
  readonly facts: TypeFacts;
  readonly role: Role;
  /** The folder of its project; '' without one. */
  readonly project: string;
  /** The run's contents, when the facts are from there. */
  readonly contents?: Contents;
}

// What derives from these lies among the models in many projects, but holds no data of its own.
const MACHINERY = /(?:Attribute|DbContext|JsonSerializerContext|^PageModel|^AbstractValidator|^JsonConverter)$/;

export function roleOfType(
  parts: readonly [TypePart, ...TypePart[]],
  bases: readonly string[],
  modifiers: readonly string[],
): TypeRole {
  const [{ facts, path }] = parts;
  const base = unqualified(bases[0] ?? '').replace(/<.*/, '');
  const baseClass = facts.kind === 'class' && !isInterfaceName(base) ? base : '';
  const named = facts.kind === 'class' && isExceptionName(facts.name);
  const inFolder = isInExceptionsFolder(path);
  // Two signs of three will do: the name, the folder, and a base class that may itself be an exception.
  if (isExceptionName(baseClass) || [named, inFolder, baseClass].filter(Boolean).length > 1) return 'exception';
  const members = parts.flatMap((part) => part.facts.members);
  // In the plural, as in `IMapExceptions`, the name says what the interface works on.
  const marksExceptions =
    (isExceptionName(facts.name) && !facts.name.endsWith('s')) || (inFolder && members.length === 0);
  if (facts.kind === 'interface' && marksExceptions) return 'exception';
  const hidden = facts.container
    ? facts.kind !== 'interface' && !modifiers.some((word) => /^(?:public|internal|protected)$/.test(word))
    : modifiers.includes('file');
  const onlyMethods =
    modifiers.includes('static') && members.length > 0 && members.every(({ kind }) => kind === 'method');
  if (hidden || MACHINERY.test(baseClass)) return 'other';
  if (parts.some((part) => part.role.name === 'model')) return onlyMethods ? 'other' : 'model';
  // `GreeterService : Greeter.GreeterBase` is a gRPC endpoint, named and versioned by its protocol file.
  const endpoint = /\b(\w+)\.\1Base$/.test(bases[0] ?? '');
  const hasMethods = (facts.kind === 'class' || facts.kind === 'interface') && !facts.container && !endpoint;
  const isService = ({ role }: TypePart): boolean =>
    role.name === 'service' && (role.configured ?? /Services?$/.test(withoutVersionSuffix(facts.name)));
  return hasMethods && parts.some(isService) ? 'service' : 'other';
}
