import { cached, groupBy, once } from '../base/collections.js';
import { simpleName, splitType, type Expression, type FileCode, type Method } from '../csharp/expressions.js';
import { parseCode, parseExpression } from '../csharp/parse-code.js';
import { withinLimits, type Contents } from '../snapshot/contents.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { mergeParts, partsIn, type Member, type Type } from './types.js';

/** Where a name is written, which decides what it means. */
export interface Origin {
  readonly path: string;
  readonly type?: Type;
}

export interface OwnedMember {
  readonly type: Type;
  readonly member: Member;
}

interface Parsed {
  readonly names: Map<string, string[]>;
  readonly code: Map<string, Promise<FileCode>>;
  readonly expressions: Map<string, Promise<Expression | undefined>>;
}

const DECLARED = /\b(?:class|struct|interface|enum|record)\s+(?:(?:class|struct)\s+)?@?(?=([\p{L}\p{N}_]+))/gu;
const EXTENSION = /\b(\w+)\s*(?:<[^<>()]{1,200}>\s*)?\(\s*(?:\[\w+\]\s*)?this\s/g;
const EXTENSION_BLOCK = /\bextension\s*[(<]/;
const MAX_BASES = 32;

const parsedByContents = new WeakMap<Contents, Parsed>();

/** The types that a text may declare, and its extension methods after a dot. An extension block is a lone dot. */
function namesIn(text: string): string[] {
  const types = [...text.matchAll(DECLARED)].map(([, name = '']) => name);
  const extensions = /\([\s\w[\]]{0,80}\bthis\s/.test(text) ? [...text.matchAll(EXTENSION)] : [];
  return [
    ...new Set([...types, ...extensions.map(([, name]) => `.${name}`), ...(EXTENSION_BLOCK.test(text) ? ['.'] : [])]),
  ];
}

/** The source files that are compiled together, with their names resolved as the compiler would. */
export class Compilation {
  private readonly types = new Map<string, Promise<Type[]>>();
  private readonly parsed: Parsed;

  constructor(
    readonly snapshot: Snapshot,
    readonly paths: readonly string[],
  ) {
    this.parsed = cached(parsedByContents, snapshot.contents, () => ({
      names: new Map(),
      code: new Map(),
      expressions: new Map(),
    }));
  }

  containing(pattern: RegExp): Promise<string[]> {
    return this.snapshot.containing(this.paths, pattern);
  }

  typesNamed(name: string): Promise<Type[]> {
    return cached(this.types, name, async () => {
      const parts = await partsIn(this.snapshot, (await this.index()).get(name) ?? []);
      return mergeParts(parts.filter(({ facts }) => facts.name === name));
    });
  }

  /** The types that the files declare, each with all its parts. */
  async typesIn(paths: readonly string[]): Promise<Type[]> {
    const names = new Set((await partsIn(this.snapshot, paths)).map(({ facts }) => facts.name));
    const wanted = new Set(paths);
    const types = await Promise.all([...names].map((name) => this.typesNamed(name)));
    return types.flat().filter(({ parts }) => parts.some(({ path }) => wanted.has(path)));
  }

  /** Undefined for a type from a package, and for a name that several types could answer to. */
  async resolve(written: string, origin: Origin): Promise<Type | undefined> {
    const { usings } = await this.snapshot.csharp(origin.path);
    const { name: dotted, arguments: given } = splitType(written.replace(/^global::/, ''));
    const [first = '', ...rest] = dotted.split('.');
    const alias = usings.find((each) => each.replace(/^global /, '').startsWith(`${first} = `))?.split(' = ')[1];
    const name = [alias ?? first, ...rest].join('.');
    const full = given.length > 0 ? `${name}\`${given.length}` : name;
    const found = (await this.typesNamed(simpleName(name))).filter(({ fullName }) =>
      `.${fullName}`.endsWith(`.${full}`),
    );
    if (found.length < 2) return found[0];

    const around = origin.type?.fullName.split('.') ?? [];
    const enclosing = around.map((_, index) => around.slice(0, around.length - index).join('.'));
    const imported = usings.map((each) => each.replace(/^(?:global )?(?:static )?/, ''));
    const project = this.snapshot.projectOf(origin.path);
    for (const prefixes of [...enclosing.map((each) => [each]), [''], imported]) {
      const visible = found.filter(({ fullName }) =>
        prefixes.some((each) => fullName === (each ? `${each}.${full}` : full)),
      );
      const near = visible.filter(({ path }) => this.snapshot.projectOf(path) === project);
      if (visible.length > 0) return visible.length === 1 ? visible[0] : near.length === 1 ? near[0] : undefined;
    }
    return undefined;
  }

  /** A type and its base classes, nearest first. `foreign` names the first base that is not in the source. */
  async baseClasses(type: Type): Promise<{ types: Type[]; foreign?: string }> {
    const types = [type];
    for (let current = type; types.length < MAX_BASES;) {
      const written = current.bases.find((base) => !/^I[A-Z][a-z]|^object$/.test(simpleName(base)));
      const base = written === undefined ? undefined : await this.resolve(written, current);
      if (!base || types.includes(base)) return { types, foreign: written && simpleName(written) };
      if (base.kind === 'interface') break;
      types.push((current = base));
    }
    return { types };
  }

  /** The members of this name that a type declares or inherits, nearest first. */
  async members(type: Type, name: string): Promise<OwnedMember[]> {
    return (await this.baseClasses(type)).types.flatMap((owner) =>
      [...owner.members.values()]
        .filter((member) => member.name === name && member.kind !== 'constructor')
        .map((member) => ({ type: owner, member })),
    );
  }

  /** The members that a bare name can mean: the enclosing types', else those brought in by `using static`. */
  async membersInScope(name: string, origin: Origin): Promise<OwnedMember[]> {
    for (let type = origin.type; type;) {
      const found = await this.members(type, name);
      if (found.length > 0) return found;
      const { container } = type.parts[0].facts;
      type = container ? await this.resolve(container, { path: type.path }) : undefined;
    }
    const { usings } = await this.snapshot.csharp(origin.path);
    const imported = usings.flatMap((each) => /^(?:global )?static (.*)/.exec(each)?.[1] ?? []);
    const program = origin.type ? [] : ['Program'];
    const types = await Promise.all([...imported, ...program].map((each) => this.resolve(each, origin)));
    return (await Promise.all(types.map(async (type) => (type ? this.members(type, name) : [])))).flat();
  }

  async extensionMethods(name: string): Promise<OwnedMember[]> {
    const index = await this.index();
    const types = await this.typesIn([...(index.get(`.${name}`) ?? []), ...(index.get('.') ?? [])]);
    return types.flatMap((type) =>
      [...type.members.values()]
        .filter((member) => member.name === name && member.parameters[0]?.modifiers.includes('this'))
        .map((member) => ({ type, member })),
    );
  }

  code(path: string): Promise<FileCode> {
    return cached(this.parsed.code, this.snapshot.files.get(path) ?? '', () =>
      withinLimits(path, async () => parseCode(await this.snapshot.text(path))),
    );
  }

  async routine(member: Member): Promise<Method | undefined> {
    return member.body ? (await this.code(member.path)).routines.get(member.nameSpan.start) : undefined;
  }

  expression(code: string): Promise<Expression | undefined> {
    return cached(this.parsed.expressions, code, () => parseExpression(code));
  }

  private readonly index = once(async (): Promise<Map<string, string[]>> => {
    const texts = await Promise.all(this.paths.map((path) => this.snapshot.text(path)));
    const entries = this.paths.flatMap((path, at) =>
      cached(this.parsed.names, this.snapshot.files.get(path) ?? '', () => namesIn(texts[at] ?? '')).map((name) => ({
        name,
        path,
      })),
    );
    return new Map([...groupBy(entries, ({ name }) => name)].map(([name, all]) => [name, all.map(({ path }) => path)]));
  });
}
