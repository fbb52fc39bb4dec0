import type { ParameterFacts } from '../../csharp/facts.js';
import type { Argument, Method, NodeOf, SyntaxNode } from '../../csharp/tree/nodes.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Member, Type } from '../../symbols/types.js';
import type { Call, Frame, Given, NamedSymbol, Outcome, Value } from './values.js';

/** What is known about the world around the source. Without it, only constants are worked out. */
export interface Framework {
  /** A call that neither the source nor the object before the dot answers. */
  call(call: Call, target: Value): Promise<Outcome>;
  /** The values of a loop's variable, when the collection is made at run time and its items are known all the same. */
  itemsFor(variable: string, body: SyntaxNode, frame: Frame): Promise<readonly Value[] | undefined>;
  /**
   * Set when the code handles a request. Then nearly every method is entered, and code after a `return` that may have run is
   * conditional. Start-up code that returns early serves nothing, so what follows there is not.
   */
  readonly request?: {
    /** Collects the string literals that are evaluated, split at their slashes. */
    readonly segments: Set<string>;
    /** Whether this `return` refuses the request, which counts as throwing does. */
    refuses(code: NodeOf<'return'>, frame: Frame): boolean;
    /** A property of an object that is not known. */
    property(name: string): Value;
    /** Whether to enter a method that is given neither an object of the framework's nor a lambda. */
    needs(member: Member): boolean;
    /** Asked before a method is run. */
    enters(method: Method): boolean;
  };
}

/** What the parts of the evaluator need from the whole. */
export interface Runner {
  readonly compilation: Compilation;
  readonly framework?: Framework;
  readonly created: Set<string>;
  readonly members: {
    of(target: Value, name: string, frame: Frame): Promise<Value>;
    set(owner: Value, name: string, value: Value, frame: Frame): Promise<void>;
    typeNamed(name: string, frame: Frame): NamedSymbol;
    typeBehind(target: Value, frame: Frame): Promise<Type | undefined>;
  };
  evaluate(code: SyntaxNode, frame: Frame, expected?: string): Promise<Value>;
  each(items: readonly SyntaxNode[], frame: Frame): Promise<Value[]>;
  arguments(list: readonly Argument[], frame: Frame): Promise<Given[]>;
  constant(code: string, frame: Frame, expected?: string): Promise<Value>;
  bind(parameters: readonly ParameterFacts[], given: readonly Given[], frame: Frame): Promise<void>;
  run(method: Method, given: readonly Given[], frame: Frame, parameters?: readonly ParameterFacts[]): Promise<Value>;
}
