import { stemOf } from '../base/paths.js';
import { code } from '../base/wording.js';
import { isObsolete } from '../csharp/facts.js';
import { parseModelName, parseServiceName } from '../layout/names.js';
import { obsoleteMissing } from '../rules/deprecation/obsolete-missing.js';
import type { TypeSymbol } from '../symbols/assembly.js';
import { pathsOf, type Binder } from '../symbols/binding.js';
import { requireParsed, topLevelTypes } from './code/source.js';
import { applyEdits, lineAbove } from './code/text.js';
import type { EntityScope } from './deprecation-scope.js';
import type { FixContext } from './context.js';

/** Marks each superseded model and service `[Obsolete]`, and a service's interface if that has a successor too. */
export async function deprecateTypes(fix: FixContext, inScope: EntityScope, link: string): Promise<void> {
  const findings = (await Promise.all(fix.packages.map(({ findings }) => findings(obsoleteMissing)))).flat();
  if (findings.length === 0) return;
  const binder = await fix.binder();
  const { index } = binder;
  for (const { key, path, otherPaths: [home = ''] = [] } of findings) {
    const old = index.declaredIn(path).find(({ fullName }) => fullName === key);
    const inHome = index.declaredIn(home);
    const next = inHome.find(({ name }) => name === stemOf(home)) ?? inHome[0];
    if (!old || !next || !inScope((parseServiceName(next.name) ?? parseModelName(next.name)).entity)) continue;
    addObsolete(fix, binder, old, next.name, link);
    const [contract, nextContract] = [old, next].map((type) =>
      binder.basesOf(type).find(({ name }) => name === `I${type.name}`),
    );
    if (contract && nextContract && !binder.withAncestors(next).includes(contract))
      addObsolete(fix, binder, contract, nextContract.name, link);
  }
}

function addObsolete(
  { draft, log }: FixContext,
  binder: Binder,
  type: TypeSymbol,
  successor: string,
  link: string,
): void {
  const sources = pathsOf(type).map((path) => binder.parse(path, draft.text(path)));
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
