import type { NameUse } from '../../csharp/name-uses.js';
import type { Invocation, SyntaxNode } from '../../csharp/tree/nodes.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import { constantValue } from '../../symbols/constant-values.js';

/** A call on a model's builder, such as `HasMany(…)`, with those that are chained to it. */
export interface MappingCall {
  readonly file: BoundFile;
  readonly use: NameUse;
  readonly model: TypeSymbol;
  readonly call: Invocation;
  readonly chained: readonly Invocation[];
}

/** The calls among some names whose own name fits. */
export function mappingCallsIn(file: BoundFile, uses: readonly NameUse[], name: RegExp): MappingCall[] {
  return uses.flatMap((use) => {
    const { node: call } = use;
    if (call.kind !== 'call' || !name.test(use.text)) return [];
    const [model] = file.expressions.of(call.target).types;
    const chained: Invocation[] = [];
    for (
      let last = call, next = file.names.parentOf(last);
      next?.kind === 'call' && next.target === last;
      next = file.names.parentOf(last)
    )
      chained.push((last = next));
    return model ? [{ file, use, model, call, chained }] : [];
  });
}

/** The property that a call's first argument names: as `pot => pot.Size`, or as a string. */
export function propertyNamedBy(file: BoundFile, { arguments: [first] }: Invocation): string | undefined {
  return first && (first.value.kind === 'method' ? file.usesIn(first).at(-1)?.text : constantText(file, first.value));
}

/** The call whose argument is a lambda that does nothing but name a member, as `WithMany` in `WithMany(post => post.Comments)`. */
export function callSelecting({ names }: BoundFile, { node }: NameUse): Invocation | undefined {
  let around: SyntaxNode | undefined = node;
  for (const kind of ['return', 'method', 'argument', 'call']) {
    around = around && names.parentOf(around);
    if (around?.kind !== kind) return undefined;
  }
  return around?.kind === 'call' ? around : undefined;
}

export function constantText(file: BoundFile, node: SyntaxNode | undefined): string | undefined {
  const constant = node && constantValue(node, file.binder.constants.namesIn(file.scopeAt(node.start)));
  return constant?.type === 'string' ? String(constant.value) : undefined;
}
