/** A command that would change more files than this asks first. `init` gives the action the same limit. */
export const LARGE_CHANGE_FILES = 50;
