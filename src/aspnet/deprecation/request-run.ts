import { code } from '../../base/wording.js';
import type { Method } from '../../csharp/tree/nodes.js';
import { ABOUT_DEPRECATION } from '../api-code.js';
import type { Place, Unresolved } from '../facts.js';
import type { Endpoint } from '../model.js';
import { callAt } from '../source/calls.js';
import { Evaluator } from '../source/evaluator.js';
import { blockIn, frameAt } from '../source/frames.js';
import { invoke } from '../source/methods.js';
import { operate } from '../source/operators.js';
import { is, UNHANDLED, type Call, type Outcome, type Site, type Value } from '../source/values.js';
import type { Branch } from '../startup/startup.js';
import type { Application } from './application.js';
import { requestObjects, type RequestObjects } from './http-context.js';
import { Injector } from './injection.js';
import { Metadata } from './metadata.js';
import { KnownObject } from './objects.js';
import { regexMethod } from './regular-expressions.js';
import type { Request } from './request.js';
import { namesAnnouncement, ResponseHeaders } from './response-headers.js';
import { StepProgress } from './step-progress.js';
import { StepFinder, type Step } from './steps.js';
import { descriptionProvider } from './version-objects.js';

// A longer method that cannot lead to a header is the application's own work. Its result counts as unknown.
const LONGEST_HELPER = 800;
const SETS_BY_NAME = /^(?:Try)?(?:Add|Set|Append)(?:\w*Headers?\w*|List|Date)?$/;

/** Follows one request through a host's middleware, filters and handler, and records the headers that they set. */
export class RequestRun {
  readonly headers: ResponseHeaders;
  /** Code that was not followed, and may set deprecation headers. */
  readonly unresolved: Unresolved[] = [];
  /** Where a header whose name is not known is set. */
  readonly unknownNames: (Site & { readonly step: string })[] = [];
  private readonly objects: RequestObjects;
  private readonly injector: Injector;
  private readonly evaluator: Evaluator;
  private readonly metadata?: Metadata;
  private readonly callbacks: (() => Promise<void>)[] = [];
  private current = new StepProgress({ stage: 'Handler', name: '' });
  private readonly next: KnownObject = new KnownObject(
    /^(?:RequestDelegate|\w+ExecutionDelegate|EndpointFilterDelegate)$/,
    {
      methods: { Invoke: (call) => this.current.passOn(call).then(() => undefined) },
      passed: (call) => this.current.passedOn.push(call),
    },
  );

  constructor(
    private readonly application: Application,
    private readonly request: Request,
    /** Lambdas that are not to be entered. */
    private readonly skipped: ReadonlySet<Method> = new Set(),
  ) {
    const passed = (call: Call): void => this.notePassed(call);
    this.evaluator = this.newEvaluator();
    this.metadata = request.endpoint && new Metadata(this.evaluator, request.endpoint);
    this.headers = new ResponseHeaders({
      step: () => this.current.step.name,
      isLast: () => this.current.isCallback && this.current.step.stage === 'Middleware',
      hasStarted: (site) => this.current.hasStarted(site),
      setsUnknown: (site) => this.unknownNames.push({ ...site, step: this.current.step.name }),
      passed,
    });
    this.objects = requestObjects({
      request,
      readers: application.startup.readers.value ?? [],
      metadata: this.metadata,
      headers: this.headers,
      isRouted: () => this.isRouted(),
      startsResponse: (site) => this.current.started.push(site),
      answers: (site) => this.current.answered.push(site),
      onStarting: (call) => this.onStarting(call),
      passed,
    });
    this.injector = new Injector(application, (type) => this.provided(type));
  }

  stepsFor(endpoint: Endpoint): Promise<Step[]> {
    return new StepFinder(this.application, this.evaluator, this.injector, this.objects.filterContext).stepsFor(
      endpoint,
    );
  }

  async follow(steps: readonly Step[]): Promise<void> {
    await this.runFrom(steps, 0);
    for (const callback of this.callbacks.toReversed()) await callback();
  }

