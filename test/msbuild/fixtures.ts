import { DEFAULT_CONFIG } from '../../src/config/config.js';
import { Contents } from '../../src/snapshot/contents.js';
import { loadSnapshot } from '../../src/snapshot/snapshot.js';

export const file = (content: string) => `<Project>${content}</Project>`;
export const group = (properties: string, condition = '') =>
  `<PropertyGroup${condition && ` Condition="${condition}"`}>${properties}</PropertyGroup>`;
export const items = (content: string, condition = '') =>
  `<ItemGroup${condition && ` Condition="${condition}"`}>${content}</ItemGroup>`;
export const props = (properties: string) => file(group(properties));
export const sdkProject = (content = '', sdk = 'Microsoft.NET.Sdk') => `<Project Sdk="${sdk}">${content}</Project>`;
export const reference = (path: string) => `<ProjectReference Include="${path}" />`;
export const nuget = (name: string, version = '') =>
  `<PackageReference Include="${name}"${version && ` Version="${version}"`} />`;

/** Each text is its own blob id. */
export const textContents = () => new Contents((id) => Promise.resolve(Buffer.from(id.slice(1))));

export function snapshotOf(files: Record<string, string>, contents = textContents()) {
  return loadSnapshot(
    new Map(Object.entries(files).map(([path, text]) => [path, `:${text}`])),
    contents,
    DEFAULT_CONFIG,
  );
}
