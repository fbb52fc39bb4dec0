import { code } from '../../base/wording.js';
import type { Member, Type } from '../../symbols/types.js';
import { attributesOfType, placed, type Placed } from '../attributes.js';
import type { Unresolved } from '../facts.js';
import { MAY_HOLD_CONTROLLER } from '../patterns.js';
import type { Compilation } from '../../symbols/compilation.js';

export interface Action {
  /** The class that declares it. */
  readonly type: Type;
  readonly member: Member;
  /** Its own attributes, then those of each method that it overrides. */
  readonly levels: readonly (readonly Placed[])[];
}

export interface Controller {
  readonly type: Type;
  /** Itself, then its base classes in the source. */
  readonly baseClasses: readonly Type[];
  /** The attributes of each class of the lineage. */
  readonly levels: readonly (readonly Placed[])[];
  /** A base class from a package, which may bring routes, attributes and actions. */
  readonly unknownBase?: string;
  readonly odata: boolean;
  readonly actions: readonly Action[];
}

export const ROUTE_ATTRIBUTE = /^(?:Route|Http(?:Get|Post|Put|Delete|Patch|Head|Options)|AcceptVerbs)$/;
const FRAMEWORK_BASE = /^(?:Controller|ControllerBase|RESTFulController|ODataController)$/;
const NO_ACTION = /^(?:Dispose(?:Async)?|On(?:Action|Result)Execut\w+)$/;

function actionsOf(baseClasses: readonly Type[]): Action[] {
  const actions = new Map<string, { type: Type; member: Member; levels: Placed[][]; open: boolean }>();
  for (const type of baseClasses) {
    for (const [key, member] of type.members) {
      const { kind, modifiers, typeParameters, name, path } = member;
      if (kind !== 'method' || !modifiers.includes('public') || modifiers.includes('static') || typeParameters)
        continue;
      const attributes = placed(member.attributes, { path, type }, `${type.fullName}.${key}`, `${type.name}.${name}`);
      // A generic base writes the parameters of an overridden method with other types.
      const derived =
        actions.get(key) ??
        [...actions.values()].find(
          (each) =>
            each.open &&
            type !== each.type &&
            each.member.name === name &&
            each.member.parameters.length === member.parameters.length,
        );
      if (derived?.open) derived.levels.push(attributes);
      if (derived) derived.open &&= modifiers.includes('override');
      else actions.set(key, { type, member, levels: [attributes], open: modifiers.includes('override') });
    }
  }
  return [...actions.values()].filter(({ member, levels, open }) => {
    const names = levels.flat().map(({ name }) => name);
    const inherited = (open || NO_ACTION.test(member.name)) && !names.some((name) => ROUTE_ATTRIBUTE.test(name));
    return !inherited && !names.includes('NonAction');
  });
}

/** The classes that MVC takes for controllers. */
export async function discoverControllers(compilation: Compilation, unresolved: Unresolved[]): Promise<Controller[]> {
  const paths = await compilation.containing(MAY_HOLD_CONTROLLER);
  for (const path of paths) {
    const { errorLine } = await compilation.snapshot.csharp(path);
    const reason = 'This file does not parse, so its endpoints are not known.';
    if (errorLine)
      unresolved.push({
        path,
        line: errorLine,
        reason,
        hides: { key: `${path} ${compilation.snapshot.files.get(path)}` },
      });
  }
  const found = (await compilation.typesIn(paths)).map(async (type): Promise<Controller[]> => {
    const { container, typeParameters } = type.parts[0].facts;
    const concrete = !type.modifiers.some((word) => word === 'abstract' || word === 'static');
    if (type.kind !== 'class' || !type.modifiers.includes('public') || !concrete || container || typeParameters)
      return [];
    const { types: baseClasses, foreign } = await compilation.baseClasses(type);
    const levels = baseClasses.map(attributesOfType);
    const names = levels.flat().map(({ name }) => name);
    const marked = names.includes('ApiController') || names.includes('Controller');
    if (
      names.includes('NonController') ||
      !(marked || /Controller$/i.test(type.name) || /Controller(?:Base)?$/.test(foreign ?? ''))
    )
      return [];
    const actions = actionsOf(baseClasses);
    const routed = [...levels, ...actions.flatMap((action) => action.levels)]
      .flat()
      .some(({ name }) => ROUTE_ATTRIBUTE.test(name));
    // Games and desktop programs have controllers too.
    if (!marked && !routed && !FRAMEWORK_BASE.test(foreign ?? '') && foreign !== 'ApiController') return [];
    const { usings } = await compilation.snapshot.csharp(type.path);
    if (
      foreign === 'ApiController' ||
      names.includes('RoutePrefix') ||
      usings.some((each) => /^(?:System\.Web|Microsoft\.AspNet)\./.test(each))
    ) {
      const reason = `${code(type.name)} is written for the older ASP.NET, whose routes are not read.`;
      unresolved.push({ path: type.path, line: type.line, reason });
      return [];
    }
    const unknownBase = foreign && !FRAMEWORK_BASE.test(foreign) ? foreign : undefined;
    return [{ type, baseClasses, levels, unknownBase, odata: foreign === 'ODataController', actions }];
  });
  return (await Promise.all(found)).flat();
}
