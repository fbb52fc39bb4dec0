import { compareText } from '../base/collections.js';
import type { ArgumentFacts, AttributeFacts } from '../csharp/facts.js';
import { isRouteAttribute } from '../symbols/http-verbs.js';
import type { CodeComparer } from '../symbols/compare/code-comparer.js';

const DEPRECATION = /^(?:Obsolete|DeprecatedApi)$/;
const ENDPOINT = /^(?:ApiVersion(?:Neutral)?|MapToApiVersion|NonAction|NonController|ActionName|Area)$/;
// These speak to the compiler, analysers, generators and debuggers, and never reach a consumer of the model.
const TOOL =
  /^(?:SuppressMessage|ExcludeFromCodeCoverage|Debugger\w+|EditorBrowsable|UsedImplicitly|PublicAPI|ObservableProperty|Notify(?:PropertyChanged\w+|CanExecuteChangedFor|DataErrorInfo))$/;

export type AttributeGroup = 'deprecation' | 'endpoint' | 'generator' | 'tool' | 'other';

function groupOf({ name }: AttributeFacts): AttributeGroup {
  if (DEPRECATION.test(name)) return 'deprecation';
  if (name === 'GeneratedCode') return 'generator';
  return isRouteAttribute(name) || ENDPOINT.test(name) ? 'endpoint' : TOOL.test(name) ? 'tool' : 'other';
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

export function sameAttribute(
  left: AttributeFacts,
  right: AttributeFacts,
  same: CodeComparer,
  ignoresLabels: boolean,
): boolean {
  const written = ({ qualifier, name, typeArguments }: AttributeFacts): string =>
    `${qualifier ? `${qualifier}.` : ''}${name}Attribute${typeArguments}`;
  // With one argument for the constructor, its name can only repeat its place.
  const passed = (attribute: AttributeFacts): ArgumentFacts[] => attribute.arguments.filter(isForConstructor);
  const unnamed = [left, right].some((each) => passed(each).every(({ name }) => !name));
  const byPlace = unnamed && (ignoresLabels || passed(left).length === 1);
  const [before, after] = [inOrder(left.arguments, byPlace), inOrder(right.arguments, byPlace)];
  return (
    left.name === right.name &&
    left.target === right.target &&
    before.length === after.length &&
    before.every(({ name, code }, at) => name === after[at]?.name && same.code(code, after[at]?.code ?? '')) &&
    same.type(written(left), written(right))
  );
}

/** Parameters start with a small letter, and properties with a capital. */
function isForConstructor({ name }: ArgumentFacts): boolean {
  return !name || /^[a-z]/.test(name);
}

function inOrder(values: readonly ArgumentFacts[], byPlace: boolean): ArgumentFacts[] {
  return values
    .map((value) => (byPlace && isForConstructor(value) ? { ...value, name: undefined } : value))
    .sort((left, right) => compareText(left.name ?? '', right.name ?? ''));
}
