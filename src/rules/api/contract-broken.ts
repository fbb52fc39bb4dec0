import type { Break } from '../../aspnet/contracts/compare.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { Counterparts, offerKey, offerName } from '../../aspnet/endpoint-versions.js';
import { groupBy, unique } from '../../base/collections.js';
import { isCSharp } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import { overwrittenModels } from '../immutability/model-overwritten.js';
import { introduced, type Rule, type RuleContext } from '../rule.js';
import { altersDeclaration } from './gate.js';
import { doubt, inventoryAt, settle, touchesApi, type Verdict } from './subjects.js';

interface Found extends Break {
  readonly key: string;
  readonly old: EndpointVersion;
  readonly endpointVersion: EndpointVersion;
}

export const contractBroken: Rule = {
  id: 'contract-broken',
  severity: 'error',
  summary: 'A released endpoint version loses or renames a parameter or response field, or gains a required input.',
  async check(context) {
    if (!(await touchesApi(context))) return [];
    const overwritten = context.isEnabled('model-overwritten') ? await overwrittenModels(context) : [];
    const explained = new Set(overwritten.map(({ head }) => head.fullName));
    const found = (await introducedBreaks(context)).filter(
      ({ owners }) => !owners.some((owner) => explained.has(owner)),
    );
    const doubts = found
      .filter(({ change }) => change === 'unknown')
      .map(({ key, endpointVersion }) => {
        const reason = `The input or response of ${code(endpointVersion.endpoint.name)} can no longer be read from the source, so it was not compared with the release.`;
        return doubt(key, { ...endpointVersion.endpoint, reason });
      });
    const causes = groupBy(
      found.filter(({ change }) => change !== 'unknown'),
      ({ type, endpointVersion }) =>
        type?.fullName ?? `${endpointVersion.endpoint.owner} ${endpointVersion.endpoint.name}`,
    );
    return settle(context, [...doubts, ...[...causes].map(([key, all]) => violationOf(key, all))]);
  },
};

async function introducedBreaks(context: RuleContext): Promise<Found[]> {
  const { released, change } = context;
  const touched = new Set(change.files.flatMap(({ path, before }) => [path, before]));
  // Unless some type or project has changed, only the handlers in the changed files can have another contract.
  const everywhere = change.edits.some((edit) => altersDeclaration(edit) || !isCSharp(edit.paths[0]));
  const { breaksBetween } = await import('../../aspnet/contracts/compare.js');
  return introduced(context, async (snapshot) => {
    if (snapshot.files === released.files) return [];
    const [before, after] = await Promise.all([inventoryAt(released), inventoryAt(snapshot)]);
    const counterparts = new Counterparts(before, after);
    const found: Found[] = [];
    for (const old of before.endpointVersions) {
      const endpointVersion = counterparts.of(old);
      const paths = [old, endpointVersion].flatMap((each) =>
        each ? [each.endpoint.path, each.endpoint.handler?.path] : [],
      );
      const ended = (old.deprecation.sunset?.date ?? '9999') <= context.today;
      // Where the version of an action is not known, neither is which action answers.
      const certain = [old, endpointVersion].every((each) => each?.endpoint.versions.state !== 'unknown');
      if (!endpointVersion || ended || !certain || !(everywhere || paths.some((path) => path && touched.has(path))))
        continue;
      for (const each of await breaksBetween(old, endpointVersion))
        found.push({
          ...each,
          old,
          endpointVersion,
          key: `${old.host.name} ${offerKey(old)} ${each.change} ${each.what} ${each.name}`,
        });
    }
    return found;
  });
}

function phraseOf({ change, what, name }: Break): string {
  const thing = name ? `the ${what} ${code(name)}` : `the ${what}`;
  return change === 'lost'
    ? `drops ${thing}`
    : change === 'required'
      ? `requires ${thing}`
      : `changes the form of ${thing}`;
}

function violationOf(key: string, all: readonly [Found, ...Found[]]): Verdict {
  const [{ type, place, endpointVersion }] = all;
  const { endpoint } = endpointVersion;
  const names = unique(all.map(({ old }) => code(offerName(old))));
  const { path, line } = place ?? type ?? endpoint;
  const through = type ? `, through ${code(type.name)}` : '';
  const onlyInputs = all.every(({ change }) => change === 'required');
  return {
    key,
    path,
    line,
    otherPaths: all.map((each) => each.endpointVersion.endpoint.path),
    problem: `${listOf(names, 2)} ${names.length > 1 ? 'are' : 'is'} released, and this ${listOf(unique(all.map(phraseOf)))}${through}.`,
    remedy: onlyInputs
      ? 'Make the input optional, or require it in a new version of the endpoint.'
      : 'Keep the released contract, and make this change in a new version of the endpoint.',
  };
}
