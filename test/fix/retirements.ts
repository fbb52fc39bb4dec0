import { MINIMAL, MIXED, program, REGISTER, USINGS } from './zoo.js';

const NEXT = 'AddTransient<IOtterV1Service, OtterV1Service>()';
const OLD = 'AddTransient<IOtterService, OtterService>()';

/** Code around `Otter` V0 that `retire` removes by itself. The tests against the SDK compile each result. */
export const REMOVABLE: Record<string, Record<string, string | null>> = {
  'a controller of its own': {},
  'a minimal API': MINIMAL,
  'a controller that serves both versions': MIXED,
  'a chain of registrations': program(`builder.Services\n    .${OLD}\n    .${NEXT};`),
  'a chain that has nothing else': program(
    `builder.Services.${OLD}.AddScoped<OtterService>();\nbuilder.Services.${NEXT};`,
  ),
  'a registration under an if': program(`if (args.Length == 0) builder.Services.${OLD};\nbuilder.Services.${NEXT};`),
  'methods that only register': {
    ...program(`builder.Services.AddOld();\nbuilder.Services.AddBoth();`),
    'Zoo/Setup.cs': `${USINGS}
static class Setup
{
    public static void AddOld(this IServiceCollection services) => Register(services);

    private static void Register(IServiceCollection services)
    {
        services.${OLD};
    }

    public static IServiceCollection AddBoth(this IServiceCollection services) =>
        services.${OLD}.${NEXT};
}
`,
  },
  'an alias and a global using': {
    ...program(REGISTER, undefined, 'using Old = Zoo.Models.Foundations.Otters.Otter;\n'),
    'Zoo/Usings.cs': 'global using Zoo.Models.Foundations.Otters.Exceptions;\nglobal using System.Text;\n',
  },
  'a facade': {
    'Zoo/Park.cs': `${USINGS}
public class Park
{
    public Park(IServiceProvider services)
    {
        this.Otters = services.GetRequiredService<IOtterService>();
        this.OtterV1s = services.GetRequiredService<IOtterV1Service>();
    }

    public IOtterService Otters { get; }
    public IOtterV1Service OtterV1s { get; }
}
`,
  },
};
