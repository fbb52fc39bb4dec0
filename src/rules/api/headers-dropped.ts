import { Counterparts } from '../../aspnet/counterparts.js';
import { endpointKey, endpointName } from '../../aspnet/endpoint-versions.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { code, listOf } from '../../base/wording.js';
import type { Violation } from '../finding.js';
import type { RuleContext } from '../rule.js';
import { reachedInventory } from './reach.js';
import { introducedSinceRelease, unchecked, type Result } from './subjects.js';

const ANNOUNCING = ['Sunset', 'Deprecation'];

function announces({ deprecation }: EndpointVersion): boolean {
  return ANNOUNCING.some((name) => deprecation.headers.has(name));
}

/** The released endpoints that still answer, and that the change stops from sending `Sunset` or `Deprecation`. */
export function droppedHeaders(context: RuleContext): Promise<Violation[]> {
  return introducedSinceRelease(
    context,
    async () => (await reachedInventory(context, context.base)).comparable.some(announces),
    (released, current) => {
      const counterparts = new Counterparts(released, current);
      return released.comparable.filter(announces).flatMap((old) => {
        const now = counterparts.of(old);
        return now ? judge(old, now) : [];
      });
    },
  );
}

function judge(old: EndpointVersion, now: EndpointVersion): Result[] {
  const { host, endpoint, deprecation } = now;
  const lost = ANNOUNCING.filter((name) => old.deprecation.headers.has(name) && !deprecation.headers.has(name));
  // These are reported with their cause.
  const isExplained =
    deprecation.late ??
    deprecation.afterSunset ??
    (deprecation.deprecated && !deprecation.unresolved && !deprecation.headers.has('Sunset'));
  if (lost.length === 0 || isExplained) return [];
  const key = `${old.host.name} ${endpointKey(old)} dropped`;
  const name = code(endpointName(old));
  const what = `${listOf(lost.map(code))} in the last release`;
  const hidden = old.host.startup.unresolvedPipeline('') ? undefined : host.startup.unresolvedPipeline('');
  const unresolved = deprecation.unresolved ?? hidden;
  if (unresolved)
    return [
      unchecked(key, { ...unresolved, reason: `${name} sent ${what}, and may not any more. ${unresolved.reason}` }),
    ];
  const source = old.deprecation.sunset ?? old.deprecation.own[0] ?? old.deprecation.policy;
  return [
    {
      severity: 'warning',
      key,
      cause: `${old.host.name} ${source?.key} dropped`,
      subject: endpointName(old),
      path: endpoint.path,
      line: endpoint.line,
      otherPaths: [source?.path, host.startup.entry?.path].filter((path) => path !== undefined),
      problem: `${name} sent ${what}, and this stops that while it still answers.`,
      remedy:
        'Send the headers until the endpoint is removed. If you are withdrawing the deprecation, tell its clients and suppress this finding.',
    },
  ];
}
