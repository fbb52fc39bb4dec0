import { stemOf } from '../base/paths.js';

// What the conventions of .NET and of The Standard say about a name. Where a declaration is known, it decides instead.

/** `I` and then a word (`IList`, `IS3Client`, `IOAuthClient`) or an acronym (`IJSRuntime`). */
const INTERFACE = /^I(?:[A-Z][a-z\d]|O(?:Auth|Data)|[A-Z]{3})/;
/** Acronyms that start with `I` and would pass that test. Those of two letters, as in `IOException`, do not. */
const ACRONYM = /^(?:IPv\d|(?:IBAN|IIS|IMAP|IOS|IOT|ISBN|ISO)[A-Z][a-z])/;

/** `V` and up to three digits between words, or before a plural's `s`. Longer numbers are dates or model numbers. */
export const VERSION_MARKER = /(?<=.)V(\d{1,3})(?=s?(?:[A-Z_]|$))/g;

/** For a name without its namespace. */
export function isInterfaceName(name: string): boolean {
  return INTERFACE.test(name) && !ACRONYM.test(name);
}

/** For a name without its namespace and type arguments. */
export function isExceptionName(name: string): boolean {
  return /(?:Exception|Xeption)(?:s|Base)?$/.test(withoutVersionSuffix(name));
}

export function isInExceptionsFolder(path: string): boolean {
  return /(?:^|\/)exceptions\//i.test(path);
}

/** For a file that is not parsed. */
export function isExceptionPath(path: string): boolean {
  return isInExceptionsFolder(path) || isExceptionName(stemOf(path));
}

/** `StudentService` for `StudentServiceV2` and `StudentServiceV0_1`. */
export function withoutVersionSuffix(name: string): string {
  return name.replace(/(?<=.)V\d+(?:_\d+)?$/, '');
}

export function withoutVersionMarkers(name: string): string {
  return name.replace(VERSION_MARKER, '');
}

/** Finds something like a version in a name or a text, well formed or not. */
export const ANY_VERSION = /\wV\d/;

/** The first number of a folder or a part of a namespace such as `V2`, `v2.1` or `V2_1`. Undefined for any other name. */
export function versionOfFolder(name: string): number | undefined {
  const number = /^v(\d{1,3})(?:[._]\d{1,3})?$/i.exec(name)?.[1];
  return number === undefined ? undefined : Number(number);
}

export function isVersionFolder(name: string): boolean {
  return versionOfFolder(name) !== undefined;
}
