import { httpDate } from '../../aspnet/dates.js';
import { headerFilter, literal, type Notice } from '../../aspnet/markers.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { folderOf, joinPath } from '../../base/paths.js';
import { lineAt } from '../../base/span.js';
import { code } from '../../base/wording.js';
import type { Project } from '../../snapshot/shipping.js';
import type { BoundFile } from '../../symbols/binding.js';
import { namespaceAt } from '../code/source.js';
import { insertionAt, lineAbove, lineStart, withLineEndsOf } from '../code/text.js';
import { sitesIn, type Site } from '../wiring/sites.js';
import type { Edits } from './edits.js';
import type { Code } from './old-versions.js';

const ATTRIBUTE = 'SunsetAttribute';

/** Sends the headers where no package does: by an attribute of the project's own, or by a filter on a minimal API. */
export class OwnFilters {
  /** For each project, the namespace of the attribute that is written for it. */
  private readonly written = new Map<Project | undefined, string>();

  constructor(
    private readonly source: Code,
    private readonly edits: Edits,
  ) {}

  /** False when the endpoint takes neither. */
  add({ endpoint }: EndpointVersion, notice: Required<Pick<Notice, 'sunset' | 'link'>>): boolean {
    const { edits } = this;
    const file = edits.file(endpoint.path);
    if (endpoint.style === 'minimal') {
      const site = mappingAt(file, endpoint.line);
      const frameworks = this.source.binder.index.snapshot.projectOf(file.path)?.targetFrameworks ?? [];
      if (!site?.call.call || frameworks.some((each) => /^net(?:coreapp|[56]\.)/.test(each))) return false;
      const indent = /^[ \t]*/.exec(file.text.slice(lineStart(file.text, site.call.start)))?.[0] ?? '';
      const filter = `\n${headerFilter(notice)}`.replaceAll('\n', `\n${indent}    `);
      edits.add(file, insertionAt(site.call.call.end, withLineEndsOf(file.text, filter)), 'Microsoft.AspNetCore.Http');
      return true;
    }
    if (endpoint.style !== 'controller' || !endpoint.declaration) return false;
    const offset = edits.offsetOf(file, endpoint.declaration);
    const namespace = this.attributeFor(file, offset);
    if (namespace === undefined) return false;
    const attribute = `[Sunset(${literal(httpDate(Date.parse(notice.sunset)))}, ${literal(notice.link)})]`;
    const isInside = `${namespaceAt(file, offset)}.`.startsWith(`${namespace}.`);
    edits.add(file, lineAbove(file.text, offset, attribute), isInside ? undefined : namespace);
    return true;
  }

  /** The attribute's namespace. Undefined when another type has its name. */
  private attributeFor(file: BoundFile, offset: number): string | undefined {
    const { binder, fix } = this.source;
    const [existing] = file.resolver.typesNamed(ATTRIBUTE);
    if (existing) {
      const keys = binder
        .membersOf(existing)
        .map(({ name, parameters }) => `${name} ${parameters.map((each) => each.name).join()}`);
      return keys.includes(`${ATTRIBUTE} date,link`) ? existing.namespace : undefined;
    }
    const project = binder.index.snapshot.projectOf(file.path);
    if (!this.written.has(project)) {
      const namespace = namespaceAt(file, offset).replace(/\.[vV]\d[\d_]*$/, '');
      const path = joinPath(folderOf(file.path).replace(/(?:^|\/)[vV]\d[\d._]*$/, ''), `${ATTRIBUTE}.cs`);
      fix.draft.create(path, withLineEndsOf(file.text, attributeSource(namespace)), file.path);
      fix.log.done.push(`Added ${code(path)}, a filter that sends the \`Sunset\` and \`Link\` headers.`);
      this.written.set(project, namespace);
    }
    return this.written.get(project);
  }
}

/** The `Map…` call of a minimal API's endpoint. Undefined when its line has several. */
export function mappingAt(file: BoundFile, line: number): Site | undefined {
  const sites = sitesIn(file).filter(({ kind, call }) => kind === 'endpoint' && lineAt(file.text, call.start) === line);
  return sites.length === 1 ? sites[0] : undefined;
}

/** A resource filter, so that the answer to invalid input has the headers too. */
function attributeSource(namespace: string): string {
  const type = `/// <summary>Tells clients when a deprecated endpoint will go (RFC 8594), and where to read how to migrate.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class ${ATTRIBUTE} : Attribute, IResourceFilter
{
    private readonly string date;
    private readonly string link;

    public ${ATTRIBUTE}(string date, string link)
    {
        this.date = date;
        this.link = link;
    }

    public void OnResourceExecuting(ResourceExecutingContext context)
    {
        context.HttpContext.Response.Headers["Sunset"] = this.date;
        context.HttpContext.Response.Headers["Link"] = $"<{this.link}>; rel=\\"sunset\\"";
    }

    public void OnResourceExecuted(ResourceExecutedContext context)
    {
    }
}`;
  const body = namespace ? `namespace ${namespace}\n{\n${type.replace(/^(?=.)/gm, '    ')}\n}` : type;
  return `using System;\nusing Microsoft.AspNetCore.Mvc.Filters;\n\n${body}\n`;
}
