import { carter } from './carter.js';
import { controllers } from './controllers.js';
import { fastEndpoints } from './fast-endpoints.js';
import { minimalApiEndpoint } from './minimal-api-endpoint.js';
import { minimalApis } from './minimal-apis.js';
import { modules } from './modules.js';
import { otherFrameworks } from './other-frameworks.js';
import type { EndpointStyle } from './style.js';

/** In the order in which they are asked. `minimalApis` takes what the styles before it leave unreached. */
export const STYLES: readonly EndpointStyle[] = [
  carter,
  fastEndpoints,
  minimalApiEndpoint,
  modules,
  minimalApis,
  controllers,
  otherFrameworks,
];

export const ENDPOINT_WORDS: readonly string[] = STYLES.flatMap(({ words }) => words);

/** An application's entry point holds one of these. */
export const HOST_WORDS: readonly string[] = [
  'WebApplication',
  'WebHost',
  'WebHostBuilder',
  'ConfigureWebHost',
  'ConfigureWebHostDefaults',
  'UseStartup',
  'Startup',
];
