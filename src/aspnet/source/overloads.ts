import { simpleName, splitType } from '../../csharp/expressions.js';
import type { Compilation, Origin, OwnedMember } from '../../symbols/compilation.js';
import type { Type } from '../../symbols/types.js';
import { isAssignable } from './inheritance.js';
import { Handle, is, type Given } from './values.js';

function namespaceOf({ parts }: Type): string {
  return parts[0].facts.namespace;
}

/** The overload that takes these arguments. Undefined when there is none, or no telling which. */
export async function choose(
  compilation: Compilation,
  overloads: readonly OwnedMember[],
  given: readonly Given[],
  caller: Origin,
): Promise<OwnedMember | undefined> {
  let fitting = overloads.filter(({ member: { parameters, body } }) => {
    const needed = parameters.filter((each) => !each.defaultValue && !each.modifiers.includes('params')).length;
    const most = parameters.at(-1)?.modifiers.includes('params') ? Infinity : parameters.length;
    return body !== '' && given.length >= needed && given.length <= most;
  });
  const { snapshot } = compilation;
  const parts = caller.type ? namespaceOf(caller.type).split('.') : [];
  const around = parts.map((_, at) => parts.slice(0, parts.length - at).join('.'));
  const tests: ((each: OwnedMember) => boolean | Promise<boolean>)[] = [
    (each) => accepts(compilation, each, given),
    ({ member }) => member.parameters.length === given.length,
    ({ type }) => namespaceOf(type) === around[0],
    async ({ type }) => {
      const usings = await compilation.importedNamespaces(caller);
      // A `using` inside a namespace may leave that namespace out.
      const inScope = [...around, ...usings, ...around.flatMap((outer) => usings.map((each) => `${outer}.${each}`))];
      return inScope.includes(namespaceOf(type));
    },
    ({ member }) => snapshot.projectOf(member.path) === snapshot.projectOf(caller.path),
  ];
  for (const test of tests) {
    if (fitting.length < 2) break;
    const passed = await Promise.all(fitting.map(async (each) => test(each)));
    if (passed.includes(true)) fitting = fitting.filter((_, at) => passed[at]);
  }
  // An override comes before the method that it replaces.
  const [first] = fitting;
  return fitting.length === 1 || first?.member.modifiers.includes('override') ? first : undefined;
}

export async function accepts(
  compilation: Compilation,
  { member, type }: OwnedMember,
  given: readonly Given[],
): Promise<boolean> {
  const identity = async (written: string, origin: Origin): Promise<string> => {
    const names = [written, ...splitType(written).arguments];
    const types = await Promise.all(names.map((name) => compilation.resolve(name, origin)));
    return names.map((name, at) => types[at]?.fullName ?? simpleName(name)).join();
  };
  const fits = given.map(async ({ value, name }, at) => {
    const wanted = member.parameters[at]?.type;
    if (name || !wanted) return true;
    if (value instanceof Handle) return value.types.test(simpleName(wanted));
    if (typeof value === 'string' || is(value, 'ending')) return wanted.startsWith('string');
    if (is(value, 'closure') || is(value, 'methods')) return /Action|Func|Delegate/.test(wanted);
    if (!is(value, 'instance')) return true;
    const origin = { path: member.path, type };
    if ((await identity(value.type, value.origin)) === (await identity(wanted, origin))) return true;
    const base = splitType(wanted).arguments.length === 0 ? await compilation.resolve(wanted, origin) : undefined;
    const own = base && (value.resolved ?? (await compilation.resolve(value.type, value.origin)));
    return base !== undefined && own !== undefined && isAssignable(compilation, own, base);
  });
  return !(await Promise.all(fits)).includes(false);
}
