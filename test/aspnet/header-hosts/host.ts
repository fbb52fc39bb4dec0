import { PROGRAM, PROJECT, webProject } from '../fixtures.js';

/** A small application that compiles. `npm test` reads it, and `npm run test:dotnet` serves it too. */
export interface HeaderHost {
  /** The routes whose responses have a `Sunset` header, as `route` or `route version`. */
  announced: string[];
  /** Statements before and after `Build()`, and the types of the application. */
  services?: string;
  pipeline?: string;
  types?: string;
  /** The options of `AddApiVersioning`. */
  versioning?: string;
  attrify?: boolean;
}

export type HeaderHosts = Record<string, HeaderHost>;

export const VERSIONING = { 'Asp.Versioning.Mvc.ApiExplorer': '10.2.1' };

export const DATE = '"Sun, 01 Jun 2098 00:00:00 GMT"';
export const LINK = '"<https://example.com/move>; rel=\\"sunset\\""';

/** Statements that set the three headers. */
export function announce(response = 'context.Response') {
  return `${response}.Headers["Deprecation"] = "@1767225600";
    ${response}.Headers["Sunset"] = ${DATE};
    ${response}.Headers.Append("Link", ${LINK});`;
}

export const [V1, V2] = ['api/v1/parcels', 'api/v2/parcels'];
export const PARCELS = `app.MapGet("/${V1}", () => "one"); app.MapGet("/${V2}", () => "two");`;

/** A controller whose actions are `api/parcels/old`, with these attributes and statements, and `api/parcels/new`. */
export function parcelsController({ onClass = '', onOld = '', inOld = '', members = '', base = 'ControllerBase' }) {
  return `[ApiController, Route("api/parcels")] ${onClass}
public class ParcelsController : ${base}
{
    [HttpGet("old")] ${onOld} public IActionResult Old() { ${inOld} return Ok("old"); }
    [HttpGet("new")] public IActionResult New() => Ok("new");
    ${members}
}`;
}

export const [OLD, NEW] = ['api/parcels/old', 'api/parcels/new'];

export function filesOf({ services = '', pipeline = '', types = '', versioning, attrify }: HeaderHost) {
  const isVersioned = versioning !== undefined;
  const usings = [
    'System.Globalization',
    'System.Reflection',
    'System.Text.RegularExpressions',
    'Microsoft.AspNetCore.Mvc',
    'Microsoft.AspNetCore.Mvc.Controllers',
    'Microsoft.AspNetCore.Mvc.Filters',
    'Microsoft.Net.Http.Headers',
    ...(isVersioned ? ['Asp.Versioning', 'Asp.Versioning.ApiExplorer', 'Asp.Versioning.Conventions'] : []),
    ...(attrify ? ['Attrify.Attributes', 'Attrify.Extensions'] : []),
  ].map((name) => `using ${name};\n`);
  return {
    [PROJECT]: webProject({ ...(isVersioned && VERSIONING), ...(attrify && { Attrify: '0.4.0' }) }),
    [PROGRAM]: `${usings.join('')}
var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
${isVersioned ? `builder.Services.AddApiVersioning(options => { ${versioning} }).AddMvc().AddApiExplorer();` : ''}
${services}
var app = builder.Build();
${pipeline}
app.MapControllers();
app.Run();
`,
    // One file for each type, as teams have them.
    ...Object.fromEntries(
      types.split(/\n\n/).map((type, at) => [`School/Type${at}.cs`, `${usings.join('')}\n${type}\n`]),
    ),
  };
}
