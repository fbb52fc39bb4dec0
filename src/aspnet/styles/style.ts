import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Library } from '../controllers/library.js';
import type { Unresolved } from '../facts.js';
import type { Endpoint, VersionFault } from '../model.js';
import type { Evaluator } from '../source/evaluator.js';
import type { Call, Frame, Outcome, Value } from '../source/values.js';
import type { MappedEndpoint, RouteBuilder } from '../startup/route-builder.js';
import type { Startup } from '../startup/startup.js';

/** A host whose start-up code is being followed. */
export interface StartupContext {
  readonly compilation: Compilation;
  readonly evaluator: Evaluator;
  readonly startup: Startup;
  readonly app: RouteBuilder;
  /** What has been mapped on `app` and its groups. */
  readonly mapped: readonly MappedEndpoint[];
}

export interface Found {
  readonly endpoints: Endpoint[];
  /** Those whose prefix is not known. */
  readonly relative: Endpoint[];
  readonly unrouted: Endpoint[];
  readonly faults: VersionFault[];
  readonly unresolved: Unresolved[];
}

/** A host whose start-up code has been followed to its end. Its evaluator only works out constants. */
export interface ReadContext extends StartupContext {
  readonly library: Library;
  readonly found: Found;
}

/**
 * One way of declaring endpoints. A style either maps them on a route builder, as its package does at run time, and
 * gets groups, versions and filters for free, or adds them to `found` itself.
 */
export interface EndpointStyle {
  /** A file declares endpoints of this style only if it holds one of these identifiers, or derives from a type whose file does. */
  readonly words: readonly string[];
  /** A call in start-up code that neither the source nor the framework answers. */
  call?(host: StartupContext, call: Call, target: Value): Promise<Outcome>;
  /** The values of a loop's variable, when the collection is made at run time. */
  itemsFor?(host: StartupContext, variable: string, body: SyntaxNode, frame: Frame): Promise<Value[] | undefined>;
  /** Deals with what the start-up code was not seen to reach. */
  afterStartup?(host: StartupContext): Promise<void>;
  read?(host: ReadContext): Promise<void>;
}
