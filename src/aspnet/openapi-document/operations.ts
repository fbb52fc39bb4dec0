import { isLowerCaseHttpVerb } from '../../symbols/http-verbs.js';
import {
  anyOf,
  EMPTY,
  inputKey,
  routePosition,
  type Access,
  type Contract,
  type Input,
  type Request,
  type Shape,
} from '../contracts/contract.js';
import type { Place } from '../facts.js';
import { joinRoute } from '../routes.js';
import { isNode, itemsOf, type Node, type OpenApiDocument } from './document.js';
import { Schemas } from './schemas.js';

/** One verb on one path of a document. */
export interface Operation {
  readonly method: string;
  readonly route: string;
  /** With the path of the document's first server before it. */
  readonly fullRoute: string;
  readonly deprecated: boolean;
  readonly place: Place;
  contract(): Promise<Contract>;
}

const FORM = /^(?:multipart\/form-data|application\/x-www-form-urlencoded)/;
const SOURCES = new Map<unknown, Input['source']>([
  ['path', 'route'],
  ['query', 'query'],
  ['header', 'header'],
  ['formData', 'form'],
]);

function entriesOf(value: unknown): [string, unknown][] {
  return isNode(value) ? Object.entries(value) : [];
}

/** Reads the operations of an OpenAPI 2.0 or 3.x document. */
export class Operations {
  private readonly requests: Schemas;
  private readonly responses: Schemas;
  private readonly texts: Schemas;

  constructor(private readonly document: OpenApiDocument) {
    this.requests = new Schemas(document, 'request');
    this.responses = new Schemas(document, 'response');
    this.texts = new Schemas(document, 'text');
  }

  all(): Operation[] {
    const { document } = this;
    const { basePath, servers, paths } = document.root;
    const address = basePath ?? document.node(itemsOf(servers)[0])?.url;
    const prefix = typeof address === 'string' ? address.replace(/^[^/]*\/\/[^/]*|^\{[^/]*/, '') : '';
    return entriesOf(paths).flatMap(([path, value]) => {
      const item = document.node(value);
      return entriesOf(item).flatMap(([method, operation]): Operation[] => {
        if (!isLowerCaseHttpVerb(method) || !isNode(operation)) return [];
        const parameters = [...itemsOf(item?.parameters), ...itemsOf(operation.parameters)];
        return [
          {
            method: method.toUpperCase(),
            route: joinRoute(path),
            fullRoute: joinRoute(prefix, path),
            deprecated: operation.deprecated === true,
            place: document.placeOf(operation),
            contract: async () => ({
              request: await this.request(path, parameters, operation),
              response: this.response(operation),
              statuses: entriesOf(operation.responses).flatMap(([status]) =>
                /^2\d\d$/.test(status) ? Number(status) : [],
              ),
              access: this.access(operation),
            }),
          },
        ];
      });
    });
  }

  /** The routes whose operations are in a file that was not read. */
  unreadRoutes(): string[] {
    const { document } = this;
    return entriesOf(document.root.paths).flatMap(([path, item]) => (document.node(item) ? [] : [joinRoute(path)]));
  }

  private async request(path: string, parameters: readonly unknown[], operation: Node): Promise<Request> {
    const { document } = this;
    const request: Request = { inputs: new Map(), boundTypes: [], unread: [], open: false };
    for (const parameter of parameters.map((each) => document.node(each))) {
      const source = SOURCES.get(parameter?.in);
      if (!parameter) request.open = true;
      else if (parameter.in === 'body')
        request.body = { shape: this.requests.of(parameter.schema), required: parameter.required === true };
      else if (source) await this.addParameter(request, source, parameter, path);
    }
    const body = document.node(operation.requestBody);
    const media = entriesOf(body?.content);
    request.open ||= operation.requestBody !== undefined && !body;
    if (media.some(([type]) => !FORM.test(type)))
      request.body = { shape: this.requests.of(schemaIn(body)), required: body?.required === true };
    else if (body) await addFields(request, 'form', this.texts.of(document.node(media[0]?.[1])?.schema));
    return request;
  }

  private async addParameter(request: Request, source: Input['source'], parameter: Node, path: string): Promise<void> {
    const name = String(parameter.name);
    // OpenAPI 2.0 writes the type on the parameter itself.
    const shape = this.texts.of(parameter.schema ?? parameter);
    if (shape?.kind === 'object' && source === 'query' && parameter.style !== 'deepObject')
      return addFields(request, source, shape);
    const input: Input = {
      source,
      name,
      position: source === 'route' ? routePosition(path, name) : undefined,
      required: source !== 'route' && parameter.required === true,
      obsolete: parameter.deprecated === true,
      shape,
    };
    request.inputs.set(inputKey(input), input);
  }

  /** An empty requirement lets anonymous callers in. */
  private access(operation: Node): Access {
    const ways = itemsOf(operation.security ?? this.document.root.security);
    return { isRequired: ways.length > 0 && ways.every((way) => entriesOf(way).length > 0), requirements: [] };
  }

  /** Generators write a 200 without content for a response that they cannot see into, so only 204 means "no body". */
  private response(operation: Node): Shape {
    const successes = entriesOf(operation.responses).filter(([status]) => status.startsWith('2'));
    return anyOf(
      successes.map(([status, response]) =>
        status === '204' ? EMPTY : this.responses.of(schemaIn(this.document.node(response))),
      ),
    );
  }
}

function schemaIn(described: Node | undefined): unknown {
  const media = entriesOf(described?.content).filter(([type]) => !FORM.test(type));
  const [, chosen] = media.find(([type]) => type.includes('json')) ?? media[0] ?? [];
  return isNode(chosen) ? chosen.schema : described?.schema;
}

async function addFields(request: Request, source: Input['source'], shape: Shape): Promise<void> {
  request.open ||= shape?.kind !== 'object' || shape.open;
  if (shape?.kind !== 'object') return;
  request.boundTypes.push(...shape.owners);
  for (const field of shape.fields) {
    const { wireName: name, required, obsolete, owner, place } = field;
    const input: Input = { source, name, required, obsolete, owner, place, shape: await field.shape() };
    request.inputs.set(inputKey(input), input);
  }
}
