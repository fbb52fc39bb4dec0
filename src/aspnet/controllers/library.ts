import type { Project } from '../../snapshot/shipping.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Startup } from '../startup/startup.js';

/** Which versioning package a host uses. Their rules differ. */
export interface Library {
  /** Some package reference or code speaks of API versions. */
  readonly present: boolean;
  /** The source shows which of the two packages it is. */
  readonly identified: boolean;
  /** Asp.Versioning, as against Microsoft.AspNetCore.Mvc.Versioning. */
  readonly modern: boolean;
  /** Such as 5.1. The older package counts as its last release when its number is not written beside it. */
  readonly release: number;
  /** The team decides in code of its own which controllers are versioned. */
  readonly customFilter: boolean;
  /** The folders of the projects that have `[assembly: ApiController]`; '' is no project. */
  readonly apiAssemblies: ReadonlySet<string>;
  /** It references Attrify. */
  readonly attrify: boolean;
}

const VERSIONING_WORDS = [
  ...'Versioning ApiVersion ApiVersionAttribute ApiVersionNeutral MapToApiVersion AddApiVersioning HasApiVersion'.split(
    ' ',
  ),
  ...['IApiControllerFilter', 'IApiControllerSpecification'],
];

/** The folders of the projects that have `[assembly: ApiController]`. */
async function apiAssemblies(compilation: Compilation, projects: readonly Project[]): Promise<Set<string>> {
  const { snapshot, index } = compilation;
  const declared = projects.filter((project) =>
    project.items('AssemblyAttribute').some(({ include }) => /ApiController/.test(include)),
  );
  const folders = new Set(declared.map(({ folder }) => folder));
  for (const path of index.mentioning(
    ['assembly'],
    await compilation.mentioning(['ApiController', 'ApiControllerAttribute']),
  )) {
    const { attributes } = await snapshot.csharp(path);
    if (attributes.some(({ name }) => name === 'ApiController')) folders.add(snapshot.projectOf(path)?.folder ?? '');
  }
  return folders;
}

export async function libraryOf(
  compilation: Compilation,
  projects: readonly Project[],
  startup: Startup,
): Promise<Library> {
  const packages = projects.flatMap((project) => project.packages);
  const references = projects.flatMap(({ projectReferences, usings }) => [
    ...projectReferences,
    ...usings.map(({ name }) => name),
  ]);
  const old = packages.find(({ name }) => /^Microsoft\.AspNetCore\.(?:Mvc|OData)\.Versioning/i.test(name));
  const mentions = await compilation.mentioning(VERSIONING_WORDS);
  const among = async (pattern: RegExp): Promise<boolean> =>
    (await compilation.snapshot.containing(mentions, pattern)).length > 0;
  const modern =
    [...packages.map(({ name }) => name), ...references].some((name) => /\bAsp\.?Versioning/i.test(name)) ||
    (!old && (startup.versionsControllers || startup.policies.length > 0 || (await among(/\bAsp\.Versioning\b/))));
  return {
    present: modern || old !== undefined || (await among(/ApiVersion|IApiController/)),
    identified: modern || old !== undefined || (await among(/\bMicrosoft\.AspNetCore\.Mvc\.Versioning\b/)),
    modern,
    release: modern ? 6 : parseFloat(old?.version ?? '') || 5.1,
    customFilter: await among(/\bIApiController(?:Filter|Specification)\b/),
    apiAssemblies: await apiAssemblies(compilation, projects),
    attrify: packages.some(({ name }) => /Attrify/i.test(name)),
  };
}
