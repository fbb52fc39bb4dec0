import { BODIES } from './bodies.js';
import { ENUMS } from './enums.js';
import { MINIMAL_INPUTS } from './minimal-inputs.js';
import { MVC_INPUTS } from './mvc-inputs.js';
import { NEWTONSOFT } from './newtonsoft.js';
import { RESPONSES } from './responses.js';
import { RESULTS } from './results.js';
import { SERIALIZER_OPTIONS } from './serializer-options.js';

/** Edits that compile and run. test/dotnet/contracts serves both sides of each, to see whether a client breaks. */
export const PAIRS = {
  bodies: BODIES,
  enums: ENUMS,
  'minimal inputs': MINIMAL_INPUTS,
  'mvc inputs': MVC_INPUTS,
  newtonsoft: NEWTONSOFT,
  responses: RESPONSES,
  results: RESULTS,
  'serializer options': SERIALIZER_OPTIONS,
};
