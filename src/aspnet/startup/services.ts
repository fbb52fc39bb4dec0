import { code } from '../../base/wording.js';
import { simpleName, splitType } from '../../csharp/type-names.js';
import { descendants, typeText } from '../../csharp/tree/walk.js';
import {
  argument,
  Handle,
  is,
  textOf,
  typeOf,
  UNHANDLED,
  type Call,
  type Outcome,
  type Site,
  type Value,
} from '../source/values.js';
import { HARMLESS_ANYWHERE, HARMLESS_SERVICE, OTHER_BUILDER, notInSource } from './known-calls.js';
import { namingIn, VersioningOptions } from './options.js';
import type { Startup } from './startup.js';

/** What the service collection needs from the run around it. */
export interface Application {
  readonly startup: Startup;
  readonly app: Handle;
  /** Calls the methods of these names on a new object of the type. False when the source lacks the type. */
  runClass(type: string, call: Call, methods: readonly string[], handles: readonly Handle[]): Promise<boolean>;
  /** The type of the options that a registered class configures, if it is such a class. */
  configuredOptions(type: string, call: Call): Promise<string | undefined>;
}

const REGISTERS = /^(?:Try)?Add(?:Keyed)?(?:Singleton|Scoped|Transient|DbContext\w*)$|^ConfigureOptions$/;

function addsFastEndpoints({ name }: Call): boolean {
  return name === 'AddFastEndpoints';
}

/** The types that a factory such as `provider => new Mailer()` returns. */
function typesMadeBy(factory: Value): string[] {
  const code = is(factory, 'closure') ? descendants(factory.method.body) : [];
  return code.flatMap((each) =>
    each.kind === 'return' && each.value?.kind === 'new' ? [typeText(each.value.type)] : [],
  );
}

/** The host's builder, its service collection and the MVC builder: calls on all three register things. */
export class Services extends Handle {
  readonly types =
    /^(?:IServiceCollection|I?(?:Web)?(?:Host)?ApplicationBuilder|I(?:Web)?HostBuilder|IMvc(?:Core)?Builder|T\w*Builder)$/;
  private readonly options: VersioningOptions;

  constructor(private readonly application: Application) {
    super();
    this.options = new VersioningOptions(application.startup);
  }

  override get(name: string): Value {
    return /^(?:Services|Host|WebHost)$/.test(name) ? this : undefined;
  }

  async call(call: Call): Promise<Outcome> {
    const { startup, app } = this.application;
    const { name, values } = call;
    const callback = values.findLast((value) => is(value, 'closure') || is(value, 'methods'));
    const type = call.typeArguments.at(-1) ?? typeOf(values.at(-1));
    startup.calls.push(call);
    if (name === 'Build') return app;
    if (/^Add\w+Client$/.test(name)) for (const each of call.typeArguments) startup.services.add(simpleName(each));
    // FastEndpoints has the second name for it.
    if (name === 'AddApiVersioning' || (name === 'AddVersioning' && startup.calls.some(addsFastEndpoints))) {
      startup.versioning ??= { path: call.path, line: call.line };
      if (values.length > 0 && !(await call.invoke(values[0], this.options))) this.options.escape(call);
      return new VersioningBuilder(startup, this, this.options);
    }
    if (name === 'UseStartup') {
      const found = await this.application.runClass(type ?? '', call, ['ConfigureServices', 'Configure'], [this, app]);
      if (!found) [this, app].forEach((handle) => handle.escape(call));
    } else if (/^Configure(?:WebHost(?:Defaults)?|Services)$/.test(name)) {
      const count = is(callback, 'closure') ? callback.method.parameters.length : 1;
      if (!(await call.invoke(callback, ...(count > 1 ? [undefined, this] : [this])))) this.escape(call);
    } else if (name === 'AddOptions' && type) {
      this.optionsOf(type)?.escape(call);
      return undefined;
    } else if (/^(?:Post)?Configure(?:All)?$/.test(name)) {
      const options = call.typeArguments[0] ? this.optionsOf(call.typeArguments[0]) : app;

      if (options && !(await call.invoke(callback, options))) options.escape(call);
    } else if (/^Add(?:Controllers(?:WithViews)?|Mvc(?:Core|Options)?|SwaggerGen)$/.test(name)) {
      startup.generatesOpenApi ||= name === 'AddSwaggerGen';
      await call.invoke(callback, new MvcOptions(startup));
    } else if (/^Add(?:OpenApi(?:Document)?|SwaggerDocument)$/.test(name)) {
      startup.generatesOpenApi = true;
      const options = new MvcOptions(startup);
      if (name !== 'AddOpenApi') await call.invoke(callback, options);
      if (!options.named)
        startup.documents.push(values.length > 0 && values[0] !== callback ? textOf(values[0]) : 'v1');
    } else if (name === 'AddVersionedApiExplorer') {
      startup.exploresVersions = true;
    } else if (REGISTERS.test(name)) {
      await this.register(call, type);
    } else return UNHANDLED;
    return this;
  }

