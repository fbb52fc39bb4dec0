import { unique } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import type { Violation } from '../../rules/finding.js';
import { modelOverwritten } from '../../rules/immutability/model-overwritten.js';
import { overwrittenModels } from '../../rules/immutability/overwritten-models.js';
import { overwrittenServices } from '../../rules/immutability/overwritten-services.js';
import { serviceOverwritten } from '../../rules/immutability/service-overwritten.js';
import { isDeclaredFix } from '../../rules/rule.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder } from '../../symbols/binding.js';
import type { Type } from '../../symbols/types.js';
import type { FixContext } from '../context.js';
import type { Start } from './selection.js';

/** What the findings ask to be moved to a next version, and what they allow to stay. */
export interface Overwrites extends Start {
  /** The other ways to make the findings pass, such as a title or a setting. */
  readonly alternatives: readonly string[];
}

/** Undefined when no finding that counts names a model or service. */
export async function findOverwrites(fix: FixContext): Promise<Overwrites | undefined> {
  const views = await Promise.all(
    fix.packages.map(async ({ context, findings }) => ({
      context,
      found: (await findings(modelOverwritten, serviceOverwritten)).filter(({ command }) => command),
    })),
  );
  const findings = views.flatMap(({ found }) => found);
  if (findings.length === 0) return undefined;

  const binder = await fix.binder();
  const named = new Set(findings.flatMap(({ path, otherPaths = [] }) => [path, ...otherPaths]));
  const types = new Set<TypeSymbol>();
  const suppressed = new Set<string>();
  const fixes = new Set<string>();
  const beyondFix = new Set<string>();
  for (const { context } of views) {
    const isNamed = ({ head }: { readonly head: Type }): boolean => head.parts.some(({ path }) => named.has(path));
    for (const model of await overwrittenModels(context))
      if (isNamed(model) && !model.usedBy) types.add(symbolOf(binder, model.head));
    for (const service of await overwrittenServices(context)) {
      if (isNamed(service)) types.add(symbolOf(binder, service.head));
      else suppressed.add(service.head.fullName);
    }
    for (const edit of context.change.edits) {
      const name = `${edit.type?.after?.fullName} ${edit.member?.after?.name}`;
      if (context.fixes.has(edit)) fixes.add(name);
      else if (!isDeclaredFix(context, [edit])) beyondFix.add(name);
    }
  }
  const isAllFixes = views.every(({ context }) => context.declaredFix);
  return {
    types,
    relation: 'is-edited',
    isExcused: ({ owner: { fullName }, name }) =>
      suppressed.has(fullName) ||
      (isAllFixes ? !beyondFix.has(`${fullName} ${name}`) : fixes.has(`${fullName} ${name}`)),
    alternatives: lighterChoices(findings),
  };
}

/** What would make all the findings pass: several choices together, such as a setting and a title, or one alone. */
function lighterChoices(findings: readonly Violation[]): string[] {
  const each = findings.map(({ alternatives = [] }) => alternatives);
  const forAll = (each[0] ?? []).filter((choice) => each.every((choices) => choices.includes(choice)));
  const together = unique(each.map((choices) => choices.find((choice) => !forAll.includes(choice))));
  return together.length < 2 || together.includes(undefined)
    ? forAll
    : [`All of these: ${together.join(' ')}`, ...forAll];
}

/** A nested type is versioned with the type around it. */
export function symbolOf(binder: Binder, type: Type): TypeSymbol {
  const symbol = binder.index.symbolOf(type);
  if (symbol) return binder.outermost(symbol);
  throw notMergedYet(type.name);
}

export function notMergedYet(name: string): UserError {
  return new UserError(
    `The repair needs ${code(name)}, which the base has and this branch lacks.`,
    'Merge the base into this branch, and run this again.',
  );
}
