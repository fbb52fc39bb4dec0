import { MemoryRepo } from '../support/memory-repo.js';
import { planDeprecation } from '../../src/fix/deprecate/command.js';
import { planRetirement } from '../../src/fix/retire/retire.js';
import { plan } from './support.js';

/** A web application whose `Otter` has V0 and V1, for `deprecate` and `retire`. */

export const LINK = 'https://example.com/move';
export const SUNSET = '2027-01-01';
export const PROJECT = 'Zoo/Zoo.csproj';
export const PROGRAM = 'Zoo/Program.cs';
export const MODEL = 'Zoo/Models/Foundations/Otters/Otter.cs';
export const SERVICE = 'Zoo/Services/Foundations/Otters/OtterService.cs';
export const CONTROLLER = 'Zoo/Controllers/OttersController.cs';
export const BROKER = 'Zoo/Brokers/StorageBroker.cs';

export const USINGS = ['Models', 'Services']
  .flatMap((layer) => [`using Zoo.${layer}.Foundations.Otters;\n`, `using Zoo.${layer}.Foundations.Otters.V1;\n`])
  .join('');

export function project(inside = '') {
  return `<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>${inside}</Project>`;
}

/** The model, exception, service and controller of a model version, or only the last two of a behaviour version. */
export function otters(model = 0, behavior = 0) {
  const [v, b] = [model ? `V${model}` : '', behavior ? `V${behavior}` : ''];
  const [folder, inside] = [v && `${v}/`, v && `.${v}`];
  const [otter, service] = [`Otter${v}`, `Otter${v}Service${b}`];
  const [models, services] = ['Models', 'Services'].map((layer) => `Zoo.${layer}.Foundations.Otters${inside}`);
  const segment = behavior ? `V${model}.${behavior}/` : folder;
  const shape = {
    [`Zoo/Models/Foundations/Otters/${folder}${otter}.cs`]: `namespace ${models};\n\npublic class ${otter}\n{\n    public int Id { get; set; }\n}\n`,
    [`Zoo/Models/Foundations/Otters/${folder}Exceptions/Null${otter}Exception.cs`]: `namespace ${models}.Exceptions;\n\npublic class Null${otter}Exception : Exception { }\n`,
    [`Zoo/Brokers/StorageBroker.${otter}s.cs`]: `using ${models};

namespace Zoo.Brokers;

public partial interface IStorageBroker
{
    ${otter} Select${otter}(int id);
    int Count${otter}s();
}

public partial class StorageBroker
{
    public ${otter} Select${otter}(int id) => new ${otter} { Id = id };
    public int Count${otter}s() => 1;
}
`,
  };
  return {
    ...(behavior ? {} : shape),
    [`Zoo/Services/Foundations/Otters/${folder}I${service}.cs`]: `using ${models};\n\nnamespace ${services};\n\npublic interface I${service}\n{\n    ${otter} Retrieve(int id);\n}\n`,
    [`Zoo/Services/Foundations/Otters/${folder}${service}.cs`]: `using Zoo.Brokers;
using ${models};
using ${models}.Exceptions;

namespace ${services};

public class ${service}(IStorageBroker broker) : I${service}
{
    public ${otter} Retrieve(int id) => broker.Select${otter}(id + broker.Count${otter}s()) ?? throw new Null${otter}Exception();
}
`,
    [`Zoo/Controllers/${folder}${otter}s${b}Controller.cs`]: `using Microsoft.AspNetCore.Mvc;
using ${services};

namespace Zoo.Controllers${inside};

[ApiController]
[Route("api/${segment}Otters")]
public class ${otter}s${b}Controller(I${service} service) : ControllerBase
{
    [HttpGet("{id}")]
    public IActionResult Get(int id) => Ok(service.Retrieve(id));

    [HttpGet("ping")]
    public string Ping() => "pong";
}
`,
  };
}

export const REGISTER = `builder.Services.AddTransient<IOtterService, OtterService>();
builder.Services.AddTransient<IOtterV1Service, OtterV1Service>();`;

