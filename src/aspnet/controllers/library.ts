import { unique } from '../../base/collections.js';
import type { Item } from '../../msbuild/project.js';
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
  /** The folders of the projects that have `[assembly: ApiController]`; '' stands for no project. */
  readonly apiAssemblies: ReadonlySet<string>;
}

/** The references that the projects get from a `Directory.Build.props` above them. */
async function sharedItems({ snapshot }: Compilation, projects: readonly Project[]): Promise<Item[]> {
  const paths = projects.flatMap(({ path }) =>
    path.split('/').map((_, at, all) => [...all.slice(0, at), 'Directory.Build.props'].join('/')),
  );
  const files = await Promise.all(unique(paths).map((path) => snapshot.project(path)));
  return files.flatMap((facts) => facts?.items ?? []).filter(({ type }) => /^(?:PackageReference|Using)$/.test(type));
}

export async function libraryOf(
  compilation: Compilation,
  projects: readonly Project[],
  startup: Startup,
): Promise<Library> {
  const own = projects.flatMap(({ facts }) => facts.items);
  const items = own.some(({ include }) => /Versioning/i.test(include)) ? own : await sharedItems(compilation, projects);
  const old = items.find(({ include }) => /^Microsoft\.AspNetCore\.(?:Mvc|OData)\.Versioning/i.test(include));
  const mentions = await compilation.containing(/ApiVersion|Asp\.Versioning|IApiController(?:Filter|Specification)/);
  const among = async (pattern: RegExp): Promise<boolean> =>
    (await compilation.snapshot.containing(mentions, pattern)).length > 0;
  const modern =
    items.some(({ include }) => /\bAsp\.Versioning/i.test(include)) ||
    (!old && (startup.versionsControllers || startup.policies.length > 0 || (await among(/\bAsp\.Versioning\b/))));
  const assemblies = await Promise.all(
    (await compilation.containing(/\[\s*assembly\s*:[^\]]{0,200}ApiController/)).map(async (path) =>
      (await compilation.snapshot.csharp(path)).attributes.some(({ name }) => name === 'ApiController')
        ? [compilation.snapshot.projectOf(path)?.folder ?? '']
        : [],
    ),
  );
  const declared = projects.filter(({ facts }) =>
    facts.items.some(({ type, include }) => type === 'AssemblyAttribute' && /ApiController/.test(include)),
  );
  return {
    present: modern || old !== undefined || mentions.length > 0,
    identified: modern || old !== undefined || (await among(/\bMicrosoft\.AspNetCore\.Mvc\.Versioning\b/)),
    modern,
    release: modern ? 6 : parseFloat(old?.version ?? '') || 5.1,
    customFilter: await among(/\bIApiController(?:Filter|Specification)\b/),
    apiAssemblies: new Set([...assemblies.flat(), ...declared.map(({ folder }) => folder)]),
  };
}
