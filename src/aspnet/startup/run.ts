import { code } from '../../base/wording.js';
import { simpleName, splitType } from '../../csharp/type-names.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { topLevelOf } from '../source/bodies.js';
import { enter } from '../source/methods.js';
import { Evaluator } from '../source/evaluator.js';
import { frameAt } from '../source/frames.js';
import type { OwnedMember, Compilation } from '../../symbols/compilation.js';
import {
  Handle,
  instanceOf,
  is,
  UNHANDLED,
  type Call,
  type Frame,
  type Instance,
  type Outcome,
  type Value,
} from '../source/values.js';
import { RouteBuilder, type MappedEndpoint } from './route-builder.js';
import { Services, type Application } from './services.js';
import { Startup } from './startup.js';
import type { EndpointStyle, StartupContext } from '../styles/style.js';

const CREATES_BUILDER = /^(?:WebApplication|(?:Web)?Host)\.Create\w*Builder$/;
const ONLY_ON_SERVICES = /^(?:AddApiVersioning|UseStartup|ConfigureWebHost(?:Defaults)?|ConfigureServices)$/;

/** Follows a host's start-up code from its entry point. */
export class StartupRun implements Application, StartupContext {
  readonly startup = new Startup();
  readonly mapped: MappedEndpoint[] = [];
  readonly app = new RouteBuilder(this.startup, this.mapped);
  readonly evaluator: Evaluator;
  private readonly services = new Services(this);
  private builtHost = false;

  constructor(
    readonly compilation: Compilation,
    private readonly styles: readonly EndpointStyle[],
  ) {
    this.evaluator = new Evaluator(compilation, {
      call: (call, target) => this.call(call, target),
      itemsFor: (variable, body, frame) => this.itemsFor(variable, body, frame),
    });
  }

  /** `entryFiles` are the host project's own files that may hold its entry point. */
  async run(entryFiles: readonly string[]): Promise<void> {
    const { compilation, startup, evaluator } = this;
    for (const path of entryFiles) {
      const { errorLine, statements } = await compilation.snapshot.csharp(path);
      const block = await topLevelOf(compilation, path);
      if (errorLine ?? !block)
        this.hide(path, errorLine ?? 1, 'This start-up file does not parse, so what it sets up is not known.');
      if (!statements) continue;
      startup.entry ??= { path, line: 1 };
      if (block) await evaluator.evaluate(block, frameAt({ path }));
    }
    const types = await compilation.typesIn(entryFiles);
    for (const type of startup.entry ? [] : types) {
      const member = [...type.members.values()].find(
        ({ name, modifiers }) => name === 'Main' && modifiers.includes('static'),
      );
      if (!member) continue;
      startup.entry ??= { path: member.path, line: member.nameSpan.line };
      await enter(evaluator, { type, member }, [], frameAt(type));
    }
    const configure = types.find(({ name }) => name === 'Startup');
    if (!this.builtHost && configure) {
      startup.entry = configure;
      this.builtHost = await this.runClass(
        'Startup',
        { origin: { path: configure.path, type: configure } },
        ['ConfigureServices', 'Configure'],
        [this.services, this.app],
      );
    }
    if (!this.builtHost) startup.entry = undefined;
    if (evaluator.exhausted && startup.entry)
      this.hide(
        startup.entry.path,
        startup.entry.line,
        'The start-up code is too long or too deep to follow to its end, or a method of it does not parse.',
      );
    for (const style of this.styles) await style.afterStartup?.(this);
  }

  async runClass(
    written: string,
    { origin }: Pick<Call, 'origin'>,
    methods: readonly string[],
    handles: readonly Handle[],
  ): Promise<boolean> {
    const type = await this.compilation.resolve(written, origin);
    if (!type) return false;
    const self: Instance = { ...instanceOf(type), escaped: true };
    for (const name of methods) {
      const overloads = (await this.compilation.members(type, name)).filter(({ member }) => member.body);
      const chosen = overloads.find(({ member }) => member.parameters.length === 1) ?? overloads[0];
      if (chosen) await this.enterWith(chosen, handles, self);
    }
    const { foreign } = await this.compilation.baseClasses(type);
    if (foreign)
      this.hide(
        type.path,
        type.line,
        `${code(foreign)} is not in this repository's source, so what it sets up is not known.`,
      );
    return true;
  }

  async configuredOptions(written: string, { origin }: Call): Promise<string | undefined> {
    const type = await this.compilation.resolve(written, origin);
    return splitType(type?.bases.find((base) => /Configure\w*Options</.test(base)) ?? '').arguments[0];
  }

  /** Calls a method as dependency injection would: each parameter gets the object of its type. */
  private async enterWith(owned: OwnedMember, handles: readonly Handle[], self?: Instance): Promise<void> {
    const given = owned.member.parameters.map(({ type }) => {
      const name = simpleName(type);
      return { value: name === 'IApplicationBuilder' ? this.app : handles.find(({ types }) => types.test(name)) };
    });
    await enter(this.evaluator, owned, given, frameAt(owned.type), { self });
  }

  private async call(call: Call, target: Value): Promise<Outcome> {
    const { startup } = this;
    const { name } = call;
    startup.reflects ||= /^(?:GetMethods?|Invoke|InvokeMember)$/.test(name);
    startup.scansAssemblies ||=
      /^(?:Get(?:Exported|Loadable)?Types|GetAssemblies|Scan|CreateInstance|IsAssignable\w+)$/.test(name);
    for (const style of this.styles) {
      const result = style.call ? await style.call(this, call, target) : UNHANDLED;
      if (result !== UNHANDLED) return result;
    }
    if (target instanceof Handle) return UNHANDLED;
    const qualified = is(target, 'symbol') ? `${simpleName(target.name)}.${name}` : '';
    if (CREATES_BUILDER.test(qualified) || qualified === 'WebApplication.Create') {
      this.builtHost = true;
      if (call.typeArguments.length > 0) await this.services.call({ ...call, name: 'UseStartup' });
      return name === 'Create' ? this.app : this.services;
    }
    if (ONLY_ON_SERVICES.test(name) && !call.values.some((value) => value instanceof Handle)) {
      this.builtHost ||= name !== 'AddApiVersioning';
      return this.services.call(call);
    }
    return name === 'UseDeprecatedApiMiddleware' ? this.app.call(call) : UNHANDLED;
  }

  private async itemsFor(variable: string, body: SyntaxNode, frame: Frame): Promise<Value[] | undefined> {
    for (const style of this.styles) {
      const items = await style.itemsFor?.(this, variable, body, frame);
      if (items) return items;
    }
    return undefined;
  }

  private hide(path: string, line: number, reason: string): void {
    this.startup.hiddenServices ??= { path, line, reason };
    this.startup.hiddenPipeline.push({ path, line, reason, hides: { key: reason } });
  }
}
