import { unique } from '../base/collections.js';
import { outlineOf, type Outline } from '../csharp/file-outline.js';
import { namingTheFile } from '../snapshot/contents.js';

// These only rule files out, so they may match too much, in comments and strings too. The outline decides.
const GAP = String.raw`(?:\s|/\*[^]{0,500}?\*/|//.*\n|#.*\n){1,200}`;
const NAME = String.raw`[\w\u0080-\uffff]+`;
const TYPE = new RegExp(String.raw`\b(?:class|struct|interface|enum|record)(?=${GAP}@?(${NAME}))`, 'g');
const DELEGATE = /\bdelegate\s([^;{=]{1,500})/g;
const EXTENSION = /\(\s*(?:\[[^\]]{0,200}\]\s*)*(?:(?:ref|in|scoped)\s+)?this\s+(?![ai]s\s)[\w(@]|\bextension\s*[(<]/;
const GLOBAL_USING = new RegExp(`\\bglobal${GAP}using\\b`);

/** The text of one C# blob, and what can be told of it without the grammar. Every snapshot with the blob shares it. */
export class SourceFile {
  private outlined: Outline | undefined;
  private names: readonly string[] | undefined;
  private extensions: boolean | undefined;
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

  get mayDeclareExtensions(): boolean {
    return (this.extensions ??= EXTENSION.test(this.text));
  }

  get mayHaveGlobalUsings(): boolean {
    return (this.globalUsings ??= this.text.includes('global') && GLOBAL_USING.test(this.text));
  }
}
