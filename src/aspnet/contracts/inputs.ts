import { stringValue } from '../../csharp/code.js';
import { simpleName } from '../../csharp/expressions.js';
import type { ParameterFacts } from '../../csharp/facts.js';
import type { Type } from '../../symbols/types.js';
import type { Endpoint, Handler, Host } from '../model.js';
import { parameterNames } from '../routes.js';
import { isRequired, type Field, type ObjectShape, type Shape, type Shapes } from './shapes.js';

/** A value that a client sends by name. Route parameters are not among them: their names never reach the wire. */
export interface Input {
  readonly source: 'query' | 'header' | 'form';
  readonly name: string;
  readonly required: boolean;
  /** Set when it is a member of a bound type. */
  readonly field?: Field;
  readonly boundType?: Type;
}

export interface Inputs {
  /** By source and name in lower case. */
  readonly named: Map<string, Input>;
  body?: { readonly shape: Shape; readonly required: boolean };
  /** It may read more than its parameters show. */
  open: boolean;
}

const SUPPLIED =
  /^(?:CancellationToken|ApiVersion|ClaimsPrincipal|HttpResponse|LinkGenerator|TimeProvider|I(?!FormFile|Enumerable|List|Collection|ReadOnly|Dictionary)[A-Z][a-z]\w*)$|(?:Service|Services|Broker|Repository|Context|Db|Client|Handler|Manager|Factory|Provider|Store)(?:V\d+)?$/;
const RAW = /^(?:HttpContext|HttpRequest|Stream|PipeReader|IFormCollection|ODataQueryOptions)$/;

export async function inputsOf(shapes: Shapes, host: Host, endpoint: Endpoint, handler: Handler): Promise<Inputs> {
  const inputs: Inputs = {
    named: new Map(),
    open: /\bRequest\.(?:Query|Headers|Form|Body|Read)/.test(handler.fingerprint),
  };
  for (const parameter of handler.parameters)
    await addParameter(inputs, parameter, { shapes, host, endpoint, handler });
  return inputs;
}

/** A class with routines and no data to bind comes from the container, however it was registered. */
function mayBeService({ type, fields }: ObjectShape): boolean {
  const members = [...(type?.members.values() ?? [])];
  return (
    members.some(({ kind, modifiers }) => kind === 'method' && modifiers.includes('public')) &&
    ![...fields.values()].some(({ writable }) => writable)
  );
}

interface Context {
  readonly shapes: Shapes;
  readonly host: Host;
  readonly endpoint: Endpoint;
  readonly handler: Handler;
}

/** For a member of a bound type: that type, and where its members come from unless they say otherwise. */
type Within = Pick<Input, 'field' | 'boundType'> & { readonly from?: string };

async function addParameter(
  inputs: Inputs,
  parameter: ParameterFacts,
  context: Context,
  within: Within = {},
): Promise<void> {
  const { field, boundType } = within;
  const { shapes, host, endpoint, handler } = context;
  const { attributes, type: text } = parameter;
  const typeName = simpleName(text);
  const binding = attributes.find(({ name }) => /^(?:From\w+|AsParameters|ModelBinder)$/.test(name));
  const from = binding?.name.replace(/^From/, '').toLowerCase() ?? within.from;
  const renamed = binding?.arguments.find(({ name }) => name === 'Name');
  const name = renamed ? stringValue(renamed.code) : parameter.name;
  if (name === undefined || RAW.test(typeName) || from === 'modelbinder') inputs.open = true;
  const supplied = from
    ? /services$|^route$|^modelbinder$/.test(from)
    : SUPPLIED.test(typeName) || host.startup.services.has(typeName);
  if (
    name === undefined ||
    supplied ||
    !text ||
    ((!from || field) && parameterNames(endpoint.route).includes(name.toLowerCase()))
  )
    return;

  const origin = field?.member ? { path: field.member.path, type: field.owner } : handler;
  const shape = await shapes.of({ text, origin });
  const optional = parameter.defaultValue !== undefined || text.endsWith('?');
  const minimal = endpoint.style === 'minimal';
  const validated = !attributes.some((each) => each.name === 'ValidateNever');
  const simple = shape?.kind === 'value' || (shape?.kind === 'list' && shape.item?.kind === 'value');
  const file = /^IFormFile/.test(typeName);
  const takesBody = endpoint.validates || (minimal && /^P/.test(endpoint.method));
  if (!from && shape?.kind === 'object' && mayBeService(shape)) {
    inputs.open = true;
  } else if (from === 'body' || (!from && !file && takesBody && shape && shape.kind !== 'value')) {
    inputs.body = { shape, required: !optional && !binding?.arguments.some(({ code }) => code.endsWith('.Allow')) };
  } else if (simple || file) {
    const source = from === 'header' ? from : from === 'form' || file ? 'form' : 'query';
    // MVC gives a missing number its default; a minimal API refuses the request.
    const implied = minimal
      ? shape?.kind === 'value' && (text !== 'string' || (await shapes.isNullableAware(origin.path)))
      : endpoint.validates && validated && (await shapes.impliesRequired(text, origin));
    const marked = field
      ? field.required === 'declared' && isRequired(attributes)
      : validated && isRequired(attributes);
    const required =
      ((minimal || endpoint.validates) && marked) || (implied && !optional && (minimal || !field || !!field.required));
    inputs.named.set(`${source} ${name.toLowerCase()}`, { source, name, required, field, boundType });
  } else if (shape?.kind === 'object' && !field && (from ?? !minimal)) {
    inputs.open ||= shape.open;
    for (const each of shape.fields.values()) {
      if (!each.member || !each.writable) continue;
      const member = { ...each.member, defaultValue: each.member.value };
      await addParameter(inputs, member, context, {
        field: each,
        boundType: shape.type,
        from: from === 'asparameters' ? undefined : (from ?? 'query'),
      });
    }
  } else {
    inputs.open = true;
  }
}
