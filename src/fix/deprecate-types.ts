import { stemOf } from '../base/paths.js';
import { code } from '../base/wording.js';
import { isObsolete } from '../csharp/facts.js';
import { parseModelName, parseServiceName } from '../layout/names.js';
import { obsoleteMissing } from '../rules/deprecation/obsolete-missing.js';
import { parseSource, requireParsed, topLevelTypes } from './code/source.js';
import { applyEdits, lineAbove } from './code/text.js';
import type { Declared } from './code/type-index.js';
import type { EntityScope } from './deprecation-scope.js';
import type { FixContext } from './context.js';

/** Marks each superseded model and service `[Obsolete]`, and a service's interface if that has a successor too. */
export async function deprecateTypes(fix: FixContext, inScope: EntityScope, link: string): Promise<void> {
  const findings = (await Promise.all(fix.packages.map(({ findings }) => findings(obsoleteMissing)))).flat();
  if (findings.length === 0) return;
  const { index } = await fix.binder();
  for (const { key, path, otherPaths: [home = ''] = [] } of findings) {
    const old = index.find(key.replace(/`\d+$/, ''), path);
    const inHome = index.types.filter(({ paths }) => paths.includes(home));
    const next = inHome.find(({ name }) => name === stemOf(home)) ?? inHome[0];
    if (!old || !next || !inScope((parseServiceName(next.name) ?? parseModelName(next.name)).entity)) continue;
    await mark(fix, old, next.name, link);
    const contract = index.named(`I${old.name}`).find(({ namespace }) => namespace === old.namespace);
    if (contract && old.bases.includes(contract.name) && next.bases.includes(`I${next.name}`)) {
      if (!index.lineage(next.name).has(contract.name)) await mark(fix, contract, `I${next.name}`, link);
    }
  }
}

async function mark({ draft, log }: FixContext, type: Declared, successor: string, link: string): Promise<void> {
  const sources = await Promise.all(type.paths.map((path) => parseSource(path, draft.text(path))));
  const parts = sources.flatMap((source) =>
    topLevelTypes(requireParsed(source)).flatMap((facts) => (facts.name === type.name ? [{ source, facts }] : [])),
  );
  const [main] = parts;
  if (!main || parts.some(({ facts }) => isObsolete(facts))) return;
  const { path, text, usings } = main.source;
  const prefix = usings.some(({ target, alias }) => target === 'System' && !alias) ? '' : 'System.';
  const attribute = `[${prefix}Obsolete(${JSON.stringify(`Use ${successor} instead. See ${link}`)})]`;
  draft.write(path, applyEdits(text, [lineAbove(text, main.facts.span.start, attribute)]));
  log.done.push(`Marked ${code(type.name)} \`[Obsolete]\`, in favour of ${code(successor)}.`);
}