  escape(call: Call): Value {
    if (call.name === 'AddAuthorizationBuilder') return new AuthorizationBuilder(this.application.startup);
    if (OTHER_BUILDER.test(call.name)) return undefined;
    if (!HARMLESS_SERVICE.test(call.name) && !HARMLESS_ANYWHERE.test(call.name))
      this.application.startup.hiddenServices ??= notInSource(call);
    return this;
  }

  private optionsOf(type: string): Handle | undefined {
    if (this.options.types.test(type)) return this.options;
    return /^(?:Mvc|SwaggerGen)Options$/.test(simpleName(type)) ? new MvcOptions(this.application.startup) : undefined;
  }

  private async register(call: Call, type: string | undefined): Promise<void> {
    const { startup } = this.application;
    const [service = ''] = call.typeArguments;
    for (const each of [...call.typeArguments, type ?? '']) startup.services.add(simpleName(each));
    for (const each of call.values.flatMap(typesMadeBy)) startup.services.add(simpleName(each));
    if (simpleName(service) === 'IControllerNameConvention') startup.naming = namingIn(type ?? '');
    if (!type || (call.name !== 'ConfigureOptions' && !/ConfigureOptions</.test(service))) return;
    const configured = splitType(service).arguments[0] ?? (await this.application.configuredOptions(type, call)) ?? '';
    const configure = (options: Handle): Promise<boolean> =>
      this.application.runClass(type, call, ['Configure', 'PostConfigure'], [options]);
    startup.optionsClasses.push({ options: configured, configure });
    const options = this.optionsOf(configured);
    if (options && !(await configure(options))) options.escape(call);
  }
}

/** What `AddAuthorizationBuilder()` returns. */
class AuthorizationBuilder extends Handle {
  readonly types = /^AuthorizationBuilder$/;

  constructor(private readonly startup: Startup) {
    super();
  }

  call(call: Call): Outcome {
    if (call.name !== 'SetFallbackPolicy') return UNHANDLED;
    this.startup.calls.push(call);
    return this;
  }

  escape(): Value {
    return this;
  }
}

/** What `AddApiVersioning()` returns. */
class VersioningBuilder extends Handle {
  readonly types = /^IApiVersioningBuilder$/;

  constructor(
    private readonly startup: Startup,
    private readonly services: Services,
    private readonly options: VersioningOptions,
  ) {
    super();
  }

  override get(name: string): Value {
    return this.services.get(name);
  }

  async call(call: Call): Promise<Outcome> {
    const { startup } = this;
    if (/^(?:EnableApiVersionBinding|AddGrpc\w*)$/.test(call.name)) return this;
    // The older package returns the service collection itself.
    if (!/^Add(?:Mvc|ApiExplorer|OData\w*|OpenApi)$/.test(call.name)) return this.services.call(call);
    startup.versionsControllers = true;
    startup.exploresVersions ||= /Explorer|OpenApi/.test(call.name);
    startup.generatesOpenApi ||= call.name === 'AddOpenApi';
    if (call.name === 'AddMvc' && call.values.length > 0 && !(await call.invoke(call.values[0], this.options)))
      this.options.escape(call);
    return this;
  }

  escape(call: Call): Value {
    return this.services.escape(call);
  }
}

/** The options of MVC and of the OpenAPI generators, and their lists of filters and conventions. */
class MvcOptions extends Handle {
  readonly types = /Options$|Collection$/;
  /** It was given a document name. */
  named = false;

  constructor(
    private readonly startup: Startup,
    private readonly list?: string,
  ) {
    super();
  }

  override get(name: string): Value {
    return /^(?:Filters|Conventions)$/.test(name) ? new MvcOptions(this.startup, name) : undefined;
  }

  override set(name: string, value: Value, site: Site): void {
    if (name === 'SuppressAsyncSuffixInActionNames')
      this.startup.keepsAsyncSuffix = value === false && !site.conditional;
    if (name !== 'DocumentName') return;
    this.named = true;
    this.startup.documents.push(textOf(value));
  }

  call(call: Call): Outcome {
    const type = simpleName(call.typeArguments[0] ?? typeOf(call.values.at(-1)) ?? call.name);
    if (call.name === 'SwaggerDoc') this.startup.documents.push(textOf(argument(call.arguments, 0, 'name')?.value));
    else if (this.list === 'Filters') this.startup.filters.push(call);
    else if (this.list === 'Conventions') {
      const reason = `The convention ${code(type)} may rewrite routes at run time; they are read as the attributes write them.`;
      this.startup.routeConventions.set(type, { path: call.path, line: call.line, reason });
    } else return UNHANDLED;
    return undefined;
  }

  escape(): Value {
    return undefined;
  }
}
