import { groupBy, unique } from '../base/collections.js';
import type { AttributeFacts } from '../csharp/facts.js';
import { asField } from '../csharp/parse-code.js';
import { withoutVersionSuffix } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { TypeSymbol } from '../symbols/assembly.js';
import { isConstant } from '../symbols/constants.js';
import { binderOf } from '../symbols/binder.js';
import { symbolsOf } from '../symbols/symbol-index.js';
import type { Member, Type } from '../symbols/types.js';
import { inGroup } from './attributes.js';
import type { Pair } from './edit.js';
import { withGeneratedMembers } from '../symbols/generated-members.js';
import { isPartOfShape } from './shape.js';
import type { DependentModels } from './model-dependencies.js';
import { typeEdits, type CompareOptions } from './type-edits.js';

/** A type as a base or an enum, or one of its constants. */
interface Target {
  readonly symbol: TypeSymbol;
  readonly constant?: string;
}

// Each search goes through the whole project.
const MAX_CONSTANTS = 50;
const NEVER_A_BASE = /(?:Service|Controller|Broker|Context|Startup|Program)$/;

/** The changed parts of a type that a model takes into its shape, both before and after the change. */
export async function modelsDependingOn(
  type: Required<Pair<Type>>,
  options: CompareOptions,
  before: Snapshot,
  after: Snapshot,
): Promise<DependentModels | undefined> {
  const modelUsing = async (constant?: string): Promise<Type | undefined> => {
    const now = await modelsUsing(type.after, constant, after);
    const earlier = now.length > 0 ? await modelsUsing(type.before, constant, before) : [];
    return now.find(({ fullName }) => earlier.some((model) => model.fullName === fullName));
  };
  const { kind, role, name, modifiers, members } = type.after;
  const mayBeBase =
    (kind === 'class' || kind === 'record') &&
    role === 'other' &&
    !NEVER_A_BASE.test(withoutVersionSuffix(name)) &&
    !modifiers.some((word) => word === 'sealed' || word === 'static');
  const asIfDependedOn = { ...options, dependents: { whole: type.after, constants: new Map<string, Type>() } };
  const changesShape =
    role !== 'model' &&
    (kind === 'enum' || mayBeBase) &&
    typeEdits(type, asIfDependedOn).some(({ category }) => category === 'shape');
  const whole = changesShape ? await modelUsing() : undefined;

  // A model's own public constants are its shape already.
  const changed = [...(whole && kind === 'enum' ? [] : members)].filter(([key, member]) => {
    const old = isConstant(member) && type.before.members.get(key);
    return old && !(role === 'model' && isPartOfShape(member, type.after)) && !options.same.value(old, member);
  });
  const constants = new Map<string, Type>();
  for (const [, { name }] of changed.slice(0, MAX_CONSTANTS)) {
    const model = await modelUsing(name);
    if (model) constants.set(name, model);
  }
  return (whole ?? constants.size > 0) ? { whole, constants } : undefined;
}

/** Follows a type or a constant through other constants and through base classes, as far as the models. */
async function modelsUsing(type: Type, constant: string | undefined, snapshot: Snapshot): Promise<Type[]> {
  const index = symbolsOf(snapshot);
  const seeing = index.pathsThatSee([type.path]);
  // A model takes only from the projects that its own can see.
  const modelFiles = seeing.filter((path) => snapshot.role(path).name === 'model');
  const projects = groupBy(modelFiles, (path) => snapshot.projectOf(path));
  const visible = new Set([...projects.values()].flatMap(([path]) => index.pathsVisibleFrom(path)));
  const paths = seeing.filter((path) => visible.has(path));
  if (paths.length === 0) return [];
  const binder = await binderOf(snapshot, [type.path, ...paths]);
  const start = index.symbolOf(type);
  const targets = new Map<string, Target>();
  const follow = (symbol: TypeSymbol, name?: string): unknown =>
    targets.set(`${symbol.path} ${symbol.fullName} ${name}`, { symbol, constant: name });
  if (start) follow(start, constant);

  const models: Type[] = [];
  for (const target of targets.values()) {
    const word = target.constant ?? target.symbol.name;
    const isBase = !target.constant && target.symbol.kind !== 'enum';
    for (const symbol of unique(index.mentioning([word], paths).flatMap((path) => index.declaredIn(path)))) {
      const resolver = index.resolver(symbol.path);
      if (isBase && !resolver.basesOf(symbol).includes(target.symbol)) continue;
      const user = await index.typeOf(symbol);
      if (!user) continue;
      const uses = (expressions: readonly (string | undefined)[], path: string): boolean =>
        expressions.some((text) => {
          const root = text?.includes(word) ? snapshot.contents.declaration(asField(text)) : undefined;
          const code = root && binder.bindCode(root, { path, type: user });
          return code?.uses.some(
            (use) =>
              use.text === word &&
              (target.constant ? code.membersOf(use)?.[0]?.owner : code.typeOf(use)) === target.symbol,
          );
        });
      const members = [...withGeneratedMembers(user).members.values()];
      for (const member of target.constant ? members.filter(isConstant) : [])
        if (uses([member.value], member.path)) follow(symbol, member.name);
      const takes =
        isBase ||
        user.parts.some(({ path, facts }) => uses(argumentsOf(facts.attributes), path)) ||
        members.some((member) => isPartOfShape(member, user) && uses(shapeCodeOf(member), member.path));
      if (takes && user.role === 'model') models.push(user);
      else if (takes) follow(symbol);
    }
  }
  return models;
}

/** Each as an expression. */
function shapeCodeOf({ type, value, attributes, parameters }: Member): (string | undefined)[] {
  const own = parameters.flatMap((each) => [
    `default(${each.type})`,
    each.defaultValue,
    ...argumentsOf(each.attributes),
  ]);
  return [`default(${type})`, value, ...argumentsOf(attributes), ...own];
}

function argumentsOf(attributes: readonly AttributeFacts[]): string[] {
  return inGroup(attributes, 'other').flatMap((attribute) => attribute.arguments.map(({ code }) => code));
}
