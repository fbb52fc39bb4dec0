import { unique } from '../base/collections.js';
import { buildsFor, holds, type Build } from '../csharp/builds.js';
import type { Reading, TypeFacts } from '../csharp/facts.js';
import { mergeType, type Type } from '../symbols/types.js';
import type { Pair } from './edit.js';

export interface BuiltPair extends Pair<Type> {
  /** The build is for a framework older than the newest that the conditions name. */
  readonly forOlderFramework: boolean;
}

interface Conditional<Facts> {
  readonly condition: string;
  readonly readings?: readonly Reading<Facts>[];
}

const MAX_MEMBERS = 500_000;

/** Both sides of a type as each combination of their `#if` symbols compiles them. Empty without any condition. */
export function* inEachBuild({ before, after }: Required<Pair<Type>>): Generator<BuiltPair> {
  const conditions = unique([...conditionsIn(before), ...conditionsIn(after)]);
  if (conditions.length === 0) return;
  const { builds } = buildsFor(conditions);
  const frameworks = unique(builds.flatMap((build) => [...build])).filter((symbol) => /^NET/.test(symbol));
  const affordable = Math.ceil(MAX_MEMBERS / (before.members.size + after.members.size + 1));
  for (const build of builds.slice(0, affordable)) {
    const forOlderFramework = frameworks.some((symbol) => build.has(symbol) !== isDefinedByNewest(symbol));
    yield { before: inBuild(before, build), after: inBuild(after, build), forOlderFramework };
  }
}

function isDefinedByNewest(symbol: string): boolean {
  return /^NET(?:COREAPP)?$|^NET(?:COREAPP\d_\d|\d+_\d)_OR_GREATER$/.test(symbol);
}

function conditionsIn({ parts }: Type): string[] {
  const conditions: string[] = [];
  for (const { facts } of parts) {
    for (const { condition, readings = [] } of [facts, ...facts.members]) {
      if (condition) conditions.push(condition);
      for (const reading of readings) conditions.push(reading.condition);
    }
  }
  return conditions;
}

function inBuild(type: Type, build: Build): Type | undefined {
  const read = <Facts extends Conditional<Facts>>(facts: Facts): Facts[] =>
    holds(facts.condition, build)
      ? [facts.readings?.find(({ condition }) => holds(condition, build))?.facts ?? facts]
      : [];
  const [first, ...rest] = type.parts.flatMap((part) =>
    read<TypeFacts>(part.facts).map((header) => ({
      ...part,
      facts: { ...header, members: part.facts.members.flatMap(read) },
    })),
  );
  return first && { ...mergeType([first, ...rest]), role: type.role };
}
