import type { ArgumentFacts, AttributeFacts } from '../csharp/facts.js';
import type { CodeComparer } from './same-code.js';

const DEPRECATION = /^(?:Obsolete|DeprecatedApi)$/;
const ENDPOINT =
  /^(?:Route|Http(?:Get|Post|Put|Delete|Patch|Head|Options)|AcceptVerbs|ApiVersion(?:Neutral)?|MapToApiVersion|NonAction|NonController|ActionName|Area)$/;
// These speak to the compiler, analysers, generators and debuggers, and never reach a consumer of the model.
const TOOL =
  /^(?:SuppressMessage|ExcludeFromCodeCoverage|Debugger\w+|GeneratedCode|EditorBrowsable|UsedImplicitly|PublicAPI|ObservableProperty|Notify(?:PropertyChanged\w+|CanExecuteChangedFor|DataErrorInfo))$/;

export type AttributeGroup = 'deprecation' | 'endpoint' | 'tool' | 'other';

function groupOf({ name }: AttributeFacts): AttributeGroup {
  if (DEPRECATION.test(name)) return 'deprecation';
  return ENDPOINT.test(name) ? 'endpoint' : TOOL.test(name) ? 'tool' : 'other';
}

/** The attributes of one group. `Deprecated = true` on a version counts as a deprecation of its own. */
export function inGroup(attributes: readonly AttributeFacts[], group: AttributeGroup): AttributeFacts[] {
  return attributes.flatMap((attribute) => {
    const values = attribute.arguments.filter(({ name }) => name !== 'Deprecated');
    if (values.length === attribute.arguments.length || !/ApiVersions?$/.test(attribute.name))
      return groupOf(attribute) === group ? [attribute] : [];
    if (group === 'deprecation') return [attribute];
    return groupOf(attribute) === group ? [{ ...attribute, arguments: values }] : [];
  });
}

export function sameAttribute(left: AttributeFacts, right: AttributeFacts, same: CodeComparer): boolean {
  const written = ({ qualifier, name, typeArguments }: AttributeFacts): string =>
    `${qualifier ? `${qualifier}.` : ''}${name}Attribute${typeArguments}`;
  const [before, after] = [inOrder(left.arguments), inOrder(right.arguments)];
  return (
    left.name === right.name &&
    left.target === right.target &&
    before.length === after.length &&
    before.every(({ name, code }, at) => name === after[at]?.name && same.code(code, after[at]?.code ?? '')) &&
    same.type(written(left), written(right))
  );
}

function inOrder(values: readonly ArgumentFacts[]): ArgumentFacts[] {
  return values.toSorted(({ name: left = '' }, { name: right = '' }) => (left < right ? -1 : left > right ? 1 : 0));
}
