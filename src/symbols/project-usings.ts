import type { Using } from '../csharp/file-outline.js';
import { settingOf } from '../msbuild/project.js';
import type { Project } from '../snapshot/shipping.js';

const prefixed = (prefix: string, names: string): string[] => names.split(' ').map((name) => `${prefix}.${name}`);

const EVERY_SDK = ['System', ...prefixed('System', 'Collections.Generic IO Linq Net.Http Threading Threading.Tasks')];
const HOSTING = prefixed('Microsoft.Extensions', 'Configuration DependencyInjection Hosting Logging');
const WEB = ['System.Net.Http.Json', ...prefixed('Microsoft.AspNetCore', 'Builder Hosting Http Routing'), ...HOSTING];

/** The global `using`s that the build writes for a project: the SDK's implicit ones, and the `<Using>` items. */
export function projectUsings({ facts }: Project): Using[] {
  const ofSdk = /\.Web\b/i.test(facts.sdk) ? WEB : /\.Worker\b/i.test(facts.sdk) ? HOSTING : [];
  const implicit = /^(?:enable|true)$/.test(settingOf(facts, 'implicitusings') ?? '') ? [...EVERY_SDK, ...ofSdk] : [];
  const items = facts.items.filter(({ type }) => type === 'Using').map(({ include }) => include);
  return [...implicit, ...items].map((target) => ({ target, isStatic: false, isGlobal: true }));
}
