import { compareText } from '../base/collections.js';

type Fields = Readonly<Record<string, unknown>>;

interface LockedPackage {
  readonly dev?: boolean;
  readonly version?: string;
  readonly integrity?: string;
  readonly resolved?: string;
  readonly devDependencies?: Fields;
}

// Compilers and bundlers are development dependencies too, so only packages that are known to build nothing are listed.
const CHECKING_PACKAGE =
  /^@(?:types|testing-library|vitest|jest|playwright|eslint|typescript-eslint|angular-eslint|storybook)\/|^@vue\/test-utils$|^(?:ts-jest|babel-jest|jsdom|happy-dom|msw|globals|husky|lint-staged|typescript-eslint)$|(?:^|\/)(?:jest|vitest|mocha|chai|sinon|karma|jasmine|cypress|playwright|eslint|prettier|stylelint|storybook)(?:-|$)/;
const CHECKING_SCRIPT = /^(?:test|lint|format|e2e|storybook)(?:$|:)/;
const DESCRIBES_OR_CHECKS =
  /^(?:version|description|keywords|author|contributors|license|homepage|bugs|repository|jest|eslintConfig|prettier|lint-staged)$/;

/** A `package.json` without its description, its tests and its linters, as text to compare. */
export function npmPackageInputs(text: string): string | undefined {
  return fromJson(text, ({ dependencies, devDependencies, scripts, ...rest }) => [
    sortedEntries(rest, DESCRIBES_OR_CHECKS),
    sortedEntries(dependencies),
    sortedEntries(devDependencies, CHECKING_PACKAGE),
    sortedEntries(scripts, CHECKING_SCRIPT),
  ]);
}

/** What a `package-lock.json` pins of the runtime packages, and of the build tools that `package.json` names. */
export function npmLockInputs(text: string): string | undefined {
  return fromJson(text, ({ packages }) => {
    if (!isObject(packages)) return undefined;
    const locked = sortedEntries(packages) as [string, LockedPackage | null][];
    const named = sortedEntries(locked.find(([path]) => path === '')?.[1]?.devDependencies, CHECKING_PACKAGE);
    const tools = new Set(named.map(([name]) => `node_modules/${name}`));
    return locked
      .filter(([path, entry]) => path !== '' && (!entry?.dev || tools.has(path)))
      .map(([path, entry]) => [path, entry?.version, entry?.integrity ?? entry?.resolved]);
  });
}

function fromJson(text: string, read: (fields: Fields) => unknown): string | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? JSON.stringify(read(value)) : undefined;
  } catch {
    return undefined;
  }
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

function sortedEntries(value: unknown, leftOut?: RegExp): [string, unknown][] {
  return Object.entries(isObject(value) ? value : {})
    .filter(([key]) => !leftOut?.test(key))
    .sort(([left], [right]) => compareText(left, right));
}
