import { unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Phrase } from '../../classify/wording.js';
import type { Affected, ApiBreak, Aspect } from '../../surface/breaks.js';
import { describePhrases } from './phrases.js';

const ASPECTS: Readonly<Record<Aspect, string>> = {
  signature: 'signature',
  'parameter-order': 'order of parameters',
  accessors: 'accessors',
  constraints: 'constraints',
  variance: 'variance',
  value: 'value',
  default: 'default arguments',
  'underlying-type': 'underlying type',
  'tuple-names': 'tuple names',
  'strong-name': 'strong name',
  'declaring-interface': 'declaring interface',
};

const WHO_BREAKS: Readonly<Record<Affected, string>> = {
  callers: 'code that uses it',
  subclasses: 'classes that derive from it or implement it',
  'compiled-callers': 'assemblies that were compiled against the release',
  'named-arguments': 'calls that name the argument',
  deconstruction: 'code that deconstructs it',
  'manual-construction': 'code that constructs it without dependency injection',
  implementers: 'classes outside the package that implement it',
  updates: 'the update for projects that rely on it',
};

const OBSOLETE = '`[Obsolete("…")]`. You can remove it after one release with that attribute.';

/** "this removes `Get`, which breaks code that uses it" */
export function describeBreaks(breaks: readonly ApiBreak[]): string {
  const who = listOf(unique(breaks.map(({ affects }) => WHO_BREAKS[affects])));
  return `this ${describePhrases(breaks.map(phraseOf))}, which breaks ${who}`;
}

export function phraseOf({ change, member, affects }: ApiBreak): Phrase {
  const facts = member?.before ?? member?.after;
  const isNamed = facts && facts.kind !== 'constructor' && facts.kind !== 'delegate';
  const subject = isNamed ? code(facts.name) : facts?.kind === 'constructor' ? 'a constructor' : 'it';
  const about = (text: string): Phrase => (isNamed ? { text, name: subject } : { text: `${text} ${subject}` });
  switch (change.action) {
    case 'removes':
      return about('removes');
    case 'adds':
      return about(
        affects === 'implementers' ? 'adds' : `adds the ${affects === 'callers' ? 'required' : 'abstract'} member`,
      );
    case 'hides':
      return subject === 'it' ? { text: 'makes it less accessible' } : about('lowers the accessibility of');
    case 'changes':
      return subject === 'it'
        ? { text: `changes its ${ASPECTS[change.aspect]}` }
        : about(`changes the ${ASPECTS[change.aspect]} of`);
    case 'gains-modifier':
      return { text: `makes ${subject} ${code(change.modifier)}` };
    case 'loses-modifier':
      return about(`takes ${code(change.modifier)} from`);
    case 'loses-accessor':
      return about(`takes ${code(change.name)} from`);
    case 'loses-default':
      return about(`removes the default of ${code(change.name)} in`);
    case 'gains-parameter':
      return about(`adds the optional parameter ${code(change.name)} to`);
    case 'renames-parameter':
      return about(`renames the parameter ${code(change.from)} to ${code(change.to)} in`);
    case 'converts':
    case 'retypes':
      return { text: `changes ${subject} from ${code(change.from)} to ${code(change.to)}` };
    case 'loses-base':
      return { text: 'removes its base', name: code(change.name) };
    case 'gains-base':
      return { text: 'adds the base', name: code(change.name) };
    case 'moves-to-assembly':
      return { text: `moves it to the assembly ${code(change.name)}` };
    case 'drops-forwarder':
      return { text: 'stops forwarding', name: code(change.name) };
    case 'drops-framework':
      return { text: 'drops the target framework', name: code(change.name) };
    case 'renames-assembly':
      return { text: `renames its assembly to ${code(change.to)}` };
    case 'renames-package':
      return { text: `changes its package id to ${code(change.to)}` };
    case 'stops-packing':
      return { text: 'stops it being packed as a library' };
  }
}

export function remedyFor({ change, member, type, affects }: ApiBreak): string {
  switch (change.action) {
    case 'drops-framework':
      return `Keep ${code(change.name)} in \`TargetFrameworks\`, beside the new ones.`;
    case 'stops-packing':
      return 'Keep it a packable library. To retire it, release it once with its public types marked `[Obsolete]`, and then delete it.';
    case 'renames-assembly':
    case 'renames-package':
      return `Set ${change.action === 'renames-package' ? '`PackageId` and `AssemblyName`' : '`AssemblyName`'} as in the release.`;
    case 'moves-to-assembly':
      return `Reference its new project from the old one, and add there ${code(`[assembly: TypeForwardedTo(typeof(${typeOfName(type?.before.fullName)}))]`)}.`;
    case 'adds':
      return affects === 'callers'
        ? 'Leave out `required`, and give the member a default.'
        : `Give the member a body${affects === 'implementers' ? ', if users implement this interface' : ', as a `virtual` one'}.`;
    case 'gains-base':
      return affects === 'implementers'
        ? 'If users implement this interface, put the new base on a new interface.'
        : 'Override the abstract members of the new base.';
    case 'gains-parameter':
      // Two overloads with the same defaults would make calls ambiguous.
      return `Keep the released signature${member?.before?.parameters.some(({ defaultValue }) => defaultValue) ? ', without its default values,' : ''} as an overload that calls the new one.`;
    case 'hides':
    case 'removes':
      return `Keep it as released, and mark it ${OBSOLETE}`;
    case 'retypes':
    case 'changes': {
      const isReplaced = change.action !== 'changes' || change.aspect === 'signature';
      if (!isReplaced || member?.before?.kind === 'delegate') break;
      const name = change.action === 'retypes' ? ', which needs another name' : '';
      return `Keep the released member beside the new one${name}. Mark the released one ${OBSOLETE}`;
    }
    default:
  }
  return type ? 'Keep its declaration as released.' : 'Keep that setting as released.';
}

/** ``Page`2`` is written `Page<,>`. */
function typeOfName(fullName = ''): string {
  return fullName.replace(/`(\d+)/g, (_, count: string) => `<${','.repeat(Number(count) - 1)}>`);
}
