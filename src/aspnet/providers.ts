import { unique } from '../base/collections.js';
import { isObsolete, type AttributeFacts } from '../csharp/facts.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Member, Type } from '../symbols/types.js';
import { OPERATION_ATTRIBUTE } from './operation-attribute.js';
import { Evaluator } from './source/evaluator.js';
import { Compilation } from '../symbols/compilation.js';
import { textOf } from './source/values.js';

export interface Operation {
  readonly member: Member;
  /** The attribute on it, or on the method that it overrides. */
  readonly attribute?: AttributeFacts;
  /** '' when the attribute names none; undefined when there is no attribute, or the name is not known. */
  readonly name?: string;
  readonly obsolete: boolean;
}

/** A provider's resource: a class that marks its operations, as in `[StudentOperation("Add")]`. */
export interface Provider {
  readonly type: Type;
  /** Its public instance methods, inherited ones included. */
  readonly operations: readonly Operation[];
  /** It has a base class from a package, or an attribute whose name is not known. */
  readonly open: boolean;
}

const OBJECT_METHOD = /^(?:ToString|Equals|GetHashCode|Dispose(?:Async)?)$/;

function operationAttribute({ attributes }: Member): AttributeFacts | undefined {
  return attributes.find(
    ({ name, arguments: given }) =>
      /(?<!Swagger|OpenApi)Operation$/.test(name) && given.every(({ code }) => !/^typeof\b|^\d/.test(code)),
  );
}

export function declaredOperations({ operations }: Provider): string[] {
  return unique(operations.flatMap(({ name }) => (name?.trim() ? [name] : [])));
}

export async function providersOf(snapshot: Snapshot): Promise<Provider[]> {
  const compilation = new Compilation(snapshot.whole, snapshot.whole.sourcePaths());
  const paths = await compilation.containing(OPERATION_ATTRIBUTE);
  if (paths.length === 0) return [];
  const marking = await compilation.typesIn(paths);
  const bases = marking.filter(({ modifiers }) => !modifiers.includes('sealed')).map(({ name }) => name);
  const classes = unique([...marking, ...(await compilation.derivedFrom(bases))]).filter(
    ({ kind, path }) => (kind === 'class' || kind === 'record') && snapshot.files.has(path),
  );
  const providers = await Promise.all(classes.map((type) => providerOf(new Evaluator(compilation), type)));
  return providers.filter(({ operations }) => operations.some(({ attribute }) => attribute));
}

async function providerOf(evaluator: Evaluator, type: Type): Promise<Provider> {
  const { types, foreign } = await evaluator.compilation.baseClasses(type);
  const operations = new Map<string, Operation>();
  for (const owner of types) {
    for (const [key, member] of owner.members) {
      const { kind, modifiers, name, path } = member;
      if (
        kind !== 'method' ||
        !modifiers.includes('public') ||
        modifiers.includes('static') ||
        OBJECT_METHOD.test(name)
      )
        continue;
      const derived = operations.get(key);
      if (derived && (derived.attribute || !derived.member.modifiers.includes('override'))) continue;
      const attribute = operationAttribute(member);
      const [given = { value: '' }] = attribute
        ? await evaluator.attributeArguments(attribute, { path, type: owner })
        : [];
      const obsolete = isObsolete(type) || isObsolete(member) || (derived?.obsolete ?? false);
      operations.set(key, {
        member: derived?.member ?? member,
        attribute,
        name: attribute && textOf(given.value),
        obsolete,
      });
    }
  }
  const all = [...operations.values()];
  return {
    type,
    operations: all,
    open: foreign !== undefined || all.some(({ attribute, name }) => attribute && name === undefined),
  };
}
