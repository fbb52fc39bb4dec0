import type { EndpointVersion } from '../../aspnet/model.js';
import { unique } from '../../base/collections.js';
import { contains } from '../../base/span.js';
import { isExtension } from '../../csharp/modifiers.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { referenceAt, type Reference } from '../../symbols/references.js';
import type { Code } from '../deprecate/old-versions.js';
import { mappingAt } from '../deprecate/own-filters.js';
import type { StoredModels } from '../storage/stored-models.js';
import { sitesIn, statementAt, type Site } from '../wiring/sites.js';
import type { Ownership } from './ownership.js';
import type { Removals } from './removals.js';
import { expressionOf, isEmptied, parameterRange, removeSite, removeStatement } from './statements.js';

const KEEPS_DATA = /(?:Broker|Repository|Store)$/;

/** Removes the code that is there only for what is removed already. Any other use of that is left, and needs it. */
export class Dependents {
  private readonly mappedEndpoints = new Set<Site>();
  /** Methods whose statements all go, so that a call of one does nothing. */
  private readonly emptied = new Set<MemberSymbol>();

  constructor(
    private readonly source: Code,
    private readonly stored: StoredModels,
    private readonly ownership: Ownership,
    private readonly removals: Removals,
  ) {}

  /** For an endpoint outside the removed types. False when its code cannot be told from that of others. */
  removeEndpoint({ endpoint: { path, line, style, declaration, owner, name } }: EndpointVersion): boolean {
    const { binder } = this.source;
    const file = binder.file(path);
    if (style === 'minimal') {
      const site = mappingAt(file, line);
      if (site) this.mappedEndpoints.add(site);
      return site !== undefined && removeSite(this.removals, site, (each) => this.goes(each));
    }
    const action = binder.index
      .declaredIn(path)
      .filter(({ fullName }) => fullName === owner)
      .flatMap((type) => binder.membersOf(type))
      .find((member) => member.path === path && member.span.line === declaration?.line && name.includes('.'));
    if (action) this.removals.addMember(action);
    return action !== undefined;
  }

  /** Goes on until nothing more can be removed, and gives the uses that are left. */
  removeAll(): Reference[] {
    for (;;) {
      const { size } = this.removals;
      for (const reference of this.remainingUses()) if (this.isLeft(reference)) this.removeUser(reference);
      this.removeEmptiedMethods();
      if (this.removals.size === size) return this.remainingUses();
    }
  }

  private isLeft({ file, use }: Reference): boolean {
    return !this.removals.covers(file, use.start);
  }

  private remainingUses(): Reference[] {
    const { binder, references } = this.source;
    const { types, members, cuts } = this.removals;
    // These can be used without the name of their type.
    const extensions = [...types].flatMap((type) => binder.membersOf(type).filter(isExtension));
    const imported = [...types]
      .filter((type) =>
        references
          .toType(type)
          .some(({ file, use }) => file.usings.some((each) => each.isStatic && contains(each, use.start))),
      )
      .flatMap((type) => binder.membersOf(type));
    const ofLocals = [...cuts.keys()]
      .filter((file) => cuts.get(file)?.some(({ start }) => file.memberAt(start)?.span.start !== start))
      .flatMap((file) =>
        file.uses
          .filter((use) => use.role === 'simple' && !use.inComment && !this.removals.covers(file, use.start))
          .filter((use) => this.removals.covers(file, file.localOf(use)?.start ?? -1))
          .map((use) => referenceAt(file, use)),
      );
    return [
      ...[...types].flatMap((type) => references.toType(type)),
      ...[...members, ...extensions, ...imported].flatMap((member) => references.toMember(member)),
      ...ofLocals,
    ].filter((reference) => this.isLeft(reference));
  }

  private removeUser(reference: Reference): void {
    const { file, use } = reference;
    const directive = file.usings.find((each) => contains(each, use.start));
    if (directive) return this.removals.cut(file, directive, 'directive');
    if (this.removeSetUp(reference) || this.removeParameter(reference)) return;
    const type = file.typeAt(use.start);
    const member = type && this.memberAt(file, type, use.start);
    if (type && !member && this.ownership.isAdapter(type, reference)) this.removals.addType(type);
    if (member && this.isOnlyForRemoved(member, reference)) this.removeMember(member);
  }

  removeMember(member: MemberSymbol): void {
    for (const each of this.source.references.withOverrides(member)) this.removals.addMember(each);
  }

  private memberAt(file: BoundFile, type: TypeSymbol, offset: number): MemberSymbol | undefined {
    const members = this.source.binder
      .membersOf(type)
      .filter(({ path, span }) => path === file.path && contains(span, offset));
    // `A a, b;` and a record's parameters cannot be removed one by one.
    return members.length === 1 && !members[0]?.positional ? members[0] : undefined;
  }

  private goes(site: Site): boolean {
    const { kind, subjects, call } = site;
    if (kind === 'endpoint') return this.mappedEndpoints.has(site) || this.callsRemoved(site);
    // `CreateMap<A, B>()` is of no use without either.
    const isRemoved = (type: TypeSymbol): boolean => this.removals.types.has(type);
    return call.text === 'CreateMap' ? subjects.some(isRemoved) : subjects.length > 0 && subjects.every(isRemoved);
  }

