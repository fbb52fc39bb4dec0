import { standardSegment, segmentVersion, segmentsOf } from '../../aspnet/routes.js';
import type { AttributeFacts, MemberFacts } from '../../csharp/facts.js';
import type { BoundFile } from '../../symbols/binding.js';
import { insertionAt, type TextEdit } from '../code/text.js';
import { FUNCTION_ATTRIBUTES } from '../versions/kinds.js';
import type { Version } from '../../layout/spelling.js';
import { routeAt, routeEdit, versionedRoute, versionSuffix } from './routes.js';

export function triggersOf({ parameters }: MemberFacts): AttributeFacts[] {
  return parameters.flatMap(({ attributes }) => attributes).filter(({ name }) => name.endsWith('Trigger'));
}

/** Two functions cannot share a name or a route, so those of a copy get the version. */
export function functionEdits(file: BoundFile, version: Version): TextEdit[] {
  return file.uses.flatMap(({ text, call }): TextEdit[] => {
    if (call?.kind !== 'new' || call.form !== 'attribute') return [];
    if (text === 'HttpTrigger') {
      const place = routeAt(file, [...call.arguments, ...call.fields].find(({ name }) => name === 'Route')?.value);
      return place ? [routeEdit(place, withVersion(place.route, version))] : [];
    }
    const name = FUNCTION_ATTRIBUTES.includes(text) ? call.arguments[0]?.value : undefined;
    if (!name || (name.kind === 'call' && file.usesIn(name).some((use) => file.typeOf(use) && !use.next))) return [];
    const suffix = versionSuffix(version);
    return [name.kind === 'literal' ? insertionAt(name.end - 1, suffix) : insertionAt(name.end, ` + "${suffix}"`)];
  });
}

/** The host puts `api/` before a function's route. */
function withVersion(route: string, version: Version): string {
  const hasPlace = segmentsOf(route).some((segment) => segmentVersion(segment) ?? segment.toLowerCase() === 'api');
  return hasPlace ? versionedRoute(route, version) : `${standardSegment(version.model, version.behavior)}/${route}`;
}
