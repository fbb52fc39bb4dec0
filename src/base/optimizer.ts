import { setFlagsFromString } from 'node:v8';

// On two cores, V8's optimising compiler takes more time from a run of a few seconds than it gives back.
const LONG_RUN_MS = 4000;

let postponed = false;

/** Keeps the optimising compiler off until the run turns out to be long. */
export function postponeOptimizer(): void {
  postponed = true;
  setFlagsFromString('--no-opt');
  setTimeout(startOptimizer, LONG_RUN_MS).unref();
}

/** For long work that never lets a timer fire. */
export function startOptimizer(): void {
  if (postponed) setFlagsFromString('--opt');
  postponed = false;
}
