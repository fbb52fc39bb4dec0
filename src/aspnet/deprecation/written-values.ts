import type { Range } from '../../base/span.js';
import { stringValue } from '../../csharp/code.js';
import { dottedName, stringIn } from '../../csharp/tree/walk.js';
import type { Compilation } from '../../symbols/compilation.js';
import { readAnnouncedDate } from '../dates.js';
import type { Place } from '../facts.js';
import type { Endpoint, OwnHeader } from '../model.js';
import type { HeaderWrite } from './response-headers.js';
import { settingsTakenAt } from './run-time-values.js';

type Literal = NonNullable<OwnHeader['literal']>;

/** The literal `code`, where it is the last one of its kind within a declaration. */
async function literalWithin(
  { snapshot }: Compilation,
  path: string,
  within: Range,
  code: string,
): Promise<Literal | undefined> {
  const start = (await snapshot.text(path)).lastIndexOf(code, within.end - code.length);
  return start < within.start ? undefined : { path, start, end: start + code.length };
}

/** The string literal that a header's value is: in the statement itself, or in a constant that it names. */
async function literalOf(
  compilation: Compilation,
  { code, site, text }: HeaderWrite,
): Promise<(Literal & Pick<OwnHeader, 'constant'>) | undefined> {
  if (code?.kind === 'literal') {
    const written = (await compilation.snapshot.text(site.path)).slice(code.start, code.end);
    return stringValue(written) === text ? { path: site.path, start: code.start, end: code.end } : undefined;
  }
  if (code?.kind !== 'name') return undefined;
  const owner = code.target && (await compilation.resolve(dottedName(code.target) ?? '', site.origin));
  const [found] = await (owner
    ? compilation.members(owner, code.name)
    : compilation.membersInScope(code.name, site.origin));
  const { member } = found ?? {};
  if (!member?.value || stringValue(member.value) !== text) return undefined;
  const literal = await literalWithin(compilation, member.path, member.span, member.value);
  return literal && { ...literal, constant: found };
}

/** `date.ToString("…")`. */
async function formattingOf(
  compilation: Compilation,
  { code, site: { path } }: HeaderWrite,
): Promise<Pick<OwnHeader, 'format' | 'formattedDate'>> {
  const format = code?.kind === 'call' && code.name === 'ToString' ? code.arguments[0]?.value : undefined;
  if (code?.kind !== 'call' || !code.target || !format || !stringIn(format)) return {};
  const text = await compilation.snapshot.text(path);
  const isPlain = !code.separator && /^(?:name|call)$/.test(code.target.kind);
  return {
    format: { path, start: format.start, end: format.end },
    formattedDate: isPlain ? text.slice(code.target.start, code.target.end) : undefined,
  };
}

/** Where the value of a `Sunset` or `Deprecation` header comes from. */
export async function ownHeader(
  compilation: Compilation,
  endpoint: Endpoint,
  writes: readonly HeaderWrite[],
): Promise<OwnHeader | undefined> {
  const [write, ...others] = writes;
  if (!write) return undefined;
  const { header, code, site, step, isFromNow } = write;
  const text = others.every((other) => other.text === write.text) ? write.text : undefined;
  const date = text && readAnnouncedDate(text).date;
  const isSame = (given = ''): boolean => given === text || (!!date && readAnnouncedDate(given).date === date);
  const [argument] = endpoint.attributes.flatMap((placed) =>
    placed.attribute.arguments
      .filter((each) => text && isSame(stringValue(each.code)))
      .map((each) => ({ placed, ...each })),
  );
  const direct = await literalOf(compilation, write);
  const declared: Place = argument && !direct ? argument.placed : site;
  const isVerbatim = !direct && argument && stringValue(argument.code) === text;
  const { path, line } = isVerbatim ? declared : site;
  return {
    header,
    text,
    isFromNow,
    key: `${step} ${argument && !direct ? argument.placed.key : ''}`,
    path,
    line,
    setAt: { path: site.path, line: site.line },
    declaredAt: { path: declared.path, line: declared.line },
    literal: isVerbatim ? await literalWithin(compilation, argument.placed.path, argument.span, argument.code) : direct,
    ...(await formattingOf(compilation, write)),
    expression: code && { path: site.path, start: code.start, end: code.end },
    constant: direct?.constant,
    settings: settingsTakenAt(site),
  };
}
