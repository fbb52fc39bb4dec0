/** The one kind of edit to run, from `EDIT_KIND`. Without it, all of them run. */
export const SELECTED_KIND = process.env.EDIT_KIND || undefined;

export function isSelected(kind: string) {
  return SELECTED_KIND === undefined || SELECTED_KIND === kind;
}
