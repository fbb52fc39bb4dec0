import { literal } from '../../aspnet/markers.js';
import { groupBy, unique } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { stringValue } from '../../csharp/code.js';
import { findAttribute, isObsolete } from '../../csharp/facts.js';
import { formatVersionNumber } from '../../layout/version-numbers.js';
import type { Project } from '../../snapshot/shipping.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Type } from '../../symbols/types.js';
import { lineAbove } from '../code/text.js';
import type { ManualStep } from '../result.js';
import type { Edits } from './edits.js';
import type { Code, EntityType, OldVersion } from './old-versions.js';

/** Marks a type `[Obsolete]`. With `sunset`, its message holds the date, as no header does. */
export function markObsolete(
  edits: Edits,
  { entity, newest }: OldVersion,
  { symbol, successor }: EntityType,
  { link, sunset }: { readonly link: string; readonly sunset?: string },
): void {
  const file = edits.file(symbol.path);
  const declaration = file.types.find(({ fullName }) => fullName === symbol.fullName);
  if (!declaration) return;
  const prefix = file.usings.some(({ target, alias }) => target === 'System' && !alias) ? '' : 'System.';
  const next = successor?.name ?? `${formatVersionNumber(newest)} of ${entity.name}`;
  const message = `Use ${next} instead. ${sunset ? `Sunset: ${sunset}. ` : ''}See ${link}`;
  edits.add(file, lineAbove(file.text, declaration.span.start, `[${prefix}Obsolete(${literal(message)})]`));
}

/** The date that `markObsolete` writes. */
export function sunsetInMessage(type: Type): string | undefined {
  const message = stringValue(findAttribute(type, 'Obsolete')?.arguments[0]?.code ?? '');
  return /\bSunset: (\d{4}-\d\d-\d\d)\b/.exec(message ?? '')?.[1];
}

/** The compiler warns of each use of an obsolete type outside obsolete code, and a project may make that an error. */
export function warningsAsErrors({ binder, references }: Code, marked: readonly TypeSymbol[]): ManualStep[] {
  const isExcused = (user: TypeSymbol | undefined): boolean =>
    user !== undefined && (marked.includes(user) || isObsolete(binder.merged(user) ?? { attributes: [] }));
  const paths = marked
    .flatMap((type) => references.toType(type))
    .filter(({ file, use, user }) => !isExcused(user) && !isObsolete(file.memberAt(use.start) ?? { attributes: [] }))
    .map(({ file }) => file.path);
  return [...groupBy(unique(paths), (path) => binder.index.snapshot.projectOf(path)).keys()].flatMap((project) =>
    project && failsOnObsolete(project)
      ? {
          kind: 'deprecation',
          blocks: 'compiling',
          path: project.path,
          message: `${code(project.name)} treats warnings as errors, and uses what is \`[Obsolete]\`. Allow that warning in its \`PropertyGroup\`, and keep CS0618 out of \`WarningsAsErrors\`.`,
          snippet: '<WarningsNotAsErrors>$(WarningsNotAsErrors);CS0618</WarningsNotAsErrors>',
        }
      : [],
  );
}

function failsOnObsolete({ property, isTrue }: Project): boolean {
  const lists = (name: string): boolean => /\b(?:CS)?0?618\b/i.test(property(name) ?? '');
  return (
    !lists('NoWarn') &&
    (lists('WarningsAsErrors') || (isTrue('TreatWarningsAsErrors') && !lists('WarningsNotAsErrors')))
  );
}
