import { isUtf8 } from 'node:buffer';
import { CODE_PAGES, decodeIn, encodeIn, likeliestCodePage, type CodePage } from './code-pages.js';

export interface Encoding {
  readonly name: 'utf-8' | 'utf-16le' | 'utf-16be' | CodePage;
  readonly bom: boolean;
  /** For a code page, the bytes that it was told from. */
  readonly original?: Buffer;
}

const CHARACTERS_FOR_EACH_STRAY_BYTE = 8;

export function detectEncoding(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { name: 'utf-16le', bom: true };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { name: 'utf-16be', bom: true };
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { name: 'utf-8', bom: true };
  if (bytes[0] && bytes[1] === 0) return { name: 'utf-16le', bom: false };
  if (bytes[0] === 0 && bytes[1]) return { name: 'utf-16be', bom: false };
  return isUtf8(bytes) || isDamagedUtf8(bytes)
    ? { name: 'utf-8', bom: false }
    : { name: likeliestCodePage(bytes), bom: false, original: bytes };
}

/** UTF-8 with stray bytes. Text in a legacy code page forms valid UTF-8 only by chance, and seldom a whole word of it. */
function isDamagedUtf8(bytes: Buffer): boolean {
  const words = foreignWords(bytes.toString('utf8'));
  const characters = words.join('');
  const strayBytes = characters.split('\ufffd').length - 1;
  const intactWords = words.filter((word) => !word.includes('\ufffd')).length;
  // Languages without spaces have few words, so there the characters are counted.
  return intactWords >= strayBytes || characters.length >= CHARACTERS_FOR_EACH_STRAY_BYTE * strayBytes;
}

/** The text of a file without its byte-order mark. Line ends are kept. */
export function decode(bytes: Buffer): string {
  const { name, bom } = detectEncoding(bytes);
  const even = bytes.subarray(bom ? 2 : 0, bytes.length - (bytes.length % 2));
  switch (name) {
    case 'utf-8':
      return bytes.toString('utf8', bom ? 3 : 0);
    case 'utf-16le':
      return even.toString('utf16le');
    case 'utf-16be':
      return Buffer.from(even).swap16().toString('utf16le');
    default:
      return decodeIn(name, bytes) ?? '';
  }
}

export function encode(text: string, { name, bom, original }: Encoding): Buffer {
  const marked = bom ? `\ufeff${text}` : text;
  switch (name) {
    case 'utf-8':
      return Buffer.from(marked);
    case 'utf-16le':
      return Buffer.from(marked, 'utf16le');
    case 'utf-16be':
      return Buffer.from(marked, 'utf16le').swap16();
    default:
      return encodeIn(name, text, original);
  }
}

/** Turns a file's text, or any piece of it, into what another code page makes of the same bytes. */
export type Correction = (text: string) => string;

/** A file does not name its code page, but another version of it may show that the guess was wrong. */
export function correctionsFor(left: Buffer, right: Buffer): [Correction | undefined, Correction | undefined] {
  const first = correctionFrom(right, left);
  return [first, first ? undefined : correctionFrom(left, right)];
}

function correctionFrom(other: Buffer, bytes: Buffer): Correction | undefined {
  const { name } = detectEncoding(bytes);
  const guess = CODE_PAGES.find((page) => page === name);
  if (!guess) return undefined;
  const known = new Set(foreignWords(decode(other)));
  const matches = (page: CodePage): number =>
    foreignWords(decodeIn(page, bytes) ?? '').filter((word) => known.has(word)).length;
  // Text that was opened as Windows-1252 by mistake, and saved so, has changed.
  const rivals = CODE_PAGES.filter((page) => page !== 'windows-1252' || !isUtf8(other));
  const [best] = [guess, ...rivals].map((page) => ({ page, count: matches(page) })).sort((a, b) => b.count - a.count);
  if (!best || best.page === guess) return undefined;
  return (text) => decodeIn(best.page, encodeIn(guess, text, bytes)) ?? text;
}

/** Two versions of a file as text, each read with what the other shows of its code page. */
export function decodeBoth(left: Buffer, right: Buffer): [string, string] {
  const [first, second] = correctionsFor(left, right);
  return [first?.(decode(left)) ?? decode(left), second?.(decode(right)) ?? decode(right)];
}

function foreignWords(text: string): string[] {
  return text.match(/[^\0-\x7f]+/g) ?? [];
}
