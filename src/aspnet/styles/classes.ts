import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Type } from '../../symbols/types.js';
import { callAt } from '../source/calls.js';
import { frameAt } from '../source/frames.js';
import type { Call, Instance, Value } from '../source/values.js';
import type { RouteBuilder } from '../startup/route-builder.js';
import type { StartupContext } from './style.js';

/** What the styles that declare endpoints in classes have in common. */

export function isConcrete({ kind, modifiers, parts }: Type): boolean {
  return (
    kind !== 'interface' &&
    !modifiers.includes('abstract') &&
    !modifiers.includes('static') &&
    !parts[0].facts.typeParameters
  );
}

/** The classes that a scan of the assemblies finds for these base classes or interfaces. */
export async function implementationsOf(compilation: Compilation, names: readonly string[]): Promise<Type[]> {
  return (await compilation.derivedFrom(names)).filter(isConcrete);
}

/** Whether a parameter of this type receives the builder that routes are mapped on. */
export function isRouteBuilder(type: string): boolean {
  return /^(?:I(?:Versioned)?EndpointRouteBuilder|RouteGroupBuilder|WebApplication)$/.test(simpleName(type));
}

/** A call that the source does not show, placed at the type that it goes into. */
export function callInto({ evaluator }: StartupContext, type: Type): Call {
  const { nameSpan: span } = type.parts[0].facts;
  return callAt(evaluator, { name: type.name, typeArguments: [], span }, [], frameAt({ path: type.path, type }));
}

/** Calls a method of an object of the source. False when it has none that takes the values. */
export async function callMethod(
  { evaluator }: StartupContext,
  call: Call,
  self: Instance,
  name: string,
  values: readonly Value[],
): Promise<boolean> {
  return call.invoke(await evaluator.members.of(self, name, frameAt(call.origin)), ...values);
}

/**
 * Where a package maps its classes when no call of it was seen. Without start-up code that is the application; after a
 * call that was not followed it is a group whose prefix is not known. Otherwise they are not mapped.
 */
export function unseenRoot({ startup, app }: StartupContext, site: Call): RouteBuilder | undefined {
  if (!startup.entry) return app;
  return startup.unresolvedPipeline('') ? app.mapGroup({ site, template: undefined }) : undefined;
}
