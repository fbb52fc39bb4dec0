import { project } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';

export const [KITE, SERVICE] = ['Sky/Models/Kites/Kite.cs', 'Sky/Services/Kites/KiteService.cs'];
export const [HELPER, PROBLEM] = ['Sky/Brokers/Helper.cs', 'Sky/Models/Kites/Exceptions/TornException.cs'];
const NAMESPACES = ['Models.Kites', 'Models.Kites.Exceptions', 'Services.Kites', 'Brokers'];

/** A file with a block namespace that follows its folder. */
export function classic(path: string, code: string) {
  const usings = ['System', ...NAMESPACES.map((name) => `Sky.${name}`)].map((name) => `using ${name};\n`).join('');
  return { [path]: `${usings}\nnamespace ${path.split('/').slice(0, -1).join('.')}\n{\n${code}\n}\n` };
}

export function sky(body: string, helper: string, problem = 'public TornException() : base("torn") { }', more = {}) {
  return MemoryRepo.released({
    'Sky/Sky.csproj': project(),
    ...classic(KITE, 'public class Kite\n{\n    public int Span { get; set; }\n}'),
    ...classic(PROBLEM, `public class TornException : Exception\n{\n    ${problem}\n}`),
    ...classic(HELPER, `public class Helper\n{\n    ${helper}\n}`),
    ...classic(SERVICE, `public class KiteService\n{\n    public object Fly() => ${body};\n}`),
    ...more,
  });
}
