import { groupBy, unique } from '../../base/collections.js';
import { code, countOf } from '../../base/wording.js';
import { validationChanges } from '../../classify/behavior/validation-changes.js';
import type { Edit } from '../../classify/edit.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import type { ValidationChange } from '../../symbols/validations/differences.js';
import type { Violation } from '../finding.js';
import { groupUnits } from '../layout/subjects.js';
import type { Rule, RuleContext } from '../rule.js';
import { FIX_COMMAND } from '../suggest.js';
import { noteCallingServices } from './called-code.js';
import { declareFixChoice, settingChoices } from './choices.js';
import {
  alteredServices,
  isExcused,
  overwrittenServices,
  type AlteredMethod,
  type OverwrittenService,
} from './overwritten-services.js';
import { describeEdits, placeOfEdit } from './phrases.js';
import { successorPathOf } from './service-successor.js';
import { isInApplication } from './visibility.js';

type Unit = readonly [OverwrittenService, ...OverwrittenService[]];

const VALIDATION_CHANGES: Readonly<Record<ValidationChange, string>> = {
  adds: 'adds a validation rule',
  removes: 'removes a validation rule',
  changes: 'changes a limit or a comparison in a validation',
};

export const serviceOverwritten: Rule = {
  id: 'service-overwritten',
  severity: 'error',
  summary: 'An existing method of a released service is altered or removed.',
  standardOnly: true,
  async check(context) {
    await noteCallingServices(context);
    const fixed = (await alteredServices(context)).flatMap(({ methods }) => methods.filter(isExcused));
    context.edits.excuse(fixed.flatMap(editsOf), 'declared-fix');
    const units = [...groupUnits(await overwrittenServices(context), ({ head }) => head)];
    const interfaces = new Map(
      units.flatMap(([key, unit]) =>
        unit
          .filter(({ head }) => head.kind === 'interface')
          .map((service) => [service.head.fullName, { key, service }]),
      ),
    );
    const causes = await Promise.all(
      units.map(async ([key, unit]) => {
        const followed = await interfaceFollowedBy(context, unit, (name) => interfaces.get(name)?.service);
        return { key, unit, cause: interfaces.get(followed ?? '')?.key ?? key };
      }),
    );
    return Promise.all(
      [...groupBy(causes, ({ cause }) => cause)].map(([key, all]) => {
        const main = all.find((each) => each.key === key) ?? all[0];
        return violationOf(
          context,
          key,
          main.unit,
          all.filter((each) => each !== main).flatMap(({ unit }) => unit),
        );
      }),
    );
  },
};

function editsOf({ edit, causes = [] }: AlteredMethod): Edit[] {
  return [edit, ...causes];
}

async function validationChangeIn(
  { audit, base, head }: RuleContext,
  edits: readonly Edit[],
): Promise<ValidationChange | undefined> {
  const keys = new Set(edits.map(({ key }) => key));
  return audit ? undefined : [...(await validationChanges(base, head))].find(([{ key }]) => keys.has(key))?.[1];
}

/** The changed interface that a class only keeps up with: all that it alters changes its signature there too. */
async function interfaceFollowedBy(
  { head }: RuleContext,
  [{ head: type, methods }, ...others]: Unit,
  changed: (fullName: string) => OverwrittenService | undefined,
): Promise<string | undefined> {
  if (others.length > 0 || type.kind === 'interface' || !methods.every((each) => each.changesSignature))
    return undefined;
  const nameOf = ({ edit }: AlteredMethod): string | undefined => edit.member?.before?.name;
  return (await ancestorsOf(head, type)).find(({ fullName }) => {
    const names = new Set(changed(fullName)?.methods.map(nameOf));
    return methods.every((method) => names.has(nameOf(method)));
  })?.fullName;
}

async function violationOf(
  context: RuleContext,
  key: string,
  unit: Unit,
  followers: readonly OverwrittenService[],
): Promise<Violation> {
  const [{ head, released, methods: own, edits }] = unit;
  const all = [...unit, ...followers];
  const methods = all.flatMap((each) => each.methods);
  const outside = unique(methods.flatMap(({ outsideRemedy }) => outsideRemedy ?? []));
  const breaking = methods.filter(({ breaksCallers }) => breaksCallers);
  const successor = await successorPathOf(context, head);
  const along =
    followers.length > 0
      ? ` The same goes for ${countOf(followers.length, head.kind === 'interface' ? 'implementation' : 'other implementation')}.`
      : '';
  const validation = await validationChangeIn(context, methods.flatMap(editsOf));
  const noRefactoring =
    validation && context.declaredFix ? ` That ${VALIDATION_CHANGES[validation]}, so it is no refactoring.` : '';
  const asFix = validation
    ? declareFixChoice(context, 'If it is a bug fix', '`FIX:`')
    : declareFixChoice(context, 'If it is a bug fix or a refactoring');
  return {
    key,
    ...placeOfEdit(context.head, head, own.find(({ changesSignature }) => changesSignature)?.edit ?? edits[0]),
    edits: methods.flatMap(editsOf),
    otherPaths: unique([
      ...all.flatMap((each) => each.head.parts.map(({ path }) => path)),
      ...methods.flatMap(({ causes = [], outsideRemedy }) =>
        outsideRemedy ? causes.map(({ paths }) => paths[0]) : [],
      ),
    ]),
    problem: `${code(head.name)} is released, and this ${describeEdits(unit.flatMap((each) => each.edits))}.${noRefactoring}${along}`,
    remedy:
      outside.length > 0
        ? `${outside.join(' ')} If the service needs the new behaviour, put that in ${code(successor)}.`
        : `Keep ${code(head.name)} as released, and put this change in ${code(successor)}.`,
    alternatives: [
      ...(breaking.length > 0 ? [] : asFix),
      ...settingChoices(
        context,
        all.map((each) => each.released),
      ),
    ],
    // A copy of the service would leave the released one using the changed code.
    command: outside.length > 0 ? undefined : FIX_COMMAND,
    breaksConsumers:
      !isInApplication(context.released, released) &&
      breaking.some(({ breaks }) => breaks?.some(({ affects, wasObsolete }) => affects === 'callers' && !wasObsolete)),
  };
}
