import type { Compilation } from '../../symbols/compilation.js';

export const TRANSFORMER_CONVENTION = 'RouteTokenTransformerConvention';

// The transformer of Microsoft's documentation, which nearly every project copies, and Humanizer's.
const WRITES_KEBAB_CASE = /"\(\[a-z\]\)\(\[A-Z\]\)".*"\$1-\$2"|\.Kebaberize\(/s;

export function kebabCase(token: string): string {
  return token.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase();
}

/** Whether the host's one `IOutboundParameterTransformer` turns `StudentCards` into `student-cards`. */
export async function hasKebabCaseTransformer(compilation: Compilation): Promise<boolean> {
  const [type, ...others] = await compilation.derivedFrom(['IOutboundParameterTransformer']);
  const code = [...(type?.members.values() ?? [])].flatMap(({ attributes, value = '', body }) => [
    ...attributes.flatMap((attribute) => attribute.arguments.map((each) => each.code)),
    value,
    body,
  ]);
  return others.length === 0 && [code, code.toReversed()].some((pieces) => WRITES_KEBAB_CASE.test(pieces.join(' ')));
}
