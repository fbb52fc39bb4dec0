import { cached } from '../base/collections.js';
import type { NameUse } from '../csharp/name-uses.js';
import type { Declaration, Invocation, Name, NodeOf, SyntaxNode } from '../csharp/tree/nodes.js';
import { dottedName, isWord, returnedBy, typeText } from '../csharp/tree/walk.js';
import type { BoundCode, ExpressionTypes, TypeInfo } from './binding.js';
import { resultOfCalling, typeOfAccess, typeOfLambdaParameter, typeOfParameterFor, writtenAt } from './call-types.js';
import { promoted } from './constant-values.js';
import { isSimpleType, keywordOf } from './conversions.js';
import { itemOf } from './library-members.js';
import { anyOf, guessed, known, NO_TYPE } from './type-info.js';
import { argumentsIf, around, DICTIONARY, TASK } from './type-references.js';

const GIVES_BOOL = /^(?:[=!]=|[<>]=?|&&|\|\||is|!)$/;

/** Works out the types of the expressions in some code. */
export class CodeTypes implements ExpressionTypes {
  private readonly types = new Map<SyntaxNode, TypeInfo>();

  constructor(private readonly code: BoundCode) {}

  of(node: SyntaxNode | undefined): TypeInfo {
    if (!node) return NO_TYPE;
    return cached(this.types, node, () => {
      this.types.set(node, NO_TYPE);
      return this.find(node);
    });
  }

  ofReceiver({ node }: NameUse): TypeInfo {
    return this.of(node.kind === 'name' || node.kind === 'call' ? node.target : this.code.names.parentOf(node));
  }

  expectedAt(node: SyntaxNode): TypeInfo {
    const { names } = this.code;
    const parent = names.parentOf(node);
    const holder = parent && names.parentOf(parent);
    switch (parent?.kind) {
      case 'declare':
        return parent.value === node ? this.of(parent.type) : NO_TYPE;
      case 'assign':
        return parent.value === node ? this.of(parent.target) : NO_TYPE;
      case 'choice':
      case 'arm':
        return ('test' in parent && parent.test === node) || this.code.names.testedBy(node)
          ? NO_TYPE
          : this.expectedAt(parent);
      case 'list':
        return this.itemsOf(parent.type ? this.of(parent.type) : this.expectedAt(parent));
      case 'return':
        return this.returnTypeAround(parent);
      case 'argument': {
        if (holder?.kind === 'new' && holder.fields.includes(parent))
          return parent.name ? this.of(parent) : this.itemsOf(this.of(holder));
        const callee = names.calleeOf(parent);
        return callee ? typeOfParameterFor(this.code, callee, parent) : NO_TYPE;
      }
      default:
        return NO_TYPE;
    }
  }

  private written(at: SyntaxNode, text: string): TypeInfo {
    return known(this.code.binder, writtenAt(this.code, at.start, text));
  }

  private find(node: SyntaxNode): TypeInfo {
    const { code } = this;
    switch (node.kind) {
      case 'literal':
        return node.constant.value === null ? NO_TYPE : this.written(node, node.constant.type);
      case 'interpolation':
        return this.written(node, 'string');
      case 'type':
        return this.written(node, typeText(node));
      case 'name':
      case 'call':
        return this.ofName(node);
      case 'argument': {
        const use = code.names.useOf(node);
        return use?.role === 'member' ? typeOfAccess(code, use) : this.of(node.value);
      }
      case 'declare':
        return this.ofDeclaration(node);
      case 'new':
        if (node.form === 'anonymous') return { types: [], wrapped: true };
        return (node.type ?? node.source)
          ? this.of(node.type ?? node.source)
          : node.form === 'pattern'
            ? this.of(code.names.testedBy(node))
            : this.expectedAt(node);
      case 'cast':
      case 'default':
        return this.of(node.type);
      case 'list': {
        const item = node.form === 'array' && !node.type ? anyOf(node.items.map((each) => this.of(each))) : NO_TYPE;
        return item.reference
          ? known(code.binder, around('T[]', item.reference))
          : node.type
            ? this.of(node.type)
            : guessed(item);
      }
      case 'index': {
        const target = this.of(node.target);
        const [, value] = argumentsIf(DICTIONARY, target.reference);
        const isRange = node.arguments[0]?.value.kind === 'other';
        return value ? known(code.binder, value) : isRange ? target : this.itemsOf(target);
      }
      case 'unary':
      case 'binary':
        return GIVES_BOOL.test(node.operator) ? this.written(node, 'bool') : this.ofOperator(node);
      case 'assign':
        return this.of(node.target);
      case 'choice':
        return anyOf(
          node.branches
            .map((each) => (each.kind === 'arm' ? each.value : each))
            .filter(({ kind }) => kind !== 'throw')
            .map((each) => this.of(each)),
        );
      case 'query':
        return guessed(this.of(node.selected));
      case 'method':
        return guessed(...(node.body.kind === 'return' ? returnedBy(node.body) : []).map((value) => this.of(value)));
      default:
        return NO_TYPE;
    }
  }

