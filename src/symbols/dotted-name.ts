export interface NameSegment {
  readonly name: string;
  /** The number of its type arguments. Undefined matches any number. */
  readonly arity: number | undefined;
}

export interface DottedName {
  /** It starts with `global::`. */
  readonly rooted: boolean;
  readonly segments: readonly [NameSegment, ...NameSegment[]];
}

/** `School.Page<Student>.Cursor?` as its three segments. Undefined for arrays, tuples and anything else. */
export function parseDottedName(written: string): DottedName | undefined {
  if (/^\w+$/.test(written)) return { rooted: false, segments: [{ name: written, arity: 0 }] };
  const text = written.replace(/[\s@]/g, '').replace(/\?$/, '');
  const rooted = text.startsWith('global::');
  const segments = [{ name: '', arity: 0 }];
  let depth = 0;
  for (const piece of (rooted ? text.slice('global::'.length) : text).split(/([<>()[\],.]|::)/)) {
    const last = segments.at(-1) ?? { name: '', arity: 0 };
    if (piece === '<' || piece === '(' || piece === '[') {
      if (depth === 0 && piece !== '<') return undefined;
      if (depth++ === 0) last.arity = 1;
    } else if (piece === '>' || piece === ')' || piece === ']') depth--;
    else if (depth > 0) last.arity += depth === 1 && piece === ',' ? 1 : 0;
    else if (piece === '.' || piece === '::') segments.push({ name: '', arity: 0 });
    else last.name += piece;
  }
  // A full name spells the number of type parameters after a backtick.
  const [first, ...rest] = segments.map(({ name, arity }) => {
    const [plain = '', count] = name.split('`');
    return { name: plain, arity: count ? Number(count) : arity };
  });
  const valid = first && [first, ...rest].every(({ name }) => /^[\w\u0080-\uffff]+$/.test(name));
  return valid ? { rooted, segments: [first, ...rest] } : undefined;
}

/** As a full name spells it: ``Page`1``. */
export function segmentText({ name, arity }: NameSegment): string {
  return arity ? `${name}\`${arity}` : name;
}

export function qualified(outer: string, name: string): string {
  return outer && name ? `${outer}.${name}` : outer || name;
}

/** `A.B`, `A` and ''. */
export function enclosingNamespaces(namespace: string): string[] {
  const parts = namespace.split('.').filter(Boolean);
  return [...parts.map((_, index) => parts.slice(0, parts.length - index).join('.')), ''];
}
