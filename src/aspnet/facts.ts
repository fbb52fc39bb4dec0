import type { AttributeFacts } from '../csharp/facts.js';
import type { ApiVersion } from './api-version.js';
import type { DateReading } from './dates.js';

export interface Place {
  readonly path: string;
  readonly line: number;
}

/** Something that the source does not show. */
export interface Unresolved extends Place {
  readonly reason: string;
  /** Set when it may hide endpoints. */
  readonly hides?: {
    /** Names the code, so that new code can be told from old. */
    readonly key: string;
    /** What is known of their verb, and of how their routes begin and end. */
    readonly method?: string;
    readonly prefix?: string;
    readonly suffix?: string;
    /** The class within which the rest of their routes is compared. */
    readonly relativeTo?: string;
    /** The key changes whenever the code does, so an edit around it changes none of them. */
    readonly wholeKey?: boolean;
    /** The fingerprint of the handler, when only the route is not known. */
    readonly handler?: string;
    /** A call outside the source that is not named as a mapping, such as a package's middleware. */
    readonly isOtherCall?: boolean;
  };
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
  /** In milliseconds, when a time of day is given. */
  readonly instant?: number;
  /** Names the marker, policy or filter that announces it. */
  readonly key: string;
}
