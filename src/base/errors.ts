/** The tool cannot decide. The message names the cause and the next step; entry points print it and exit with 2. */
export class UserError extends Error {
  constructor(
    readonly problem: string,
    readonly nextStep: string,
  ) {
    super(`${problem} ${nextStep}`);
    this.name = 'UserError';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const NO_MEMORY_FOR_WASM = /WebAssembly.*(?:could not allocate memory|out of memory)|Cannot allocate Wasm memory/i;

/** What to tell the user about anything that was thrown. `howToReport` is the next step for a fault of ours. */
export function explainError(error: unknown, howToReport: string): UserError {
  if (error instanceof UserError) return error;
  if (!NO_MEMORY_FOR_WASM.test(messageOf(error)))
    return new UserError(`Unexpected failure: ${messageOf(error)}.`, howToReport);
  // Node reserves about 10 GB of addresses for each WebAssembly memory, and uses few of them.
  return new UserError(
    'The system refused the memory that the C# grammar needs.',
    'Lift any limit on virtual memory ("ulimit -v"), or set the variable NODE_OPTIONS to --disable-wasm-trap-handler. Otherwise give the machine more memory.',
  );
}
