import type { Argument, SyntaxNode, Method } from '../../csharp/tree/nodes.js';
import type { ParameterFacts } from '../../csharp/facts.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Frame, Given, Value } from './values.js';

/** What members and constructors need from the evaluator. */
export interface Runner {
  readonly compilation: Compilation;
  evaluate(code: SyntaxNode, frame: Frame): Promise<Value>;
  arguments(list: readonly Argument[], frame: Frame): Promise<Given[]>;
  constant(code: string, frame: Frame, expected?: string): Promise<Value>;
  bind(parameters: readonly ParameterFacts[], given: readonly Given[], frame: Frame): Promise<void>;
  run(method: Method, given: readonly Given[], frame: Frame, parameters?: readonly ParameterFacts[]): Promise<Value>;
}
