import { code } from '../../base/wording.js';
import { simpleName } from '../../csharp/type-names.js';
import { descendants } from '../../csharp/tree/walk.js';
import { claimsOfCall } from '../claims.js';
import type { VersionClaim } from '../facts.js';
import { Handle, is, textOf, typeOf, UNHANDLED, type Call, type Outcome, type Value } from '../source/values.js';
import type { ActionConvention, ControllerConvention, Startup } from './startup.js';

function actionNamedBy([first, ...types]: readonly Value[]): ActionConvention {
  if (!is(first, 'closure')) return { name: textOf(first), parameters: types.length || undefined, claims: [] };
  const call = descendants(first.method.body).find((each) => each.kind === 'call');
  return { name: call?.name, parameters: call?.arguments.length, claims: [] };
}

/** `options.Conventions`, and the builders for one controller and one action that it hands out. */
export class Conventions extends Handle {
  readonly types = /ConventionBuilder$/;

  constructor(
    private readonly startup: Startup,
    private readonly controller?: ControllerConvention,
    private readonly claims?: VersionClaim[],
  ) {
    super();
  }

  call(call: Call): Outcome {
    const { startup, controller } = this;
    const claims = claimsOfCall(call);
    const type = call.typeArguments[0] ?? typeOf(call.values[0]);
    if (call.conditional) return this.escape(call);
    if (claims && this.claims) {
      this.claims.push(...claims);
      return this;
    }
    if (call.name === 'Controller' && type) {
      const convention = { type, origin: call.origin, claims: [], actions: [] };
      startup.conventions.push(convention);
      return new Conventions(startup, convention, convention.claims);
    }
    if (call.name === 'Action' && controller) {
      const action = actionNamedBy(call.values);
      controller.actions.push(action);
      return action.name ? new Conventions(startup, controller, action.claims) : this.escape(call);
    }
    if (call.name !== 'Add' || simpleName(type ?? '') !== 'VersionByNamespaceConvention') return UNHANDLED;
    startup.byNamespace = true;
    return undefined;
  }

  escape(call: Call): Value {
    const name = typeOf(call.values[0]) ?? call.name;
    const reason = `The convention ${code(name)} assigns versions at run time, so the controllers' versions are not known.`;
    this.startup.customConvention ??= { path: call.path, line: call.line, reason };
    return this;
  }
}
