import { findAttribute, isObsolete, type AttributeFacts } from '../csharp/facts.js';
import { simpleName } from '../csharp/type-names.js';
import { libraryAncestors } from '../symbols/library-types.js';
import type { Constraint } from './api-members.js';
import type { Ancestor, ApiType } from './api-types.js';
import type { Affected, Difference } from './breaks.js';
import { sameType, typesWithin, type SignatureType } from './signature-types.js';

interface Attributed {
  readonly attributes: readonly AttributeFacts[];
}

/** The two sides of one type, and the questions that its header and its members share. */
export class TypeComparison {
  constructor(
    readonly before: ApiType,
    readonly after: ApiType,
  ) {}

  same(before: SignatureType, after: SignatureType): boolean {
    return sameType(before, after, ({ fullName }) => this.after.api.symbolsNamed(fullName).length > 0);
  }

  /** Users of such an earlier type have had their warning. */
  usesObsolete(type: SignatureType): boolean {
    const { binder } = this.before.api;
    return typesWithin(type).some(({ symbol }) =>
      (symbol ? [symbol, binder.outermost(symbol)] : []).some((each) =>
        isObsolete(binder.merged(each) ?? { attributes: [] }),
      ),
    );
  }

  /** The ancestors that only the later side has. */
  gainedAncestors(): Ancestor[] {
    const earlier = this.before.ancestors();
    return this.after
      .ancestors()
      .filter(({ reference }) => !earlier.some((old) => this.same(old.reference, reference)));
  }

  /** `ifLoosened` is who breaks when more type arguments are allowed: an override may rely on what was promised. */
  constraintDifferences(
    before: readonly Constraint[],
    after: readonly Constraint[],
    ifLoosened?: Affected,
  ): Difference[] {
    const follows = (
      wanted: Constraint,
      given: readonly Constraint[],
      same: (type: SignatureType) => boolean,
    ): boolean =>
      given.some(
        ({ parameter, type }) => parameter === wanted.parameter && (same(type) || implies(type, wanted.type, this)),
      );
    // `allows ref struct` is the one constraint that admits more.
    const isTighter = (each: Constraint): boolean => each.type.name !== 'allows';
    const gained = after.filter((each) => !follows(each, before, (type) => this.same(type, each.type)));
    const lost = before.filter((each) => !follows(each, after, (type) => this.same(each.type, type)));
    const change = { action: 'changes', aspect: 'constraints' } as const;
    if (gained.some(isTighter) || !lost.every(isTighter)) return [{ change, affects: 'callers' }];
    return ifLoosened && gained.length + lost.length > 0 ? [{ change, affects: ifLoosened }] : [];
  }
}

/** Whether every type argument that meets one constraint meets another. */
function implies(given: SignatureType, wanted: SignatureType, { after }: TypeComparison): boolean {
  if (given.name === 'unmanaged' || given.name === 'struct') return /^(?:struct|new)$/.test(wanted.name);
  const [symbol] = given.symbol ? after.api.symbolsNamed(given.symbol.fullName) : [];
  if (wanted.name === 'class') return symbol?.kind === 'class' || symbol?.kind === 'record';
  if (!symbol) return libraryAncestors(libraryName(given))?.includes(libraryName(wanted)) ?? false;
  const bases = after.api.binder
    .withAncestors(symbol)
    .flatMap(({ parts }) => parts.flatMap(({ outline }) => outline.bases));
  return bases.some((base) => simpleName(base) === wanted.name);
}

export function libraryName({ name, arguments: items }: SignatureType): string {
  return items.length > 0 ? `${name}\`${items.length}` : name;
}

/** The attributes that make the compiler refuse what was usable. */
export function attributeDifferences(before: Attributed, after: Attributed): Difference[] {
  const isError = findAttribute(after, 'Obsolete')?.arguments.some(({ code }) => code === 'true');
  const isExperimental = findAttribute(after, 'Experimental') && !findAttribute(before, 'Experimental');
  const modifier = isError && !isObsolete(before) ? '[Obsolete(error: true)]' : isExperimental && '[Experimental]';
  return modifier ? [{ change: { action: 'gains-modifier', modifier }, affects: 'callers' }] : [];
}
