import type { NameUse } from '../csharp/name-uses.js';
import type { Method, SyntaxNode } from '../csharp/tree/nodes.js';
import { returnedBy, takesItsType } from '../csharp/tree/walk.js';
import { receiverCount, type BoundCode, type MemberSymbol } from './binding.js';
import { conversion, isSimpleType, isValueType, keywordOf, widens, type Conversion } from './conversions.js';
import { signatureOf } from './delegates.js';
import type { PassedArgument } from './overloads.js';
import { argumentsIf, substituted, TASK, type TypeReference } from './type-references.js';

/** What a call passes to a member, for choosing among overloads. */
export function argumentsOf(code: BoundCode, use: NameUse, member: MemberSymbol): PassedArgument[] {
  const receiver = use.node.kind === 'call' && receiverCount(code, member, use) ? use.node.target : undefined;
  return [...(receiver ? [{ name: undefined, value: receiver }] : []), ...(use.call?.arguments ?? [])].map(
    ({ name, value }) => ({
      name,
      conversionTo: (parameter) => conversionOf(code, value, substituted(parameter)),
    }),
  );
}

function conversionOf(code: BoundCode, value: SyntaxNode, to: TypeReference): Conversion {
  const { binder } = code;
  if (value.kind === 'method') return ofLambda(code, value, to);
  if (value.kind === 'tuple' && (isSimpleType(to) || signatureOf(binder, to))) return 'none';
  const literal = value.kind === 'literal' ? value.constant : undefined;
  if (literal?.value === null) return isValueType(binder, to) && !to.text.endsWith('?') ? 'none' : 'implicit';
  const reference = takesItsType(value) ? undefined : code.expressions.of(value).reference;
  if (!reference) return 'unknown';
  const result = conversion(binder, reference, to);
  if (result !== 'none') return result;
  // A constant also converts to a smaller integer that holds it, and zero to an enum.
  const isSmaller = widens(keywordOf(to.text), 'float') && keywordOf(to.text) !== 'char';
  const mayNarrow = literal?.type === 'int' && (isSmaller || binder.resolve(to)?.kind === 'enum');
  const mayBeHandler = value.kind === 'interpolation' && !isSimpleType(to);
  return mayNarrow || mayBeHandler ? 'unknown' : 'none';
}

function ofLambda(code: BoundCode, lambda: Method, to: TypeReference): Conversion {
  const signature = signatureOf(code.binder, to);
  if (!signature) return isSimpleType(to) || code.binder.resolve(to) ? 'none' : 'unknown';
  if (signature.parameters.length !== lambda.parameters.length) return 'none';
  const isAsync = lambda.modifiers.includes('async');
  const name = keywordOf(substituted(signature.result).text);
  if (isAsync && name !== 'void' && !TASK.test(name))
    return isSimpleType(signature.result) || code.binder.resolve(signature.result) ? 'none' : 'unknown';
  const [wanted] = isAsync ? argumentsIf(TASK, signature.result) : name === 'void' ? [] : [signature.result];
  const returned = returnedBy(lambda.body).filter(({ kind }) => kind !== 'throw');
  if (!wanted) return returned.length === 0 ? 'implicit' : lambda.body.kind === 'block' ? 'none' : 'unknown';
  const results = returned.map((value) => conversionOf(code, value, substituted(wanted)));
  return (['none', 'unknown', 'implicit', 'identity'] as const).find((each) => results.includes(each)) ?? 'unknown';
}
