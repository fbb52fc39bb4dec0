import { KINDS, type Kind } from '../version/kind.js';
import type { Api } from './api.js';

function labelOf(kind: Kind): string {
  return `change: ${kind}`;
}

export function isChangeLabel(name: string): boolean {
  return KINDS.some((kind) => labelOf(kind) === name.toLowerCase());
}

/** Leaves the pull request with one `change:` label. GitHub creates a label that the repository lacks. */
export async function putChangeLabel(api: Api, number: number, present: readonly string[], kind: Kind): Promise<void> {
  const wanted = labelOf(kind);
  if (!present.some((name) => name.toLowerCase() === wanted)) {
    await api.send('add the label', () =>
      api.rest.issues.addLabels({ ...api.repo, issue_number: number, labels: [wanted] }),
    );
  }
  for (const name of present.filter((name) => isChangeLabel(name) && name.toLowerCase() !== wanted)) {
    await removeLabel(api, number, name);
  }
}

/** Adds a label if the repository has it, in any letter case, and never creates one. */
export async function addLabelIfDefined(api: Api, number: number, name: string): Promise<void> {
  const label = await api.find(`read the label "${name}"`, () => api.rest.issues.getLabel({ ...api.repo, name }));
  if (!label) return;
  await api.send(`add the label "${name}"`, () =>
    api.rest.issues.addLabels({ ...api.repo, issue_number: number, labels: [label.name] }),
  );
}

export async function removeLabel(api: Api, number: number, name: string): Promise<void> {
  await api.find(`remove the label "${name}"`, () =>
    api.rest.issues.removeLabel({ ...api.repo, issue_number: number, name }),
  );
}
