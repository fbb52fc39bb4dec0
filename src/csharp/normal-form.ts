import type { Node, Parser } from 'web-tree-sitter';
import { MAX_CODE_LENGTH } from '../base/limits.js';
import { codeTokens, print } from './code.js';
import type { MemberFacts } from './facts.js';
import { withSyntaxTree } from './grammar.js';
import { hasNoEffect, isLogging, type Surrounding } from './logging.js';
import { nodesOf } from './name-tree.js';
import { nameUsesIn, type NameUse } from './name-use.js';

export interface NormalFormOptions extends Surrounding {
  /** The type that declares the member. */
  readonly typeName: string;
  /** What to write in place of the names of private members. */
  readonly renamed: ReadonlyMap<string, string>;
  /** The methods whose awaited calls are written as plain calls. */
  readonly immediate: ReadonlySet<string>;
  /** A type without its nullable reference annotations. */
  plainType(written: string): string;
}

const OPENS_SCOPE =
  /^(?:block|switch_body|catch_clause|switch_expression_arm|accessor_declaration|(?:lambda|anonymous_method|query)_expression|(?:local_function|for|foreach|while|do|using|fixed)_statement)$/;
const HAS_EMBEDDED_STATEMENT = /^(?:if|for|foreach|while|do|using|fixed|lock)_statement$/;

/**
 * A member's body in a form that is equal for two bodies that behave alike: locals and parameters are numbered,
 * logging is left out, and braces, `this.` and nullable annotations have one spelling. A body that does not parse by
 * itself comes back with only its parameters' names added.
 */
export function normalForm(parser: Parser, member: MemberFacts, options: NormalFormOptions): string {
  const { body, kind, parameters } = member;
  const names = parameters.map(({ name }) => name);
  const asWritten = `(${names.join(', ')}) ${body}`;
  if (!body) return '';
  if (body.length > MAX_CODE_LENGTH) return asWritten;
  const hasAccessors = /^(?:property|indexer|event)$/.test(kind) && !body.startsWith('=>');
  const declaration = hasAccessors ? `int P { ${body} }` : `async void M() ${asBlock(member)}`;
  const source = `class C { ${declaration} }`;
  return withSyntaxTree(parser, source, (root) => {
    const uses = new Map(nameUsesIn(nodesOf(root), source).map((use) => [use.end, use]));
    const code = root.hasError ? undefined : root.descendantsOfType(hasAccessors ? 'accessor_list' : 'block')[0];
    return code ? print(codeTokens(new Writer(body, names, options, uses).write(code))) : asWritten;
  });
}

function asBlock({ body, type, modifiers }: MemberFacts): string {
  if (!body.startsWith('=>')) return body;
  const returnsNothing = type === 'void' || (modifiers.includes('async') && !type.includes('<'));
  return `{ ${returnsNothing || /^=> ?throw\b/.test(body) ? '' : 'return '}${body.slice(2)}; }`;
}

function isEmpty(code: string): boolean {
  return /^[\s{}]*$/.test(code);
}

class Writer {
  constructor(
    private readonly body: string,
    /** The variables in scope. Each is known by its place here. */
    private readonly locals: string[],
    private readonly options: NormalFormOptions,
    /** By the offset of their end. */
    private readonly uses: ReadonlyMap<number, NameUse>,
  ) {}

  write(node: Node): string {
    const embedded = node.type.endsWith('_statement') && HAS_EMBEDDED_STATEMENT.test(node.parent?.type ?? '');
    const outer = this.locals.length;
    // A local function can be called before its declaration.
    for (const each of node.type === 'block' ? node.namedChildren : [])
      if (each.type === 'local_function_statement') this.locals.push(each.childForFieldName('name')?.text ?? '');
    const code = this.rewritten(node) ?? this.withChildren(node);
    if (embedded || OPENS_SCOPE.test(node.type)) this.locals.length = outer;
    return embedded ? `{${code}}` : code;
  }

  private withChildren(node: Node, write = (child: Node): string => this.write(child)): string {
    const { text, startIndex } = node;
    let [code, end] = ['', 0];
    for (const child of node.children) {
      code += text.slice(end, child.startIndex - startIndex) + write(child);
      end = child.endIndex - startIndex;
    }
    return code + text.slice(end);
  }

