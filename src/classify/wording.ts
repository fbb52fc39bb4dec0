import { fileNameOf } from '../base/paths.js';
import { code, listOf } from '../base/wording.js';
import type { Aspect, CodeSubject, Explained, Reason, Subject } from './reason.js';

/** A phrase such as "adds" and "`Email`". Phrases with one `text` can be told together, with a list of their names. */
export interface Phrase {
  readonly text: string;
  readonly name?: string;
}

/** Each is followed by the name of the subject. Those that are a noun can also be said as "its bases". */
const ASPECTS: Readonly<Record<Aspect, { readonly noun: string } | { readonly words: string }>> = {
  access: { words: 'who can use' },
  accessors: { noun: 'accessors' },
  arguments: { words: 'the values that are passed on by' },
  'assembly-attributes': { words: 'the assembly attributes in' },
  attributes: { noun: 'attributes' },
  bases: { noun: 'bases' },
  constraints: { noun: 'constraints' },
  constructors: { noun: 'constructors' },
  declaration: { noun: 'declaration' },
  default: { noun: 'default' },
  deprecation: { noun: 'deprecation' },
  directives: { words: 'the compiler directives in' },
  endpoints: { words: 'the endpoints mapped by' },
  generator: { noun: '`[GeneratedCode]`' },
  'nullable-context': { noun: '`#nullable` context' },
  place: { noun: 'place' },
  'public-api': { noun: 'public API' },
  routing: { noun: 'route or version' },
  signature: { noun: 'signature' },
  style: { noun: 'style' },
  'unread-endpoints': { words: 'endpoints that could not be read in' },
  usings: { noun: '`using`s' },
  value: { noun: 'value' },
};

const CODE = { 'start-up': 'the start-up wiring', handler: 'an endpoint handler', conditional: 'conditional code' };

/** The whole phrase, such as "adds `Email` to the model `Student`". `calledBy` names released services. */
export function describeEdit(edit: Explained, calledBy: readonly string[] = []): string {
  const phrase = withOwner(edit);
  if (calledBy.length === 0) return phrase;
  const [noun, verb] = calledBy.length === 1 ? ['service', 'uses'] : ['services', 'use'];
  return `${phrase}, which the released ${noun} ${listOf(calledBy.map(code))} ${verb}`;
}

/** For a sentence that has named the type already: "adds `Email`", "changes its bases". */
export function phraseWithoutOwner(edit: Explained): Phrase {
  const { reason, subject } = edit;
  if (subject.kind !== 'code') return { text: describeEdit(edit) };
  const [start, end] = wordsAround(reason, subject);
  const { member } = subject;
  if (!member) {
    const aspect = reason.action === 'changes' ? ASPECTS[reason.aspect] : undefined;
    return { text: aspect && 'noun' in aspect ? `changes its ${aspect.noun}` : `${start} it${end}` };
  }
  const canBeListed = !end && !member.isConstructor && reason.action !== 'rebinds';
  return canBeListed ? { text: start, name: nameOf(member) } : { text: `${start} ${nameOf(member)}${end}` };
}

function withOwner({ reason, subject }: Explained): string {
  const [start, end] = wordsAround(reason, subject);
  if (subject.kind === 'endpoints')
    return `${start} the endpoint${subject.names.length > 1 ? 's' : ''} ${listOf(subject.names.map(code))}`;
  if (subject.kind === 'file') {
    const note = subject.detail ? `, ${subject.detail}` : subject.isJudgedByPath ? ' (judged by its path)' : '';
    return `${start} ${code(fileNameOf(subject.path))}${end}${note}`;
  }
  const { type, member } = subject;
  if (reason.action === 'changes-condition') return `${start} ${code(member ? `${type}.${member.name}` : type)}`;
  if (!member) return `${start} ${titleOf(subject)}${end}`;
  const link =
    reason.action === 'adds' ? 'to' : reason.action === 'removes' ? 'from' : member.isConstructor ? 'of' : 'in';
  return `${start} ${nameOf(member)}${end} ${link} ${titleOf(subject)}`;
}

/** The words before and after the name of the subject. */
function wordsAround(reason: Reason, subject: Subject): readonly [start: string, end: string] {
  switch (reason.action) {
    case 'adds':
    case 'removes':
    case 'edits':
      return [reason.action, ''];
    case 'changes': {
      if (reason.aspect === 'endpoints' && subject.kind === 'file') return ['changes the endpoints in', ''];
      const aspect = ASPECTS[reason.aspect];
      return [`changes ${'noun' in aspect ? `the ${aspect.noun} of` : aspect.words}`, ''];
    }
    case 'edits-code':
      return [`edits ${CODE[reason.code]} in`, ''];
    case 'moves':
      if (reason.namespace === undefined) return ['moves', ''];
      return ['moves', reason.namespace ? ` to the namespace ${code(reason.namespace)}` : ' to the global namespace'];
    case 'retypes':
    case 'changes-modifiers':
      return ['changes', ` from ${code(reason.from)} to ${code(reason.to)}`];
    case 'rebinds':
      return [`changes which ${code(reason.type)} is the type of`, ''];
    case 'converts':
      return ['turns', `${reason.from ? ` from ${withArticle(reason.from)}` : ''} into ${withArticle(reason.to)}`];
    case 'changes-use':
      return {
        value: [`changes the value of ${code(reason.name)}, which is read by`, ''] as const,
        member: [`makes ${code(reason.name)} take the place of a member that is used by`, ''] as const,
        type: [`makes a name mean ${code(reason.name)} in`, ''] as const,
        parameters: [`reorders the parameters of ${code(reason.name)}, which is called by`, ''] as const,
      }[reason.of];
    case 'overrides':
      return ['replaces the inherited', ''];
    case 'changes-condition':
      return ['changes the `#if` around', ''];
    case 'renames-action':
      return [`renames the action ${code(reason.from)} to`, ''];
  }
}

function nameOf({ name, isConstructor }: NonNullable<CodeSubject['member']>): string {
  return isConstructor ? 'a constructor' : code(name);
}

function titleOf({ type, role, usedBy, isSettings }: CodeSubject): string {
  const model = isSettings ? 'settings class' : 'model';
  const title = role === 'other' ? code(type) : `the ${role === 'model' ? model : role} ${code(type)}`;
  return usedBy ? `${title}, which the ${model} ${code(usedBy)} uses` : title;
}

function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}
