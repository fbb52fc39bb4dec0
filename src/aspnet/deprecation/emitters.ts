import { code } from '../../base/wording.js';
import { descendants, stringIn, typeText } from '../../csharp/tree/walk.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { MAP_METHODS } from '../../symbols/http-verbs.js';
import type { Member, Type } from '../../symbols/types.js';
import type { Unresolved, Place } from '../facts.js';
import type { Endpoint } from '../model.js';
import { methodOf, topLevelOf } from '../source/bodies.js';
import { Evaluator } from '../source/evaluator.js';
import { frameAt } from '../source/frames.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Origin } from '../../symbols/type-references.js';
import { is, textOf } from '../source/values.js';
import { aliasesIn, mayWriteHeaders, writeIn } from './header-writes.js';

export interface HeaderWrite extends Origin, Place {
  readonly header: string;
  readonly value: SyntaxNode;
}

/** A team's own middleware, filter or action that sets deprecation headers. */
export interface Emitter extends Place {
  /** As `Endpoint.filters` and `Startup.filters` name it. */
  readonly filter: string;
  /** Names it whatever its file and line. */
  readonly key: string;
  /** Its class, when it is a whole class. */
  readonly type?: Type;
  readonly writes: readonly HeaderWrite[];
  /** The requests that it acts on, as far as its conditions show. */
  readonly when: 'always' | 'deprecated' | 'unknown' | { readonly attribute: string } | { readonly prefix: string };
  /** It is a helper, which any code may call. */
  readonly helper: boolean;
  readonly unresolved: Unresolved;
}

interface Unit {
  readonly filter: string;
  readonly name: string;
  readonly type?: Type;
  readonly helper: boolean;
  readonly bodies: { readonly origin: Origin; readonly code: SyntaxNode }[];
}

const HEADERS = ['Sunset', 'Deprecation', 'Link', 'Warning'];
const HOOK = /^(?:Invoke(?:Async)?|On(?:Action|Result|Resource)Execut\w+)$/;
const TAKES_HANDLER = /^(?:Use|AddEndpointFilter\w*|Map)$/;

function inlineHandlers(code: SyntaxNode): SyntaxNode[] {
  return code.kind === 'call' && (TAKES_HANDLER.test(code.name) || MAP_METHODS.includes(code.name))
    ? code.arguments.map(({ value }) => value).filter(({ kind }) => kind === 'method')
    : [];
}

/** Splits a file into the pieces that can be registered: inline lambdas, classes with hooks, and single methods. */
async function unitsIn(
  compilation: Compilation,
  path: string,
  handlers: ReadonlySet<string | undefined>,
): Promise<Unit[]> {
  const top = await topLevelOf(compilation, path);
  const units: Unit[] = [
    { filter: '', name: 'Program', helper: true, bodies: top ? [{ origin: { path }, code: top }] : [] },
  ];
  for (const type of await compilation.typesIn([path])) {
    if (type.name === 'DeprecatedApiMiddleware' && /^Attrify\b/.test(type.fullName)) continue;
    const members = [...type.members.values()].filter(({ body }) => body);
    const isAction = (member: Member): boolean => member.modifiers.includes('public') && !HOOK.test(member.name);
    const hooked = members.some(({ name }) => HOOK.test(name));
    const whole: Unit = { filter: type.name, name: type.name, type, helper: false, bodies: [] };
    for (const member of hooked ? members : members.filter(mayWriteHeaders)) {
      const method = await methodOf(compilation, member);
      if (!method) continue;
      const body = { origin: { path: member.path, type }, code: method };
      const filter = `${member.path}:${member.nameSpan.start}`;
      const helper = !handlers.has(filter) && !(isAction(member) && /Controller/.test(type.name + type.bases.join()));
      if (hooked && helper) whole.bodies.push(body);
      else
        units.push({
          filter,
          name: `${type.name}.${member.name}`,
          helper,
          bodies: [body],
        });
    }
    units.push(whole);
  }
  const inline = units.flatMap(({ bodies, name }) =>
    bodies.flatMap(({ origin, code }) =>
      descendants(code)
        .flatMap(inlineHandlers)
        .map((each): Unit => {
          const filter = `${origin.path}:${each.kind === 'method' ? each.span.start : 0}`;
          return { filter, name, helper: false, bodies: [{ origin, code: each }] };
        }),
    ),
  );
  return [...units, ...inline];
}

