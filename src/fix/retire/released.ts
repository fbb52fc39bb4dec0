import { endpointKey, endpointName } from '../../aspnet/endpoint-versions.js';
import { inventoryOf } from '../../aspnet/inventory.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import { wasDeprecated } from '../../rules/immutability/deprecated.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { counterpart } from '../../symbols/counterpart.js';
import type { Type } from '../../symbols/types.js';
import { actionsOf, isDeprecated, viewOf, type Code, type VersionParts } from '../deprecate/old-versions.js';
import { sunsetInMessage } from '../deprecate/types.js';

/** The type as the last release has it. */
export async function releasedType(
  { fix, binder }: Code,
  symbol: TypeSymbol,
): Promise<{ snapshot: Snapshot; type: Type } | undefined> {
  const [snapshot, now] = [viewOf(fix, symbol.path)?.context.lastRelease, binder.merged(symbol)];
  const type = snapshot && now && (await counterpart(snapshot, now));
  return type && { snapshot, type };
}

async function releasedEndpoint({ fix }: Code, now: EndpointVersion): Promise<EndpointVersion | undefined> {
  const snapshot = viewOf(fix, now.endpoint.path)?.context.lastRelease;
  const all = snapshot ? (await inventoryOf(snapshot)).withUnrouted : [];
  return all.find((each) => each.host.name === now.host.name && endpointKey(each) === endpointKey(now));
}

/** Throws unless the last release deprecates all that it has of the version, and every sunset has passed. */
export async function requireRetirable(source: Code, { label, entity, types, endpoints }: VersionParts): Promise<void> {
  const { today } = source.fix.inputs.request;
  const refuse = (subject: string, isMarked: boolean): never => {
    throw new UserError(
      `${label} cannot be retired yet: ${isMarked ? `no release has carried the deprecation of ${code(subject)}` : `${code(subject)} is not deprecated`}.`,
      isMarked
        ? 'Release it, and run this again after the sunset.'
        : `Run "deprecate ${label} --link URL", release that, and run this again after the sunset.`,
    );
  };
  const sunsets: string[] = [];
  let isReleased = false;
  for (const each of types.filter(({ symbol }) => actionsOf(entity, symbol).length === 0)) {
    const released = await releasedType(source, each.symbol);
    if (!released) continue;
    isReleased = true;
    const needsMark = released.type.role !== 'other' || source.kinds.isLibraryApi(each.symbol);
    if (needsMark && !(await wasDeprecated(released.snapshot, released.type)))
      refuse(each.symbol.name, isDeprecated(source, entity, each));
    for (const type of [released.type, source.binder.merged(each.symbol)])
      sunsets.push((type && sunsetInMessage(type)) ?? '');
  }
  for (const now of endpoints) {
    const released = await releasedEndpoint(source, now);
    if (!released) continue;
    isReleased = true;
    const { sunset } = released.deprecation;
    if (!sunset) refuse(endpointName(now), now.deprecation.sunset !== undefined);
    if (!sunset?.date)
      throw new UserError(
        `The released sunset of ${code(endpointName(now))} is not a date that the source shows, so whether it has passed is not known.`,
        'Release a fixed date, or remove the version yourself.',
      );
    sunsets.push(sunset.date, now.deprecation.sunset?.date ?? '');
  }
  if (!isReleased)
    throw new UserError(
      `${label} is not in the last release, so no release has carried its deprecation.`,
      'If it was never released, delete it yourself. Otherwise fetch the tags.',
    );
  const last = sunsets.sort().at(-1) ?? '';
  if (last > today)
    throw new UserError(
      `${label} cannot be retired yet: its sunset is on ${last}.`,
      'Run this again on that day or later.',
    );
}
