import type { Span } from '../base/span.js';
import { code } from '../base/wording.js';
import type { Evaluation, Place, Property } from './evaluate.js';
import { descendants, spanOf, type ProjectFacts } from './project.js';

/** The version that an evaluation gives. */
export interface EvaluatedVersion {
  /** A `$(…)` that only the build can fill in stays as it is written. */
  readonly text: string;
  /** The element that holds the number. */
  readonly path: string;
  readonly span: Span;
  /** The text is written there as it is, and is not put together from properties. */
  readonly literal: boolean;
}

export interface VersionProblem {
  readonly path: string;
  readonly line: number;
  readonly reason: string;
}

const DECLARING = ['version', 'versionprefix', 'packageversion'];
const COMPLETE = /^v?\d+(?:\.\d+)*(?:-[\w.-]*\w)?(?:\+.*)?$/i;

/** Undefined when it is empty, or is set under a condition that cannot be evaluated. */
function textOf(property: Property | undefined): string | undefined {
  if (!property || (property.value === undefined && !property.text.includes('$('))) return undefined;
  // `1.0.0$(Suffix)` is complete without the property, and `1.0.$(BuildNumber)` is not.
  return (COMPLETE.test(property.value ?? '') ? property.value : property.text) || undefined;
}

/** What MSBuild packs the project as: `PackageVersion`, else `Version`, else `VersionPrefix` with `VersionSuffix`. */
export function versionOf(evaluation: Evaluation): EvaluatedVersion | undefined {
  const [version, , packageVersion] = DECLARING.map((name) => evaluation.properties.get(name));
  const text = textOf(packageVersion);
  const packed = text && text.toLowerCase() !== '$(version)' ? located(packageVersion, text, evaluation) : undefined;
  const wins = packed !== undefined && COMPLETE.test(packed.text) && isPackable(evaluation);
  if (version && version.value === undefined && !textOf(version)) return wins ? packed : undefined;
  const plain = plainVersionOf(evaluation);
  // Where both give one number, it is looked for where it is written out.
  return wins && (packed.text !== plain?.text || (packed.literal && !plain.literal)) ? packed : (plain ?? packed);
}

/** The web SDK packs nothing unless it is told to. */
function isPackable({ properties, sdks }: Evaluation): boolean {
  const setting = properties.get('ispackable')?.value?.toLowerCase();
  return setting ? setting !== 'false' : !sdks.some((sdk) => /\.Web$/i.test(sdk));
}

function plainVersionOf(evaluation: Evaluation): EvaluatedVersion | undefined {
  const { properties } = evaluation;
  const [version, prefix] = DECLARING.map((name) => properties.get(name));
  const prefixText = textOf(prefix) ?? arcadePrefix(evaluation);
  const versionText = textOf(version);
  if (versionText && !(versionText.includes('$(') && prefixText)) return located(version, versionText, evaluation);
  if (!prefixText) return undefined;
  const suffix = suffixOf(evaluation);
  return located(prefix ?? properties.get('majorversion'), suffix ? `${prefixText}-${suffix}` : prefixText, evaluation);
}

/** A property that holds a version of its own, such as `FileVersion`, if it is set. */
export function versionProperty(evaluation: Evaluation, name: string): EvaluatedVersion | undefined {
  const property = evaluation.properties.get(name.toLowerCase());
  return property?.value ? located(property, property.value, evaluation) : undefined;
}

function usesArcade({ files }: Evaluation): boolean {
  return [...files.keys()].some((path) => /(?:^|\/)eng\/Versions\.props$/i.test(path));
}

function arcadePrefix(evaluation: Evaluation): string | undefined {
  const [major, minor, patch = '0'] = ['major', 'minor', 'patch'].map(
    (part) => evaluation.properties.get(`${part}version`)?.value,
  );
  return major && minor && usesArcade(evaluation) ? `${major}.${minor}.${patch}` : undefined;
}

function suffixOf(evaluation: Evaluation): string | undefined {
  const value = (name: string): string | undefined => evaluation.properties.get(name)?.value;
  const suffix = evaluation.properties.get('versionsuffix');
  // Whatever the build puts into `ci.$(Run)`, the result is a pre-release.
  const written = suffix?.value ?? suffix?.text;
  if (written) return written.replace(/\$\([^]*/, '').replace(/[.-]$/, '') || undefined;
  const stable = value('dotnetfinalversionkind') === 'release' || value('stabilizepackageversion') === 'true';
  return usesArcade(evaluation) && !stable ? value('prereleaseversionlabel') : undefined;
}

function located(property: Property | undefined, text: string, evaluation: Evaluation): EvaluatedVersion | undefined {
  const place = property?.place && origin(property.place, evaluation);
  const facts = place && evaluation.files.get(place.path);
  return (
    place &&
    facts && { text, path: place.path, span: spanOf(facts, place.element), literal: place.element.text === text }
  );
}

/** Follows `<Version>$(ProductVersion)</Version>` to the property that holds the text. */
function origin(start: Place, { properties }: Evaluation): Place {
  const seen = new Set([start]);
  for (const { element } of seen) {
    const next = properties.get(/^\$\((\w+)\)$/.exec(element.text)?.[1]?.toLowerCase() ?? '')?.place;
    if (next) seen.add(next);
  }
  return [...seen].at(-1) ?? start;
}

/** Why an evaluation that gives no version may have one in a real build. */
export function reasonsForNoVersion(
  { files, missingImports, applied }: Evaluation,
  appliesElsewhere: (place: Place) => boolean,
): VersionProblem[] {
  const lineOf = (facts: ProjectFacts | undefined, { element }: Place): number =>
    facts ? spanOf(facts, element).line : 1;
  const hidden = [...files].flatMap(([path, facts]) =>
    facts.root.children.flatMap((top) =>
      [...descendants(top)].flatMap(([element, parent]) => {
        if (parent.name !== 'propertygroup' || !DECLARING.includes(element.name) || !element.text) return [];
        if (
          element.text.toLowerCase() === '$(version)' ||
          (!applied.has(element) && appliesElsewhere({ path, element }))
        )
          return [];
        const where =
          top.name === 'target'
            ? 'is set by an MSBuild target, so it cannot be read'
            : 'is inside an MSBuild condition that cannot be evaluated';
        return [
          { path, line: lineOf(facts, { path, element }), reason: `The declared version ${where} without building.` },
        ];
      }),
    ),
  );
  const imports = missingImports.map((place) => ({
    path: place.path,
    line: lineOf(files.get(place.path), place),
    reason: `The import ${code(place.element.attributes.project ?? '')} is not in the repository, and may declare the version.`,
  }));
  return [...hidden, ...imports];
}