function ownCode(code: SyntaxNode): SyntaxNode[] {
  const inline = new Set(descendants(code).flatMap(inlineHandlers));
  return descendants(code, (each) => !inline.has(each));
}

function conditionOf(pieces: readonly SyntaxNode[]): Emitter['when'] {
  const namesIn = (all: readonly SyntaxNode[]): string[] =>
    all.flatMap((each) => (each.kind === 'name' || each.kind === 'call' || each.kind === 'declare' ? [each.name] : []));
  const tests = pieces
    .flatMap((each) =>
      each.kind === 'choice' || each.kind === 'catch'
        ? ['test' in each && each.test ? descendants(each.test) : []]
        : [],
    )
    .filter((test) => !namesIn(test).some((name) => /^(?:ContainsKey|HasStarted)$/.test(name)));
  if (tests.length === 0) return 'always';
  const calls = pieces.filter((each) => each.kind === 'call');
  const attribute = calls
    .flatMap(({ typeArguments }) => typeArguments.map(typeText))
    .find((type) => /(?<!ApiVersion)Attribute$/.test(type));
  if (attribute) return { attribute: attribute.slice(attribute.lastIndexOf('.') + 1) };
  if (namesIn(pieces).some((name) => /^(?:IsDeprecated|DeprecatedApiVersions|Deprecated)$/.test(name)))
    return 'deprecated';
  const [test, ...more] = tests.map(([first]) => first);
  const prefix =
    test?.kind === 'call' && /^StartsWith/.test(test.name) ? stringIn(test.arguments[0]?.value) : undefined;
  return more.length === 0 && prefix !== undefined ? { prefix } : 'unknown';
}

export async function findEmitters(compilation: Compilation, endpoints: readonly Endpoint[]): Promise<Emitter[]> {
  const evaluator = new Evaluator(compilation);
  const paths = await compilation.snapshot.containing(
    await compilation.containing(/eaders\b|IHeaderDictionary/),
    /sunset|deprecat/i,
  );
  const handlers = new Set(endpoints.map(({ handler }) => handler?.key));
  const emitters = new Map<string, Emitter>();
  for (const { filter, name, type, helper, bodies } of (
    await Promise.all(paths.map((path) => unitsIn(compilation, path, handlers)))
  ).flat()) {
    const writes: HeaderWrite[] = [];
    let computed: Place | undefined;
    for (const { origin, code } of bodies) {
      const aliases = aliasesIn(code);
      for (const write of ownCode(code).flatMap((each) => writeIn(each, aliases) ?? [])) {
        const value = await evaluator.evaluate(write.name, frameAt(origin));
        const written = is(value, 'symbol') ? value.name.split('.').at(-1) : textOf(value);
        const header = HEADERS.find((each) => each.toLowerCase() === written?.toLowerCase());
        if (!header && textOf(value) === undefined) computed ??= { path: origin.path, line: write.line };
        if (header) writes.push({ ...origin, line: write.line, header, value: write.value });
      }
    }
    const pieces = bodies.flatMap((body) => ownCode(body.code));
    const [first] = writes;
    const names = pieces.flatMap((each) => stringIn(each) ?? []);
    const deprecation = writes.some(({ header }) => header === 'Sunset' || header === 'Deprecation');
    // The name of a header may reach the code that writes it through a parameter or a list.
    if (computed && !deprecation && names.some((each) => /^(?:Sunset|Deprecation)$/i.test(each))) {
      const reason = `${code(name)} sets headers whose names are computed at run time.`;
      const unread = { ...computed, filter, key: name, type, helper, writes: [], unresolved: { ...computed, reason } };
      emitters.set(filter || computed.path, { ...unread, when: 'unknown' });
      continue;
    }
    // `Link` alone is usually paging.
    if (!first || !(deprecation || names.some((each) => /rel=.?(?:sunset|deprecation)/i.test(each)))) continue;
    const place = { path: first.path, line: first.line };
    const reason = `${code(name)} sets deprecation headers, and which endpoints get them is decided at run time.`;
    emitters.set(filter || first.path, {
      ...place,
      filter,
      key: name,
      type,
      writes,
      helper,
      when: conditionOf(pieces),
      unresolved: { ...place, reason },
    });
  }
  return [...emitters.values()];
}
