import { expect } from 'vitest';
import { CONFIG, PROJECT, project, STUDENT, STUDENT_SERVICE } from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { checkChange, errorsOf } from '../support/review.js';

export type Case = [name: string, before: Files, after: Files];

const IMPLICIT = { [PROJECT]: project('<ImplicitUsings>enable</ImplicitUsings>') };

/** For edits of public code, where only the kind and the overwrites matter. */
export const MAY_BREAK = { [CONFIG]: 'rules: { public-api-broken: warning }' };

/** The kind of a change and its errors, such as `model model-overwritten`. Every file must parse. */
export async function verdict(before: Files, after: Files, title?: string) {
  const report = await checkChange({ ...IMPLICIT, ...before }, after, { title });
  expect(report.notChecked).toEqual([]);
  return [report.packages[0].change, ...errorsOf(report)].join(' ');
}

/** A file with one piece of its text replaced, among other files. */
export function edit(name: string, path: string, text: string, from: string, to: string, others: Files = {}): Case {
  if (!text.includes(from)) throw new Error(`${name}: the fixture lacks ${from}`);
  return [name, { ...others, [path]: text }, { [path]: text.replace(from, () => to) }];
}

function wrapped(path: string, wrap: (code: string) => string) {
  return (name: string, before: string, after: string, others: Files = {}): Case => [
    name,
    { ...others, [path]: wrap(before) },
    { [path]: wrap(after) },
  ];
}

export const modelFile = wrapped(STUDENT, (code) => `namespace School.Models;\n${code}\n`);
export const modelMembers = wrapped(STUDENT, (code) => `namespace School.Models;\npublic class Student {\n${code}\n}`);
export const serviceMembers = wrapped(
  STUDENT_SERVICE,
  (code) => `namespace School.Services;\npublic class StudentService {\nint count; const int Limit = 10;\n${code}\n}`,
);
export const otherFile = wrapped('School/Tools.cs', (code) => `${code}\n`);

export function body(name: string, before: string, after: string) {
  const method = (code: string) => `public object Run(int a, int b, string text) {\n${code}\n}`;
  return serviceMembers(name, method(before), method(after));
}
