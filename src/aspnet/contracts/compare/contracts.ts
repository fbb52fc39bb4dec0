import { inputKey, type Contract, type Input, type Owner, type Request, type Shape } from '../contract.js';
import { NO_CAUSE, type Break, type Cause, type Location } from './break.js';
import { ShapeComparison, type Versions } from './shapes.js';

const RESPONSE: Location = { part: 'response', path: [], name: '' };
const BODY: Location = { part: 'body', path: [], name: '' };

/** What breaks the clients of `old` when `current` answers them. */
export async function breaksBetween(old: Contract, current: Contract, versions: Versions = {}): Promise<Break[]> {
  const requests = new ShapeComparison('request', versions);
  const responses = new ShapeComparison('response', versions);
  await compareInputs(old.request, current.request, requests);
  await compareBodies(old.request, current.request, requests);
  await responses.compare(old.response, current.response, RESPONSE);
  return [...requests.breaks, ...responses.breaks];
}

async function compareBodies(old: Request, current: Request, comparison: ShapeComparison): Promise<void> {
  const { breaks } = comparison;
  const carriesData = old.body && !(old.body.shape?.kind === 'object' && old.body.shape.fields.length === 0);
  if (old.body && current.body) await comparison.compare(old.body.shape, current.body.shape, BODY);
  else if (carriesData) breaks.push({ ...BODY, ...NO_CAUSE, change: current.open ? 'unknown' : 'lost' });
  const wasOptional = old.body ? old.body.required === false : !old.open;
  if (current.body?.required && wasOptional) breaks.push({ ...BODY, ...NO_CAUSE, change: 'required' });
}

/** The input of the other side that the same part of a request fills. */
function counterpart(input: Input, { inputs }: Request): Input | undefined {
  const same = inputs.get(inputKey(input));
  if (same ?? !/^(?:query|form)$/.test(input.source)) return same;
  const other = inputs.get(inputKey({ ...input, source: input.source === 'form' ? 'query' : 'form' }));
  return input.queryOrForm || other?.queryOrForm ? other : undefined;
}

/** An input whose type is not known may be an object, whose members have its name before theirs. */
function mayRead({ inputs, open }: Request, { source, name }: Input): boolean {
  const outer = name.includes('.')
    ? inputs.get(inputKey({ source, name: name.slice(0, name.indexOf('.')) }))
    : undefined;
  return open || (outer !== undefined && !outer.shape);
}

/** A list takes a single value too. */
function itemFor(old: Shape, current: Shape): Shape {
  return current?.kind === 'list' && old?.kind !== 'list' ? current.item : current;
}

async function compareInputs(old: Request, current: Request, comparison: ShapeComparison): Promise<void> {
  const { breaks } = comparison;
  const causeOf = (input: Input, now?: Input): Cause => {
    const isOwner = ({ fullName }: Owner): boolean => fullName === input.owner?.fullName;
    const owner = old.boundTypes.some(isOwner) ? current.boundTypes.find(isOwner) : undefined;
    return owner ? { owner, types: [owner.fullName], place: now?.place } : NO_CAUSE;
  };
  const locate = ({ source, name }: Input): Location => ({ part: source, path: [name], name });

  for (const input of old.inputs.values()) {
    const now = counterpart(input, current);
    const isRoute = input.source === 'route';
    // A handler that takes a route parameter as text nearly always parses it itself.
    const isParsedLater =
      isRoute && input.shape?.kind === 'scalar' && input.shape.type === 'string' && !input.shape.format;
    if (input.obsolete || input.shape?.kind === 'empty' || isParsedLater) continue;
    if (now) await comparison.compare(input.shape, itemFor(input.shape, now.shape), locate(input), causeOf(input, now));
    else if (!isRoute)
      breaks.push({ ...locate(input), ...causeOf(input), change: mayRead(current, input) ? 'unknown' : 'lost' });
  }
  for (const input of current.inputs.values()) {
    const earlier = counterpart(input, old);
    const wasOptional = earlier ? earlier.required === false : !mayRead(old, input);
    if (input.required && wasOptional) breaks.push({ ...locate(input), ...causeOf(input, input), change: 'required' });
  }
}
