import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { lineAt, type Span } from '../base/span.js';

/** An XML element. Names are in lower case, since MSBuild ignores the case of properties, items and metadata. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** Trimmed, with the text of its children. Empty for the root and its groups, which hold no value. */
  readonly text: string;
  readonly children: readonly Element[];
  readonly start: number;
  readonly end: number;
  /** Kept from the first evaluation, since a shared file is evaluated once for each project. */
  conditionTokens?: readonly string[];
}

/** One MSBuild file as it is written. */
export interface ProjectFacts {
  readonly source: string;
  readonly root: Element;
  /** Set when the file is not well-formed XML; the root is then empty. */
  readonly errorLine?: number;
}

const EMPTY: Element = { name: 'project', attributes: {}, text: '', children: [], start: 0, end: 0 };

export function isProjectFile(path: string): boolean {
  return /\.(?:cs|fs|vb)proj$/i.test(path);
}

export function isMsBuildFile(path: string): boolean {
  return /\.(?:\w*proj|props|targets|projitems)$/i.test(path);
}

export function parseProject(source: string): ProjectFacts {
  // Editors leave blank lines before the XML declaration; blanking it keeps every offset.
  const text = source.replace(/^\s*<\?xml[^>]*\?>/, (declaration) => declaration.replace(/\S/g, ' '));
  try {
    const { root } = parseXml(text, { includeOffsets: true, ignoreUndefinedEntities: true });
    return { source, root: root ? elementOf(root) : EMPTY };
  } catch (error) {
    return { source, root: EMPTY, errorLine: (error as { line?: number }).line ?? 1 };
  }
}

function elementOf(element: XmlElement, depth = 0): Element {
  const { start, end } = element;
  const attributes: Record<string, string> = {};
  for (const key in element.attributes) attributes[key.toLowerCase()] = element.attributes[key] ?? '';
  const children: Element[] = [];
  for (const child of element.children) if (child instanceof XmlElement) children.push(elementOf(child, depth + 1));
  return {
    name: element.name.toLowerCase(),
    attributes,
    text: depth < 2 ? '' : element.text.trim(),
    children,
    start,
    end,
  };
}

export function spanOf({ source }: ProjectFacts, { start, end }: Element): Span {
  return { start, end, line: lineAt(source, start), endLine: lineAt(source, end) };
}

/** Every element below one, each with its parent, in the order of the file. */
export function* descendants(parent: Element): Generator<[element: Element, parent: Element]> {
  for (const child of parent.children) {
    yield [child, parent];
    yield* descendants(child);
  }
}
