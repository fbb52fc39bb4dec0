/** Text tests that rule files out before any parsing. */

export const MAY_HOLD_CONTROLLER =
  /\bclass\s+\w*Controller\b|:\s*[\w.]*Controller|[[,]\s*(?:\w+\.)*(?:ApiController|Controller|Route|Http(?:Get|Post|Put|Delete|Patch))(?:Attribute)?\s*[\](,]/;
export const MAPS_ROUTES = /\.\s*Map(?:Get|Post|Put|Delete|Patch|Methods)\s*\(/;
export const SERVES = new RegExp(`${MAY_HOLD_CONTROLLER.source}|${MAPS_ROUTES.source}`);
export const STARTS_HOST =
  /\bWebApplication\s*\.\s*Create|\bConfigureWebHost|\bUseStartup\b|\bWebHost(?:Builder|\s*\.\s*Create)|\bclass\s+Startup\b/;
export const MARKS_OPERATIONS = /[[,]\s*[\w.]{0,200}(?<!Swagger|OpenApi)Operation(?:Attribute)?\s*[(\]]/;
