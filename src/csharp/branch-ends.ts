const DIRECTIVE = /#[ \t]*(if|elif|else|endif)\b/y;
const DIRECTIVE_LINE = /#(?<=(?:^|\x85)[^\S\r\n\u2028\u2029]*#)[ \t]*(if|elif|else|endif)\b/gm;

/** Finds where `#if` branches end as the compiler does when it skips one: by lines, blind to comments and strings. */
export class BranchEnds {
  private readonly ends = new Map<number, number>();
  private readonly open: number[] = [];
  private scannedTo = 0;

  constructor(private readonly source: string) {}

  /** The end of the branch that the code after a directive lies in. Directives must come in the order of the text. */
  after(directive: number): number {
    DIRECTIVE.lastIndex = directive;
    const keyword = DIRECTIVE.exec(this.source)?.[1];
    if (keyword && keyword !== 'if') this.open.pop();
    if (keyword && keyword !== 'endif') {
      if (directive >= this.scannedTo) this.scan(directive, DIRECTIVE.lastIndex);
      this.open.push(this.ends.get(directive) ?? this.source.length);
    }
    const end = this.open.at(-1) ?? 0;
    return end > directive ? end : this.source.length;
  }

  private scan(directive: number, from: number): void {
    const starts = [directive];
    this.scannedTo = this.source.length;
    DIRECTIVE_LINE.lastIndex = from;
    for (let line; starts.length > 0 && (line = DIRECTIVE_LINE.exec(this.source));) {
      if (line[1] !== 'if') this.ends.set(starts.pop() ?? directive, line.index);
      if (line[1] !== 'endif') starts.push(line.index);
      if (starts.length === 0) this.scannedTo = line.index;
    }
  }
}
