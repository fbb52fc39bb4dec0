import { compareText } from '../base/collections.js';
import { MAX_NESTING } from '../base/limits.js';

const TOKEN = /"(?:[^"\\\n]|\\.){0,100000}"|\/\/.*|\/\*[^]*?(?:\*\/|$)|[\w.+-]+|\S/g;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/**
 * The keys and values that .NET's JSON configuration provider reads from a file, as text to compare. It joins nested
 * keys with colons, ignores their order and case, and holds every value as a string. Undefined for a file that it
 * would refuse. `JSON.parse` would not do: it hides a repeated key, and how a number was written.
 */
export function appSettings(text: string): string | undefined {
  const reader = new SettingsReader((text.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token)));
  try {
    return JSON.stringify([...reader.readAll()].sort(([left], [right]) => compareText(left, right)));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

class SettingsReader {
  /** A value that is not text is in an array: versions of .NET read `null`, `{}` and `[]` in different ways. */
  private readonly settings = new Map<string, string | [string]>();
  private at = 0;

  constructor(private readonly tokens: readonly string[]) {}

  readAll(): ReadonlyMap<string, unknown> {
    if (this.tokens[0] !== '{') throw new SyntaxError('The settings are no object.');
    this.readValue([]);
    if (this.at < this.tokens.length) throw new SyntaxError('Text follows the settings.');
    return this.settings;
  }

  private readValue(keys: readonly string[]): void {
    const token = this.tokens[this.at++] ?? '';
    if (token === '{' || token === '[') this.readChildren(keys, token === '{' ? '}' : ']');
    else if (token === 'null') this.set(keys, [token]);
    else if (token === 'true' || token === 'false') this.set(keys, token === 'true' ? 'True' : 'False');
    else this.set(keys, NUMBER.test(token) ? token : stringIn(token));
  }

  private readChildren(keys: readonly string[], closing: string): void {
    if (keys.length > MAX_NESTING) throw new SyntaxError('The settings nest too deeply.');
    let count = 0;
    for (; this.tokens[this.at] !== closing; count++) {
      const key = closing === ']' ? String(count) : stringIn(this.tokens[this.at++] ?? '');
      if (closing === '}') this.skip(':');
      this.readValue([...keys, key]);
      if (this.tokens[this.at] !== closing) this.skip(',');
    }
    this.at++;
    if (count === 0) this.set(keys, [closing]);
  }

  private skip(expected: string): void {
    if (this.tokens[this.at++] !== expected) throw new SyntaxError(`"${expected}" is missing.`);
  }

  private set(keys: readonly string[], value: string | [string]): void {
    const key = keys.join(':').replace(/[a-z]/g, (letter) => letter.toUpperCase());
    if (this.settings.has(key)) throw new SyntaxError('A key is repeated.');
    this.settings.set(key, value);
  }
}

function stringIn(token: string): string {
  if (!token.startsWith('"')) throw new SyntaxError('A string is missing.');
  return JSON.parse(token) as string;
}
