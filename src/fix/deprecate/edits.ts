import { cached } from '../../base/collections.js';
import type { Span } from '../../base/span.js';
import type { BoundFile } from '../../symbols/binding.js';
import { requireParsed } from '../code/source.js';
import { applyEdits, lineStart, type TextEdit } from '../code/text.js';
import { usingInsertions } from '../code/usings.js';
import type { Code } from './old-versions.js';

/** Edits of several files, all measured in the text that was read, and written in one go. */
export class Edits {
  private readonly files = new Map<BoundFile, { edits: Map<string, TextEdit>; namespaces: Set<string> }>();

  constructor(private readonly source: Code) {}

  file(path: string): BoundFile {
    return requireParsed(this.source.binder.file(path));
  }

  /** Where a span of the endpoint readers starts in the file on disk, whose line ends may differ from git's. */
  offsetOf({ path, text }: BoundFile, { start, line }: Span): number {
    const stored = this.source.binder.index.file(path)?.text ?? text;
    const above = text.split(/(?<=\n)/).slice(0, line - 1);
    return above.join('').length + start - lineStart(stored, start);
  }

  /** The same edit counts once. */
  add(file: BoundFile, edit: TextEdit, namespace?: string): void {
    const { edits, namespaces } = cached(this.files, file, () => ({ edits: new Map(), namespaces: new Set<string>() }));
    edits.set(JSON.stringify([edit.start, edit.end, edit.text]), edit);
    const { usings } = file.scopeAt(edit.start);
    if (namespace && !usings.some(({ target, alias }) => target === namespace && !alias)) namespaces.add(namespace);
  }

  write(): void {
    for (const [file, { edits, namespaces }] of this.files)
      this.source.fix.draft.write(
        file.path,
        applyEdits(file.text, [...usingInsertions(file, namespaces), ...edits.values()]),
      );
  }
}
