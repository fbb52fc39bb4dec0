import { git } from './measure.js';

export type Files = Readonly<Record<string, string>>;

export const FILES_PER_ENTITY = 10;

function model(namespace: string, name: string, extra = ''): string {
  const members = ['Guid Id', 'string Name', 'DateTimeOffset CreatedDate', 'DateTimeOffset UpdatedDate'];
  return `using System;\n\nnamespace ${namespace}\n{\n    public class ${name}\n    {\n${members.map((member) => `        public ${member} { get; set; }\n`).join('')}${extra}    }\n}\n`;
}

function service(namespace: string, name: string, entity: string, verbs: readonly string[]): string {
  const routine = (
    verb: string,
  ): string => `        public ValueTask<${entity}> ${verb}${entity}Async(${entity} entity) =>
        TryCatch(async () =>
        {
            Validate(entity, (Rule: IsInvalid(entity.Id), Parameter: nameof(${entity}.Id)));
            entity.UpdatedDate = this.dateTimeBroker.GetCurrentDateTimeOffset();

            return await this.storageBroker.${verb}${entity}Async(entity);
        });\n`;
  return `using System;\n\nnamespace ${namespace}\n{\n    public partial class ${name}\n    {\n${verbs.map(routine).join('\n')}    }\n}\n`;
}

/** One entity at V0 and V1, with services, exceptions and a controller. */
function entityFiles(index: number): Files {
  const entity = `Item${index}Record`;
  const files: Record<string, string> = {};
  const add = (path: string, content: (namespace: string) => string): void => {
    files[`Shop/${path}`] = content(`Shop.${path.split('/').slice(0, -1).join('.')}`);
  };
  for (const marker of ['', 'V1']) {
    const [name, folder] = [entity + marker, `Foundations/${entity}s${marker && `/${marker}`}`];
    add(`Models/${folder}/${name}.cs`, (namespace) => model(namespace, name));
    add(
      `Models/${folder}/Exceptions/Null${name}Exception.cs`,
      (namespace) =>
        `namespace ${namespace};\n\npublic class Null${name}Exception(string message) : Xeption(message);\n`,
    );
    add(`Services/${folder}/${name}Service.cs`, (namespace) =>
      service(namespace, `${name}Service`, name, ['Add', 'Modify', 'Remove']),
    );
    add(`Services/${folder}/${name}Service.Validations.cs`, (namespace) =>
      service(namespace, `${name}Service`, name, ['Verify']),
    );
  }
  add(`Brokers/StorageBroker.${entity}s.cs`, (namespace) =>
    service(namespace, 'StorageBroker', entity, ['Insert', 'Update']),
  );
  add(
    `Controllers/${entity}sController.cs`,
    (namespace) =>
      `namespace ${namespace};\n\n[ApiController, Route("api/[controller]")]\npublic class ${entity}sController(${entity}Service service) : ControllerBase\n{\n    [HttpPost]\n    public ValueTask<${entity}> PostAsync(${entity} entity) => service.Add${entity}Async(entity);\n}\n`,
  );
  return files;
}

interface Commit {
  readonly branch: string;
  readonly files: Files;
  readonly tag?: string;
}

/** Writes a bare repository. Every branch other than `main` starts from it. */
export function writeRepository(folder: string, commits: readonly Commit[]): void {
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const stream = commits.flatMap(({ branch, files, tag }, time) => [
    `commit refs/heads/${branch}\ncommitter Bench <bench@example.com> ${1_700_000_000 + time} +0000\n${data('DATA: More')}`,
    branch === 'main' ? '' : 'from refs/heads/main\n',
    ...Object.entries(files).map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`),
    tag ? `reset refs/tags/${tag}\nfrom refs/heads/${branch}\n` : '',
  ]);
  git(folder, ['init', '--quiet', '--bare', '--initial-branch=main']);
  git(folder, ['fast-import', '--quiet'], stream.join(''));
  git(folder, ['gc', '--quiet']);
}

/**
 * `main` with one entity a commit and a tag every tenth, then the branches `code` (a model version, and an edited
 * service) and `docs`.
 */
export function generateRepository(folder: string, entities: number): void {
  const servicePath = 'Shop/Services/Foundations/Item1Records/Item1RecordService.cs';
  const code = {
    'Shop/Models/Foundations/Item1Records/V2/Item1RecordV2.cs': model(
      'Shop.Models.Foundations.Item1Records.V2',
      'Item1RecordV2',
      '        public int Rank { get; set; }\n',
    ),
    [servicePath]: entityFiles(1)[servicePath]?.replace('entity.UpdatedDate', 'entity.CreatedDate') ?? '',
  };
  const history = Array.from({ length: entities }, (_, index) => index + 1).map((number) => ({
    branch: 'main',
    files: entityFiles(number),
    tag: number % 10 === 0 ? `v${number / 10}.0.0.0` : undefined,
  }));
  writeRepository(folder, [
    {
      branch: 'main',
      files: { 'Shop/Shop.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web" />\n', 'README.md': '# Shop\n' },
    },
    ...history,
    { branch: 'code', files: code },
    { branch: 'docs', files: { 'README.md': '# The shop\n' } },
  ]);
}
