import { posix } from 'node:path';
import { code } from '../base/wording.js';
import { applyEdits, lineAbove, removal, type TextEdit } from './code/text.js';
import type { FixContext } from './context.js';

const COMPILE_ITEM = /<!--[^]*?-->|<Compile\s+Include="([^"*]+)"\s*(?:\/>|>[^]*?<\/Compile>)/g;

/** Keeps up the projects that list their source files one by one. */
export async function listInProjects({ draft, log, inputs }: FixContext): Promise<void> {
  const changes = draft.changes().filter(({ before, after }) => !before || !after);
  for (const { path: project, folder } of changes.length > 0 ? inputs.head.projects : []) {
    if (!(await inputs.head.text(project)).includes('<Compile')) continue;
    const text = draft.text(project);
    const items = [...text.matchAll(COMPILE_ITEM)].flatMap(({ 0: element, 1: include, index: start }) =>
      include
        ? [{ include, path: posix.join(folder, include.replaceAll('\\', '/')), start, end: start + element.length }]
        : [],
    );
    const edits = changes.flatMap(({ path, after }): TextEdit[] => {
      const item = items.find((each) => each.path === (after ? draft.origins.get(path) : path));
      if (!item || !after) return item ? [removal(text, item)] : [];
      if (items.some((each) => each.path === path)) return [];
      const relative = posix.relative(`/${folder}`, `/${path}`).replaceAll('&', '&amp;');
      const include = item.include.includes('/') ? relative : relative.replaceAll('/', '\\');
      const above = lineAbove(text, item.start, `<Compile Include="${include}" />`);
      // Inserted at the start of the line, so that it survives when the origin's own line goes.
      const { start } = removal(text, item);
      return [{ start, end: start, text: text.slice(start, item.start) + above.text.replace(/(?<=\n)[ \t]*$/, '') }];
    });
    if (edits.length === 0) continue;
    draft.write(project, applyEdits(text, edits));
    log.done.push(`Updated the list of source files in ${code(project)}.`);
  }
}
