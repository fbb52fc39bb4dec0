/** Bounds on hostile input, each far above real use. docs/limits.md lists them. */
export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const MAX_NESTING = 500;
export const MAX_FILES = 500_000;

/** These keep the work on one C# file within 1 GiB of memory. */
export const MAX_TOKENS = 2_000_000;
export const MAX_TYPES = 20_000;
export const MAX_DECLARATIONS = 210_000;
export const MAX_DECLARATIONS_WITH_CONDITIONS = 50_000;
export const MAX_SIGNATURE_TOKENS = 20_000;
export const MAX_CONDITION_LENGTH = 10_000;

/** A longer body or initialiser is compared as it is written, and is not parsed. */
export const MAX_CODE_LENGTH = 200_000;

/** The message completes a sentence that begins with the name of the file. */
export class PastLimit extends Error {}
