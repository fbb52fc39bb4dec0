import type { CacheOwner } from '../base/cache.js';
import { MAX_DECLARATIONS, MAX_DECLARATIONS_WITH_CONDITIONS, MAX_TYPES, PastLimit } from '../base/limits.js';
import { closingBracket, print } from './code.js';
import type { Conditionals } from './conditionals.js';
import type { AttributeFacts, FileFacts, MemberFacts, TypeFacts } from './facts.js';
import type { Token } from './lexer.js';
import { asExtension, readEnumMembers, readMembers, readPrimaryConstructor } from './members.js';
import type { Signature } from './signature.js';
import { signatureTree } from './signature-tree.js';
import { Splitter, SyntaxFault, type Piece, type Container } from './split.js';
import { ofType, SyntaxReader, type GrammarNode } from './syntax.js';

export type Declarations = Pick<FileFacts, 'usings' | 'usingsInNamespace' | 'types' | 'attributes' | 'statements'>;

interface Holder {
  readonly namespace: string;
  readonly container?: string;
}

const TYPE_KINDS: Readonly<Record<string, TypeFacts['kind']>> = {
  class_declaration: 'class',
  struct_declaration: 'struct',
  interface_declaration: 'interface',
  enum_declaration: 'enum',
  record_declaration: 'record',
  delegate_declaration: 'delegate',
};

/** What counts towards the limit besides the member itself. A body takes more memory than the rest. */
const COUNTED = new Map(
  Object.entries({ parameter: 1, attribute: 1, attribute_argument: 1, block: 2, arrow_expression_clause: 2 }),
);

/** Reads what one build compiles of a file. It throws a `SyntaxFault` where a declaration does not parse. */
export class DeclarationReader {
  private readonly usings: string[] = [];
  private readonly types: TypeFacts[] = [];
  private readonly attributes: AttributeFacts[] = [];
  private readonly statements: string[] = [];
  private readonly splitter: Splitter;
  private readonly reader: SyntaxReader;
  private usingsInNamespace = false;
  private readonly limit: number;
  private declarations = 0;

  constructor(
    private readonly run: CacheOwner,
    private readonly tokens: readonly Token[],
    conditionals: Conditionals,
    lineAt: (offset: number) => number,
  ) {
    this.limit = conditionals.distinctVariants().length > 1 ? MAX_DECLARATIONS_WITH_CONDITIONS : MAX_DECLARATIONS;
    this.splitter = new Splitter(tokens);
    this.reader = new SyntaxReader(tokens, conditionals, lineAt);
  }

  read(): Declarations {
    this.readNamespace(this.splitter.pieces(0, this.tokens.length, 'file'), '');
    const { usings, usingsInNamespace, types, attributes, statements } = this;
    return { usings, usingsInNamespace, types, attributes, statements: statements.join(' ') };
  }

  private readNamespace(pieces: Iterable<Piece>, outer: string): void {
    let namespace = outer;
    for (const piece of pieces) {
      if (!piece.signature) {
        if (namespace || this.types.length > 0) throw new SyntaxFault(this.tokens[piece.start]?.start ?? 0);
        this.statements.push(print(this.tokens.slice(piece.start, piece.end)));
        continue;
      }
      const node = this.tree(piece.signature, 'file');
      if (node.type.endsWith('namespace_declaration')) {
        const name = joined(outer, this.reader.code(node.childForFieldName('name')).replaceAll('@', ''));
        if (piece.open === undefined) namespace = name;
        else this.withOwnAliases(() => this.readNamespace(this.inside(piece, 'file'), name));
      } else if (node.type.endsWith('_directive')) this.readUsing(piece, namespace);
      else if (node.type === 'global_attribute') this.attributes.push(...this.reader.attributes([node]));
      else this.readType(node, piece, { namespace });
    }
  }

  private withOwnAliases(read: () => void): void {
    const outer = this.reader.aliases;
    this.reader.aliases = new Map(outer);
    read();
    this.reader.aliases = outer;
  }

