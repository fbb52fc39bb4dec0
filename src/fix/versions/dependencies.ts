import { entityKey } from '../../aspnet/routes.js';
import { cached, unique } from '../../base/collections.js';
import { folderOf, isInside, joinPath } from '../../base/paths.js';
import { withoutVersionMarkers } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { mayMean, type References } from '../../symbols/references.js';
import { hostPlanOf } from '../wiring/host-plan.js';
import { sitesIn } from '../wiring/sites.js';
import { isMappingMethod } from '../storage/mapping-methods.js';
import { followForeignKey, followNavigation, onlyNames } from '../storage/relationships.js';
import { addMember } from './add-member.js';
import { serviceNameOf } from './entities.js';
import { because, type Subject } from './graph.js';
import { codeIn, isInAny, type Code, type Selection } from './selection.js';
import { speller } from '../../layout/spelling.js';

/** Gives the new code a next version of whatever it uses that knows only the old one. */
export function followDependencies(selection: Selection): void {
  const isAffected = affectedTest(selection);
  const spellsModel = modelSpelling(selection);
  addOwnExceptions(selection, spellsModel);
  for (const type of selection.copied) if (selection.kinds.of(type) === 'controller') addOwnServices(selection, type);
  const copied = [...selection.copied];
  const takingModels = new Map<References, MemberSymbol[]>();
  const candidatesFor = (file: BoundFile): MemberSymbol[] => {
    const search = selection.kinds.isShipped(file) ? selection.shippedReferences : selection.references;
    return cached(takingModels, search, () =>
      unique(
        copied
          .flatMap((type) => search.toType(type))
          .flatMap(({ file, use }) => selection.memberAt(file, use.start) ?? []),
      ),
    );
  };
  for (const { file, uses, subject } of newCode(selection)) {
    const reason = because('is-used-by', subject);
    const runsInProduction =
      selection.kinds.isShipped(file) && !('fullName' in subject && selection.kinds.isData(subject));
    const namesModel = selection.copiedIn({ file, uses }).some((type) => selection.kinds.of(type) === 'model');
    for (const use of uses.filter(({ inComment, role }) => !inComment && !role.endsWith('declaration'))) {
      const type = selection.typeNamedBy(file, use);
      if (type && needsCopy(selection, type, namesModel && spellsModel(type.name)))
        selection.copy(selection.binder.outermost(type), reason);
      const members =
        file.membersOf(use) ??
        candidatesFor(file).filter((each) => mayMean(file, use, each) && selection.kinds.of(each.owner) === 'other');
      for (const member of members.filter((each) => !onlyNames(selection, file, use, each))) {
        if (!selection.members.has(member) && isAffected(member)) addMember(selection, member, reason);
        if (runsInProduction) followNavigation(selection, member);
        if (runsInProduction && use.assigned) followForeignKey(selection, member);
      }
    }
  }
}

/** Each piece with what it is the code of. */
function newCode(selection: Selection): (Code & { readonly subject: Subject })[] {
  const plans = [...selection.hosts].map((file) => hostPlanOf(selection, file));
  return [
    ...[...selection.copied].flatMap((subject) => selection.codeOf(subject).map((code) => ({ ...code, subject }))),
    ...selection.versionedMembers().map((subject) => ({ ...selection.codeOfMember(subject), subject })),
    ...plans.flatMap(({ file, copies, switched }) =>
      [{ file, uses: switched }, ...copies.map((each) => codeIn(file, each))].map((code) => ({
        ...code,
        subject: file,
      })),
    ),
  ];
}

