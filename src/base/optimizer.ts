import { setFlagsFromString } from 'node:v8';

// On two cores, V8's optimising compiler takes more time from a run of a few seconds than it gives back.
const LONG_RUN_MS = 2500;

let postponed = false;

/** Keeps the optimising compiler off until the run turns out to be long. */
export function postponeOptimizer(): void {
  postponed = true;
  setFlagsFromString('--no-opt');
  neverOptimizeWebAssembly();
  // Parsing leaves much garbage, and V8 would let the heap grow to four times the live data before collecting it.
  setFlagsFromString('--heap-growing-percent=30');
  setTimeout(startOptimizer, LONG_RUN_MS).unref();
}

/** Optimising the grammar, or Node's HTTP parser, costs more than a run gains. It would hold up the exit and triple the memory. */
export function neverOptimizeWebAssembly(): void {
  setFlagsFromString('--no-wasm-tier-up');
  setFlagsFromString('--no-wasm-dynamic-tiering');
}

/** For work that is known to be long, or that never lets a timer fire. */
export function startOptimizer(): void {
  if (!postponed) return;
  postponed = false;
  setFlagsFromString('--opt');
  // Now the heap is large enough to be worth collecting often.
  setFlagsFromString('--heap-growing-percent=15');
}
