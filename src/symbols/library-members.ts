import { simpleName } from '../csharp/type-names.js';
import type { Binder } from './binding.js';
import { isSimpleType, keywordOf } from './conversions.js';
import {
  argumentsIf,
  around,
  bindingsOf,
  DICTIONARY,
  LIST,
  typeArgumentsOf,
  type TypeReference,
} from './type-references.js';

// What the source cannot show: the results of the members of .NET and of a few packages that most teams use.

/** The LINQ and EF Core methods that give the same items again, and those that give one of them. */
export const KEEPS_ITEMS =
  /^(?:To(?:List|Array)(?:Async)?|As(?:Queryable|Enumerable|NoTracking)|Where|(?:Order|Then)By\w*|(?:Then)?Include|Skip|Take|Distinct)$/;
export const GIVES_ONE_ITEM = /^(?:(?:First|Single|Last)(?:OrDefault)?|Find)(?:Async)?$/;
/** Their lambda is given one item. */
export const TAKES_ITEM =
  /^(?:Select(?:Many)?|Where|(?:Order|Then|Group)By\w*|Include|Any|All|Count|Sum|Min|Max|ForEach|(?:First|Single|Last)(?:OrDefault)?|Find)(?:Async)?$/;

const OF_STRING: readonly [RegExp, string][] = [
  [/^(?:Trim\w*|To(?:Upper|Lower)\w*|Substring|Replace|Pad\w+|Empty|Join|Concat|Format)$/, 'string'],
  [/^(?:Length|(?:Last)?IndexOf)$/, 'int'],
  [/^(?:IsNullOr\w+|Contains|(?:Starts|Ends)With)$/, 'bool'],
];
const GIVES_OWN_TYPE = /^(?:Parse|(?:Min|Max)Value|Empty|NewGuid|(?:Utc)?Now|Zero|From[A-Z]\w+|Add[A-Z]\w+)$/;
const MAX_DEPTH = 8;

export interface LibraryUse {
  readonly name: string;
  /** The type of what stands before the dot. */
  readonly receiver?: TypeReference;
  readonly typeArguments: readonly TypeReference[];
  readonly firstArgument: () => TypeReference | undefined;
  /** A type as it would be written at the use. */
  readonly written: (text: string) => TypeReference;
}

export function itemOf(collection: TypeReference | undefined): TypeReference | undefined {
  return argumentsIf(LIST, collection)[0];
}

/** The type of a member that the repository does not declare. */
export function libraryResult(binder: Binder, use: LibraryUse): TypeReference | undefined {
  const { name, receiver, written } = use;
  const last = use.typeArguments.at(-1);
  // AutoMapper and Mapster.
  if (last && /^(?:Map|Adapt)$/.test(name)) return last;
  if (last && /^ProjectTo(?:Type)?$/.test(name)) return around('IQueryable<T>', last);
  if (name === 'ToString' || name === 'nameof') return written('string');
  if (name === 'Send') return replyTo(binder, use.firstArgument());
  if (!receiver || name === 'ConfigureAwait') return receiver;
  if (name === 'Value' && receiver.text.endsWith('?')) return { ...receiver, text: receiver.text.slice(0, -1) };
  if (name === 'Value') return argumentsIf(/^(?:Lazy|IOptions(?:Snapshot)?)$/, receiver)[0];
  if (keywordOf(receiver.text) === 'string') {
    const result = OF_STRING.find(([pattern]) => pattern.test(name))?.[1];
    return result ? written(result) : undefined;
  }
  if (isSimpleType(receiver)) return GIVES_OWN_TYPE.test(name) ? receiver : undefined;
  const item = itemOf(receiver);
  if (/^(?:Count|Length)$/.test(name) && (item ?? argumentsIf(DICTIONARY, receiver)[0])) return written('int');
  const result = item && ofCollection(name, receiver, item);
  return result && name.endsWith('Async') ? around('Task<T>', result) : result;
}

function ofCollection(name: string, collection: TypeReference, item: TypeReference): TypeReference | undefined {
  if (GIVES_ONE_ITEM.test(name)) return item;
  if (!KEEPS_ITEMS.test(name)) return undefined;
  if (name.startsWith('To')) return around(name.startsWith('ToList') ? 'List<T>' : 'T[]', item);
  const isQuery = name !== 'AsEnumerable' && /Queryable|DbSet/.test(simpleName(collection.text) + name);
  return around(isQuery ? 'IQueryable<T>' : 'IEnumerable<T>', item);
}

/** The `T` of a mediator's `IRequest<T>`, through the interfaces of the source that extend it. */
function replyTo(binder: Binder, message: TypeReference | undefined, depth = 0): TypeReference | undefined {
  const symbol = message && binder.resolve(message);
  const type = symbol && binder.merged(symbol);
  if (!message || !type || depth > MAX_DEPTH) {
    const [reply] = argumentsIf(/^I(?:Request|Query|Command)$/, message);
    return reply && around('Task<T>', reply);
  }
  const at = { origin: { path: type.path, type }, bindings: bindingsOf(type.parts[0].facts, typeArgumentsOf(message)) };
  return type.bases.map((text) => replyTo(binder, { ...at, text }, depth + 1)).find(Boolean);
}
