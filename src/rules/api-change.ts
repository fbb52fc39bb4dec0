import type { ApiCoverage } from '../aspnet/clients/coverage.js';
import type { ClientChange } from '../aspnet/clients/rows.js';

/** An endpoint of the source that comes, goes or is deprecated. */
export interface ApiChange {
  readonly change: 'added' | 'deprecated' | 'removed';
  readonly method: string;
  readonly route: string;
  readonly version?: string;
  /** YYYY-MM-DD */
  readonly sunset?: string;
}

/** What a change does to the HTTP API. */
export interface ApiSummary {
  readonly apiChanges: readonly ApiChange[];
  readonly clientChanges: readonly ClientChange[];
  /** Present when the change reaches API code. */
  readonly apiCoverage?: ApiCoverage;
}

export const NO_API_CHANGE: ApiSummary = { apiChanges: [], clientChanges: [] };
