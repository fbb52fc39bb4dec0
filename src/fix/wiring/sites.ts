import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { dottedName, innerValue } from '../../csharp/tree/walk.js';
import { cachedPerOwner } from '../../base/cache.js';
import { cached } from '../../base/collections.js';
import { isExtension } from '../../csharp/modifiers.js';
import type { Statement } from '../../csharp/names.js';
import { contains, type Range } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import { MAP_METHODS } from '../../symbols/http-verbs.js';
import { textIn } from '../code/text.js';

/** Code that sets something up for a type. The new version gets a copy of it, and the released one keeps its own. */
export interface Site extends Range {
  readonly kind: 'registration' | 'mapping' | 'endpoint';
  readonly file: BoundFile;
  readonly call: NameUse;
  readonly statement: Statement;
  /** It is one call in a chain, from the white space before its dot. Otherwise it is the whole statement. */
  readonly inChain: boolean;
  /** The types that it registers or maps. None for an endpoint. */
  readonly subjects: readonly TypeSymbol[];
  /** Equal for the same site before and after a change. */
  readonly identity: string;
}

const LIFETIME = /^(?:Try)?Add(?:Keyed)?(?:Transient|Scoped|Singleton)$/;
const REGISTRATION = /^(?:Try)?(?:Add|Register)\w*$|^(?:Bind|Decorate|Configure|For|Replace)$/;
const MAPPING = /^(?:Entity|EntitySet|Ignore|Owned|ApplyConfiguration|CreateMap|NewConfig)$/;

const sitesByFile = cachedPerOwner(() => new WeakMap<BoundFile, Site[]>());

/** Outer ones first. */
export function sitesIn(file: BoundFile): readonly Site[] {
  return cached(sitesByFile(file.binder.index.snapshot), file, () =>
    file.uses.flatMap((call) => {
      const kind = call.call && call.role !== 'type' ? kindOf(file, call) : undefined;
      const statement = kind && statementAt(file, call.start);
      return kind && statement && statement.kind !== 'function' ? [siteOf(file, kind, call, statement)] : [];
    }),
  );
}

export function statementAt({ statements }: BoundFile, offset: number): Statement | undefined {
  return statements.findLast((statement) => contains(statement, offset));
}

/** What a call is made on or given, back through calls and locals: `group`, `MapGroup` and `app` for `group.MapGet(…)`. */
export function buildersBefore(file: BoundFile, call: NameUse): NameUse[] {
  const receiverOf = (node: SyntaxNode): SyntaxNode | undefined =>
    node.kind === 'declare' ? node.value : node.kind === 'name' || node.kind === 'call' ? node.target : undefined;
  const chains = [receiverOf(call.node), ...(call.call?.arguments ?? []).map(({ value }) => value)].map((first) => {
    const chain = new Set<NameUse>();
    for (let node = first; ;) {
      const name = file.names.useOf(node && innerValue(node));
      const link = name && (file.localOf(name) ?? name);
      if (!link || chain.has(link)) return [...chain];
      chain.add(link);
      node = receiverOf(link.node);
    }
  });
  return chains.find((chain) => chain.some(isGroup)) ?? chains[0] ?? [];
}

export function isGroup({ text }: NameUse): boolean {
  return text === 'MapGroup';
}

function kindOf(file: BoundFile, use: NameUse): Site['kind'] | undefined {
  const { text, typeArguments, call } = use;
  const first = call?.arguments[0] ? textIn(file.text, call.arguments[0].value) : '';
  if (MAP_METHODS.includes(text) || (text === 'Map' && first.startsWith('"'))) return 'endpoint';
  if (MAPPING.test(text)) return typeArguments || /^(?:new|typeof)\b/.test(first) ? 'mapping' : undefined;
  if (LIFETIME.test(text) || text === 'AddHostedService') return 'registration';
  if (REGISTRATION.test(text) && (typeArguments ?? /^typeof\b|^(?:new )?ServiceDescriptor\b/.test(first)))
    return (file.membersOf(use) ?? []).every(isExtension) ? 'registration' : undefined;
  // A method of the repository that is handed a group adds endpoints to it.
  const isHandedGroup = file.text.includes('MapGroup') && buildersBefore(file, use).some(isGroup);
  const methods = isHandedGroup ? (file.membersOf(use) ?? []) : [];
  return methods.some(({ body }) => /\bMap\w+ ?\(/.test(body)) ? 'endpoint' : undefined;
}

function siteOf(file: BoundFile, kind: Site['kind'], call: NameUse, statement: Statement): Site {
  const end = call.call?.end ?? call.end;
  const dot = /\s*\.\s*$/.exec(file.text.slice(Math.max(0, call.start - 200), call.start));
  const isAlone =
    statement.kind === 'expression' &&
    file.text[call.start - (dot?.[0].length ?? 0) - 1] !== ')' &&
    !/^\s*\./.test(file.text.slice(end, end + 200));
  const chains = LIFETIME.test(call.text) && !call.text.startsWith('Try');
  const inChain = dot !== null && chains && (!isAlone || statement.place !== 'block');
  const subjects = kind === 'endpoint' ? [] : subjectsOf(file, call);
  const label = kind === 'endpoint' ? call.call?.arguments[0]?.value : undefined;
  const identity = [
    kind === 'endpoint' ? call.text : kind,
    label && textIn(file.text, label),
    ...subjects.map(({ fullName }) => fullName),
  ].join(' ');
  const range = inChain ? { start: call.start - dot[0].length, end } : { start: statement.start, end: statement.end };
  return { ...range, kind, file, call, statement, inChain, subjects, identity };
}

/** What callers ask the container for: the first type that is written, or else that of the instance. */
function subjectsOf(file: BoundFile, { text, typeArguments, call }: NameUse): readonly TypeSymbol[] {
  const { expressions } = file;
  const written = MAPPING.test(text) ? typeArguments : typeArguments?.slice(0, 1);
  // Every worker is an `IHostedService`, so its class says which one is registered.
  const own = written?.some((type) => dottedName(type)?.endsWith('IHostedService')) ? typeArguments?.slice(1) : written;
  if (own?.length) return own.flatMap((type) => expressions.of(type).types);
  const first = call?.arguments[0]?.value;
  if (!first) return [];
  const described = file
    .usesIn(first)
    .find((use) => use.typeArguments && file.text.includes('ServiceDescriptor', first.start));
  if (/^(?:new )?ServiceDescriptor\b/.test(textIn(file.text, first)) && described?.typeArguments?.[0])
    return expressions.of(described.typeArguments[0]).types;
  const [instance] = expressions.of(first).types;
  const named =
    instance ??
    file
      .usesIn(first)
      .map((use) => file.typeOf(use))
      .find(Boolean);
  return named ? [named] : [];
}
