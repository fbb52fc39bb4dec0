import { fileNameOf, folderOf } from '../base/paths.js';
import { known, type Expanded } from './expand.js';
import { fullPath, withoutExtension } from './paths.js';

/** Each is given the project, and the file that is being evaluated. */
const RESERVED = new Map<string, (project: string, file: string) => string>([
  ['configuration', () => 'Release'],
  ['platform', () => 'AnyCPU'],
  ['msbuildprojectname', withoutExtension],
  ['msbuildprojectfile', fileNameOf],
  ['msbuildprojectextension', (project) => project.slice(project.lastIndexOf('.'))],
  ['msbuildprojectfullpath', fullPath],
  ['msbuildprojectdirectory', (project) => folderOf(fullPath(project))],
  ['projectdir', (project) => `${folderOf(fullPath(project))}/`],
  ['msbuildthisfile', (_, file) => fileNameOf(file)],
  ['msbuildthisfilename', (_, file) => withoutExtension(file)],
  ['msbuildthisfilefullpath', (_, file) => fullPath(file)],
  ['msbuildthisfiledirectory', (_, file) => `${folderOf(fullPath(file))}/`],
]);
// They differ between the builds of one commit, so "not set" would be a guess.
const SET_BY_THE_BUILD =
  /^(?:os|runtimeidentifier|solution\w+|msbuild\w+|netcoresdk\w+|targetframework(?:identifier|version))$/;

/** Reads a project's properties from one of its files, with those that MSBuild sets itself. */
export function propertyReader(
  path: string,
  file: string,
  properties: ReadonlyMap<string, Expanded>,
): (name: string) => Expanded | undefined {
  return (name) => {
    const fixed = RESERVED.get(name)?.(path, file);
    if (fixed !== undefined) return known(fixed);
    const varies = SET_BY_THE_BUILD.test(name) || (name === 'targetframework' && properties.has('targetframeworks'));
    return properties.get(name) ?? (varies ? { value: undefined, text: `$(${name})` } : undefined);
  };
}
