import { expect, it } from 'vitest';
import { CONFIG } from '../support/csharp.js';
import { checkChange, findingsOf } from '../support/review.js';

/** One endpoint before and after an edit, which is written as in `git diff --word-diff`: `[-old-]{+new+}`. */
export interface Edit {
  /** A controller with `[ApiController]`, one without, or a minimal API. */
  style?: 'api' | 'mvc' | 'minimal';
  verb?: string;
  route?: string;
  attributes?: string;
  returns?: string;
  parameters?: string;
  result?: string;
  /** Calls on a minimal endpoint's builder. */
  chain?: string;
  types?: string;
  /** Statements that register services. */
  services?: string;
  usings?: string;
  /** The value of `<Nullable>`. */
  nullable?: string;
}

export const ID = 'public int Id { get; set; }';
export const NAME = 'public string? Name { get; set; } = "Ada";';
export const PET = 'public string? PetName { get; set; } = "Rex";';
export const PROGRAM = 'Zoo/Program.cs';
export const TYPES = 'Zoo/Card.cs';
export const PROJECT = 'Zoo/Zoo.csproj';

export function sidesOf(text = '') {
  const [removed, added] = [/\[-(.*?)-\]/gs, /\{\+(.*?)\+\}/gs];
  return [text.replace(added, '').replace(removed, '$1'), text.replace(removed, '').replace(added, '$1')];
}

function filesOf(edit: Edit) {
  const { style = 'api', verb = 'Get', route = '', attributes = '', parameters = '', chain = '', services = '' } = edit;
  const minimal = style === 'minimal';
  const { returns = minimal ? '' : 'IActionResult', result = minimal ? 'Results.Ok()' : 'Ok()' } = edit;
  const mapped = `app.Map${verb}("cards${route}", ${returns} (${parameters}) => ${result})${chain};`;
  const controller = `${style === 'api' ? '[ApiController]' : ''} public class CardsController : ControllerBase {
    ${attributes} [Http${verb}("cards${route}")] public ${returns} Run(${parameters}) => ${result}; }`;
  return {
    [CONFIG]: 'preset: aspnet',
    [PROJECT]: `<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup><Nullable>${edit.nullable ?? 'enable'}</Nullable></PropertyGroup></Project>`,
    [TYPES]: `${edit.usings ?? 'using System.Text.Json.Serialization;'}\n${edit.types ?? ''}`,
    [PROGRAM]: `var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
${services}
var app = builder.Build();
${minimal ? mapped : 'app.MapControllers();'}
app.Run();`,
    ...(!minimal && { 'Zoo/CardsController.cs': controller }),
  };
}

/** The files before and after the edit. `more` holds other files, in the same notation. */
export function statesOf(edit: Edit, more: Record<string, string> = {}) {
  const files = Object.entries({ ...filesOf(edit), ...more });
  return [0, 1].map((side) => Object.fromEntries(files.map(([path, text]) => [path, sidesOf(text)[side]])));
}

/** Reviews the edit against a release of its old side. */
export function review(edit: Edit, more: Record<string, string> = {}) {
  const [before, after] = statesOf(edit, more);
  expect(after).not.toEqual(before);
  return checkChange(before, after);
}

/** What each finding says that the edit does, and what was left unchecked. */
export async function effectsOf(edit: Edit, more: Record<string, string> = {}) {
  const report = await review(edit, more);
  return [
    ...findingsOf(report, 'contract-broken').map(
      ({ severity, problem }) =>
        (severity === 'error' ? '' : `${severity}: `) + problem.replace(/.* and this |(?:, through .*)?\.$/g, ''),
    ),
    ...report.notChecked.map(() => 'not checked'),
  ];
}

type Row = [name: string, edit: Edit, effect?: string];

/** The rows, each with what they share. */
export function pairs(rows: Row[], shared: Edit = {}): Row[] {
  return rows.map(([name, edit, effect]) => [name, { ...shared, ...edit }, effect]);
}

/** Declares one test for each row. A row without an effect is an edit that no client notices. */
export function edits(rows: Row[], shared: Edit = {}) {
  for (const [name, edit, effect] of pairs(rows, shared))
    it(`${name}: ${effect ?? 'silent'}`, async () => {
      expect(await effectsOf(edit)).toEqual(effect ? [effect] : []);
    });
}

const typesOf = (code: string) => (/\b(?:class|record) Card\b/.test(code) ? code : `public class Card { ${code} }`);

/** An endpoint that returns a `Card`, given as its members or as whole types. */
export function returning(code: string, more: Edit = {}): Edit {
  return { types: typesOf(code), ...(more.style !== 'minimal' && { returns: 'Card' }), result: 'new Card()', ...more };
}

/** An endpoint that takes a `Card`, in the body unless `more` says otherwise. */
export function taking(code: string, more: Edit = {}): Edit {
  return { types: typesOf(code), verb: 'Post', parameters: 'Card card', ...more };
}

/** An endpoint that binds a `Card` from the query. */
export function querying(code: string): Edit {
  return { types: typesOf(code), parameters: '[FromQuery] Card card' };
}

export const mvcJson = (code: string) => `builder.Services.AddControllers().AddJsonOptions(o => { ${code} });`;
export const httpJson = (code: string) => `builder.Services.ConfigureHttpJsonOptions(o => { ${code} });`;
export const newtonsoft = (code = '') =>
  `builder.Services.AddControllers().AddNewtonsoftJson(${code && `o => { ${code} }`});`;

/** The arguments of `review` for one endpoint of FastEndpoints, which answers with `send`. */
export function fastEndpoint(configuration: string, send = 'Send.OkAsync(ct)'): [Edit, Record<string, string>] {
  const files = {
    [PROGRAM]: 'var app = WebApplication.Create(args); app.UseFastEndpoints(); app.Run();',
    'Zoo/Cards.cs': `using FastEndpoints;
      public class Cards : EndpointWithoutRequest {
        public override void Configure() { Get("cards"); ${configuration} }
        public override async Task HandleAsync(CancellationToken ct) { await ${send}; } }`,
  };
  return [{ style: 'minimal' }, files];
}
