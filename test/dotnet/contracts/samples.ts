import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../../../src/base/collections.js';
import { PROGRAM, PROJECT, TYPES } from '../../contracts/edits.js';
import { restore } from '../support/packages.js';
import { writeAssembly, type Sources } from '../support/roslyn.js';
import { serve } from '../support/web.js';
import type { Description } from './client.js';

const PACKAGES = { 'Microsoft.AspNetCore.Mvc.NewtonsoftJson': '10.0.15' };
const USINGS = `Microsoft.AspNetCore.Http.HttpResults Microsoft.AspNetCore.Mvc Microsoft.AspNetCore.Mvc.ModelBinding
  Microsoft.AspNetCore.Mvc.ModelBinding.Validation Newtonsoft.Json.Converters Newtonsoft.Json.Serialization
  System.ComponentModel.DataAnnotations System.Runtime.Serialization System.Text.Json`;
const FILTER = 'Func<EndpointFilterInvocationContext, EndpointFilterDelegate, ValueTask<object?>>';

/** The sample with the `using`s that it leaves out, built by Launcher.cs and not run by itself. */
function launchable(files: Sources): Sources {
  const nullable = /<Nullable>(\w+)/.exec(files[PROJECT])?.[1];
  const program = files[PROGRAM].replace(
    'builder.Build()',
    '((Func<WebApplicationBuilder, WebApplication>)AppContext.GetData("build"))(builder)',
  )
    .replace(
      /app\.(?=Map(?!Controllers))/,
      `app.MapGroup("").AddEndpointFilter((${FILTER})AppContext.GetData("filter")).`,
    )
    .replace('app.Run();', '');
  const sources = {
    ...files,
    [PROGRAM]: `using System.Text.Json.Serialization;\n${program}`,
    'Usings.cs': USINGS.replace(/\S+/g, 'global using $&;'),
  };
  return Object.fromEntries(Object.entries(sources).map(([path, text]) => [path, `#nullable ${nullable}\n${text}`]));
}

/** Gives a function that serves a sample in place of the previous one, until the test ends. */
export async function startLauncher() {
  const sources = ['Launcher.cs', 'Examples.cs', 'Received.cs'].map((name) => [
    name,
    `#nullable enable\n${readFileSync(join(import.meta.dirname, name), 'utf8')}`,
  ]);
  const launcher = await serve(Object.fromEntries(sources), { packages: PACKAGES });
  const options = { executable: true, web: true, packageFolder: restore(PACKAGES) };
  const assemblies = new Map<string, Promise<string>>();
  return async (files: Sources): Promise<Description> => {
    const assembly = await cached(assemblies, JSON.stringify(files), () => writeAssembly(launchable(files), options));
    const response = await fetch(`${launcher}/start?${new URLSearchParams({ assembly })}`, { method: 'POST' });
    if (!response.ok) throw new Error(`This sample did not start: ${await response.text()}\n${files[TYPES]}`);
    return (await response.json()) as Description;
  };
}
