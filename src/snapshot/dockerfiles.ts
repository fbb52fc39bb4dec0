import { fileNameOf } from '../base/paths.js';
import { unshippedByName, type Project } from './shipping.js';

const PUBLISH = /\bdotnet"?,?\s+"?publish\b([^&;|]*)/gi;

/** `Dockerfile`, `Dockerfile.alpine` or `api.Dockerfile`, but none for tests, samples or a development container. */
export function isProductDockerfile(path: string): boolean {
  return (
    /(?:^|[/.])(?:Docker|Container)file(?:[.-][^/]*)?$/i.test(path) &&
    !/\.(?:dockerignore|md)$/i.test(path) &&
    !path.split('/').some(unshippedByName)
  );
}

/**
 * The projects whose image a Dockerfile builds: those that `dotnet publish` names, else those whose assembly it starts.
 * A `dotnet publish` that shows neither, as of a solution or a variable, may publish any project.
 */
export function projectsInImage(dockerfile: string, projects: readonly Project[]): readonly Project[] {
  const instructions = dockerfile
    .replace(/\r\n?/g, '\n')
    .replace(/^[ \t]*#.*\n?/gm, '')
    .replace(/[\\`][ \t]*\n/g, ' ')
    .split('\n');
  const published = instructions.flatMap((line) => [...line.matchAll(PUBLISH)].map(([, rest = '']) => rest));
  const sources = published.flatMap((rest) => namesIn(rest.replace(/(?:^|\s)(?:-o|--output)[\s=]+\S+/g, '')));
  const named = projects.filter(({ path, folder }) =>
    [path, folder].some((each) => sources.includes(fileNameOf(each).toLowerCase())),
  );
  if (named.length > 0) return named;

  const commands = instructions.filter((line) => /^\s*(?:ENTRYPOINT|CMD)\b/i.test(line)).flatMap(namesIn);
  const started = projects.filter(({ name, property }) => {
    const assembly = (property('AssemblyName') ?? name).toLowerCase();
    return ['.dll', '.exe', ''].some((extension) => commands.includes(assembly + extension));
  });
  return started.length > 0 || published.length === 0 ? started : projects;
}

/** The last name of each path among a command's arguments, in lower case. */
function namesIn(command: string): string[] {
  return command
    .toLowerCase()
    .split(/[\s"',[\]]+/)
    .flatMap((word) => word.split(/[\\/]/).findLast(Boolean) ?? []);
}
