/** A part of a document whose entries can be dropped, from the end, to fit a size. */
export interface Section {
  readonly opening: string;
  readonly entries: readonly string[];
  readonly separator: string;
  readonly closing?: string;
  /** What the entries are, for the line that counts the dropped ones. */
  readonly noun: string;
  /** It gets its room before the others, wherever it stands. */
  readonly isEssential?: boolean;
}

// Room for the line that says what was dropped.
const OMISSION_BYTES = 100;

function render({ opening, entries, separator, closing, noun }: Section, count: number): string {
  const dropped = entries.length - count;
  const omission =
    dropped > 0 && `_Left out for size: ${dropped} of ${entries.length} ${noun}. The JSON report has them all._`;
  return [opening + entries.slice(0, count).join(separator), omission, closing].filter(Boolean).join('\n\n');
}

/** Joins the sections within `maxBytes`. Essential and earlier ones are served first, but each keeps its frame and its count. */
export function fitSections(sections: readonly Section[], maxBytes: number): string {
  const shown = sections.filter(({ entries }) => entries.length > 0);
  const size = (text: string): number => Buffer.byteLength(text);
  let room =
    maxBytes - shown.reduce((sum, { opening, closing = '' }) => sum + size(opening + closing) + OMISSION_BYTES + 6, 0);
  const served = shown.toSorted(
    (left, right) => Number(right.isEssential ?? false) - Number(left.isEssential ?? false),
  );
  const counts = served.map((section, index) => {
    // A flood in one section leaves a little for those after it.
    const reserve = index < shown.length - 1 ? room / 5 : 0;
    let count = 0;
    for (const entry of section.entries) {
      const needed = size(entry + section.separator);
      if (needed > room - reserve) break;
      room -= needed;
      count++;
    }
    return count;
  });
  return shown.map((section) => render(section, counts[served.indexOf(section)] ?? 0)).join('\n\n');
}

export function details(title: string, markdown: string): string {
  return `<details><summary>${title}</summary>\n\n${markdown}\n\n</details>`;
}

/** A section that shows only its title and its count until it is opened. */
export function folded(title: string, section: Section, count = section.entries.length): Section {
  const opening = `<details><summary>${title} (${count})</summary>\n\n${section.opening}`;
  return { ...section, opening, closing: '</details>' };
}
