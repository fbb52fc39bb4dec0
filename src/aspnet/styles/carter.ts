import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { simpleName } from '../../csharp/type-names.js';
import { descendants, typeText } from '../../csharp/tree/walk.js';
import type { Type } from '../../symbols/types.js';
import { frameAt } from '../source/frames.js';
import { Handle, instanceOf, is, textOf, UNHANDLED, type Call, type Value } from '../source/values.js';
import { RouteBuilder } from '../startup/route-builder.js';
import { callInto, callMethod, implementationsOf, unseenRoot } from './classes.js';
import type { EndpointStyle, StartupContext } from './style.js';

const BASES = ['ICarterModule', 'CarterModule'];

/** `AddCarter(configurator: c => c.WithModule<T>())` replaces the scan of the assemblies. */
async function modulesOf({ compilation, startup }: StartupContext): Promise<Type[]> {
  const all = await implementationsOf(compilation, BASES);
  const code = startup.calls
    .filter(({ name }) => name === 'AddCarter')
    .flatMap(({ values }) => values.flatMap((value) => (is(value, 'closure') ? descendants(value.method) : [])));
  if (!code.some((each) => each.kind === 'call' && /^With(?:Modules?|EmptyModules)$/.test(each.name))) return all;
  const listed = code.flatMap((each): readonly (SyntaxNode | undefined)[] =>
    each.kind === 'call' ? each.typeArguments : each.kind === 'typeof' ? [each.type] : [],
  );
  return all.filter(({ name }) => listed.map((type) => simpleName(typeText(type))).includes(name));
}

/** What a module's constructor tells `CarterModule` about all of its routes. */
class ModuleBase extends Handle {
  readonly types = /^CarterModule$/;
  readonly conventions: Call[] = [];

  call(call: Call): Value {
    if (call.name === 'RequireAuthorization') this.conventions.push(call);
    return this;
  }

  escape(): Value {
    return undefined;
  }
}

async function mapModule(host: StartupContext, call: Call, builder: RouteBuilder, type: Type): Promise<void> {
  const base = (await host.compilation.baseClasses(type)).foreign === 'CarterModule' ? new ModuleBase() : undefined;
  const module = instanceOf(type, [], base);
  await host.evaluator.members.typeBehind(module, frameAt(type));
  const [basePath = { value: '' }] = module.baseArguments ?? [];
  const site = { ...callInto(host, type), conditional: call.conditional };
  const group = base ? builder.mapGroup({ site, template: textOf(basePath.value) }) : builder;
  group.conventions.push(...(base?.conventions ?? []));
  await callMethod(host, call, module, 'AddRoutes', [group]);
}

/** `MapCarter()` calls `AddRoutes` of every module, beneath the path that a `CarterModule` gives to its base class. */
export const carter: EndpointStyle = {
  words: BASES,

  async call(host, call, target) {
    if (call.name !== 'MapCarter' || !(target instanceof RouteBuilder)) return UNHANDLED;
    host.startup.pipeline.push(call);
    for (const type of await modulesOf(host)) await mapModule(host, call, target, type);
    return target;
  },

  async afterStartup(host) {
    for (const type of host.startup.uses(/^MapCarter$/) ? [] : await modulesOf(host)) {
      const call = callInto(host, type);
      const root = unseenRoot(host, call);
      if (root) await mapModule(host, call, root, type);
    }
  },
};
