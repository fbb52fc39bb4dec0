import { simpleName } from '../../csharp/type-names.js';
import { Handle, textOf, typeOf, UNHANDLED, type Call, type Outcome, type Value } from '../source/values.js';
import type { Startup } from './startup.js';

const PIPELINE_CALL =
  /^Use(?:Routing|Endpoints|Mvc\w*|Swagger|OpenApi|DeprecatedApiMiddleware)$|^Map(?:Controllers|\w*ControllerRoute|(?:Area)?Route|OpenApi|Swagger)$/;

/** The class that a call such as `UseMiddleware<T>()` or `Filters.Add(new T())` adds. */
export function typeAddedBy({ typeArguments, values }: Call): string {
  return simpleName(typeArguments[0] ?? typeOf(values[0]) ?? '');
}

/** A call that adds middleware, or endpoints of the framework's own, to `app`. */
export async function addToPipeline(startup: Startup, app: Handle, call: Call): Promise<Outcome> {
  const { name, path, line, values } = call;
  const { branch } = startup;
  if (name === 'Use' || name === 'UseMiddleware') {
    startup.middleware.push({ call, branch, position: startup.pipeline.length });
    if (typeAddedBy(call) === 'DeprecatedApiMiddleware')
      startup.pipeline.push({ name: 'UseDeprecatedApiMiddleware', path, line, branch });
    return app;
  }
  if (name === 'Map') {
    const reason = 'This branch of the pipeline has routes of its own, which are not read.';
    startup.hiddenPipeline.push({ path, line, reason, hides: { key: `Map ${textOf(values[0])}` } });
    return app;
  }
  if (/^(?:Use|Map)When$/.test(name)) {
    startup.branch = { path, line, predicate: values[0], outer: branch };
    if (!(await call.invoke(values.at(-1), app))) app.escape(call);
    startup.branch = branch;
    return app;
  }
  if (!PIPELINE_CALL.test(name)) return UNHANDLED;
  startup.pipeline.push({ name, path, line, branch });
  if (/^Use(?:Endpoints|Mvc)$/.test(name) && values.length > 0 && !(await call.invoke(values.at(-1), app)))
    app.escape(call);
  return name.startsWith('Map') ? new OtherEndpoints(startup, name.includes('Controller')) : app;
}

/** What `MapControllers()` and `MapOpenApi()` return. */
class OtherEndpoints extends Handle {
  readonly types = /ConventionBuilder$/;

  constructor(
    private readonly startup: Startup,
    private readonly areControllers: boolean,
  ) {
    super();
  }

  call(call: Call): Outcome {
    if (call.name === 'WithDocumentPerVersion') this.startup.documents.push(undefined);
    else if (call.name.startsWith('AddEndpointFilter') || call.name === 'RequireAuthorization') {
      if (this.areControllers) this.startup.controllerConventions.push(call);
    } else return UNHANDLED;
    return this;
  }

  escape(): Value {
    return this;
  }
}
