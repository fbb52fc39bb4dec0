import { groupBy, unique } from '../../base/collections.js';
import { fileNameOf, folderOf, isInside } from '../../base/paths.js';
import { TAG_PREFIX, type PackageConfig } from '../../config/config.js';
import type { Tag } from '../../git/repository.js';
import {
  declaredValue,
  declaredVersionAt,
  findDeclaredVersions,
  projectVersions,
  type DeclaredVersion,
} from '../../release/declared-version.js';
import type { Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Workspace } from '../../snapshot/workspace.js';
import {
  compareVersions,
  NO_VERSION,
  parseVersion,
  sameVersion,
  splitTag,
  type Version,
} from '../../version/version.js';

/** How a repository numbers its releases. */
export interface Numbering {
  /** Empty when the whole repository has one version. */
  readonly packages: readonly PackageConfig[];
  readonly tagPrefix: string;
  readonly highestTag?: NumberedTag;
  /** The declared version that is the product's, and how many others there are. */
  readonly declared?: DeclaredVersion;
  readonly otherDeclared: number;
  /** The files that each declare the product's version. */
  readonly sharing: readonly string[];
  /** Tags have gone past the declared version, so nobody keeps it up. */
  readonly declaredIsStale: boolean;
}

export interface NumberedTag extends Tag {
  readonly prefix: string;
  readonly version: Version;
}

const WHOLE: PackageConfig = { name: 'default', path: '', tagPrefix: 'v' };

export async function findNumbering(workspace: Workspace, snapshot: Snapshot): Promise<Numbering> {
  const tags = numberedTags(await workspace.repository.tags());
  const products = await separateProducts(snapshot, tags);
  const mainTags = tags.get('v') ?? [...tags.values()].sort((left, right) => right.length - left.length)[0];
  const highestTag = mainTags?.[0];
  const followsTags = async ({ entry, sources }: DeclaredVersion): Promise<boolean> =>
    highestTag !== undefined &&
    sameVersion((await declaredVersionAt(workspace, highestTag.commit, entry, sources))?.number, highestTag.version);
  const ranked = async (candidates: readonly DeclaredVersion[]): Promise<DeclaredVersion[]> => {
    const follows = await Promise.all(candidates.map(followsTags));
    const rank = (each: DeclaredVersion): number =>
      (follows[candidates.indexOf(each)] ? 2 : 0) + (snapshot.projectOf(each.path)?.isPublished ? 1 : 0);
    return candidates.toSorted(
      (left, right) =>
        rank(right) - rank(left) || compareVersions(right.number ?? NO_VERSION, left.number ?? NO_VERSION),
    );
  };

  if (products.length > 1) {
    const [main] = await ranked(products.flatMap(({ declared, prefix }) => (declared && !prefix ? [declared] : [])));
    const mainFirst = products.toSorted(
      (left, right) => Number(right.declared === main) - Number(left.declared === main),
    );
    const packages = mainFirst.map(({ project, declared, prefix }): PackageConfig => {
      const name = project.name.toLowerCase().replace(/[^\w.-]+/g, '-');
      const tagPrefix = prefix ?? (main && declared === main && tags.has('v') ? 'v' : `${name}-v`);
      return { name, path: project.folder, tagPrefix, versionFile: declared?.entry };
    });
    return {
      packages: withTheRest(packages, products, snapshot),
      tagPrefix: 'v',
      otherDeclared: 0,
      sharing: [],
      declaredIsStale: false,
    };
  }

  const [declared, ...others] = await ranked(await findDeclaredVersions(snapshot, WHOLE));
  const declaredIsStale =
    declared?.number !== undefined &&
    mainTags !== undefined &&
    mainTags.filter(({ version }) => compareVersions(version, declared.number ?? NO_VERSION) > 0).length > 1 &&
    !(await followsTags(declared));
  return {
    packages: [],
    tagPrefix: highestTag?.prefix ?? 'v',
    highestTag,
    declared,
    otherDeclared: others.length,
    sharing: unique(
      projectVersions(snapshot, WHOLE).flatMap((each) =>
        declared && declaredValue(each) === declaredValue(declared) ? each.path : [],
      ),
    ),
    declaredIsStale,
  };
}

/** By prefix, highest first. No prefix counts as `v`. Dates are left out. */
function numberedTags(tags: readonly Tag[]): Map<string, NumberedTag[]> {
  const numbered = tags.flatMap((tag) => {
    const { prefix = '', number = '', suffix } = splitTag(tag.name) ?? {};
    const version = parseVersion(number);
    return version && !suffix && TAG_PREFIX.test(prefix)
      ? [{ ...tag, prefix: /^v?$/i.test(prefix) ? 'v' : prefix, version }]
      : [];
  });
  const undated = numbered.filter(({ version: [year] }) => year < 1990);
  const kept = undated.length > numbered.length / 2 ? undated : numbered;
  return groupBy(
    kept.sort((left, right) => compareVersions(right.version, left.version)),
    ({ prefix }) => prefix,
  );
}

interface Product {
  readonly project: Project;
  readonly declared?: DeclaredVersion;
  /** Of the tags that are named after it. */
  readonly prefix?: string;
}

/** The projects that are released apart: those with tags of their own, and NuGet packages with different versions. */
async function separateProducts(snapshot: Snapshot, tags: ReadonlyMap<string, unknown>): Promise<Product[]> {
  const plain = (name = ''): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
  const projects = snapshot.solution.shipped.filter((each) => each.folder && snapshot.projectOf(each.path) === each);
  const prefixes = [...tags.keys()].filter((prefix) => prefix !== 'v');
  const tagged = new Map(
    prefixes.flatMap((prefix) => {
      const word = plain(prefix.replace(/(?<![a-z])v$/i, ''));
      const named = projects.filter(({ name, folder }) =>
        [name, name.split('.').at(-1), fileNameOf(folder)].map(plain).includes(word),
      );
      return named.length === 1 ? [[named[0], prefix] as const] : [];
    }),
  );
  const candidates = await Promise.all(
    projects
      .filter((project) => project.isPublished || tagged.has(project))
      .map(async (project): Promise<Product> => {
        const [found] = await findDeclaredVersions(snapshot, { ...WHOLE, versionFile: project.path });
        const declared = found && isInside(folderOf(found.path), project.folder) ? found : undefined;
        return { project, declared, prefix: tagged.get(project) };
      }),
  );
  const products = candidates.filter(({ declared, prefix }) => declared ?? prefix);
  const apart = new Set(products.map(({ declared, prefix }) => prefix ?? declared?.text)).size > 1;
  return apart && new Set(products.map(({ project }) => project.name.toLowerCase())).size === products.length
    ? products
    : [];
}

/** Shipped projects that no package holds or references would go unchecked, so they become one more package. */
function withTheRest(packages: PackageConfig[], products: readonly Product[], { solution }: Snapshot): PackageConfig[] {
  const covered = new Set(solution.withReferences(products.map(({ project }) => project)));
  if (solution.shipped.every((project) => covered.has(project))) return packages;
  const tagPrefix = packages.some((each) => each.tagPrefix === 'v') ? 'repository-v' : 'v';
  return [...packages, { name: 'repository', path: '', tagPrefix }];
}
