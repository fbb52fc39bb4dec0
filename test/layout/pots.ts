/** A service and all that it needs, in the names of one version: `''`, `V1`, and so on. */
export function pots(version = '', edit: (text: string) => string = (text) => text) {
  const [folder, space] = version ? [`/${version}`, `.${version}`] : ['', ''];
  const [Pot, pot] = [`Pot${version}`, `pot${version}`];
  const files = {
    [`School/Models/Pots${folder}/${Pot}.cs`]: `namespace School.Models.Pots${space};

public class ${Pot}
{
    public int Id { get; set; }
    public string Glaze { get; set; }
}
`,
    [`School/Models/Pots${folder}/Exceptions/Null${Pot}Exception.cs`]: `using System;

namespace School.Models.Pots${space}.Exceptions;

public class Null${Pot}Exception() : Exception("${Pot} is null.");
`,
    [`School/Brokers/StorageBroker.${Pot}s.cs`]: `using School.Models.Pots${space};

namespace School.Brokers;

public partial class StorageBroker
{
    public ${Pot} Insert${Pot}(${Pot} ${pot}) => Insert(${pot});

    public ${Pot} Update${Pot}(${Pot} ${pot}) => Update(${pot});
}
`,
    [`School/Services/Pots${folder}/${Pot}Service.cs`]: `using School.Brokers;
using School.Models.Pots${space};

namespace School.Services.Pots${space};

public class ${Pot}Service(StorageBroker storageBroker)
{
    public ${Pot} Add${Pot}(${Pot} ${pot})
    {
        // Stored as ${version || 'V0'}.
        ${Pot} stored${Pot} = storageBroker.Insert${Pot}(${pot});

        return stored${Pot};
    }

    public int Count() => 1;
}
`,
  };
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, edit(text)]));
}

export const POT_SERVICE = 'School/Services/Pots/PotService.cs';
export const POT_V1_SERVICE = 'School/Services/Pots/V1/PotV1Service.cs';