export function program(services = REGISTER, routes = 'app.MapControllers();', usings = '') {
  return {
    [PROGRAM]: `${usings}using Zoo.Brokers;
${USINGS}
var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
builder.Services.AddTransient<IStorageBroker, StorageBroker>();
${services}
var app = builder.Build();
${routes}
app.Run();
`,
  };
}

export function zoo(files: Record<string, string | null> = {}) {
  const broker = `namespace Zoo.Brokers;\n\npublic partial interface IStorageBroker { }\n\npublic partial class StorageBroker : IStorageBroker { }\n`;
  const all = { [PROJECT]: project(), [BROKER]: broker, ...otters(), ...otters(1), ...program(), ...files };
  return MemoryRepo.released(all, 'v2.0.0.0');
}

const NO_CONTROLLERS = { [CONTROLLER]: null, 'Zoo/Controllers/V1/OtterV1sController.cs': null };

export const MINIMAL = {
  ...NO_CONTROLLERS,
  ...program(
    REGISTER,
    `app.MapGet("api/Otters/{id}", (int id, IOtterService service) => service.Retrieve(id)).WithName("Old");
app.MapGet("api/V1/Otters/{id}", (int id, IOtterV1Service service) => service.Retrieve(id));`,
  ),
};

/** One controller serves both versions. */
export const MIXED = {
  ...NO_CONTROLLERS,
  [CONTROLLER]: `using Microsoft.AspNetCore.Mvc;
${USINGS}
namespace Zoo.Controllers;

[ApiController]
public class OttersController : ControllerBase
{
    private readonly IOtterService old;
    private readonly IOtterV1Service next;

    public OttersController(IOtterService old, IOtterV1Service next)
    {
        this.old = old;
        this.next = next;
    }

    [HttpGet("api/Otters/{id}")]
    public Otter Get(int id) => this.old.Retrieve(id);

    [HttpGet("api/V1/Otters/{id}")]
    public OtterV1 GetV1(int id) => this.next.Retrieve(id);
}
`,
};

/** Under Asp.Versioning, V0 is the API's version 1.0 and V1 its 2.0. */
export function versioned(options = '') {
  const controller = (version: number, service: string) => ({
    [`Zoo/Controllers/V${version}/OttersController.cs`]: `using Asp.Versioning;
using Microsoft.AspNetCore.Mvc;
${USINGS}
namespace Zoo.Controllers.V${version};

[ApiController]
[ApiVersion("${version}.0")]
[Route("api/v{version:apiVersion}/Otters")]
public class OttersController(${service} service) : ControllerBase
{
    [HttpGet("{id}")]
    public IActionResult Get(int id) => Ok(service.Retrieve(id));
}
`,
  });
  return {
    ...NO_CONTROLLERS,
    [PROJECT]: project('<ItemGroup><PackageReference Include="Asp.Versioning.Mvc" Version="10.2.1" /></ItemGroup>'),
    ...controller(1, 'IOtterService'),
    ...controller(2, 'IOtterV1Service'),
    ...program(`${REGISTER}\nbuilder.Services.AddApiVersioning(${options}).AddMvc();`),
  };
}

export function deprecate(repo: MemoryRepo, versions = ['Otter@V0'], sunset: string | undefined = SUNSET) {
  return plan(repo, {}, (repository, originals, request) =>
    planDeprecation(repository, originals, { ...request, versions, link: LINK, sunset }),
  );
}

/** Deprecates, and releases that. */
export async function deprecated(repo: MemoryRepo, versions = ['Otter@V0']) {
  const { written } = await deprecate(repo, versions);
  return repo.commit(written, 'Deprecate').tag(`v2.${repo.history.length}.0.0`);
}

export function retire(repo: MemoryRepo, versions = ['Otter@V0'], today = SUNSET) {
  return plan(repo, {}, (repository, originals, request) =>
    planRetirement(repository, originals, { ...request, versions, today }),
  );
}
