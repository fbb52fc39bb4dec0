import { computedSunset } from '../../aspnet/deprecation/run-time-values.js';
import { code } from '../../base/wording.js';
import type { Rule, RuleContext } from '../rule.js';
import { noticeFor } from './deprecation-remedy.js';
import { judgeOwnHeaders } from './header-values.js';
import { unchecked, introducedInApi, type Result } from './subjects.js';
import { isFromMarker, ownSunset, withSunsets, type WithSunset } from './sunsets.js';

export const sunsetInvalid: Rule = {
  id: 'sunset-invalid',
  severity: 'error',
  summary: 'A sunset date is unreadable or never comes, or a header of your own breaks its RFC.',
  check: (context) =>
    introducedInApi(context, ({ withUnrouted: endpointVersions }) => [
      ...withSunsets(endpointVersions)
        .filter((each) => !ownSunset(each))
        .flatMap((each) => judge(context, each)),
      ...endpointVersions.flatMap((each) => judgeOwnHeaders(context, each)),
    ]),
};

function judge(context: RuleContext, endpointVersion: WithSunset): Result[] {
  const { path, line, key, text = '', date, fault } = endpointVersion.sunset;
  if (date) return [];
  if (!fault) return [unchecked(key, { path, line, reason: computedSunset() })];
  if (fault === 'from-now') {
    const problem = 'This sunset is counted from the current time, so it moves with every restart and never comes.';
    const day = noticeFor(context).sunset.split('-').map(Number).join(', ');
    return [
      {
        severity: 'warning',
        key,
        path,
        line,
        problem,
        remedy: `Give it a fixed day, such as ${code(`Effective(${day})`)}.`,
      },
    ];
  }
  const consequence = isFromMarker(endpointVersion)
    ? ' Attrify answers 410 Gone at once when it cannot read the date.'
    : '';
  const what =
    fault === 'culture' ? "is read differently, or not at all, depending on the server's culture" : 'is not a date';
  return [
    {
      key: `${key} ${text}`,
      path,
      line,
      problem: `The sunset ${code(text)} ${what}.${consequence}`,
      remedy: `Write a real day as year, month and day, such as ${code(noticeFor(context).sunset)}.`,
    },
  ];
}
