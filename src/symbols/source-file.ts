import { unique } from '../base/collections.js';
import { outlineOf, type Outline } from '../csharp/file-outline.js';
import { namingTheFile } from '../snapshot/contents.js';

// These only rule files out, so they may match too much, in comments and strings too. The outline decides.
const GAP = String.raw`(?:\s|/\*[^]{0,500}?\*/|//.*\n|#.*\n){1,200}`;
const NAME = String.raw`[\w\u0080-\uffff]+`;
const TYPE = new RegExp(String.raw`\b(?:class|struct|interface|enum|record)(?=${GAP}@?(${NAME}))`, 'g');
const DELEGATE = /\bdelegate\s([^;{=]{1,500})/g;
const THIS_PARAMETER = /\(\s*(?:\[[^\]]{0,200}\]\s*)*(?:(?:ref|in|scoped)\s+)?this\s/;
const CALLED = String.raw`(?<![\w\u0080-\uffff])(${NAME})\s*(?:<[^()]{1,200}>\s*)?`;
const BEFORE_THIS = new RegExp(CALLED + THIS_PARAMETER.source, 'g');
const BEFORE_BRACKET = new RegExp(String.raw`${CALLED}[({=]`, 'g');
const EXTENSION_BLOCK = /\bextension\s*[(<]/;
const GLOBAL_USING = new RegExp(`\\bglobal${GAP}using\\b`);

/** The text of one C# blob, and what can be told of it without the grammar. Every snapshot with the blob shares it. */
export class SourceFile {
  private outlined: Outline | undefined;
  private names: readonly string[] | undefined;
  private extensions: readonly string[] | undefined;
  private globalUsings: boolean | undefined;

  /** The path only names it in errors. */
  constructor(
    private readonly path: string,
    readonly text: string,
  ) {}

  get outline(): Outline {
    return (this.outlined ??= namingTheFile(this.path, () => outlineOf(this.text)));
  }

  /** Holds the name of every type that it declares. */
  get possibleTypeNames(): readonly string[] {
    return (this.names ??= unique([
      ...Array.from(this.text.matchAll(TYPE), ([, name = '']) => name),
      ...Array.from(
        this.text.matchAll(DELEGATE),
        ([, header = '']) => header.match(new RegExp(NAME, 'g')) ?? [],
      ).flat(),
    ]));
  }

  /** Holds the name of every extension method that it declares. */
  get possibleExtensionNames(): readonly string[] {
    if (this.extensions) return this.extensions;
    const named = EXTENSION_BLOCK.test(this.text) ? BEFORE_BRACKET : THIS_PARAMETER.test(this.text) && BEFORE_THIS;
    return (this.extensions = named ? unique(Array.from(this.text.matchAll(named), ([, name = '']) => name)) : []);
  }

  get mayHaveGlobalUsings(): boolean {
    return (this.globalUsings ??= this.text.includes('global') && GLOBAL_USING.test(this.text));
  }
}