  private callsRemoved({ file, call }: Pick<Site, 'file' | 'call'>): boolean {
    const called = file.membersOf(call) ?? [];
    return called.length > 0 && called.every((member) => this.emptied.has(member));
  }

  /** A registration, a mapping, the assignment of a removed member, or a call that would do nothing. */
  private removeSetUp({ file, use }: Reference): boolean {
    const { removals } = this;
    const site = sitesIn(file).find((each) => contains(each, use.start) && this.goes(each));
    if (site) return removeSite(removals, site, (each) => this.goes(each));
    const statement = statementAt(file, use.start);
    const expression = statement?.kind === 'expression' ? expressionOf(file, statement) : undefined;
    if (!statement || !expression) return false;
    const target = expression.kind === 'assign' ? file.names.useOf(expression.target) : undefined;
    const assigned = target && file.targetOf(target);
    const isAssignment = assigned !== undefined && removals.members.has(assigned);
    const isEmptyCall = expression === use.node && this.callsRemoved({ file, call: use });
    // `var students = builder.Entity<Student>();` is followed by calls on that variable.
    const local = file.localOf(use);
    const isMapping =
      local &&
      use.start === expression.start &&
      sitesIn(file).some((each) => each.kind === 'mapping' && contains(each, local.start));
    return (isAssignment || isEmptyCall || Boolean(isMapping)) && removeStatement(removals, file, statement);
  }

  /** A constructor's parameter, where only the container calls that constructor. */
  private removeParameter({ file, use, user }: Reference): boolean {
    const { kinds, references, binder } = this.source;
    if (!user || kinds.of(user) !== 'controller' || file.typeAt(use.start) !== user) return false;
    const declaration = file.names.parentOf(use.node);
    const constructor = binder
      .membersOf(user)
      .find(({ kind, path, span }) => kind === 'constructor' && path === file.path && contains(span, use.start));
    if (!constructor || declaration?.kind !== 'declare' || declaration.declares !== 'parameter') return false;
    if (references.toType(user).some((each) => each.use.call && this.isLeft(each))) return false;
    const holder = file.names.parentOf(declaration);
    const parameters = file.names.nodes.filter(
      (node) => node.kind === 'declare' && node.declares === 'parameter' && file.names.parentOf(node) === holder,
    );
    const goes = (each: { start: number }): boolean => this.removals.covers(file, each.start);
    this.removals.cut(file, parameterRange(parameters, declaration, goes), 'inline');
    return true;
  }

  private isOnlyForRemoved(member: MemberSymbol, { file, use, user }: Reference): boolean {
    const { kinds } = this.source;
    if (!user || member.kind === 'constructor') return false;
    // It overrides or implements a member of a package.
    const isRequired = member.modifiers.includes('override') || member.explicitInterface !== undefined;
    if (isRequired && this.source.references.withOverrides(member).length === 1) return false;
    const kind = kinds.of(user);
    if (kind === 'test') return this.ownership.isTestOfVersion(member);
    if (kind !== 'other' && kind !== 'controller' && kind !== 'root') return false;
    const declaration = file.usesIn(member.nameSpan)[0]?.node;
    const code = declaration?.kind === 'declare' ? declaration.value : undefined;
    const bodyStart = code?.kind === 'method' ? code.body.start : member.nameSpan.end;
    const isInSignature = use.start < bodyStart;
    const isStorage = KEEPS_DATA.test(withoutVersionSuffix(user.name)) || this.stored.isContext(user);
    if (isStorage) return isInSignature || (member.kind === 'method' && this.ownership.isNamedAfter(member.name));
    if (!isInSignature || member.attributes.length > 0) return false;
    // A property that holds a service is a way to reach it. One that holds a model is data, which would be lost.
    const held = file.typeOf(use);
    if (member.kind !== 'method')
      return held !== undefined && !kinds.isData(held) && (kind === 'other' || member.kind === 'field');
    // A framework may call any other method, such as a message's handler.
    const isPrivate =
      user.kind !== 'interface' && !member.modifiers.some((each) => /public|protected|internal/.test(each));
    return (
      (isPrivate && !member.explicitInterface) || (member.modifiers.includes('static') && !kinds.isLibraryApi(user))
    );
  }

  private removeEmptiedMethods(): void {
    const { binder, kinds } = this.source;
    for (const file of [...this.removals.cuts.keys()]) {
      for (const member of unique(binder.index.declaredIn(file.path).flatMap((type) => binder.membersOf(type)))) {
        if (member.path !== file.path || this.removals.covers(file, member.span.start)) continue;
        const { modifiers, owner, attributes } = member;
        const isOwn =
          modifiers.includes('private') ||
          modifiers.length === 0 ||
          (isExtension(member) && !kinds.isLibraryApi(owner));
        if (
          !isOwn ||
          attributes.length > 0 ||
          member.explicitInterface ||
          member.name === 'Main' ||
          !isEmptied(this.removals, file, member)
        )
          continue;
        this.emptied.add(member);
        this.removals.addMember(member);
      }
    }
  }
}
