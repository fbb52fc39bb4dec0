import { contains } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { BoundFile, Source } from '../../symbols/binding.js';
import { topLevelTypes } from '../code/source.js';
import { attributeRemoval, type TextEdit } from '../code/text.js';

// A new version is not deprecated, so its copy leaves out what marks the old one.

const SENDS_SUNSET = /^(?:DeprecatedApi|Sunset)$/;
/** All that a filter names which only sets headers. */
const SETS_HEADERS = /^(?:context|next|HttpContext|Response|Headers)$/;

export function withoutDeprecationAttributes(source: Source): TextEdit[] {
  return topLevelTypes(source)
    .flatMap(({ attributes, members }) => [
      ...attributes.filter(({ name }) => name === 'Obsolete' || SENDS_SUNSET.test(name)),
      ...members.flatMap((member) => member.attributes.filter(({ name }) => SENDS_SUNSET.test(name))),
    ])
    .map(({ span }) => attributeRemoval(source.text, span));
}

/** The filters of minimal endpoints that do nothing but send a sunset. */
export function withoutSunsetFilters(file: BoundFile, uses: readonly NameUse[]): TextEdit[] {
  return uses.flatMap(({ text, call, start }): TextEdit[] => {
    const filter = text === 'AddEndpointFilter' ? call?.arguments[0]?.value : undefined;
    if (!call || !filter || !file.usesIn(filter).every((use) => SETS_HEADERS.test(use.text))) return [];
    if (!file.strings.some((each) => contains(filter, each.start) && each.text.includes('Sunset'))) return [];
    const dot = file.text.lastIndexOf('.', start);
    return [{ start: file.text.slice(0, dot).trimEnd().length, end: call.end, text: '' }];
  });
}
