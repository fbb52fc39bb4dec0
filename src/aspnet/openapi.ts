import { parseApiVersion, versionKey, type ApiVersion } from './api-version.js';
import type { Host } from './model.js';

/** Whether a host publishes an OpenAPI document that describes a version. Undefined when the source does not show it. */
export function publishesOpenApi({ startup }: Host, version: ApiVersion | undefined): boolean | undefined {
  if (!startup.uses(/Swagger$|OpenApi$/)) return startup.unresolvedPipeline('') ? undefined : false;
  if (!startup.generatesOpenApi) return startup.unresolvedServices('') ? undefined : false;
  // Unless the API explorer sorts them by version, every endpoint is in every document.
  if (!version || !startup.exploresVersions) return true;
  const documents = startup.documents.length > 0 ? startup.documents : ['v1'];
  const describes = (name: string | undefined): boolean =>
    name === undefined || versionKey(parseApiVersion(name.replace(/^v/i, ''))) === versionKey(version);
  return documents.some(describes) || (startup.unresolvedServices('') ? undefined : false);
}