  private rewritten(node: Node): string | undefined {
    const field = (name: string): Node | null => node.childForFieldName(name);
    switch (node.type) {
      case 'identifier':
      case 'implicit_parameter':
        return this.name(node);
      case 'nullable_type':
        return this.options.plainType(node.text);
      case 'postfix_unary_expression':
        return node.lastChild?.type === '!' && node.firstChild ? this.write(node.firstChild) : undefined;
      case 'member_access_expression':
        return this.ownMember(node);
      case 'await_expression':
        return node.lastChild && this.isImmediate(node.lastChild) ? this.withChildren(node.lastChild) : undefined;
      case 'invocation_expression':
        return this.isImmediate(node) ? `§task(${this.withChildren(node)})` : undefined;
      case 'expression_statement':
        return isLogging(node.firstNamedChild, this.options) ? '' : undefined;
      case 'if_statement':
        return this.conditional(field('condition'), field('consequence'), field('alternative'));
      case 'foreach_statement': {
        // The variable is not in scope in what it runs through.
        const source = field('right');
        const written = source ? this.write(source) : '';
        return this.withChildren(node, (child) => (child.id === source?.id ? written : this.write(child)));
      }
      case 'catch_declaration':
        this.locals.push(field('name')?.text ?? '');
        return `(${field('type')?.text})`;
      case 'finally_clause':
        return this.withChildren(node).replace(/^finally[\s{}]*$/, '');
      case 'lambda_expression':
        return this.withChildren(node).replace(/^((?:async)?\s*\(\)\s*=>)\s*{\s*return\b([^;]+);\s*}$/, '$1 $2');
      default:
        return undefined;
    }
  }

  private isImmediate(call: Node): boolean {
    const { immediate } = this.options;
    if (immediate.size === 0 || call.type !== 'invocation_expression') return false;
    const name = call.childForFieldName('function')?.text.replace(/^this\.|<.*>$/g, '') ?? '';
    return immediate.has(name) && !this.locals.includes(name);
  }

  private conditional(...parts: readonly (Node | null)[]): string {
    const [condition = '', then = '', otherwise = ''] = parts.map((part) => (part ? this.write(part) : ''));
    if (!isEmpty(otherwise)) return `if (${condition}) ${then} else ${otherwise}`;
    return isEmpty(then) && hasNoEffect(parts[0] ?? null, this.options) ? '' : `if (${condition}) ${then}`;
  }

  /** `this.x` and `Type.x` are `x`, since no local has that name any more. */
  private ownMember(access: Node): string | undefined {
    const { typeName, renamed } = this.options;
    const [receiver, written] = [access.childForFieldName('expression'), access.childForFieldName('name')];
    const name = written?.text.replace(/<[^]*/, '') ?? '';
    const isOwn = receiver?.type === 'this' || receiver?.text === typeName;
    if (!isOwn || !written || this.options.membersNamed(name).length === 0) return undefined;
    return ((!this.spellingMatters(access) && renamed.get(name)) || name) + written.text.slice(name.length);
  }

  private name(identifier: Node): string | undefined {
    const use = this.uses.get(identifier.endIndex);
    if (use?.role !== 'declaration' && use?.role !== 'simple') return undefined;
    if (use.role === 'declaration' && identifier.parent?.type !== 'local_function_statement')
      this.locals.push(use.text);
    const place = this.locals.lastIndexOf(use.text);
    const normal = place < 0 ? this.options.renamed.get(use.text) : `§${place}`;
    if (!normal || use.role === 'declaration' || !this.spellingMatters(identifier)) return normal;
    return place < 0 ? use.text : `${normal}_${use.text}`;
  }

  /** Whether the compiler turns the name into data: a string, or the name of a property or tuple element. */
  private spellingMatters(name: Node): boolean {
    const holder = name.parent?.type === 'argument' ? name.parent.parent : name.parent;
    if (holder?.type === 'anonymous_object_creation_expression') return name.previousSibling?.type !== '=';
    if (holder?.type === 'tuple_expression') return this.body.includes(`.${name.text}`);
    const callee = holder?.type === 'argument_list' ? holder.parent?.childForFieldName('function')?.text : undefined;
    return /^nameof$|\.ThrowIf\w*$|^Guard\./.test(callee ?? '');
  }
}
