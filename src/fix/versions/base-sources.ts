import { cached, unique } from '../../base/collections.js';
import { sameTokens } from '../../csharp/code.js';
import type { MemberFacts } from '../../csharp/facts.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { openBinder } from '../../symbols/binder.js';
import { pathsOf, type Binder, type BoundFile, type MemberSymbol } from '../../symbols/binding.js';
import { textIn } from '../code/text.js';

/** A type as it was before the change, with the binder of that state. */
export interface BaseType {
  readonly binder: Binder;
  readonly type: TypeSymbol;
}

export type MemberChange = 'none' | 'added' | 'signature' | 'body';

/** `before` is the state that the change starts from. When that is the head, nothing counts as edited. */
export async function openBaseSources(
  head: Binder,
  before: Snapshot,
  releases: readonly Snapshot[],
): Promise<BaseSources> {
  const binders = new Map([[head.index.snapshot, Promise.resolve(head)]]);
  const open = (snapshot: Snapshot): Promise<Binder> =>
    cached(binders, snapshot, async () => {
      const binder = await openBinder(snapshot);
      // Each state is asked about the files of the other, whose projects it may lack.
      await Promise.all([binder.index.load(head.paths), head.index.load(binder.paths)]);
      return binder;
    });
  return new BaseSources(head, await open(before), await Promise.all(unique(releases).map(open)));
}

/**
 * The code before the change: at the merge base, which is the release plus what others have merged since.
 * A type that the merge base lacks, and the change brings back, is taken from the release.
 */
export class BaseSources {
  private readonly olds = new Map<TypeSymbol, BaseType | undefined>();
  private readonly changes = new Map<MemberSymbol, MemberChange>();

  constructor(
    private readonly head: Binder,
    readonly ancestor: Binder,
    private readonly releases: readonly Binder[],
  ) {}

  isChanged(path: string): boolean {
    return blobOf(this.ancestor, path) !== blobOf(this.head, path);
  }

  /** Undefined for a new file. */
  file(path: string): BoundFile | undefined {
    return blobOf(this.ancestor, path) ? this.ancestor.file(path) : undefined;
  }

  /** Undefined for a type that the change adds. */
  of(type: TypeSymbol): BaseType | undefined {
    return cached(this.olds, type, () => {
      for (const binder of [this.ancestor, ...this.releases]) {
        const old = counterpart(type, this.head, binder);
        if (old) return { binder, type: old };
      }
      return undefined;
    });
  }

  /** What the head has for a type from before the change. */
  inHead({ binder, type }: BaseType): TypeSymbol | undefined {
    return counterpart(type, binder, this.head);
  }

  filesOf(type: TypeSymbol): BoundFile[] {
    const old = this.of(type);
    return old ? pathsOf(old.type).map((path) => old.binder.file(path)) : [];
  }

  membersOf(type: TypeSymbol): MemberSymbol[] {
    const old = this.of(type);
    return old ? old.binder.membersOf(old.type) : [];
  }

  isReleased(type: TypeSymbol): boolean {
    return this.releases.some((binder) => counterpart(type, this.head, binder));
  }

  hasReleasedMember({ owner }: MemberSymbol, name: string): boolean {
    return this.releases.some((binder) => {
      const old = counterpart(owner, this.head, binder);
      return old && binder.lookUp(old, name).length > 0;
    });
  }

  /** One of its files is not as it was. */
  differs(type: TypeSymbol): boolean {
    const old = this.of(type);
    if (!old) return true;
    const paths = [...pathsOf(type), ...pathsOf(old.type)];
    return paths.some((path) => blobOf(old.binder, path) !== blobOf(this.head, path));
  }

  changeOf(member: MemberSymbol): MemberChange {
    return cached(this.changes, member, () => {
      const base = this.of(member.owner);
      if (base && blobOf(base.binder, member.path) === blobOf(this.head, member.path)) return 'none';
      const namesakes = this.membersOf(member.owner).filter(({ key }) => key === member.key);
      const old = namesakes.find(({ condition }) => condition === member.condition) ?? namesakes[0];
      if (!base || !old) return 'added';
      if (signatureOf(old) !== signatureOf(member)) return 'signature';
      return sameTokens(codeOf(base.binder, old), codeOf(this.head, member)) ? 'none' : 'body';
    });
  }

  /** The change edits or removes a member that it had. */
  isAltered(type: TypeSymbol): boolean {
    if (!this.differs(type)) return false;
    return this.head.withNested(type).some((each) => {
      const members = this.head.membersOf(each);
      return (
        members.some((member) => /signature|body/.test(this.changeOf(member))) ||
        this.membersOf(each).some((old) => !members.some(({ key }) => key === old.key))
      );
    });
  }
}

export function blobOf({ index }: Binder, path: string): string | undefined {
  return index.snapshot.files.get(path);
}

function codeOf(binder: Binder, { path, span }: MemberSymbol): string {
  return textIn(binder.file(path).text, span);
}

function signatureOf({ type, accessors, modifiers, parameters }: MemberFacts): string {
  const visible = modifiers.filter((word) =>
    /^(?:public|internal|protected|private|static|const|required)$/.test(word),
  );
  return JSON.stringify([type, accessors, visible, parameters.map(({ name, defaultValue }) => [name, !defaultValue])]);
}

/** The type of the same full name in the same project, or else the one whose namespace or file is not what it was. */
function counterpart(type: TypeSymbol, from: Binder, to: Binder): TypeSymbol | undefined {
  const isMoved = (other: TypeSymbol): boolean =>
    other.path === type.path || (!blobOf(to, type.path) && !blobOf(from, other.path));
  return (
    to.index.symbolOf(type) ??
    to.index
      .resolver(type.path)
      .typesNamed(type.name)
      .find((other) => isMoved(other) && !from.index.symbolOf(other) && !other.container === !type.container)
  );
}
