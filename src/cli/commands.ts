import { readFileSync } from 'node:fs';
import { assetPath } from '../base/assets.js';
import { explainError, UserError } from '../base/errors.js';
import { nearestWord } from '../base/nearest.js';
import { code, printable } from '../base/wording.js';
import { declarationOf } from '../release/declaration.js';
import { jsonDocument, renderJson } from '../report/json.js';
import { ruleUrl } from '../report/links.js';
import type { Report } from '../report/report.js';
import { renderHistoryText, renderText } from '../report/text.js';
import { undecidedReport } from '../report/undecided.js';
import { review } from '../commands/review.js';
import { inRepository, REPORT_IT, type Command } from './command.js';
import { deprecateCommand, retireCommand } from './deprecation-commands.js';
import { fixCommand } from './fix-command.js';
import { newVersionCommand } from './new-version-command.js';
import type { Options } from './options.js';
import { painter, withProgress, type Terminal } from './terminal.js';

const REPORT_FORMATS = ['text', 'json', 'markdown', 'sarif'] as const;

async function printReport(report: Report, { format, verbose }: Options, terminal: Terminal): Promise<number> {
  if (format === 'sarif') terminal.stdout.write((await import('../report/sarif.js')).renderSarif(report));
  else if (format === 'json') terminal.stdout.write(renderJson(report));
  else if (format === 'markdown') terminal.stdout.write((await import('../report/markdown.js')).renderMarkdown(report));
  else terminal.stdout.write(renderText(report, painter(terminal), { verbose }));
  return report.conclusion === 'failure' ? 1 : 0;
}

function reviewing(mode: 'proposed' | 'audit'): Command['run'] {
  return async (options, terminal) => {
    const report = await inRepository(options.repo, terminal, (repository) =>
      withProgress(terminal, (onProgress) => review(repository, { ...options, mode, onProgress })).catch(
        (error: unknown) => {
          if (declarationOf(options.pullRequest).override)
            return undecidedReport(explainError(error, REPORT_IT).message);
          throw error;
        },
      ),
    );
    return printReport(report, options, terminal);
  };
}

export const COMMANDS: Readonly<Record<string, Command>> = {
  init: {
    summary: 'Replay recent pull requests, then write a workflow and a configuration that fit',
    flags: ['dry-run', 'preset', 'limit'],
    omits: ['config'],
    formats: ['text', 'json'],
    run: async (options, terminal) => (await import('./init-command.js')).runInit(options, terminal),
  },
  check: {
    summary: 'Review a change: its kind, the next version, and the findings',
    flags: ['base', 'title', 'label', 'description', 'current-version', 'fail-on', 'verbose'],
    formats: REPORT_FORMATS,
    run: reviewing('proposed'),
  },
  next: {
    summary: 'Print the next version for the head',
    flags: ['current-version', 'preview', 'pull-request', 'base'],
    formats: ['text', 'json'],
    async run(options, terminal) {
      if (options.base !== undefined && options.preview?.pullRequest === undefined)
        throw new UserError(
          '"next" uses --base only for the preview of a pull request.',
          'Add --preview and --pull-request, or leave it out.',
        );
      const { nextReleases } = await import('../commands/next.js');
      const packages = await inRepository(options.repo, terminal, (repository) => nextReleases(repository, options));
      const lines = packages.map(({ name, next, preview = next }) =>
        packages.length > 1 ? `${printable(name)} ${preview}\n` : `${preview}\n`,
      );
      terminal.stdout.write(
        options.format === 'json'
          ? jsonDocument({ next: packages[0]?.next, preview: packages[0]?.preview, packages })
          : lines.join(''),
      );
      return 0;
    },
  },
  audit: {
    summary: 'Report every finding in the whole tree, whoever introduced it',
    flags: ['current-version', 'fail-on'],
    formats: REPORT_FORMATS,
    run: reviewing('audit'),
  },
  capabilities: {
    summary: 'List what each version supports: resources, endpoints, readers and providers',
    flags: [],
    formats: ['text', 'json', 'markdown'],
    async run(options, terminal) {
      const { capabilities } = await import('../commands/capabilities.js');
      const found = await inRepository(options.repo, terminal, (repository) => capabilities(repository, options));
      if (options.format === 'json') terminal.stdout.write(jsonDocument(found));
      else if (options.format === 'text')
        terminal.stdout.write((await import('../report/capabilities-text.js')).renderCapabilitiesText(found));
      else
        terminal.stdout.write((await import('../report/capabilities-markdown.js')).renderCapabilitiesMarkdown(found));
      return 0;
    },
  },
  diff: {
    summary: 'Show what differs between two versions of an entity; as Markdown, a migration guide',
    operand: 'ENTITY',
    flags: ['from', 'to'],
    omits: ['today'],
    formats: ['text', 'json', 'markdown'],
    async run(options, terminal) {
      const { diff } = await import('../commands/diff.js');
      const { renderDifferenceText, renderMigrationGuide } = await import('../report/migration-guide.js');
      const request = { ...options, entity: options.operands[0] ?? '' };
      const found = await inRepository(options.repo, terminal, (repository) => diff(repository, request));
      if (options.format === 'json') terminal.stdout.write(jsonDocument(found));
      else if (options.format === 'markdown') terminal.stdout.write(renderMigrationGuide(found));
      else terminal.stdout.write(renderDifferenceText(found, painter(terminal)));
      return 0;
    },
  },
  history: {
    summary: 'List each past release: the version it got, the one it needed, and why',
    flags: [],
    formats: ['text', 'json'],
    async run(options, terminal) {
      const { history } = await import('../commands/history.js');
      const past = await inRepository(options.repo, terminal, (repository) =>
        withProgress(terminal, (onProgress) => history(repository, { ...options, onProgress })),
      );
      terminal.stdout.write(
        options.format === 'json'
          ? jsonDocument(past)
          : renderHistoryText(past.releases, past.notes, painter(terminal)),
      );
      return 0;
    },
  },
  fix: fixCommand,
  'new-version': newVersionCommand,
  deprecate: deprecateCommand,
  retire: retireCommand,
  explain: {
    summary: "Print a rule's page; without a rule, list the rules",
    operand: 'RULE',
    flags: [],
    formats: ['text', 'json'],
    async run({ operands: [id], format }, { stdout }) {
      const { RULE_IDS, RULES } = await import('../rules/registry.js');
      const rules = RULES.map(({ id: rule, severity, summary }) => ({ rule, severity, summary, url: ruleUrl(rule) }));
      if (id === undefined) {
        const lines = rules.map(
          ({ rule, severity, summary }) => `${rule.padEnd(24)} ${severity.padEnd(8)} ${summary}\n`,
        );
        stdout.write(format === 'json' ? jsonDocument({ rules }) : lines.join(''));
        return 0;
      }
      const about = rules.find(({ rule }) => rule === id);
      if (!about)
        throw new UserError(
          `There is no rule ${code(id)}.`,
          `Did you mean ${nearestWord(id, RULE_IDS)}? "explain" alone lists them.`,
        );
      const page = readFileSync(assetPath(`docs/rules/${about.rule}.md`), 'utf8');
      stdout.write(format === 'json' ? jsonDocument({ ...about, page }) : page);
      return 0;
    },
  },
  demo: {
    summary: 'Review a sample pull request, repair it, review it again, and compare the versions',
    flags: [],
    formats: REPORT_FORMATS,
    async run(options, terminal) {
      const { runDemo } = await import('./demo.js');
      await runDemo(options, terminal, (report) => printReport(report, options, terminal));
      return 0;
    },
  },
};
