import { fileNameOf, folderOf } from '../base/paths.js';
import { known, type Expanded } from './expand.js';
import { fullPath, withoutExtension } from './paths.js';

const PASSED_IN = new Map([
  ['configuration', 'Release'],
  ['platform', 'AnyCPU'],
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
  const folder = folderOf(path);
  const reserved = new Map([
    ...PASSED_IN,
    ['msbuildprojectname', withoutExtension(path)],
    ['msbuildprojectfile', fileNameOf(path)],
    ['msbuildprojectextension', path.slice(path.lastIndexOf('.'))],
    ['msbuildprojectfullpath', fullPath(path)],
    ['msbuildprojectdirectory', withSlash(folder).slice(0, -1)],
    ['projectdir', withSlash(folder)],
    ['msbuildthisfile', fileNameOf(file)],
    ['msbuildthisfilename', withoutExtension(file)],
    ['msbuildthisfilefullpath', fullPath(file)],
    ['msbuildthisfiledirectory', withSlash(folderOf(file))],
  ]);
  return (name) => {
    const fixed = reserved.get(name);
    if (fixed !== undefined) return known(fixed);
    const varies = SET_BY_THE_BUILD.test(name) || (name === 'targetframework' && properties.has('targetframeworks'));
    return properties.get(name) ?? (varies ? { value: undefined, text: `$(${name})` } : undefined);
  };
}

function withSlash(folder: string): string {
  return fullPath(folder && `${folder}/`);
}
