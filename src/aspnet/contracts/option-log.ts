import { Handle, is, UNHANDLED, type Call, type Outcome, type Site, type Value } from '../source/values.js';
import type { Startup } from '../startup/startup.js';

/** One thing that start-up code does to an options object. */
export interface OptionUse {
  /** The properties that lead to the object, such as `JsonSerializerOptions` and `Converters`. */
  readonly owner: readonly string[];
  /** The property that is set, or the method that is called. */
  readonly name: string;
  readonly value?: Value;
  readonly call?: Call;
  /** The object is given to code that is not in the source. */
  readonly escapes?: boolean;
  readonly site: Site;
}

/** The calls that take options which bear on a contract, each with the property that holds its serialiser's. */
const TAKES_OPTIONS = new Map([
  ['AddJsonOptions', 'JsonSerializerOptions'],
  ['AddNewtonsoftJson', 'SerializerSettings'],
  ['ConfigureHttpJsonOptions', 'SerializerOptions'],
  ['UseFastEndpoints', 'Serializer'],
]);
const TAKES_MVC_OPTIONS =
  /^(?:Add(?:Controllers(?:WithViews)?|Mvc(?:Core|Options)?)|ConfigureApiBehaviorOptions|AddAuthorization)$/;
const OPTIONS_TYPE = /\b(?:(?:Mvc(?:Newtonsoft)?)?Json|Mvc|ApiBehavior|Authorization)Options$/;

class OptionLog extends Handle {
  readonly types = /Options$|Settings$|^Config$|^I?(?:List|Collection)$/;

  constructor(
    private readonly uses: OptionUse[],
    private readonly owner: readonly string[] = [],
  ) {
    super();
  }

  override get(name: string): Value {
    return new OptionLog(this.uses, [...this.owner, name]);
  }

  override set(name: string, value: Value, site: Site): void {
    this.uses.push({ owner: this.owner, name, value: site.conditional ? undefined : value, site });
  }

  call(call: Call): Outcome {
    if (!/^(?:Add|Insert|AddContext|UseCamelCasing|UseMemberCasing)$/.test(call.name)) return UNHANDLED;
    this.uses.push({ owner: this.owner, name: call.name, call, site: call });
    return this;
  }

  escape(call: Call): Value {
    this.uses.push({ owner: this.owner, name: call.name, escapes: true, site: call });
    return undefined;
  }
}

/** Follows the lambdas and classes that configure the serialisers and MVC, in the order of their registration. */
export async function optionUses({ calls, optionsClasses }: Startup): Promise<OptionUse[]> {
  const uses: OptionUse[] = [];
  const options = new OptionLog(uses);
  for (const call of calls) {
    const configures = /^(?:Post)?Configure$/.test(call.name) && OPTIONS_TYPE.test(call.typeArguments[0] ?? '');
    const serializer = TAKES_OPTIONS.get(call.name);
    if (call.values.length === 0 || !(configures || serializer || TAKES_MVC_OPTIONS.test(call.name))) continue;
    const callback = call.values.findLast((value) => is(value, 'closure') || is(value, 'methods'));
    if (!(await call.invoke(callback, options)) && serializer) new OptionLog(uses, [serializer]).escape(call);
  }
  for (const each of optionsClasses) if (OPTIONS_TYPE.test(each.options)) await each.configure(options);
  return uses;
}
