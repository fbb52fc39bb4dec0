import { code } from '../../base/wording.js';
import { isExtension } from '../../csharp/modifiers.js';
import type { Compilation, OwnedMember } from '../../symbols/compilation.js';
import { MAP_METHODS, mayMapEndpoints } from '../../symbols/http-verbs.js';
import { mentionTest } from '../../symbols/mentions.js';
import { methodOf } from '../source/bodies.js';
import { instanceOf } from '../source/values.js';
import { callInto, isRouteBuilder } from './classes.js';
import type { StartupContext } from './style.js';

const CONFIGURES = /\bAddApiVersioning\(|\bReportApiVersions =|\.Policies\.(?:Sunset|Deprecate)\b/;
const USES_ATTRIFY = /\bUseDeprecatedApiMiddleware\(|<(?:\w+\.)*DeprecatedApiMiddleware>/;
const WORDS = [
  ...MAP_METHODS,
  ...'AddApiVersioning ReportApiVersions Sunset Deprecate UseDeprecatedApiMiddleware DeprecatedApiMiddleware'.split(
    ' ',
  ),
];

/** Whether code names the method other than to declare it. */
async function isReferenced(compilation: Compilation, { member }: OwnedMember): Promise<boolean> {
  const [binder, paths] = [await compilation.binder(), await compilation.mentioning([member.name])];
  return paths.some((path) =>
    binder
      .file(path)
      .uses.some(({ text, role, inComment }) => text === member.name && !inComment && !role.endsWith('declaration')),
  );
}

function takesRouteBuilder({ member }: OwnedMember): boolean {
  return member.parameters.some(({ type }) => isRouteBuilder(type));
}

/** Those that may call the others come first. */
async function candidates(compilation: Compilation): Promise<OwnedMember[]> {
  const mentions = mentionTest([...WORDS, 'MapGroup']);
  return (await compilation.typesIn(await compilation.mentioning([...WORDS, 'MapGroup'])))
    .flatMap((type) => [...type.members.values()].map((member) => ({ type, member })))
    .filter(({ member }) => member.kind === 'method' || member.kind === 'constructor')
    .filter(({ member }) => mentions(member.body))
    .sort((left, right) => rank(left) - rank(right));
}

function rank(owned: OwnedMember): number {
  return Number(isExtension(owned.member)) * 2 + Number(!owned.member.body.includes('.MapGroup('));
}

/**
 * Deals with the methods that map or register, and that the entry point was not seen to reach. A static one that
 * nothing names is dead. One that may be called is followed with a builder whose prefix is not known; without start-up
 * code, one that nothing calls is taken to get the application.
 */
export async function followUnreached(host: StartupContext): Promise<void> {
  const { compilation, evaluator, startup, app } = host;
  const mayReflect = startup.reflects || startup.scansAssemblies || startup.hiddenPipeline.length > 0;
  for (const owned of await candidates(compilation)) {
    const { type, member } = owned;
    const method = await methodOf(compilation, member);
    if (method && evaluator.visited.has(method)) continue;
    const referenced = await isReferenced(compilation, owned);
    const isStatic = member.modifiers.includes('static') || isExtension(owned.member);
    if (startup.entry && isStatic && !startup.reflects && !referenced) continue;

    // A helper that is given its handler maps nothing of its own.
    const isHelper = member.parameters.some((each) => /Delegate\b/.test(each.type));
    if (method && takesRouteBuilder(owned) && !isHelper && (referenced || mayReflect || !startup.entry)) {
      const call = callInto(host, type);
      const takesGroup = member.parameters.some((each) => each.type.endsWith('RouteGroupBuilder'));
      const root = startup.entry || referenced || takesGroup ? app.mapGroup({ site: call, template: undefined }) : app;
      const values = member.parameters.map((each) => (isRouteBuilder(each.type) ? root : undefined));
      if (await call.invoke({ kind: 'methods', overloads: [owned], self: instanceOf(type) }, ...values)) continue;
    }
    const maps = mayMapEndpoints(member.body);
    const reason = `No call from the start-up code to ${code(`${type.name}.${member.name}`)} could be followed, so what it ${maps ? 'maps' : 'registers'} is not known.`;
    const unresolved = { path: member.path, line: member.nameSpan.line, reason };
    const key = `${type.fullName}.${member.name} ${member.body}`;
    if (maps && !isHelper) startup.unresolved.push({ ...unresolved, hides: { key } });
    if (CONFIGURES.test(member.body)) startup.hiddenServices ??= unresolved;
    if (USES_ATTRIFY.test(member.body)) startup.hiddenPipeline.push(unresolved);
  }
}
