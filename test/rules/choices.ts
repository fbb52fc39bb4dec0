import type { Finding } from '../../src/rules/finding.js';
import type { Files } from '../support/repo.js';

interface Writable {
  read(path: string): string;
  write(files: Files): unknown;
}

export function codeIn(sentence: string) {
  return sentence.split('`').filter((_, at) => at % 2 === 1);
}

/** Adds the comments that a finding's last choice asks for, and returns the line that it asks for in the description. */
export function applySuppression(repo: Writable, { suppressionChoice = '', path, more = [] }: Finding) {
  const lines = codeIn(suppressionChoice).filter((text) => text.includes('standard-versioning-accept'));
  const comment = lines.find((line) => /^(?:\/\/|<!--)/.test(line));
  for (const file of comment ? [path, ...more.map((each) => each.path)] : [])
    repo.write({ [file]: `${repo.read(file)}\n${comment}\n` });
  return lines.find((line) => line !== comment) ?? '';
}
