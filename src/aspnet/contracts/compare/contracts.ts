import { code } from '../../../base/wording.js';
import {
  inputKey,
  isAnyText,
  isRead,
  type Contract,
  type Input,
  type Owner,
  type Request,
  type Shape,
  type UnreadInput,
} from '../contract.js';
import { accessChanges } from './access.js';
import { NO_CAUSE, WHOLE_ENDPOINT, type Cause, type ContractChange, type Difference, type Location } from './change.js';
import { ShapeComparison, type Versions } from './shapes.js';
import { describe } from './values.js';

export const RESPONSE: Location = { part: 'response', path: [], name: '' };
const ANY_TEXT = 'a string';
const BODY: Location = { part: 'body', path: [], name: '' };

/** What is different for the clients of `old` when `current` answers them. */
export async function changesBetween(
  old: Contract,
  current: Contract,
  versions: Versions = {},
): Promise<ContractChange[]> {
  const requests = new ShapeComparison('request', versions);
  const responses = new ShapeComparison('response', versions);
  compareInputs(old.request, current.request, requests);
  compareBodies(old.request, current.request, requests);
  responses.compare(old.response, current.response, RESPONSE);
  return [
    ...(await requests.finish()),
    ...unreadInputChanges(old.request, current.request),
    ...(await responses.finish()),
    ...statusChanges(old.statuses, current.statuses),
    ...accessChanges(old.access, current.access),
  ];
}

/** A route parameter that took any text gets a type. */
export function typesRouteText(found: ContractChange): boolean {
  return found.part === 'route' && found.change === 'narrowed' && found.from === ANY_TEXT;
}

/** A parameter that may be a service counts only when something takes its place. */
function unreadInputChanges(old: Request, current: Request): ContractChange[] {
  const lacks = ({ unread }: Request, { type }: UnreadInput): boolean => !unread.some((each) => each.type === type);
  const isReplaced = current.unread.some((each) => lacks(old, each)) || (current.body !== undefined && !old.body);
  return old.unread
    .filter((each) => lacks(current, each) && (isReplaced || !each.mayBeService))
    .map(({ type }) => ({
      ...WHOLE_ENDPOINT,
      change: 'unknown',
      reason: `it took a ${code(type)}, whose inputs are not known`,
    }));
}

/** A break when one status takes the place of another. */
function statusChanges(old: Contract['statuses'], current: Contract['statuses']): ContractChange[] {
  if (!old?.length || !current?.length || old.join() === current.join()) return [];
  const compatible = old.every((each) => current.includes(each)) || current.every((each) => old.includes(each));
  const [from, to] = [old.join(' or '), current.join(' or ')];
  return [{ ...NO_CAUSE, part: 'status', path: [], name: '', change: 'changed', from, to, compatible }];
}

function compareBodies(old: Request, current: Request, comparison: ShapeComparison): void {
  const add = (difference: Difference, compatible = false): void =>
    void comparison.changes.push({ ...BODY, ...NO_CAUSE, ...difference, compatible });
  const carriesData = old.body && !(old.body.shape?.kind === 'object' && old.body.shape.fields.length === 0);
  if (old.body && current.body) comparison.compare(old.body.shape, current.body.shape, BODY);
  else if (carriesData) add({ change: current.open ? 'unknown' : 'lost' });
  const wasOptional = old.body ? old.body.required === false : !old.open;
  if (current.body?.required && wasOptional) add({ change: 'required' });
  else if (current.body && !old.body) add({ change: 'added' }, true);
  else if (old.body?.required && current.body?.required === false) add({ change: 'optional' }, true);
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
  return open || (outer !== undefined && !isRead(outer.shape));
}

/** A list takes a single value too. */
function itemFor(old: Shape, current: Shape): Shape {
  return current?.kind === 'list' && old?.kind !== 'list' ? current.item : current;
}

function compareInputs(old: Request, current: Request, comparison: ShapeComparison): void {
  const causeOf = (input: Input, now?: Input): Cause => {
    const isOwner = ({ fullName }: Owner): boolean => fullName === input.owner?.fullName;
    const owner = old.boundTypes.some(isOwner) ? current.boundTypes.find(isOwner) : undefined;
    return owner ? { owner, types: [owner.fullName], place: now?.place } : NO_CAUSE;
  };
  const locate = ({ source, name }: Input): Location => ({ part: source, path: [name], name });
  const add = (input: Input, now: Input | undefined, difference: Difference, compatible = false): void =>
    void comparison.changes.push({ ...locate(input), ...causeOf(input, now), ...difference, compatible });

  for (const input of old.inputs.values()) {
    const now = counterpart(input, current);
    const isRoute = input.source === 'route';
    if (input.shape?.kind === 'empty' || (input.obsolete && (now || mayRead(current, input)))) continue;
    if (isRoute && isAnyText(input.shape)) {
      // Clients may well send only the values that the new type takes, so this is never a certain break.
      const to =
        now?.shape?.kind === 'enum' || (now?.shape?.kind === 'scalar' && now.shape.type) ? now.shape : undefined;
      if (to && !isAnyText(to)) add(input, now, { change: 'narrowed', from: ANY_TEXT, to: describe(to) });
    } else if (now)
      comparison.compare(input.shape, itemFor(input.shape, now.shape), locate(input), causeOf(input, now));
    else if (!isRoute) add(input, now, { change: mayRead(current, input) ? 'unknown' : 'lost' }, input.obsolete);
  }
  for (const input of current.inputs.values()) {
    const earlier = counterpart(input, old);
    const wasOptional = earlier ? earlier.required === false : !mayRead(old, input);
    const isSent = input.source !== 'route' && input.shape?.kind !== 'empty';
    if (input.required && wasOptional) add(input, input, { change: 'required' });
    else if (!earlier && isSent) add(input, input, { change: 'added' }, true);
    else if (earlier?.required && input.required === false) add(input, input, { change: 'optional' }, true);
    if (earlier && input.obsolete && !earlier.obsolete) add(input, input, { change: 'deprecated' }, true);
  }
}
