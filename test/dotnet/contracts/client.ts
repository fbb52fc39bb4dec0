// A client that was written against the released application. It knows nothing of how the product reads a contract.

/** What Examples.cs says of a running sample. */
export interface Description {
  address: string;
  httpMethod: string;
  route: string;
  inputs: { source: string; name: string; examples: unknown[] }[];
}

/** A value that reached the handler. An enum's has its number, and the names of all its values. */
interface Value {
  text: string;
  number?: string;
  names?: string[];
}

export interface Request {
  method: string;
  route: string;
  inputs: { source: string; name: string; value: unknown }[];
}

export interface Answer {
  ok: boolean;
  body: unknown;
  received: Value[];
}

/** A complete request, and those that leave out one input or give it another example. */
export function requestsFor({ httpMethod: method, route, inputs }: Description): Request[] {
  const complete = inputs.map(({ source, name, examples }) => ({ source, name, value: examples[0] }));
  const variants = inputs.flatMap(({ source, examples }, at) => [
    ...(source === 'Path' ? [] : [complete.toSpliced(at, 1)]),
    ...examples.slice(1).map((value) => complete.with(at, { ...complete[at], value })),
  ]);
  return [complete, ...variants].map((each) => ({ method, route, inputs: each }));
}

export async function send(address: string, { method, route, inputs }: Request): Promise<Answer> {
  const [query, headers, form] = [new URLSearchParams(), new Headers(), new FormData()];
  let [path, body]: [string, string | FormData | undefined] = [route, undefined];
  for (const { source, name, value } of inputs) {
    if (source === 'Body') {
      body = JSON.stringify(value);
      headers.set('Content-Type', 'application/json');
    }
    for (const text of source === 'Body' ? [] : (value as string[])) {
      if (source === 'Path') path = path.replace(`{${name}}`, text);
      else if (source === 'Header') headers.append(name, text);
      else if (source === 'Form' || source === 'FormFile') (body = form).append(name, text);
      else query.append(name, text);
    }
  }
  const response = await fetch(`${address}/${path}?${query}`, { method, headers, body });
  const text = await response.text();
  const isJson = text !== '' && response.headers.get('Content-Type')?.includes('json');
  return {
    ok: response.ok,
    body: isJson ? JSON.parse(text) : text || undefined,
    received: JSON.parse(response.headers.get('Received') ?? '[]'),
  };
}

/** Why a request that worked does so no more; undefined if it does. */
export function faultIn(request: Request, before: Answer, after: Answer) {
  if (!after.ok) return 'the request is refused';
  if (!holds(before.body, after.body)) return 'the response is different';
  const sent = new Set(request.inputs.flatMap(({ value }) => textsIn(value)));
  const expected = before.received.filter(({ text, names }) => names ?? sent.has(text));
  return expected.every((value) => after.received.some((each) => isSameValue(value, each)))
    ? undefined
    : 'a value does not reach the handler';
}

function textsIn(value: unknown): string[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [String(value)];
}

/** An enum's value may have been renamed. */
function isSameValue(old: Value, { text, number, names = [] }: Value) {
  return text === old.text || (number === old.number && names.includes(text) && !old.names?.includes(text));
}

/** Whether a reader finds all of the old JSON in the new. One time may be written in two ways. */
function holds(old: unknown, current: unknown): boolean {
  if (old === undefined || old === current) return true;
  if (typeof old === 'string' && typeof current === 'string')
    return /^\d{4}-.*T/.test(old) && Date.parse(old) === Date.parse(current);
  if (typeof old !== 'object' || typeof current !== 'object' || !old || !current) return false;
  const fields = new Map(Object.entries(current));
  return (
    Array.isArray(old) === Array.isArray(current) &&
    Object.entries(old).every(([name, value]) => holds(value, fields.get(name)))
  );
}
