import { stringIn } from '../../csharp/tree/walk.js';
import { simpleName } from '../../csharp/type-names.js';
import { Handle, is, textOf, typeOf, UNHANDLED, type Call, type Outcome, type Value } from '../source/values.js';
import type { Startup } from './startup.js';

const PIPELINE_CALL =
  /^Use(?:Routing|Endpoints|Mvc\w*|Swagger|OpenApi|DeprecatedApiMiddleware)$|^Map(?:Controllers|\w*ControllerRoute|(?:Area)?Route|OpenApi|Swagger)$/;

/** A middleware or filter as `Startup.filters` names it. */
export function filterName(call: Call): string {
  const [first] = call.values;
  if (is(first, 'closure')) return `${first.frame.path}:${first.method.span.start}`;
  const member = is(first, 'methods') ? first.overloads[0]?.member : undefined;
  return member ? `${member.path}:${member.nameSpan.start}` : simpleName(call.typeArguments[0] ?? typeOf(first) ?? '');
}

/** The path in `context => context.Request.Path.StartsWithSegments("/api/v1")`. */
function prefixTestedBy(predicate: Value): string | undefined {
  const body = is(predicate, 'closure') ? predicate.method.body : undefined;
  const [only, ...more] = body?.kind === 'block' ? body.items : [body];
  const test = only?.kind === 'return' && more.length === 0 ? only.value : undefined;
  const prefix = test?.kind === 'call' && test.name === 'StartsWithSegments' ? test.arguments[0]?.value : undefined;
  return stringIn(prefix);
}

/** A call that adds middleware, or endpoints of the framework's own, to `app`. */
export async function addToPipeline(startup: Startup, app: Handle, call: Call): Promise<Outcome> {
  const { name, path, line, values } = call;
  const { branch } = startup;
  if (name === 'Use' || name === 'UseMiddleware') {
    const filter = filterName(call);
    if (branch && !startup.filters.has(filter)) startup.branches.set(filter, branch);
    if (!branch) startup.branches.delete(filter);
    startup.filters.add(filter);
    if (filter === 'DeprecatedApiMiddleware') startup.pipeline.push({ name: `Use${filter}`, path, line, branch });
    return app;
  }
  if (name === 'Map') {
    const reason = 'This branch of the pipeline has routes of its own, which are not read.';
    startup.hiddenPipeline.push({ path, line, reason, hides: { key: `Map ${textOf(values[0])}` } });
    return app;
  }
  if (/^(?:Use|Map)When$/.test(name)) {
    startup.branch = { path, line, prefix: branch ? undefined : prefixTestedBy(values[0]) };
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
    else if (call.name === 'AddEndpointFilter') this.startup.filters.add(filterName(call));
    else if (call.name === 'RequireAuthorization' && this.areControllers) this.startup.filters.add('AuthorizeFilter');
    else return UNHANDLED;
    return this;
  }

  escape(): Value {
    return this;
  }
}
