import type { AttributeFacts } from '../csharp/facts.js';
import type { ApiVersion } from './api-version.js';
import type { DateReading } from './dates.js';

export interface Place {
  readonly path: string;
  readonly line: number;
}

/** Something that the source does not settle. */
export interface Unresolved extends Place {
  readonly reason: string;
  /** Set when it may hide endpoints. `key` names the code, so that a new gap can be told from an old one. */
  readonly hides?: { readonly key: string; readonly method?: string; readonly prefix?: string };
}

/** One attribute or call that says something about versions. */
export interface VersionClaim extends Place {
  readonly role: 'supported' | 'deprecated' | 'mapped' | 'advertised' | 'advertised-deprecated' | 'neutral';
  /** Undefined for `neutral`, and when it is invalid or computed at run time. */
  readonly version?: ApiVersion;
  /** The text on which the library throws. */
  readonly invalid?: string;
  /** The attribute that makes the claim. */
  readonly attribute?: AttributeFacts;
}

export interface Sunset extends Place, DateReading {
  /** As written. Without a `date` or a `fault`, it is computed at run time. */
  readonly text?: string;
  /** Names the marker, policy or filter that announces it. */
  readonly key: string;
}
