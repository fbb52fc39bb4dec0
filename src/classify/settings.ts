import { cachedPerOwner } from '../base/cache.js';
import { cached } from '../base/collections.js';
import { pathLookup } from '../base/lookup.js';
import { stemOf } from '../base/paths.js';
import { findAttribute } from '../csharp/facts.js';
import { isPublic } from '../csharp/modifiers.js';
import { withoutRegistrations } from '../csharp/registrations.js';
import { namingTheFile } from '../snapshot/contents.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { mayMapEndpoints } from '../symbols/http-verbs.js';
import { mentionTest, wordsIn } from '../symbols/mentions.js';
import { symbolsOf } from '../symbols/symbol-index.js';
import { mergeParts, partsIn, type Member, type Type } from '../symbols/types.js';

const SETTINGS_NAME = /(?:Configurations?|Configs?|Settings|Options)$/;
// Where a class of any other name is looked for in a binding, so that a model's change does not read every source.
const LIKELY_USER =
  /^(?:Program|Startup)$|(?:Extensions?|Registrations?|Injection|Module|Setup|Client|(?<!Storage)Broker)$/;
const MAY_STORE_OR_SEND =
  /Controller\b|\b(?:DbSet|Entity|Set|OwnsOne|OwnsMany|GetCollection)\s*<|[\w>\]?]\s+(?:Insert|Update|Upsert|Save|Store|Post|Put)\w*\s*[(<]/;

export function isSettingsName(name: string): boolean {
  return SETTINGS_NAME.test(name);
}

interface SourceText {
  readonly path: string;
  readonly text: string;
}

const lookups = cachedPerOwner(() => new Map<string, Promise<(name: string) => SourceText[]>>());
const answers = cachedPerOwner(() => new Map<string, Promise<boolean>>());

/**
 * Whether a class among the models holds settings. It is bound from configuration, is named like one, or is a section
 * of such a class; and nothing shows that it is stored or sent.
 */
export function isSettingsClass(snapshot: Snapshot, type: Type): Promise<boolean> {
  return cached(answers(snapshot), `${type.path} ${type.fullName}`, () => holdsSettings(snapshot.whole, type, []));
}

async function holdsSettings(snapshot: Snapshot, type: Type, inside: readonly string[]): Promise<boolean> {
  if (type.kind === 'interface' || inside.includes(type.fullName) || isEntity(type)) return false;
  const named = isSettingsName(type.name) && type.kind !== 'enum';
  const hints = named ? [] : await filesNaming(snapshot, type, 'likely');
  const isHint = ({ path, text }: SourceText): boolean => isSettingsName(stemOf(path)) || binds(text, type.name);
  if (!named && !hints.some(isHint)) return false;

  const files = await filesNaming(snapshot, type, 'all');
  const mentions = mentionTest([type.name]);
  const isBound = files.some(({ text }) => binds(text, type.name));
  const asData = (written: string): boolean => mentions(written.replace(/\bIOptions\w*<[^<>]*>/g, ''));
  const membersOf = ({ members }: Type): Member[] => [...members.values()];
  const endpointMayUse = ({ path, text }: SourceText): boolean =>
    mayMapEndpoints(text) && asData(namingTheFile(path, () => withoutRegistrations(text)));
  if (!isBound && files.some(endpointMayUse)) return false;
  const users: Type[] = [];
  for (const { path, text } of files) {
    if (snapshot.role(path).name === 'code' && !MAY_STORE_OR_SEND.test(text)) continue;
    const found = mergeParts(await partsIn(snapshot, [path])).filter(({ fullName }) => fullName !== type.fullName);
    if (found.some((user) => membersOf(user).some((member) => storesOrSends(user, member, asData, isBound))))
      return false;
    users.push(...found);
  }

  const holders = users.filter(
    (user) =>
      user.role === 'model' &&
      (user.bases.some(asData) ||
        membersOf(user).some(({ kind, type: written }) => kind !== 'method' && asData(written))),
  );
  for (const holder of holders) if (!(await holdsSettings(snapshot, holder, [...inside, type.fullName]))) return false;
  return named || isBound || holders.length > 0;
}

/** The files that see a type and hold its name. The likely ones are those that register, declare or use settings. */
async function filesNaming(snapshot: Snapshot, { name, path }: Type, among: 'likely' | 'all'): Promise<SourceText[]> {
  const lookUp = await cached(lookups(snapshot), `${among} ${snapshot.projectOf(path)?.path}`, async () => {
    const isLikely = (each: string): boolean => LIKELY_USER.test(stemOf(each)) || isSettingsName(stemOf(each));
    const paths = symbolsOf(snapshot)
      .pathsThatSee([path])
      .filter((each) => among === 'all' || isLikely(each));
    const texts = new Map(await Promise.all(paths.map(async (each) => [each, await snapshot.text(each)] as const)));
    const textOf = (each: string): string => texts.get(each) ?? '';
    const naming = pathLookup(
      () => paths,
      (each) => [...wordsIn(textOf(each))],
      (word) => {
        const mentions = mentionTest([word]);
        return (each) => mentions(textOf(each));
      },
    );
    return (word: string): SourceText[] => naming(word).map((each) => ({ path: each, text: textOf(each) }));
  });
  return lookUp(name);
}

function isEntity(type: Type): boolean {
  const isKey = (member: Member): boolean => member.name === 'Id' || findAttribute(member, 'Key') !== undefined;
  return findAttribute(type, 'Table') !== undefined || [...type.members.values()].some(isKey);
}

/** `Get<T>()` on a configuration, `Configure<T>(section)`, the options interfaces, or `Bind` on a new one. */
function binds(text: string, name: string): boolean {
  if (!/\.(?:Get|Configure|AddOptions\w*)<|\bIOptions|\.Bind\(/.test(text)) return false;
  const type = `(?:[\\w.]+\\.)?${name}`;
  const generic = new RegExp(
    `(?:(?:[cC]onfig\\w*|[sS]ection\\w*(?:\\([^;]{0,200}?\\))?)\\s*\\.Get|\\.Configure|\\.AddOptions\\w*|\\bIOptions\\w*)<${type}>`,
  );
  const variable = new RegExp(`(\\w+)\\s*=\\s*new\\s+${type}\\b|\\b${type}\\s+(\\w+)\\s*=`)
    .exec(text)
    ?.slice(1)
    .find(Boolean);
  return (
    generic.test(text) ||
    (variable !== undefined && new RegExp(`\\.Bind\\([^;]{0,200}?\\b${variable}\\s*\\)`).test(text))
  );
}

function storesOrSends(owner: Type, member: Member, asData: (written: string) => boolean, isBound: boolean): boolean {
  const { kind, type, parameters, body, modifiers, name } = member;
  if (/\bDbSet</.test(type)) return asData(type);
  if (kind !== 'method') return false;
  if ([...body.matchAll(/\b(?:Entity|Set|OwnsOne|OwnsMany|GetCollection)<[^()]*>/g)].some(([call]) => asData(call)))
    return true;
  const isAction = owner.name.endsWith('Controller') && modifiers.includes('public');
  const taken = parameters.filter((each) => !findAttribute(each, 'FromServices')).some((each) => asData(each.type));
  if (
    isAction &&
    (taken ||
      asData(type) ||
      member.attributes.some(({ typeArguments, arguments: values }) =>
        asData(typeArguments + values.map(({ code }) => code).join()),
      ))
  )
    return true;
  // Without a binding, what a service returns or a broker saves may well reach an endpoint or a store unnamed.
  const saves = /^(?:Insert|Update|Upsert|Save|Store|Post|Put)/.test(name) && taken;
  return (
    !isBound &&
    ((isAction && asData(body)) || saves || (isPublic(member, owner) && owner.role === 'service' && asData(type)))
  );
}
