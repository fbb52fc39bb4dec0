import { isStartupFile } from '../snapshot/roles.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';

const WEB_PACKAGE =
  /AspNet|^Asp\.Versioning|^Attrify|^RESTFulSense|^FastEndpoints|^Carter|ApiEndpoints|Swashbuckle|NSwag/i;

const OF_FRAMEWORK = /^(?:System|Microsoft\.(?:AspNetCore|Extensions|EntityFrameworkCore))\b/i;

/** The versions of the packages, other than the framework's, whose types an endpoint may take or return. */
export function dataPackagesOf({ packages }: Project): [name: string, version: string | undefined][] {
  return packages.filter(({ name }) => !OF_FRAMEWORK.test(name)).map(({ name, version }) => [name, version]);
}

export function isWeb(project: Project): boolean {
  return hasWebSdk(project) || webPackagesOf(project).length > 0;
}

export function webPackagesOf({ packages, items }: Project): string[] {
  const names = [
    ...packages.map(({ name, version }) => `${name} ${version}`),
    ...items('FrameworkReference').map(({ include }) => include),
  ];
  return names.filter((name) => WEB_PACKAGE.test(name));
}

/** Judged by project files and paths alone. RESTFulSense says nothing, since libraries use it as an HTTP client. */
export function mayHaveEndpoints({ whole }: Snapshot): boolean {
  const serves = (project: Project): boolean =>
    hasWebSdk(project) || webPackagesOf(project).some((name) => !name.startsWith('RESTFulSense'));
  return (
    whole.solution.shipped.some(serves) ||
    whole.paths().some((path) => (/controller|endpoint/i.test(path) || isStartupFile(path)) && whole.isSource(path))
  );
}

function hasWebSdk({ sdks }: Project): boolean {
  return sdks.some((sdk) => /\.Web$/i.test(sdk));
}
