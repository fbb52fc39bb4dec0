import { descendants } from '../../../csharp/tree/walk.js';
import { isHttpVerb } from '../../../symbols/http-verbs.js';
import { frameAt } from '../../source/frames.js';
import {
  argument,
  flatten,
  Handle,
  instanceOf,
  integerOf,
  is,
  textOf,
  type Call,
  type Site,
  type Value,
} from '../../source/values.js';
import { httpMethods } from '../../startup/route-builder.js';
import type { StartupContext } from '../style.js';

// Groups that name each other as parents would never end.
const MAX_GROUPS = 20;

/** `Get("/users/{@id}", r => new { r.Id })` fills in the names of the request's properties. */
function withMembers(template: string | undefined, selector: Value): string | undefined {
  const code = is(selector, 'closure') ? descendants(selector.method.body) : [];
  const names = code.flatMap((each) => (each.kind === 'name' && each.target ? [each.name] : []));
  return template?.replace(/@\w*/g, (written) => names.shift() ?? written);
}

/** What `Configure()`, an endpoint's groups and the global configurator say about one endpoint. */
export class Definition extends Handle {
  readonly types = /^EndpointDefinition$/;
  readonly calls: Call[] = [];
  /** The lambdas of `Options` and `Description`, which get the endpoint's builder. */
  readonly builderActions: Value[] = [];
  /** In these, undefined is what is computed at run time. */
  methods: readonly string[] | undefined = [];
  routes: readonly (string | undefined)[] = [];
  /** Outermost first. */
  readonly groups: { readonly site: Site; readonly template: string | undefined }[] = [];
  version: number | undefined = 0;
  usesDefaultVersion = true;
  /** Null unless `RoutePrefixOverride` is called. */
  prefix: string | null | undefined = null;
  /** The call that gives the routes. */
  site?: Call;
  deprecatedAt?: Call;

  constructor(private readonly host: StartupContext) {
    super();
  }

  override get(name: string): Value {
    return name === 'Definition' ? this : undefined;
  }

  async call(call: Call): Promise<Value> {
    const { name, values, conditional } = call;
    const [first, second] = values;
    const isAction = is(first, 'closure') || is(first, 'methods');
    this.calls.push(call);
    if (/^(?:Options|Description)$/.test(name) && isAction) this.builderActions.push(first);
    else if (isHttpVerb(name) || name === 'Routes') {
      if (name !== 'Routes') this.methods = [name.toUpperCase()];
      const routes = is(second, 'closure') ? [withMembers(textOf(first), second)] : flatten(values).map(textOf);
      this.routes = conditional && this.site ? [undefined] : routes;
      this.site = call;
    } else if (name === 'Verbs') this.methods = httpMethods(values);
    else if (name === 'RoutePrefixOverride') this.prefix = conditional ? undefined : textOf(first);
    else if (name === 'DontVersion') [this.version, this.usesDefaultVersion] = [0, false];
    else if (name === 'Group') await this.joinGroup(call.typeArguments[0] ?? '', call);
    else if (/^(?:Endpoint)?Version$/.test(name)) {
      this.version = conditional ? undefined : integerOf(argument(call.arguments, 0, 'version')?.value);
      if (integerOf(argument(call.arguments, 1, 'deprecateAt')?.value)) this.deprecatedAt = call;
    } else if (name === 'DeprecateAt') this.deprecatedAt = call;
    return /Version$|^(?:StartingRelease|DeprecateAt)$/.test(name) ? this : undefined;
  }

  escape(): Value {
    return undefined;
  }

  /** A group's constructor calls `Configure(prefix, action)`; a `SubGroup<TParent>` then joins its parent. */
  async joinGroup(written: string, call: Call, depth = 0): Promise<void> {
    const { compilation, evaluator } = this.host;
    const type = depth < MAX_GROUPS ? await compilation.resolve(written, call.origin) : undefined;
    const group = new GroupBase();
    await evaluator.members.typeBehind(type && instanceOf(type, [], group), frameAt(call.origin));
    const { configured } = group;
    const template = configured && textOf(argument(configured.arguments, 0, 'routePrefix')?.value);
    this.groups.unshift({ site: configured ?? call, template });
    if (!type || !configured) return;
    await call.invoke(configured.values[1], this);
    const root = (await compilation.baseClasses(type)).types.at(-1) ?? type;
    const parent = root.bases.map((base) => /\bSubGroup<(.+)>$/.exec(base)?.[1]).find(Boolean);
    if (parent) await this.joinGroup(parent, { ...call, origin: { path: root.path, type: root } }, depth + 1);
  }
}

class GroupBase extends Handle {
  readonly types = /Group$/;
  configured?: Call;

  call(call: Call): Value {
    if (call.name === 'Configure') this.configured = call;
    return undefined;
  }

  escape(): Value {
    return undefined;
  }
}