  private readUsing({ start, end }: Piece, namespace: string): void {
    this.usingsInNamespace ||= namespace !== '';
    const tokens = this.tokens.slice(start, end - 1).filter(({ text }) => text !== 'using');
    const equals = tokens.findIndex(({ text }) => text === '=');
    const alias = tokens[equals - 1]?.text;
    if (alias) this.reader.aliases.set(alias, tokens.slice(equals + 1));
    this.usings.push(print(tokens).replace('global::', ''));
  }

  private readType(node: GrammarNode, piece: Piece, holder: Holder): void {
    const { reader } = this;
    const { children } = node;
    const declared = TYPE_KINDS[node.type];
    if (!declared) throw new SyntaxFault(node.startIndex);
    const kind = declared === 'record' && children.some(({ type }) => type === 'struct') ? 'record struct' : declared;
    const declaration = reader.declaration(node);
    const arity = ofType(ofType(children, 'type_parameter_list')[0]?.children ?? [], 'type_parameter').length;
    const fullName = joined(holder.container ?? holder.namespace, declaration.name + (arity ? `\`${arity}` : ''));
    const baseList = (ofType(children, 'base_list')[0]?.children ?? [])
      .flatMap((base) => (base.type === 'primary_constructor_base_type' ? base.children : [base]))
      .filter(({ type }) => type !== ':' && type !== ',');
    const bases = baseList.filter(({ type }) => type !== 'argument_list').map((base) => reader.resolved(base));

    // A type comes before those nested in it, which reading its members adds.
    const index = this.types.length++;
    if (index === MAX_TYPES) throw new PastLimit(`has more than ${MAX_TYPES.toLocaleString('en')} types`);
    let members =
      kind === 'delegate'
        ? readMembers(reader, node)
        : kind === 'enum'
          ? readEnumMembers(reader, this.trees(this.inside(piece, 'enum'), 'enum'))
          : this.readBody(piece, { namespace: holder.namespace, container: fullName });
    const parameterList = kind === 'delegate' ? undefined : ofType(children, 'parameter_list')[0];
    if (parameterList) {
      const written = new Set(members.map(({ key }) => key));
      const primary = readPrimaryConstructor(reader, parameterList, declaration, {
        record: declared === 'record',
        mutable: kind === 'record struct' && !declaration.modifiers.includes('readonly'),
        baseArguments: reader.code(ofType(baseList, 'argument_list')[0]),
      });
      members = [...primary.filter(({ key }) => !written.has(key)), ...members];
    }
    this.types[index] = { ...declaration, ...holder, kind, fullName, bases, members };
  }

  private readBody(type: Piece, holder: Holder): MemberFacts[] {
    const members: MemberFacts[] = [];
    for (const piece of this.inside(type, 'type')) {
      if (!piece.signature) continue;
      const node = this.tree(piece.signature, 'type');
      if (node.type === 'extension_declaration')
        for (const member of this.readBody(piece, holder)) members.push(asExtension(this.reader, node, member));
      else if (node.type in TYPE_KINDS && node.type !== 'delegate_declaration') this.readType(node, piece, holder);
      else members.push(...readMembers(this.reader, node));
    }
    return members;
  }

  private inside({ open }: Piece, place: Container): Iterable<Piece> {
    return open === undefined ? [] : this.splitter.pieces(open + 1, closingBracket(this.tokens, open), place);
  }

  private *trees(pieces: Iterable<Piece>, place: Container): Generator<GrammarNode> {
    for (const { signature } of pieces) if (signature) yield this.tree(signature, place);
  }

  private tree(signature: Signature, place: Container): GrammarNode {
    const tree = signatureTree(this.run, signature, place);
    if ((this.declarations += 1 + countDeclared(tree)) > this.limit)
      throw new PastLimit(`has more than ${this.limit.toLocaleString('en')} members and parts of members`);
    return tree;
  }
}

function joined(outer: string, name: string): string {
  return outer ? `${outer}.${name}` : name;
}

function countDeclared({ type, children }: GrammarNode): number {
  const furtherVariables = type === 'variable_declaration' ? ofType(children, ',').length : 0;
  return children.reduce((count, child) => count + countDeclared(child), COUNTED.get(type) ?? furtherVariables);
}
