import type { Method } from '../../csharp/tree/nodes.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Member } from '../../symbols/types.js';
import type { Endpoint } from '../model.js';
import type { Value } from '../source/values.js';
import type { Startup } from '../startup/startup.js';
import type { HeaderCode } from './header-code.js';

/** What the requests to one host share. */
export interface Application {
  readonly compilation: Compilation;
  readonly startup: Startup;
  readonly endpoints: readonly Endpoint[];
  readonly code: HeaderCode;
  /** The names under which a registered class of `code.callers` can be asked for. */
  readonly injectable: ReadonlySet<string>;
  /** Attrify's attribute and middleware, or copies of them, are in the source. */
  readonly hasAttrifySource: boolean;
  readonly statics: Map<Member, Value>;
  /** The string literals that any request has come across, split at their slashes. */
  readonly segments: Set<string>;
  /** The methods that any request has entered. */
  readonly visited: Set<Method>;
}
