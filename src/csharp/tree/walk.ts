import type { SyntaxNode } from './nodes.js';

export type Slot = SyntaxNode | readonly SyntaxNode[] | undefined;

/** What a node holds, by place: first the words that are its own, then its children in the order that they run. */
export function partsOf(node: SyntaxNode): [words: string, ...children: Slot[]] {
  switch (node.kind) {
    case 'literal':
      return [''];
    case 'name':
      return [`${node.separator} ${node.name}`, node.target, node.typeArguments];
    case 'call':
      return [`${node.separator} ${node.name}`, node.target, node.typeArguments, node.arguments];
    case 'argument':
      return [`${node.name} ${node.modifier}`, node.value];
    case 'type':
      return [`${node.form} ${node.names.join()}`, node.items, node.sizes];
    case 'method':
      return [node.modifiers.join(), node.header, node.returnType, node.parameters, node.initializer, node.body];
    case 'declare':
      return [`${node.declares} ${node.modifiers.join()} ${node.name}`, node.type, node.source, node.items, node.value];
    case 'new':
      return [node.form, node.type, node.source, node.arguments, node.fields];
    case 'assign':
      return [node.operator, node.target, node.value];
    case 'choice':
      return [node.form, node.test, node.branches];
    case 'catch':
      return ['', node.type, node.variable, node.filter, node.body];
    case 'try':
      return ['', node.body, node.catches, node.finally];
    case 'index':
      return [String(node.isConditional), node.target, node.arguments];
    case 'unary':
      return [node.operator, node.operand];
    case 'binary':
      return [node.operator, node.left, node.right];
    case 'cast':
      return [node.operator, node.type, node.operand];
    case 'typeof':
    case 'default':
      return ['', node.type];
    case 'list':
      return [node.form, node.type, node.items];
    case 'query':
      return ['', node.items, node.selected];
    case 'arm':
      return ['', node.tests, node.value];
    case 'return':
    case 'throw':
      return ['', node.value];
    case 'each':
      return [String(node.isAwaited), node.variable, node.body];
    case 'other':
      return [node.form, node.items];
    case 'statement':
      return [node.modifiers.join(), node.items];
    case 'tuple':
    case 'interpolation':
    case 'block':
      return ['', node.items];
  }
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (const part of partsOf(node)) {
    if (typeof part !== 'object') continue;
    if ('kind' in part) children.push(part);
    else for (const child of part) children.push(child);
  }
  return children;
}

/** The node and everything inside it, outermost first. `enters` can keep the walk out of a node. */
export function descendants(root: SyntaxNode, enters: (node: SyntaxNode) => boolean = () => true): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  const visit = (node: SyntaxNode): void => {
    found.push(node);
    if (enters(node)) childrenOf(node).forEach(visit);
  };
  visit(root);
  return found;
}

/** What a method's own `return`s give, without those of the lambdas inside it. */
export function returnedBy(body: SyntaxNode): SyntaxNode[] {
  return descendants(body, ({ kind }) => kind !== 'method').flatMap((node) =>
    node.kind === 'return' && node.value ? [node.value] : [],
  );
}

/** An expression without the casts, parentheses and `await`s around it. */
export function innerValue(node: SyntaxNode): SyntaxNode {
  const isAround = node.kind === 'cast' || (node.kind === 'unary' && /^(?:await|\(\))$/.test(node.operator));
  return isAround ? innerValue(node.operand) : node;
}

/** The text of a string literal. */
export function stringIn(node: SyntaxNode | undefined): string | undefined {
  return node?.kind === 'literal' && node.constant.type === 'string' ? String(node.constant.value) : undefined;
}

/** Whether a node is one name with nothing before it, such as `this`. */
export function isWord(node: SyntaxNode | undefined, word: string): boolean {
  return node?.kind === 'name' && !node.target && node.name === word;
}

/** `A.B.C`, for names with plain dots between them. The type arguments of the last one are left out. */
export function dottedName(node: SyntaxNode): string | undefined {
  if (node.kind !== 'name' && node.kind !== 'call') return undefined;
  const { target, separator = '.', name } = node;
  if (!target) return name;
  const isPlain = target.kind === 'name' && target.typeArguments.length === 0 && /^[.:]/.test(separator);
  const outer = isPlain ? dottedName(target) : undefined;
  return outer && outer + separator + name;
}

/** A type as code writes it. It is '' for none, and for what is no type. */
export function typeText(node: SyntaxNode | undefined): string {
  if (node?.kind === 'name') {
    const list = node.typeArguments.length > 0 ? `<${node.typeArguments.map(typeText).join(', ')}>` : '';
    return (node.target ? typeText(node.target) + (node.separator ?? '.') : '') + node.name + list;
  }
  if (node?.kind !== 'type') return node?.kind === 'other' && node.items.length === 1 ? typeText(node.items[0]) : '';
  const items = node.items.map((item, at) => `${typeText(item)} ${node.names[at] ?? ''}`.trim());
  return node.form === '()' ? `(${items.join(', ')})` : items.join() + node.form;
}

/** Whether an expression has no type of its own, and takes the one that is expected: `null`, `new()`, `[]`, a lambda. */
export function takesItsType(node: SyntaxNode): boolean {
  if (node.kind === 'literal') return node.constant.value === null;
  if (node.kind === 'new') return node.form === 'new' && !node.type;
  if (node.kind === 'list') return node.form !== 'array';
  return node.kind === 'method' || ((node.kind === 'default' || node.kind === 'declare') && !node.type);
}
