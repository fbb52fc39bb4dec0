import { compareText, groupBy, unique } from '../base/collections.js';
import { printable } from '../base/wording.js';
import {
  describeDeprecations,
  describeOpenApi,
  describeReader,
  describeVersions,
  hostsWithEndpoints,
  versionLabel,
  type Capabilities,
  type EndpointCapability,
  type HostCapability,
} from './capabilities-document.js';
import { escapeMarkdown, markdownBlock, markdownCode, markdownMessage, markdownTable } from './markdown-text.js';

// A longer column makes the timeline unreadable; the tables list them all.
const MOST_PER_DATE = 6;

function codeList(items: readonly string[]): string {
  return items.map(markdownCode).join(', ');
}

function section(title: string, ...parts: readonly string[]): string[] {
  const content = parts.filter(Boolean);
  return content.length > 0 ? [`## ${title}`, ...content] : [];
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return rows.length > 0 ? markdownTable(header, rows) : '';
}

/** A timeline has no way to escape `:`, `#` or `;`, so only characters that mean nothing to Mermaid are kept. */
function mermaidText(text: string): string {
  return printable(text)
    .replace(/:[^{}/]{0,200}(?=\})/g, '')
    .replace(/[^\p{L}\p{N} /._(){}-]/gu, '')
    .slice(0, 120);
}

function timeline({ endpoints }: Capabilities): string {
  const sunsets = endpoints.flatMap(({ method, route, deprecations }) =>
    deprecations.flatMap(({ sunset, version }) =>
      sunset ? [{ sunset, name: `${method} ${route}${version ? ` (${version})` : ''}` }] : [],
    ),
  );
  const lines = [...groupBy(sunsets, ({ sunset }) => sunset)]
    .sort(([left], [right]) => compareText(left, right))
    .map(([date, all]) => {
      const names = unique(all.map(({ name }) => mermaidText(name)));
      const rest = names.length > MOST_PER_DATE ? [`and ${names.length - MOST_PER_DATE} more`] : [];
      return `  ${[date, ...names.slice(0, MOST_PER_DATE), ...rest].join(' : ')}`;
    });
  return lines.length > 0 ? markdownBlock('mermaid', ['timeline', ...lines].join('\n')) : '';
}

function hostSection(host: HostCapability, endpoints: readonly EndpointCapability[]): string[] {
  const facts = [
    host.readers.length > 0 &&
      `Version read from: ${host.readers.map((reader) => describeReader(reader, markdownCode)).join(', ')}`,
    host.assumedVersion && `Without a version: ${escapeMarkdown(host.assumedVersion)}`,
    `OpenAPI document: ${escapeMarkdown(describeOpenApi(host))}`,
  ];
  const rows = endpoints.map((endpoint) => [
    markdownCode(`${endpoint.method} ${endpoint.route || '/'}`),
    escapeMarkdown(describeVersions(endpoint)),
    escapeMarkdown(describeDeprecations(endpoint)),
    codeList(Object.keys(endpoint.headers)),
  ]);
  return section(
    host.name ? `Endpoints of ${escapeMarkdown(host.name)}` : 'Endpoints',
    facts.flatMap((fact) => (fact ? [`- ${fact}`] : [])).join('\n'),
    table(['Endpoint', 'Versions', 'Deprecation', 'Headers'], rows),
  );
}

export function renderCapabilitiesMarkdown(capabilities: Capabilities): string {
  const { resources, providers, notChecked } = capabilities;
  const versions = resources.flatMap(({ name, versions: all }) =>
    all.map((each) => [
      markdownCode(name),
      `${versionLabel(each)}${each.obsolete ? ' (obsolete)' : ''}`,
      codeList(each.operations),
    ]),
  );
  const unresolved = notChecked.map(
    ({ path, line, reason }) => `- ${markdownCode(line ? `${path}:${line}` : path)} ${markdownMessage(reason)}`,
  );
  const sections = [
    ...section('Sunsets', timeline(capabilities)),
    ...hostsWithEndpoints(capabilities).flatMap(({ host, endpoints }) => hostSection(host, endpoints)),
    ...section('Resources', table(['Resource', 'Version', 'Operations'], versions)),
    ...section(
      'Providers',
      table(
        ['Provider', 'Operations'],
        providers.map(({ name, operations }) => [markdownCode(name), codeList(operations)]),
      ),
    ),
    ...section('Not checked', unresolved.join('\n')),
  ];
  return `${['# Capabilities', ...(sections.length > 0 ? sections : ['No endpoints, resources or providers were found.'])].join('\n\n')}\n`;
}
