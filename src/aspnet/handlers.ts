import { codeTokens, print } from '../csharp/code.js';
import type { Compilation, OwnedMember } from '../symbols/compilation.js';
import type { Handler } from './model.js';
import { methodOf } from './source/bodies.js';
import { is, type Value } from './source/values.js';

export function methodHandler(compilation: Compilation, { type, member }: OwnedMember): Handler {
  const { path, parameters, attributes } = member;
  return {
    path,
    type,
    line: member.nameSpan.line,
    key: `${path}:${member.nameSpan.start}`,
    parameters,
    attributes,
    returnType: member.type,
    fingerprint: [
      member.type,
      member.key,
      member.body,
      ...attributes.map((each) => each.name + each.arguments.map(({ code }) => code).join()),
    ].join(' '),
    body: async () => (await methodOf(compilation, member))?.body,
  };
}

/** For a lambda or a method group. */
export async function delegateHandler(compilation: Compilation, delegate: Value): Promise<Handler | undefined> {
  if (is(delegate, 'methods')) return delegate.overloads[0] && methodHandler(compilation, delegate.overloads[0]);
  if (!is(delegate, 'closure')) return undefined;
  const { path, type } = delegate.frame;
  const { parameters, attributes, returnType, body, span } = delegate.method;
  const text = await compilation.snapshot.text(path);
  return {
    path,
    type,
    line: span.line,
    key: `${path}:${span.start}`,
    parameters,
    attributes,
    returnType,
    fingerprint: print(codeTokens(text.slice(span.start, span.end))),
    body: () => Promise.resolve(body),
  };
}
