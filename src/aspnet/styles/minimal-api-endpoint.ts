import { instanceOf, UNHANDLED } from '../source/values.js';
import { RouteBuilder } from '../startup/route-builder.js';
import { callMethod, implementationsOf } from './classes.js';
import type { EndpointStyle } from './style.js';

/** The package MinimalApi.Endpoint: `MapEndpoints()` calls `AddRoute` of every `IEndpoint`. */
export const minimalApiEndpoint: EndpointStyle = {
  words: ['IEndpointRouteBuilder'],

  async call(host, call, target) {
    if (call.name !== 'MapEndpoints' || !(target instanceof RouteBuilder)) return UNHANDLED;
    let mapped = false;
    for (const type of await implementationsOf(host.compilation, ['IEndpoint']))
      mapped = (await callMethod(host, call, instanceOf(type), 'AddRoute', [target])) || mapped;
    return mapped ? undefined : UNHANDLED;
  },
};