  /** Runs code that no step leads to. */
  async followAlone(name: string, run: (evaluator: Evaluator, injector: Injector) => Promise<unknown>): Promise<void> {
    this.current = new StepProgress({ stage: 'Handler', name });
    await run(this.newEvaluator(), this.injector);
    await this.follow([]);
  }

  /** Whether the request enters a `UseWhen`. */
  async enters(branch: Branch | undefined): Promise<boolean | undefined> {
    if (!branch) return true;
    const own = await this.call(branch.predicate, [this.objects.context], branch, false);
    const outcome = operate('&&', [await this.enters(branch.outer), own]);
    return typeof outcome === 'boolean' ? outcome : undefined;
  }

  private async runFrom(steps: readonly Step[], index: number): Promise<void> {
    const step = steps[index];
    if (!step) return;
    const outer = this.current;
    this.current = new StepProgress(step, () => this.runFrom(steps, index + 1));
    const enters = await this.enters(step.middleware?.branch);
    if (enters !== false) await this.runStep(step, step.conditional || !enters);
    await this.current.passOn();
    this.current = outer;
  }

  private async runStep(step: Step, conditional: boolean): Promise<void> {
    const { stage, target, name } = step;
    const { current: state, objects } = this;
    if (target === undefined) {
      if (stage !== 'Handler') this.noteUnread(name, step);
      return;
    }
    const run = (callee: Value, values?: readonly Value[]): Promise<Value> =>
      this.call(callee, values, step, conditional);
    const context = stage === 'Endpoint' ? objects.filterContext : objects.context;
    if (stage === 'Handler') {
      const result = await run(target);
      await run((await this.method(result, 'ExecuteAsync')) ?? (await this.method(result, 'ExecuteResultAsync')));
      return;
    }
    if (!is(target, 'instance')) return this.runDelegate(step, context, run);
    const filter = (await run(await this.method(target, 'CreateInstance'))) ?? target;
    const isMvc = stage !== 'Middleware' && stage !== 'Endpoint';
    const around = isMvc
      ? await this.method(filter, `On${stage}ExecutionAsync`)
      : ((await this.method(filter, 'InvokeAsync')) ?? (await this.method(filter, 'Invoke')));
    state.hasNext = around !== undefined;
    if (around) return void (await run(around));
    await run(await this.method(filter, `On${stage}Executing`));
    await state.passOn();
    await run(await this.method(filter, `On${stage}Executed`));
  }

  /** A lambda takes the context and `next`, or else is a factory that takes `next` and returns a lambda for the context. */
  private async runDelegate(
    step: Step,
    context: Value,
    run: (callee: Value, values: Value[]) => Promise<Value>,
  ): Promise<void> {
    const { target, isFactory, name, path, line } = step;
    const count = is(target, 'closure')
      ? target.method.parameters.length
      : is(target, 'methods')
        ? target.overloads[0]?.member.parameters.length
        : 0;
    const makes = isFactory || count === 1;
    const made = makes
      ? await run(target, count === 1 ? [this.next] : [this.metadata?.descriptor(), this.next])
      : target;
    this.current.hasNext = true;
    if (made === undefined && this.application.code.writers.has(step.source ?? ''))
      this.unresolved.push({ path, line, reason: `Which filter ${code(name)} adds here is decided at run time.` });
    if (made !== this.next) await run(made, makes ? [context] : [context, this.next]);
  }

  private async method(target: Value, name: string): Promise<Value> {
    const found = is(target, 'instance')
      ? await this.evaluator.members.of(target, name, frameAt(target.origin))
      : undefined;
    return is(found, 'methods') ? found : undefined;
  }

