import type { MemberFacts } from '../csharp/facts.js';
import { asDeclaration } from '../csharp/parse-code.js';
import type { Method } from '../csharp/tree/nodes.js';
import { descendants, typeText } from '../csharp/tree/walk.js';
import { simpleName } from '../csharp/type-names.js';
import type { Contents } from '../snapshot/contents.js';

/** The simple name of the exception that a method creates and throws, if that is all it does. */
export function onlyThrown({ body }: Method): string | undefined {
  const [only, more] = body.kind === 'block' ? body.items : [body.kind === 'return' ? body.value : undefined];
  const thrown = only?.kind === 'throw' && !more ? only.value : undefined;
  return thrown?.kind === 'new' ? simpleName(typeText(thrown.type)) : undefined;
}

/** Whether a member has code, and all of it only throws. */
export function onlyThrows(member: MemberFacts, contents: Contents): boolean {
  const root = member.body ? contents.declaration(asDeclaration(member)) : undefined;
  const methods = (root ? descendants(root, ({ kind }) => kind !== 'method') : []).filter(
    (node) => node.kind === 'method',
  );
  return methods.length > 0 && methods.every((method) => onlyThrown(method) !== undefined);
}
