import { canonical } from '../csharp/code.js';
import { typeText } from '../csharp/tree/walk.js';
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
    delegate: { kind: 'methods', overloads: [{ type, member }] },
    parameters,
    attributes,
    returnType: member.type,
    fingerprint: [
      member.type,
      member.key,
      member.body,
      ...attributes.map((each) => each.name + each.arguments.map(({ code }) => code).join()),
    ].join(' '),
    code: () => methodOf(compilation, member),
  };
}

/** For a lambda or a method group. */
export async function delegateHandler(compilation: Compilation, delegate: Value): Promise<Handler | undefined> {
  if (is(delegate, 'methods'))
    return delegate.overloads[0] && { ...methodHandler(compilation, delegate.overloads[0]), delegate };
  if (!is(delegate, 'closure')) return undefined;
  const { path, type } = delegate.frame;
  const { method } = delegate;
  const { facts, span } = method;
  const text = await compilation.snapshot.text(path);
  return {
    path,
    type,
    line: span.line,
    key: `${path}:${span.start}`,
    delegate,
    ...facts,
    returnType: typeText(method.returnType),
    fingerprint: canonical(text.slice(span.start, span.end)),
    code: () => Promise.resolve(method),
  };
}