  private ofName(node: Name | Invocation): TypeInfo {
    const { code } = this;
    const use = code.names.useOf(node);
    if (node.kind === 'name' && node.isType) return this.written(node, typeText(node));
    if (node.kind === 'call' && node.name === 'Invoke') return resultOfCalling(code, this.of(node.target));
    if (!use) {
      const own = code.typeAt(node.start);
      const type = isWord(node, 'base')
        ? own && code.binder.basesOf(own).find(({ kind }) => kind !== 'interface')
        : own;
      return /^(?:this|base)$/.test(node.name)
        ? type
          ? this.written(node, `global::${type.fullName}`)
          : NO_TYPE
        : this.written(node, node.name);
    }
    if (code.typeOf(use)) return this.written(node, typeText(node));
    const local = code.localOf(use)?.node;
    if (local?.kind === 'declare' && local.value?.kind === 'method' && !local.type)
      return use.call ? this.of(local.value.returnType) : NO_TYPE;
    if (local) return use.call ? resultOfCalling(code, this.of(local)) : this.of(local);
    const isUnbound = node.kind === 'name' && code.membersOf(use)?.length === 0;
    const captured = isUnbound && use.role === 'simple' ? this.primaryParameter(use) : undefined;
    if (captured) return this.written(node, captured);
    const asType =
      isUnbound && use.next !== undefined && dottedName(node) ? writtenAt(code, node.start, typeText(node)) : undefined;
    if (asType && (code.aliasedBy(use) ?? (isSimpleType(asType) && /^(?:System\.)?\w+$/.test(asType.text))))
      return known(code.binder, asType);
    return typeOfAccess(code, use);
  }

  /** The type of a parameter of the primary constructor, which any part of the type can use. */
  private primaryParameter({ start, text }: NameUse): string | undefined {
    const type = this.code.typeAt(start);
    const primary =
      type && this.code.binder.membersOf(type).find(({ kind, positional }) => kind === 'constructor' && positional);
    return primary?.parameters.find(({ name }) => name === text)?.type;
  }

  private ofDeclaration(node: Declaration): TypeInfo {
    const { names, resolver } = this.code;
    const parent = names.parentOf(node);
    const type =
      node.type ??
      (parent?.kind === 'catch' ? parent.type : node.value?.kind === 'method' ? node.value.returnType : undefined);
    if (type) return this.of(type);
    const argument = parent?.kind === 'method' ? names.parentOf(parent) : undefined;
    const callee = names.calleeOf(argument);
    const found =
      parent?.kind === 'method' && argument?.kind === 'argument' && callee
        ? typeOfLambdaParameter(this.code, callee, argument, parent.parameters.indexOf(node))
        : node.source
          ? this.itemsOf(this.of(node.source))
          : this.of(node.value ?? names.testedBy(node));
    if (found.types.length > 0 || found.wrapped) return found;
    // In `student => student.Id`, the name may be all that tells the type.
    const [named] = resolver.typesNamed(node.name.charAt(0).toUpperCase() + node.name.slice(1));
    return { types: named ? [named] : [], unknown: true };
  }

  private ofOperator(node: NodeOf<'unary' | 'binary'>): TypeInfo {
    const operands = (node.kind === 'unary' ? [node.operand] : [node.left, node.right]).map((each) => this.of(each));
    const [first = NO_TYPE] = operands;
    if (node.operator === 'await') {
      const [result] = argumentsIf(TASK, first.reference);
      return result ? known(this.code.binder, result) : guessed(first);
    }
    if (node.operator === '??' && first.reference?.text.endsWith('?'))
      return this.written(node, first.reference.text).types.length > 0 ? first : (operands[1] ?? first);
    if (/^(?:\?\?|\(\)|(?:postfix )?(?:\+\+|--))$/.test(node.operator)) return first;
    const keywords = operands.map(({ reference }) =>
      reference && !reference.text.endsWith('?') ? keywordOf(reference.text) : '',
    );
    if (node.operator === '+' && keywords.includes('string')) return this.written(node, 'string');
    const type = promoted(node.operator, keywords);
    return type ? this.written(node, type) : NO_TYPE;
  }

  private itemsOf(collection: TypeInfo): TypeInfo {
    const item = itemOf(collection.reference);
    return item ? known(this.code.binder, item) : guessed(collection);
  }

  private returnTypeAround(statement: SyntaxNode): TypeInfo {
    const { names, binder } = this.code;
    let method = names.parentOf(statement);
    while (method && method.kind !== 'method') method = names.parentOf(method);
    if (!method) return NO_TYPE;
    const accessor = names.parentOf(method);
    const property =
      accessor?.kind === 'declare' && accessor.declares === 'accessor' ? names.parentOf(accessor) : undefined;
    const type = this.of(property ?? method.returnType);
    return method.modifiers.includes('async') ||
      (!method.isLambda && this.code.memberAt(method.start)?.modifiers.includes('async'))
      ? known(binder, argumentsIf(TASK, type.reference)[0])
      : type;
  }
}
