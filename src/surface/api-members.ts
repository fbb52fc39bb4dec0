import {
  findAttribute,
  type Declaration,
  type MemberFacts,
  type MemberKind,
  type ParameterFacts,
} from '../csharp/facts.js';
import { constraintsIn, typeParameterNames } from '../csharp/generics.js';
import { accessOf } from '../csharp/modifiers.js';
import type { Member, Type } from '../symbols/types.js';
import { signatureType, typeKey, type SignatureType, type TypeScope } from './signature-types.js';

/** Who can use it from another assembly. A larger number includes the smaller ones. */
export const ACCESS = { none: 0, protected: 1, public: 2 } as const;

export interface ApiParameter extends Pick<ParameterFacts, 'name' | 'modifiers' | 'defaultValue'> {
  readonly type: SignatureType;
  readonly written: string;
  /** `ref`, `out`, `in`, `ref readonly`, or ''. */
  readonly passing: string;
}

export interface Constraint {
  /** The place of its type parameter. */
  readonly parameter: string;
  /** A keyword such as `class` and `new`, or a type. */
  readonly type: SignatureType;
}

/** A member as another assembly sees it. */
export interface ApiMember {
  readonly facts: Member;
  readonly owner: Type;
  readonly scope: TypeScope;
  readonly kind: MemberKind;
  /** Shared by its overloads. */
  readonly name: string;
  readonly access: number;
  readonly isStatic: boolean;
  readonly isAbstract: boolean;
  /** A subclass can override it. */
  readonly isVirtual: boolean;
  readonly arity: number;
  readonly type: SignatureType;
  readonly parameters: readonly ApiParameter[];
  readonly constraints: readonly Constraint[];
  /** The access of `get`, `set` and `init`. A field has those that it can be used like. */
  readonly accessors: ReadonlyMap<string, number>;
}

export function accessLevel(words: string): number {
  if (words.includes('public')) return ACCESS.public;
  return words.includes('protected') && !words.includes('private') ? ACCESS.protected : ACCESS.none;
}

/** The scope inside a generic declaration. Its type parameters are known by their places, unless `given` has arguments. */
export function withTypeParameters(
  scope: TypeScope,
  declaration: Pick<Declaration, 'typeParameters' | 'constraints'>,
  prefix: string,
  given: readonly SignatureType[] = [],
): TypeScope {
  if (!declaration.typeParameters) return scope;
  const structs = constraintsIn(declaration.constraints).filter(({ constraint }) =>
    /^(?:struct|unmanaged)$/.test(constraint),
  );
  const own = typeParameterNames(declaration).map((name, at): [string, SignatureType] => [
    name,
    given[at] ?? { name: prefix + at, arguments: [], isValueType: structs.some(({ parameter }) => parameter === name) },
  ]);
  return { ...scope, typeParameters: new Map([...scope.typeParameters, ...own]) };
}

export function constraintsOf(clauses: string, scope: TypeScope): Constraint[] {
  return constraintsIn(clauses)
    .filter(({ constraint }) => !/^(?:notnull|default)$/.test(constraint))
    .map(({ parameter, constraint }) => {
      const keyword = /^(?:class|struct|unmanaged|new|allows)\b/.exec(constraint)?.[0];
      return {
        parameter: typeKey(signatureType(parameter, scope)),
        type: keyword ? { name: keyword, arguments: [] } : signatureType(constraint, scope),
      };
    });
}

/** The name that a member shares with its overloads. */
export function overloadName({ kind, name, modifiers }: MemberFacts): string {
  if (kind === 'constructor' || kind === 'delegate') return `.${kind}`;
  const converts = modifiers.includes('implicit') || modifiers.includes('explicit');
  return converts ? `.conversion${name.startsWith('operator checked') ? ' checked' : ''}` : name;
}

export function apiMember(facts: Member, owner: Type, outer: TypeScope): ApiMember {
  const scope = withTypeParameters(outer, facts, '!!');
  const has = (word: string): boolean => facts.modifiers.includes(word);
  const access = accessLevel(accessOf(facts, owner));
  const inInterface = owner.kind === 'interface' && !has('static') && !has('sealed');
  const isAbstract = has('abstract') || (inInterface && !facts.body && facts.kind !== 'field');
  return {
    facts,
    owner,
    scope,
    kind: facts.extension ?? facts.kind,
    name: overloadName(facts),
    access,
    // An extension block's instance member is compiled to, and called like, a static method with `this`.
    isStatic: facts.extension ? !has('static') : has('static') || has('const'),
    isAbstract,
    isVirtual: isAbstract || inInterface || has('virtual') || (has('override') && !has('sealed')),
    arity: typeParameterNames(facts).length,
    type: signatureType(facts.type, scope),
    parameters: facts.parameters.map(({ name, modifiers, defaultValue, type, attributes }) => ({
      name,
      modifiers,
      defaultValue: defaultValue ?? (findAttribute({ attributes }, 'Optional') && 'default'),
      type: signatureType(type, scope),
      written: type,
      passing: modifiers.filter((word) => /^(?:ref|out|in|readonly)$/.test(word)).join(' '),
    })),
    constraints: constraintsOf(facts.constraints, scope),
    accessors: accessorsOf(facts, access),
  };
}

function accessorsOf({ kind, modifiers, accessors }: MemberFacts, access: number): Map<string, number> {
  const isReadOnly = modifiers.includes('readonly') || modifiers.includes('const');
  const written = kind === 'event' ? [] : kind !== 'field' ? accessors : isReadOnly ? ['get'] : ['get', 'set'];
  return new Map(
    written.map((accessor) => {
      const words = accessor.split(' ').filter((word) => word !== 'readonly');
      return [words.pop() ?? '', words.length > 0 ? Math.min(access, accessLevel(words.join())) : access];
    }),
  );
}

/** The default constructor and a record's `Deconstruct`, where the compiler writes them. */
export function suppliedMembers(type: Type, declared: readonly Member[]): Member[] {
  const { kind, modifiers, path, parts } = type;
  const { name, span, nameSpan } = parts[0].facts;
  const empty = { attributes: [], typeParameters: '', constraints: '', condition: '', nullable: '', body: '' };
  const shared = { ...empty, path, span, nameSpan, accessors: [], modifiers: ['public'] };
  const constructors = declared.filter(({ key }) => key.startsWith('.ctor'));
  const isClass = (kind === 'class' || kind === 'record') && !modifiers.includes('static');
  const lacksDefault = kind.endsWith('struct') && constructors.every(({ parameters }) => parameters.length > 0);
  const supplied: Member[] = [];
  if (lacksDefault || (isClass && constructors.length === 0))
    supplied.push({ ...shared, kind: 'constructor', key: '.ctor()', name, type: '', parameters: [] });
  const primary = kind.startsWith('record') ? constructors.find(({ positional }) => positional) : undefined;
  const parameters =
    primary?.parameters.map((each) => ({ ...each, modifiers: ['out'], defaultValue: undefined })) ?? [];
  if (parameters.length > 0)
    supplied.push({
      ...shared,
      kind: 'method',
      key: 'Deconstruct',
      name: 'Deconstruct',
      type: 'void',
      parameters,
      positional: true,
    });
  return supplied;
}
