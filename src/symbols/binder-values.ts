import { cached, unique } from '../base/collections.js';
import type { Range } from '../csharp/name-tree.js';
import type { NameUse } from '../csharp/name-use.js';
import type { Origin } from '../csharp/name-values.js';
import { receiverCount, type BoundFile, type MemberSymbol, type Value, type Values } from './binding.js';

const NOTHING: Value = { types: [] };

function together(values: readonly Value[]): Value {
  if (values.length < 2) return values[0] ?? NOTHING;
  const types = unique(values.flatMap((value) => value.types));
  return { types, unknown: types.length === 0 && values.some(({ unknown }) => unknown) };
}

function opened({ types, unknown }: Value): Value {
  return { types, unknown };
}

/** Works out the types of the values in one file. */
export class ValueTypes implements Values {
  private readonly known = new Map<NameUse, Value>();

  constructor(private readonly file: BoundFile) {}

  of(origins: readonly Origin[]): Value {
    return together(origins.map((origin) => this.ofOrigin(origin)));
  }

  ofName(use: NameUse): Value {
    return cached(this.known, use, () => {
      this.known.set(use, NOTHING);
      return this.find(use);
    });
  }

  ofMember({ path, nameSpan, positional, name, span }: MemberSymbol): Value {
    const file = this.file.binder.file(path);
    const declaration = file
      .usesIn(positional ? span : nameSpan)
      .find(({ role, text }) => role === 'declaration' && text === name);
    return declaration ? file.values.of(declaration.origins ?? []) : NOTHING;
  }

  ofParameter({ path, span, parameters }: MemberSymbol, position: number): Value {
    const file = this.file.binder.file(path);
    const name = parameters[position]?.name;
    const declaration = file.usesIn(span).find(({ scope, text }) => scope && text === name);
    return declaration ? file.values.ofName(declaration) : NOTHING;
  }

  ofType(range: Range): Value {
    const { file } = this;
    const uses = file.usesIn(range).filter(({ end }) => file.text[end] !== '.');
    const named = uses.map((use) => file.typeOf(use) ?? file.aliasedBy(use));
    const isArray = /[\])]\??$/.test(file.text.slice(range.start, range.end));
    const exact = named[0] !== undefined && !isArray;
    return { types: unique(named.flatMap((type) => type ?? [])), wrapped: !exact, exact };
  }

  private ofOrigin(origin: Origin): Value {
    if (origin.kind === 'lambda') return this.ofLambdaParameter(origin);
    if (origin.kind === 'this' || origin.kind === 'base') {
      const type = this.file.typeAt(origin.at);
      return { types: !type ? [] : origin.kind === 'this' ? [type] : this.file.binder.basesOf(type), exact: true };
    }
    const use = origin.kind === 'name' ? this.file.endingAt(origin.end) : undefined;
    const value = origin.kind === 'type' ? this.ofType(origin.range) : use ? this.ofName(use) : NOTHING;
    return origin.inner ? opened(value) : value;
  }

  private find(use: NameUse): Value {
    const { file } = this;
    if (use.role === 'declaration') return this.ofDeclaration(use);
    const type = file.typeOf(use);
    if (type) return { types: [type], exact: true };
    const local = file.localOf(use);
    if (local) return use.call ? opened(this.ofName(local)) : this.ofName(local);
    const members = file.membersOf(use);
    const declared = together((members ?? []).map((member) => this.ofMember(member)));
    const isGeneric = members?.some(({ typeParameters, owner }) => typeParameters || owner.fullName.includes('`'));
    if (members?.length && !isGeneric) return members[0]?.kind === 'method' || !use.call ? declared : opened(declared);
    const aliased = use.call ? undefined : file.aliasedBy(use);
    if (aliased) return { types: [aliased], exact: true };
    const given = (use.call?.arguments ?? []).map(({ value }) => this.of(value));
    return opened(together([declared, ...this.ofTypeArguments(use), ...given, this.ofReceiver(use)]));
  }

  private ofDeclaration(use: NameUse): Value {
    const value = this.of(use.origins ?? []);
    if (value.types.length > 0 || value.wrapped) return value;
    // In `student => student.Id`, the name may be all that tells the type.
    const [named] = this.file.resolver.typesNamed(use.text.charAt(0).toUpperCase() + use.text.slice(1));
    return { types: named ? [named] : [], unknown: true };
  }

  private ofLambdaParameter({ end, argument }: Origin & { kind: 'lambda' }): Value {
    const callee = this.file.endingAt(end);
    if (!callee) return NOTHING;
    const label = callee.call?.arguments[argument]?.label;
    // The overloads are not told apart here, since that asks for the types of the arguments.
    const parameters = (this.file.overloadsOf(callee) ?? []).map((member) => {
      const skipped = receiverCount(member, callee);
      return this.ofParameter(
        member,
        label ? member.parameters.findIndex(({ name }) => name === label) : argument + skipped,
      );
    });
    return opened(together([...parameters, ...this.ofTypeArguments(callee), this.ofReceiver(callee)]));
  }

  private ofTypeArguments({ typeArguments = [] }: NameUse): Value[] {
    return typeArguments.map((range) => this.ofType(range));
  }

  /** With the type arguments of its bases, which a generic base's members return. */
  private ofReceiver({ role, origins = [], start }: NameUse): Value {
    const receiver = this.of(role === 'member' ? origins : [{ kind: 'this', at: start }]);
    const [type] = receiver.exact ? receiver.types : [];
    if (!type) return receiver;
    const inherited = this.file.binder.declarationsOf(type).flatMap(({ file, facts }) => {
      const header = {
        start: facts.nameSpan.end,
        end: facts.members.find((each) => !each.positional)?.span.start ?? facts.span.end,
      };
      return file
        .usesIn(header)
        .flatMap(({ typeArguments = [] }) => typeArguments.map((range) => file.values.ofType(range)));
    });
    return together([...inherited, role === 'member' ? opened(receiver) : NOTHING]);
  }
}
