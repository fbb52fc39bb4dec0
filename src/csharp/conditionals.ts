import { cached, groupBy, once, unique } from '../base/collections.js';
import { MAX_CONDITION_LENGTH, PastLimit } from '../base/limits.js';
import { countUpTo } from '../base/span.js';
import { buildsFor, holds, SYMBOL, type Build } from './builds.js';
import { significant } from './code.js';
import { forGrammar } from './keywords.js';
import type { Token } from './lexer.js';

/** The code from one directive to the next. */
interface Section {
  readonly start: number;
  /** '' for code that is always compiled. */
  readonly condition: string;
  /** The `#nullable` directive in force, or ''. */
  readonly nullable: string;
}

interface OpenIf {
  readonly outer: string;
  /** The condition under which none of its branches so far is taken. */
  rest: string;
}

/** The builds that compile the same sections of a file. */
export interface Variant {
  readonly builds: readonly Build[];
  readonly conditions: ReadonlySet<string>;
}

const TOP: Section = { start: 0, condition: '', nullable: '' };

/** The directives of a file. The grammar cannot read `#if`, so it is given what one build compiles at a time. */
export class Conditionals {
  /** The directives that set something for the compiler, each after its condition. */
  readonly settings: string[] = [];
  private readonly sections: Section[] = [TOP];
  private readonly starts: number[];

  /** `tokens` include comments and directives. */
  constructor(
    private readonly source: string,
    private readonly tokens: readonly Token[],
  ) {
    const open: OpenIf[] = [];
    const defined = new Map<string, string>();
    let { condition, nullable } = TOP;
    for (const { kind, text, start } of tokens) {
      if (kind !== 'directive') continue;
      const [, keyword = '', rest = ''] = /^#\s*(\w+|:)(.*)/.exec(text) ?? [];
      const written = rest.replace(/\/\/.*|\s+/g, '');
      if (keyword === 'if') open.push({ outer: condition, rest: condition });
      const group = open.at(-1);
      if (keyword === 'endif') condition = open.pop()?.outer ?? '';
      else if (group && /^(?:if|elif|else)$/.test(keyword)) {
        const own = keyword === 'else' ? '' : `(${written.replace(SYMBOL, (name) => defined.get(name) ?? name)})`;
        condition = both(group.rest, own);
        group.rest = both(group.rest, `!${own}`);
      } else if (/^(?:define|undef|nullable|:)$/.test(keyword)) {
        this.settings.push(`${condition}#${keyword} ${written}`);
        if (keyword === 'nullable') nullable = condition + written;
        else if (condition) defined.delete(written);
        else defined.set(written, String(keyword === 'define'));
      } else continue;
      this.sections.push({ start, condition, nullable });
    }
    this.starts = this.sections.map(({ start }) => start);
  }

  /** The condition under which the code at an offset is compiled; '' for always. */
  conditionAt(offset: number): string {
    return this.sectionAt(offset).condition;
  }

  nullableAt(offset: number): string {
    return this.sectionAt(offset).nullable;
  }

  /** Each distinct way to compile the file. */
  distinctVariants(): Variant[] {
    return this.enumerated().variants;
  }

  /** The tokens that a variant compiles, without comments and directives. */
  tokensOf({ conditions }: Variant): Token[] {
    if (this.sections.length === 1) return significant(this.tokens);
    return significant(
      this.tokens.filter(({ kind, start }) => kind !== 'directive' && conditions.has(this.conditionAt(start))),
    );
  }

  /** The code that only some builds compile, with its conditions, whatever the order of its declarations. */
  conditionalCode(): string {
    if (this.sections.every(({ condition }) => !condition)) return '';
    const { variants, complete } = this.enumerated();
    const statements = new Map<string, string[]>();
    for (const { kind, text, start } of this.tokens) {
      const condition = this.conditionAt(start);
      if (!condition || kind === 'comment' || kind === 'directive') continue;
      cached(statements, condition, (): string[] => []).push(/^[;{}]$/.test(text) ? `${text}\0` : `${text} `);
    }
    return [...statements]
      .filter(
        ([condition]) => !complete || unique(variants.map(({ conditions }) => conditions.has(condition))).length > 1,
      )
      .map(([condition, texts]) => `${condition} ${texts.join('').split('\0').sort().join('')}`)
      .sort()
      .join('\n');
  }

  /** Copies of the source that the grammar can read, positions kept. Between them they show every live branch. */
  variants(): string[] {
    const seen = new Set<string>();
    return this.distinctVariants()
      .filter(({ conditions }) => {
        const known = seen.size;
        for (const condition of conditions) seen.add(condition);
        return seen.size > known;
      })
      .map(({ conditions }) => this.textWith((condition) => conditions.has(condition)));
  }

  /** A copy of the source that shows all live branches at once, which need not parse. */
  together(): string {
    const live = new Set(this.distinctVariants().flatMap(({ conditions }) => [...conditions]));
    return this.textWith((condition) => live.has(condition));
  }

  private textWith(shows: (condition: string) => boolean): string {
    const code = this.tokens.filter(
      ({ kind, start }) => kind !== 'comment' && kind !== 'directive' && shows(this.conditionAt(start)),
    );
    return forGrammar(this.source, code);
  }

  private sectionAt(offset: number): Section {
    return this.sections[countUpTo(this.starts, offset) - 1] ?? TOP;
  }

  private readonly enumerated = once(() => {
    const conditions = unique(this.sections.map(({ condition }) => condition));
    const { builds, complete } = buildsFor(conditions);
    const groups = groupBy(builds, (build) => conditions.map((condition) => Number(holds(condition, build))).join(''));
    const variants = [...groups].map(([taken, same]): Variant => ({
      builds: same,
      conditions: new Set(conditions.filter((_, index) => taken[index] === '1')),
    }));
    return { variants, complete };
  });
}

function both(left: string, right: string): string {
  const condition = left && right ? `${left}&&${right}` : left || right;
  if (condition.length > MAX_CONDITION_LENGTH)
    throw new PastLimit(
      `has \`#if\` conditions that add up to ${MAX_CONDITION_LENGTH.toLocaleString('en')} characters`,
    );
  return condition;
}
