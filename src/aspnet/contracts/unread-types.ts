import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import { typeArgumentsOf, type TypeReference } from '../../symbols/type-references.js';
import type { Type } from '../../symbols/types.js';
import { dataPackagesOf } from '../web-projects.js';
import type { Shape, UnreadShape } from './contract.js';
import { dataMembersOf } from './data-members.js';
import { hierarchyOf, scalarOf, unwrapped } from './type-references.js';

const MAX_NESTING = 8;
const OF_FRAMEWORK = /^(?:[oO]bject|dynamic|Json(?:Element|Document|Node|Object|Array)|\w*Stream|\w*ProblemDetails)$/;

/** Equal for the spellings of one type: without namespaces and `?`, and with its type parameters replaced. */
export function unreadName(written: TypeReference, depth = 0): string {
  const reference = unwrapped(written);
  const given = depth < MAX_NESTING ? typeArgumentsOf(reference).map((each) => unreadName(each, depth + 1)) : [];
  const name = simpleName(reference.text);
  return given.length === 0 ? name : name === '[]' ? `${given.join()}[]` : `${name}<${given.join(', ')}>`;
}

/** Packages are nearly always named after their namespaces. */
async function packagesOf(compilation: Compilation, { text, origin }: TypeReference): Promise<UnreadShape['packages']> {
  const { snapshot } = compilation;
  const project = snapshot.projectOf(origin.path);
  const [name = ''] = text.replace(/^global::/, '').split('<');
  const namespaces = name.includes('.') ? [name] : await compilation.importedNamespaces(origin);
  const isRelated = (one: string, other: string): boolean => `${one}.`.startsWith(`${other}.`);
  const packages = (project ? snapshot.withReferences(project) : []).flatMap(dataPackagesOf);
  return new Map(
    packages.filter(([each]) => namespaces.some((used) => isRelated(used, each) || isRelated(each, used))),
  );
}

async function dataOf(compilation: Compilation, type: Type): Promise<string> {
  const members = dataMembersOf(await hierarchyOf(compilation, type, []));
  return members
    .map(({ member }) => `${member.name} ${member.type}`)
    .sort()
    .join();
}

export async function unreadShape(
  source: { readonly compilation: Compilation; of(type: TypeReference): Promise<Shape> },
  reference: TypeReference,
): Promise<UnreadShape> {
  const { compilation } = source;
  const type = unreadName(reference);
  const own = await compilation.resolve(reference.text, reference.origin);
  const isOfPackage = !own && !scalarOf(reference.text) && !OF_FRAMEWORK.test(type);
  const given = typeArgumentsOf(reference);
  return {
    kind: 'unread',
    type,
    packages: isOfPackage ? await packagesOf(compilation, reference) : new Map(),
    inner: given.map((each) => ({ wireName: '', shape: () => source.of(each) })),
    data: own && (await dataOf(compilation, own)),
  };
}
