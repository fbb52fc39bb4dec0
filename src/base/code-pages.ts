import { TextDecoder } from 'node:util';
import { once } from './collections.js';

/** For each code page that can be told from bytes alone, the runs of bytes that are common text in it. */
const COMMON_TEXT = {
  // Letters beside ASCII letters, and single characters.
  'windows-1252':
    /(?<=[A-Za-z])[\xc0-\xff]{1,2}(?![\x80-\xff])|(?<![\x80-\xff])(?:[\xc0-\xff]{2}(?=[a-z])|[\x80-\xff](?![\x80-\xff]))/g,
  // Whole words in small letters, with or without a capital.
  'windows-1251':
    /(?<![\x80-\xa7\xa9-\xaa\xac-\xffA-Za-z])[\xa8\xc0-\xff][\xb3\xb8\xba\xbf\xe0-\xff]*(?![\x80-\x84\xa1-\xba\xbc-\xdfA-Za-z])/g,
  shift_jis: /([\x81-\x83\x88-\x97][\x40-\xfc])|[\x84-\x9f\xe0-\xfc]./gs,
  gbk: /([\xa1\xa3\xb0-\xd7][\xa1-\xfe])|[\x81-\xfe]./gs,
  'euc-kr': /([\xa1\xb0-\xc8][\xa1-\xfe])|[\x81-\xfe]./gs,
  big5: /([\xa1\xa4-\xc6][\x40-\xfe])|[\x81-\xfe]./gs,
};
const OTHERS = [
  'windows-1250',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'windows-874',
] as const;

export type CodePage = keyof typeof COMMON_TEXT | (typeof OTHERS)[number];

const RECOGNISED = Object.keys(COMMON_TEXT) as (keyof typeof COMMON_TEXT)[];
export const CODE_PAGES: readonly CodePage[] = [...RECOGNISED, ...OTHERS];

// Bytes 0x80-0x9f; the rest equals Latin-1. Node's own decoder reads this range as Latin-1 in some releases.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function isDoubleByte(page: CodePage): boolean {
  return !page.startsWith('windows-');
}

/** The code page in which most of the bytes are common text. Any bytes are valid Windows-1252, which wins a tie. */
export function likeliestCodePage(bytes: Buffer): CodePage {
  const text = bytes.toString('latin1');
  const score = (page: keyof typeof COMMON_TEXT): number => {
    let count = 0;
    for (const [run, common = isDoubleByte(page) ? '' : run] of text.matchAll(COMMON_TEXT[page]))
      count += page === 'shift_jis' ? common.length : common.replace(/[\0-\x7f]/g, '').length;
    return count;
  };
  const ranked = RECOGNISED.map((page) => ({ page, score: score(page) })).sort(
    (left, right) => right.score - left.score,
  );
  return ranked.find(({ page }) => decodeIn(page, bytes) !== undefined)?.page ?? 'windows-1252';
}

const DECODERS = new Map(CODE_PAGES.map((page) => [page, once(() => new TextDecoder(page, { fatal: true }))]));

/** Undefined for bytes that are not valid in the code page. */
export function decodeIn(page: CodePage, bytes: Buffer): string | undefined {
  if (page === 'windows-1252')
    return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  try {
    return DECODERS.get(page)?.().decode(bytes);
  } catch {
    return undefined;
  }
}

const SPELLINGS = new Map(CODE_PAGES.map((page) => [page, once(() => spellings(page, everySequence(page)))]));

/**
 * A character that the code page lacks becomes `?`. Some have two spellings, and keep the one that `original` has.
 * Node has decoders only, so their tables are read backwards.
 */
export function encodeIn(page: CodePage, text: string, original?: Buffer): Buffer {
  const table = SPELLINGS.get(page)?.();
  const sequence = page === 'shift_jis' ? /[\x81-\x9f\xe0-\xfc]./gs : /[\x81-\xfe]./gs;
  const own = spellings(page, (isDoubleByte(page) && original?.toString('latin1').match(sequence)) || []);
  return Buffer.from(
    text.replace(/[^ -~\r\n\t]/gu, (each) => own.get(each) ?? table?.get(each) ?? '?'),
    'latin1',
  );
}

function everySequence(page: CodePage): string[] {
  const bytes = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
  const leads = isDoubleByte(page) ? bytes.slice(0x81, 0xff) : [];
  return [...bytes, ...leads.flatMap((lead) => bytes.slice(0x40, 0xff).map((trail) => lead + trail))];
}

function spellings(page: CodePage, sequences: readonly string[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const sequence of new Set(sequences)) {
    const character = decodeIn(page, Buffer.from(sequence, 'latin1'));
    if (character !== undefined && !found.has(character)) found.set(character, sequence);
  }
  return found;
}