  /** Without `values`, each parameter gets the object of its type. */
  private async call(
    callee: Value,
    values: readonly Value[] | undefined,
    { path, line }: Place,
    conditional: boolean,
  ): Promise<Value> {
    const [method] = is(callee, 'methods') ? callee.overloads : [];
    const origin = is(callee, 'closure') ? callee.frame : method && { path: method.member.path, type: method.type };
    if (!origin) return undefined;
    const parameters = method?.member.parameters ?? (is(callee, 'closure') ? callee.method.facts.parameters : []);
    // A handler's only parameter needs no type when it is the context.
    const typed = parameters.map((each) => ({ ...each, type: each.type || 'HttpContext' }));
    const given = values?.map((value) => ({ value })) ?? (await this.injector.argumentsFor(typed, origin));
    const evaluator = this.newEvaluator();
    const frame = blockIn(frameAt(origin), conditional ? 1 : 0);
    const call = callAt(
      evaluator,
      { name: '', typeArguments: [], span: { start: 0, end: 0, line, endLine: line } },
      given,
      frame,
    );
    const result = await invoke(evaluator, callee, call, frame);
    if (evaluator.exhausted && this.application.code.writers.has(origin.path))
      this.unresolved.push({
        path,
        line,
        reason: 'This code may set deprecation headers, and is too long or too deep to follow.',
      });
    return result === UNHANDLED ? undefined : result;
  }

  private newEvaluator(): Evaluator {
    const { compilation, statics, segments, visited } = this.application;
    return new Evaluator(
      compilation,
      {
        call: (call, target) => this.frameworkCall(call, target),
        itemsFor: () => Promise.resolve(undefined),
        request: {
          segments,
          refuses: (statement, frame) => {
            const [refuses, branch] = [this.current.refuses(statement, frame), frame.branches.at(-1)];
            if (refuses && branch) this.headers.forgetIn(branch);
            return refuses;
          },
          property: (name) =>
            name === 'HttpContext' || name === 'Response' ? this.objects.context.get?.(name) : undefined,
          needs: ({ path, body }) => body.length <= LONGEST_HELPER || this.application.code.callers.has(path),
          enters: (method) => !this.skipped.has(method) && !!visited.add(method),
        },
      },
      statics,
    );
  }

  private async frameworkCall(call: Call, target: Value): Promise<Outcome> {
    const { name, values, typeArguments, origin } = call;
    if (/^Get(?:Required)?Service$/.test(name)) return this.injector.service(typeArguments[0] ?? '', origin);
    if (SETS_BY_NAME.test(name) && !is(target, 'list') && values.some(namesAnnouncement)) this.noteUnread(name, call);
    if (ABOUT_DEPRECATION.test(name) && this.objects.all.some((each) => each === target)) this.noteUnread(name, call);
    const isVerbTest = is(target, 'symbol') && target.name.endsWith('HttpMethods') && name.startsWith('Is');
    return isVerbTest
      ? operate('==', [values[0], name.slice(2).toUpperCase()])
      : regexMethod(this.application.compilation, target, call);
  }

  private provided(type: string): Value {
    if (type === 'ApiVersion') return this.objects.version();
    if (type === 'IApiVersionDescriptionProvider')
      return this.request.endpoint && descriptionProvider(this.application.endpoints);
    return type === 'IDictionary' ? undefined : [this.next, ...this.objects.all].find(({ types }) => types.test(type));
  }

  private isRouted(): boolean {
    const { step, isAfterRest } = this.current;
    const routing = this.application.startup.pipeline.findIndex(({ name }) => name === 'UseRouting');
    return isAfterRest || !step.middleware || step.middleware.position > routing;
  }

  /** The callbacks run when the response starts, the last one first. */
  private onStarting(call: Call): void {
    const progress = this.current.forCallback(call);
    this.callbacks.push(async () => {
      this.current = progress;
      await call.invoke(call.values[0], ...call.values.slice(1));
    });
  }

  private notePassed(call: Call): void {
    const { name } = call;
    const { step } = this.current;
    const isSuspect =
      step.stage !== 'Handler' &&
      ABOUT_DEPRECATION.test(step.name) &&
      !this.application.code.writers.has(step.source ?? '');
    if (ABOUT_DEPRECATION.test(name) || (isSuspect && !/^On\w+Execut/.test(name))) this.noteUnread(name, call);
  }

  private noteUnread(name: string, { path, line }: Place): void {
    const reason = `${code(name)} may send deprecation headers that cannot be read from the source.`;
    this.unresolved.push({ path, line, reason });
  }
}
