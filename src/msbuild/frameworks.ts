/** A target framework such as `net8.0-windows`. .NET 5 and later continue `netcoreapp`. */
interface Framework {
  readonly family: 'netcoreapp' | 'netstandard' | 'netframework';
  /** 4.7.2 is 40702. */
  readonly version: number;
  readonly platform?: string;
}

/** The oldest versions that can use each .NET Standard, newest standard first. */
const IMPLEMENTS_STANDARD = [
  { standard: 20100, netcoreapp: 30000, netframework: Infinity },
  { standard: 10400, netcoreapp: 20000, netframework: 40601 },
  { standard: 10300, netcoreapp: 10000, netframework: 40600 },
  { standard: 0, netcoreapp: 10000, netframework: 40500 },
] as const;

function parse(name: string): Framework | undefined {
  const [, word, digits = '', platform] =
    /^net(coreapp|standard)?([\d.]+)(?:-([a-z]+).*)?$/.exec(name.toLowerCase()) ?? [];
  if (!digits) return undefined;
  const isDotted = digits.includes('.');
  const [major = 0, minor = 0, patch = 0] = digits.split(isDotted ? '.' : '').map(Number);
  const family = word === 'standard' ? 'netstandard' : word || major >= 5 ? 'netcoreapp' : 'netframework';
  return { family, version: major * 10_000 + minor * 100 + patch, platform };
}

/** Whether a project for one framework can reference a library for another. Undefined when either name is unknown. */
export function canReference(project: string, library: string): boolean | undefined {
  const [user, used] = [parse(project), parse(library)];
  if (!user || !used) return project.toLowerCase() === library.toLowerCase() || undefined;
  if (used.platform && used.platform !== user.platform) return false;
  if (user.family === used.family) return user.version >= used.version;
  if (used.family !== 'netstandard' || user.family === 'netstandard') return false;
  return user.version >= (IMPLEMENTS_STANDARD.find(({ standard }) => used.version >= standard)?.[user.family] ?? 0);
}

/** Whether the SDK defines an `#if` symbol in a release build for a framework. Undefined for a project's own symbols. */
export function definesSymbol(name: string, symbol: string): boolean | undefined {
  if (symbol === 'DEBUG') return false;
  const framework = parse(name);
  if (!framework) return undefined;
  if (symbol === 'NET') return framework.family === 'netcoreapp' && framework.version >= 50_000;
  if (/^NET(?:COREAPP|STANDARD|FRAMEWORK)$/.test(symbol)) return framework.family === symbol.toLowerCase();
  const named = parse(symbol.replace(/_OR_GREATER$/, '').replaceAll('_', '.'));
  if (!named) return undefined;
  const matches = symbol.endsWith('_OR_GREATER')
    ? framework.version >= named.version
    : framework.version === named.version;
  return framework.family === named.family && matches;
}
