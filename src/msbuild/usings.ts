import type { Item } from './items.js';

/** A global using that a project gives to all its files. */
export interface Using {
  readonly name: string;
  readonly alias?: string;
  readonly isStatic: boolean;
}

const EXTENSIONS = ['Configuration', 'DependencyInjection', 'Hosting', 'Logging'].map(
  (name) => `Microsoft.Extensions.${name}`,
);
const IMPLICIT = [
  'System',
  ...['Collections.Generic', 'IO', 'Linq', 'Net.Http', 'Threading', 'Threading.Tasks'].map((name) => `System.${name}`),
];
const IMPLICIT_BY_SDK = new Map([
  [
    'microsoft.net.sdk.web',
    [
      'System.Net.Http.Json',
      ...['Builder', 'Hosting', 'Http', 'Routing'].map((name) => `Microsoft.AspNetCore.${name}`),
      ...EXTENSIONS,
    ],
  ],
  ['microsoft.net.sdk.worker', EXTENSIONS],
]);

export function usingsOf(
  sdks: readonly string[],
  property: (name: string) => string | undefined,
  items: readonly Item[],
): Using[] {
  const implicit = /^(?:enable|true)$/i.test(property('ImplicitUsings') ?? '')
    ? [...IMPLICIT, ...sdks.flatMap((sdk) => IMPLICIT_BY_SDK.get(sdk.toLowerCase()) ?? [])]
    : [];
  let usings = implicit.map((name): Using => ({ name, isStatic: false }));
  for (const { operation, include: name, metadata, certain } of items) {
    if (operation === 'include')
      usings.push({ name, alias: metadata.alias, isStatic: /^true$/i.test(metadata.static ?? '') });
    else if (operation === 'remove' && certain) usings = usings.filter((using) => using.name !== name);
  }
  return usings;
}
