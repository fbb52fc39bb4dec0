import { unique } from '../base/collections.js';
import { code } from '../base/wording.js';
import { isStartupFile } from '../snapshot/roles.js';
import type { Member, Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import type { Edit, Pair, ChangeCategory } from './edit.js';
import { minimalEndpointCategory } from './minimal-endpoints.js';
import { headerShapeDifference, isOptional, isPartOfShape, isPublic, memberShapeDifference } from './shape.js';

export interface CompareOptions {
  readonly same: Comparer;
  /** `additive-model-changes: service` */
  readonly additiveIsService: boolean;
}

/** A row, and a phrase with `{}` for the name of the thing edited. */
type Judgement = readonly [ChangeCategory, string];

const NOUNS = { model: 'the model ', service: 'the service ', exception: 'the exception ', other: '' };

function isWiring(type: Type): boolean {
  return /^(?:Program|Startup)$/.test(type.name) && isStartupFile(type.path);
}

/** A routine that others call. Constructors of services, controllers and the like only receive their dependencies. */
export function isPublicMethod(member: Member, owner: Type): boolean {
  if (!isPublic(member, owner) || owner.role === 'exception' || isWiring(owner) || member.kind === 'field')
    return false;
  if (owner.role === 'other' && owner.parts[0].facts.container && !owner.modifiers.includes('public')) return false;
  const injected =
    owner.role !== 'other' ||
    !owner.modifiers.includes('public') ||
    /(?:Service|Controller|Broker)(?:V\d+)?$/.test(owner.name);
  return member.kind !== 'constructor' || !injected;
}

function memberTitle(member: Member): string {
  return member.kind === 'constructor' ? 'a constructor' : code(member.name);
}

/** The edits between two sides of one type. */
export function typeEdits(type: Pair<Type>, compareOptions: CompareOptions): Edit[] {
  const { before, after } = type;
  const shown = after ?? before;
  if (!shown) return [];
  const title = NOUNS[shown.role] + code(shown.name);
  const whole = (judgement: Judgement | undefined, paths: readonly string[]): Edit[] =>
    judgement
      ? [
          {
            category: judgement[0],
            key: shown.fullName,
            reason: judgement[1].replace('{}', () => title),
            paths: [shown.path, ...paths],
            line: shown.line,
            type,
          },
        ]
      : [];
  const allPaths = [...(after?.parts ?? []), ...(before?.parts ?? [])].map(({ path }) => path);
  if (!before || !after)
    return whole([presenceCategory(shown, !before, compareOptions), before ? 'removes {}' : 'adds {}'], allPaths);

  const edits = whole(judgeHeader(before, after, compareOptions.same), unique(allPaths));
  for (const member of pairMembers(before, after)) {
    const judgement = judgeMember(member, before, after, compareOptions);
    const subject = member.after ?? member.before;
    if (!judgement || !subject) continue;
    const link = !member.before ? 'to' : !member.after ? 'from' : subject.kind === 'constructor' ? 'of' : 'in';
    edits.push({
      category: judgement[0],
      key: `${shown.fullName} ${subject.name}`,
      reason: `${judgement[1].replace('{}', () => memberTitle(subject))} ${link} ${title}`,
      paths: [subject.path, ...(member.before ? [member.before.path] : [])],
      line:
        member.after?.nameSpan.line ?? after.parts.find(({ path }) => path === subject.path)?.facts.nameSpan.line ?? 1,
      type,
      member,
    });
  }
  return edits;
}

function presenceCategory(type: Type, added: boolean, { additiveIsService }: CompareOptions): ChangeCategory {
  if (type.role === 'model') return added && additiveIsService && !/\/v\d+\//i.test(type.path) ? 'surface' : 'shape';
  const members = [...type.members.values()];
  if (type.role === 'service' || members.some((member) => isPublicMethod(member, type))) return 'surface';
  if (members.some(({ body }) => minimalEndpointCategory('', body))) return 'surface';
  return isWiring(type) ? 'configuration' : 'behavior';
}

function judgeHeader(before: Type, after: Type, same: Comparer): Judgement | undefined {
  const shape = before.role === 'model' && after.role === 'model' && headerShapeDifference(before, after, same);
  if (shape) return ['shape', shape];
  if (!same.attributes(before.attributes, after.attributes, 'endpoint'))
    return ['surface', 'changes the route or version of {}'];
  const plain: ChangeCategory = isWiring(after) ? 'configuration' : 'behavior';
  if (before.modifiers.includes('public') !== after.modifiers.includes('public')) {
    return [after.role === 'exception' || isWiring(after) ? plain : 'surface', 'changes who can use {}'];
  }
  const written = (type: Type): string =>
    [
      type.kind,
      ...type.modifiers.filter((word) => !/^(?:partial|internal|private)$/.test(word)),
      ...unique(
        type.parts.flatMap(({ facts }) => [facts.condition, facts.constraints, facts.typeParameters]).filter(Boolean),
      ).sort(),
    ].join();
  const basesKept = same.set(before.bases, after.bases);
  if (!basesKept && after.kind === 'interface') return ['surface', 'changes the bases of {}'];
  const attributesKept = (['other', 'tool'] as const).every((group) =>
    same.attributes(before.attributes, after.attributes, group),
  );
  if (!basesKept || !attributesKept || written(before) !== written(after))
    return [plain, 'changes the declaration of {}'];
  return same.attributes(before.attributes, after.attributes, 'deprecation')
    ? undefined
    : ['configuration', 'changes the deprecation of {}'];
}

/** Pairs members by key; a leftover pairs with a leftover of its name, as a routine whose parameters changed. */
function pairMembers(before: Type, after: Type): Pair<Member>[] {
  const pairs: Pair<Member>[] = [];
  const gone = [...before.members].filter(([key]) => !after.members.has(key)).map(([, member]) => member);
  for (const [key, member] of after.members) {
    const index = before.members.has(key)
      ? -1
      : gone.findIndex(
          (old) =>
            old.name === member.name && old.kind === member.kind && isPublic(old, before) === isPublic(member, after),
        );
    pairs.push({ before: index < 0 ? before.members.get(key) : gone.splice(index, 1)[0], after: member });
  }
  return [...pairs, ...gone.map((member) => ({ before: member }))];
}

function judgeMember(
  { before, after }: Pair<Member>,
  oldType: Type,
  newType: Type,
  compareOptions: CompareOptions,
): Judgement | undefined {
  const { same, additiveIsService } = compareOptions;
  const model = oldType.role === 'model' && newType.role === 'model';
  const wasShape = model && before !== undefined && isPartOfShape(before, oldType);
  const isShape = model && after !== undefined && isPartOfShape(after, newType);
  const presence = !before ? 'adds {}' : !after ? 'removes {}' : undefined;
  if (wasShape !== isShape) {
    const additive = additiveIsService && after && isShape && isOptional(after);
    return [
      additive ? 'surface' : 'shape',
      presence ?? (after?.kind === 'constructor' ? 'changes the signature of {}' : 'changes who can use {}'),
    ];
  }
  const shape =
    before && after && isShape && memberShapeDifference(before, after, { before: oldType, after: newType }, same);
  if (shape)
    return [additiveIsService && onlyGainsOptionalParameters(before, after, same) ? 'surface' : 'shape', shape];

  const wasPublic = before !== undefined && isPublicMethod(before, oldType);
  const nowPublic = after !== undefined && isPublicMethod(after, newType);
  if (wasPublic !== nowPublic) return ['surface', presence ?? 'changes who can use {}'];
  const endpoints =
    before?.body === after?.body ? undefined : minimalEndpointCategory(before?.body ?? '', after?.body ?? '');
  if (endpoints === 'surface') return ['surface', 'changes the endpoints mapped by {}'];
  const plain: ChangeCategory = endpoints ?? (isWiring(newType) ? 'configuration' : 'behavior');
  if (!before || !after) return [plain, presence ?? ''];

  const signatureKept = same.signature(before, after);
  if (!signatureKept && nowPublic) return ['surface', 'changes the signature of {}'];
  if (!same.attributes(before.attributes, after.attributes, 'endpoint'))
    return ['surface', 'changes the route or version of {}'];
  const attributesKept = (['other', 'tool'] as const).every((group) =>
    same.attributes(before.attributes, after.attributes, group),
  );
  const bodyKept =
    before.body === after.body || before.body === after.body.replaceAll('HasDeprecatedApiVersion', 'HasApiVersion');
  if (!signatureKept || !attributesKept || !bodyKept || !same.details(before, after)) return [plain, 'edits {}'];
  const markersKept = before.body === after.body && same.attributes(before.attributes, after.attributes, 'deprecation');
  return markersKept ? undefined : ['configuration', 'changes the deprecation of {}'];
}

function onlyGainsOptionalParameters(before: Member, after: Member, same: Comparer): boolean {
  const kept = after.parameters.slice(0, before.parameters.length);
  const gained = after.parameters.slice(kept.length);
  return (
    gained.length > 0 &&
    gained.every(({ defaultValue }) => defaultValue !== undefined) &&
    same.signature(before, { ...after, parameters: kept })
  );
}
