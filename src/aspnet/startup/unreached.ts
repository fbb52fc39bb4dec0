import { code } from '../../base/wording.js';
import { simpleName } from '../../csharp/expressions.js';
import { MAPS_ROUTES } from '../patterns.js';
import type { Evaluator } from '../source/evaluator.js';
import type { OwnedMember, Compilation } from '../../symbols/compilation.js';
import type { Startup } from './startup.js';

const CONFIGURES = /\bAddApiVersioning\s*\(|\bReportApiVersions\s*=|\.Policies\s*\.\s*(?:Sunset|Deprecate)\b/;
const USES_ATTRIFY = /\bUseDeprecatedApiMiddleware\s*\(|<(?:\w+\.)*DeprecatedApiMiddleware>/;
const MATTERS = new RegExp([MAPS_ROUTES, CONFIGURES, USES_ATTRIFY].map(({ source }) => source).join('|'));

/** Every name that follows a dot outside a line comment. */
async function mentionedNames({ snapshot, paths }: Compilation): Promise<Set<string>> {
  const names = new Set<string>();
  for (const text of await Promise.all(paths.map((path) => snapshot.text(path)))) {
    for (const [, name] of text.matchAll(/^[ \t]*\/\/.*|\.\s*([\p{L}_][\p{L}\p{N}_]*)/gmu)) if (name) names.add(name);
  }
  return names;
}

/**
 * Deals with the methods that map or register, and that the entry point was not seen to reach. A static one that
 * nothing names is dead; any other may be called by reflection, and leaves a gap. Without start-up code, a method that
 * maps on the application is taken as called.
 */
export async function accountForUnreached(
  { compilation, visited }: Evaluator,
  startup: Startup,
  reflects: boolean,
  enter: (method: OwnedMember) => Promise<void>,
): Promise<void> {
  const types = await compilation.typesIn(await compilation.containing(MATTERS));
  const all = types.flatMap((type) =>
    [...type.members.values()].filter(({ body }) => MATTERS.test(body)).map((member) => ({ type, member })),
  );
  const unreached = async (): Promise<OwnedMember[]> => {
    const routines = await Promise.all(all.map(({ member }) => compilation.routine(member)));
    return all.filter((_, at) => routines[at] && !visited.has(routines[at]));
  };
  if ((await unreached()).length === 0) return;
  const mentioned = await mentionedNames(compilation);
  for (const owned of startup.entry ? [] : await unreached()) {
    const { name, parameters, body } = owned.member;
    const takesRoot = parameters.some(({ type }) =>
      /^(?:IEndpointRouteBuilder|WebApplication)$/.test(simpleName(type)),
    );
    if (takesRoot && MAPS_ROUTES.test(body) && !mentioned.has(name)) await enter(owned);
  }
  for (const { type, member } of await unreached()) {
    const shared = member.modifiers.includes('static') || member.parameters[0]?.modifiers.includes('this');
    if (startup.entry && shared && !reflects && !mentioned.has(member.name)) continue;
    const maps = MAPS_ROUTES.test(member.body);
    const reason = `No call from the start-up code to ${code(`${type.name}.${member.name}`)} could be followed, so what it ${maps ? 'maps' : 'registers'} is not known.`;
    const gap = { path: member.path, line: member.nameSpan.line, reason };
    if (maps) startup.unresolved.push({ ...gap, hides: { key: `${type.fullName}.${member.name} ${member.body}` } });
    if (CONFIGURES.test(member.body)) startup.hiddenServices ??= gap;
    if (USES_ATTRIFY.test(member.body)) startup.hiddenPipeline.push(gap);
  }
}
