/** Those that have a method such as `MapGet`. */
export const COMMON_VERBS = ['Get', 'Post', 'Put', 'Delete', 'Patch'];
const VERBS_WITH_ATTRIBUTE = [...COMMON_VERBS, 'Head', 'Options'];
const VERBS = [...VERBS_WITH_ATTRIBUTE, 'Connect', 'Trace', 'Query'];

/** The methods that map a minimal API's endpoint to some verbs. `Map` is not one, since it can also branch the pipeline. */
export const MAP_METHODS = [...COMMON_VERBS.map((verb) => `Map${verb}`), 'MapMethods'];
/** The attributes that give an action a route or a verb. */
export const ROUTE_ATTRIBUTES = ['Route', 'AcceptVerbs', ...VERBS_WITH_ATTRIBUTE.map((verb) => `Http${verb}`)];

/** Spelled as a C# method, such as `Get`. */
export function isHttpVerb(name: string): boolean {
  return VERBS.includes(name);
}

/** Spelled as in an OpenAPI document, such as `get`. */
export function isLowerCaseHttpVerb(name: string): boolean {
  return VERBS.some((verb) => verb.toLowerCase() === name);
}

export function isRouteAttribute(name: string): boolean {
  return ROUTE_ATTRIBUTES.includes(name);
}

const MAP_CALL = new RegExp(`\\.(?:${MAP_METHODS.join('|')})\\s*[<(]`);

/** A quick test of a text, to rule it out before it is parsed. */
export function mayMapEndpoints(text: string): boolean {
  return MAP_CALL.test(text);
}
