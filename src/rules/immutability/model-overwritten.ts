import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { compareOptionsFor } from '../../classify/classify.js';
import { Comparer } from '../../classify/compare.js';
import type { Edit } from '../../classify/edit.js';
import { typeEdits } from '../../classify/type-edits.js';
import { isObsolete } from '../../csharp/facts.js';
import { successorOf } from '../../layout/successor.js';
import { typesNamed, type Type } from '../../symbols/types.js';
import { memoize, type Rule, type RuleContext } from '../rule.js';
import { FIX_COMMAND } from '../suggest.js';
import { describeEdits } from './phrases.js';
import { releasedAndHead } from './released.js';

export interface OverwrittenModel {
  readonly released: Type;
  readonly head: Type;
  /** From the release to the head, for the members that this change touches. */
  readonly edits: readonly [Edit, ...Edit[]];
}

/** The released models whose shape this change touches and leaves different from the release. */
export const overwrittenModels = memoize(async (context): Promise<OverwrittenModel[]> => {
  const touched = context.change.edits.filter(({ category, type }) => category === 'shape' && type?.after);
  const found = [...groupBy(touched, ({ type }) => type?.after)].map(
    async ([type, own]): Promise<OverwrittenModel[]> => {
      const pair = type && (await releasedAndHead(context, type));
      if (!pair) return [];
      const restored = !own[0].type?.before;
      const [first, ...rest] = typeEdits(pair, await compareOptionsFor(pair, context.released, context.head))
        .filter(({ category, key }) => category === 'shape' && (restored || own.some((edit) => edit.key === key)))
        .filter((edit) => !removesObsolete(edit, pair.before));
      return first ? [{ released: pair.before, head: pair.after, edits: [first, ...rest] }] : [];
    },
  );
  return (await Promise.all(found)).flat();
});

/** The edit removes what the release marked obsolete: a member, or the constructor parameters that filled such members. */
function removesObsolete({ member }: Edit, released: Type): boolean {
  const { before, after } = member ?? {};
  if (!before || !after) return before !== undefined && (isObsolete(before) || isObsolete(released));
  const retired = [...released.members.values()].filter(isObsolete).map(({ name }) => name.toLowerCase());
  const kept = before.parameters.filter(({ name }) => !retired.includes(name.toLowerCase()));
  return kept.length < before.parameters.length && new Comparer().signature({ ...before, parameters: kept }, after);
}

/** A nested type is versioned with the type around it. */
export async function outermostType({ head }: Pick<RuleContext, 'head'>, type: Type): Promise<Type> {
  const { namespace, container } = type.parts[0].facts;
  const name = container?.slice(namespace ? namespace.length + 1 : 0).split(/[.`]/)[0];
  return (name && (await typesNamed(head, name, [type.path]))[0]) || type;
}

export const modelOverwritten: Rule = {
  id: 'model-overwritten',
  severity: 'error',
  summary: "A released model's shape changes in place.",
  standardOnly: true,
  async check(context) {
    const violations = (await overwrittenModels(context)).map(async ({ head, edits }) => {
      const model = await outermostType(context, head);
      const successor = await successorOf(model, context.head, context.released);

      const [{ paths, line }] = edits;
      const here = context.head.files.has(paths[0]);
      return {
        key: model.fullName,
        path: here ? paths[0] : head.path,
        line: here ? line : head.line,
        otherPaths: head.parts.map(({ path }) => path),
        problem: `${code(head.name)} is released, and this ${describeEdits(edits)}.`,
        remedy: `Keep ${code(model.name)} as released, and put this change in ${code(successor.path)}.`,
        command: FIX_COMMAND,
      };
    });
    return Promise.all(violations);
  },
};
