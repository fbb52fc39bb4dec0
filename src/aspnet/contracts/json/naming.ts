export type Naming = 'none' | 'camel' | 'snake' | 'SNAKE' | 'kebab' | 'KEBAB';

const WORD_BOUNDARY = /(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;

/** The policy that `JsonNamingPolicy.SnakeCaseLower` or Newtonsoft's `SnakeCaseNamingStrategy` names. */
export function namingIn(code: string): Naming | undefined {
  const [, style, upper] =
    /(?:NamingPolicy\.|\b(?=\w+NamingStrategy\b))(Camel|Snake|Kebab|Default)(?:Case(Upper)?)?/.exec(code) ?? [];
  if (style === 'Snake') return upper ? 'SNAKE' : 'snake';
  if (style === 'Kebab') return upper ? 'KEBAB' : 'kebab';
  return style === 'Camel' ? 'camel' : style === 'Default' ? 'none' : undefined;
}

export function applyNaming(naming: Naming, name: string): string {
  if (naming === 'none') return name;
  // `URLValue` becomes `urlValue`: the last capital before another character starts the next word.
  if (naming === 'camel') return name.replace(/^\p{Lu}+$|^\p{Lu}+(?=\p{Lu})|^\p{Lu}/u, (start) => start.toLowerCase());
  const joined = name.split(WORD_BOUNDARY).join(naming.toLowerCase() === 'snake' ? '_' : '-');
  return naming === naming.toLowerCase() ? joined.toLowerCase() : joined.toUpperCase();
}