/** Tells whether a member of a type that is not copied works with an old version, itself or through what it calls. */
function affectedTest(selection: Selection): (member: MemberSymbol) => boolean {
  const { binder, kinds, references } = selection;
  const known = new Map<MemberSymbol, boolean>();
  const test = (member: MemberSymbol): boolean => {
    const owner = binder.outermost(member.owner);
    if (selection.copied.has(owner) || selection.switched.has(owner)) return false;
    if (selection.members.has(member)) return true;
    if (known.has(member)) return known.get(member) ?? false;
    known.set(member, false);
    const hasBody =
      member.kind !== 'constructor' && !/model|service|controller/.test(kinds.of(owner)) && !overridesPackage(member);
    const result =
      selection.copiedInSignature(member).length > 0 ||
      (hasBody &&
        references
          .withOverrides(member)
          .filter((each) => kinds.isShipped(each) === kinds.isShipped(member) && !selection.isCopied(each.owner))
          .some(inBody));
    known.set(member, result);
    return result;
  };
  const overridesPackage = (member: MemberSymbol): boolean =>
    member.modifiers.includes('override') &&
    references.withOverrides(member).every(({ modifiers }) => modifiers.includes('override'));
  const inBody = (member: MemberSymbol): boolean => {
    const { file, uses: all } = selection.codeOfMember(member);
    const uses = all.filter(({ start, role }) => role !== 'declaration' && !isInAny(sitesIn(file), start));
    const isUsed = (each: MemberSymbol): boolean => !isMappingMethod(selection, each) && test(each);
    return selection.copiedIn({ file, uses }).length > 0 || uses.some((use) => file.membersOf(use)?.some(isUsed));
  };
  return test;
}

/** `KiteRepository : Repository<Kite>` serves the old model alone, and `NullKiteException` belongs to it. */
function needsCopy(selection: Selection, type: TypeSymbol, spellsModel: boolean): boolean {
  const outer = selection.binder.outermost(type);
  if (selection.copied.has(outer) || selection.switched.has(outer)) return false;
  if (spellsModel && selection.kinds.of(outer) === 'exception') return true;
  return (selection.binder.merged(type)?.parts ?? []).some(({ path, facts }) => {
    if (facts.bases.length === 0 && !facts.fullName.includes('`')) return false;
    const file = selection.binder.file(path);
    const header = { start: facts.nameSpan.end, end: file.text.indexOf('{', facts.nameSpan.end) };
    const uses = file.usesIn(header).filter(({ role, start }) => role === 'type' && !file.memberAt(start));
    const isRelative = selection.kinds.family(outer).some((other) => selection.copied.has(other));
    return !isRelative && selection.copiedIn({ file, uses }).length > 0;
  });
}

function modelSpelling(selection: Selection): (name: string) => boolean {
  const isModel = (type: TypeSymbol): boolean => selection.kinds.of(type) === 'model';
  const renamed = new Map([...selection.copied].filter(isModel).map(({ name }) => [name, '']));
  const spell = speller(renamed, selection.kinds.modelNames());
  return (name) => spell(name) !== name;
}

function addOwnExceptions(selection: Selection, spellsModel: (name: string) => boolean): void {
  const { kinds } = selection;
  for (const model of [...selection.copied].filter((type) => kinds.of(type) === 'model')) {
    const folder = joinPath(folderOf(model.path), 'Exceptions');
    for (const type of kinds.topLevelTypes())
      if (isInside(type.path, folder) && spellsModel(type.name) && kinds.of(type) === 'exception')
        selection.copyWithCallers(type, because('is-exception-of', model));
  }
}

/** A route has the version of the service that it is named after, so that service needs one too. */
function addOwnServices(selection: Selection, controller: TypeSymbol): void {
  const resource = entityKey(withoutVersionMarkers(controller.name).replace(/Controller$/, ''));
  for (const { file, uses } of selection.codeOf(controller)) {
    for (const type of uses.flatMap((use) => file.typeOf(use) ?? [])) {
      const entity = selection.kinds.of(type) === 'service' ? serviceNameOf(type)?.entity : undefined;
      if (entity && entityKey(entity) === resource && selection.base.isReleased(type))
        selection.copy(type, because('is-service-of', controller));
    }
  }
}
