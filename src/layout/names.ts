import { isExceptionName, isInterfaceName, VERSION_MARKER, withoutVersionMarkers } from '../csharp/naming.js';

/** What a model's or service's name says. A version that it does not spell is 0. */
export interface VersionedName {
  /** Without markers: `StudentCard` for `StudentCardV1`, `StudentV1Card` and `IStudentCardV1ProcessingService`. */
  readonly entity: string;
  /** For a service, what follows the entity: `Service`, `ProcessingService`. '' for a model. */
  readonly layer: string;
  /** `I` for a service's interface, else ''. */
  readonly prefix: string;
  readonly model: number;
  readonly behavior: number;
  /** What comes before the model marker, if there is one. It is the whole entity in a well-formed name. */
  readonly marked?: string;
  /** A marker is written `V0`, or with a leading zero. */
  readonly spellsZero: boolean;
}

const LAYER = /(?<=.)(?:Foundation|Processing|Orchestration|Coordination|Management|Aggregation|View)$/;

function withoutMarker(text: string): Pick<VersionedName, 'entity' | 'model' | 'marked' | 'spellsZero'> {
  const marker = [...text.matchAll(VERSION_MARKER)].at(-1);
  if (!marker) return { entity: text, model: 0, spellsZero: false };
  const marked = text.slice(0, marker.index);
  return {
    entity: marked + text.slice(marker.index + marker[0].length),
    model: Number(marker[1]),
    marked,
    spellsZero: marker[0][1] === '0',
  };
}

export function parseModelName(name: string): VersionedName {
  return { ...withoutMarker(name), layer: '', prefix: '', behavior: 0 };
}

/** Undefined for a name that does not end in `Service`, with or without a behaviour version. */
export function parseServiceName(name: string, isInterface = isInterfaceName(name)): VersionedName | undefined {
  const prefix = isInterface && /^I[A-Z]/.test(name) ? 'I' : '';
  const [, head, word, behavior] = /^(.+)(Services?)(?:V(\d{1,3}))?$/.exec(name.slice(prefix.length)) ?? [];
  if (!head) return undefined;
  const { entity, ...marker } = withoutMarker(head);
  // In `CourseViewV1Service` the marker may well close the entity's name; in `CourseV1ViewService` it cannot.
  const layer = /View$/.test(marker.marked ?? '') ? '' : (LAYER.exec(entity)?.[0] ?? '');
  return {
    ...marker,
    entity: entity.slice(0, entity.length - layer.length),
    layer: `${layer}${word}`,
    prefix,
    behavior: Number(behavior ?? 0),
    spellsZero: marker.spellsZero || (behavior?.startsWith('0') ?? false),
  };
}

/** The model version in an exception's name, and the text before it: `NullStudent` in `NullStudentV1Exception`. */
export function parseExceptionName(name: string): { readonly marked: string; readonly model: number } | undefined {
  // A marker after `Service` or `Exception` is a behaviour version, which has no folder.
  const marker = [...name.matchAll(VERSION_MARKER)].findLast(
    ({ index }) => !name.endsWith('Service', index) && !isExceptionName(name.slice(0, index)),
  );
  return marker && { marked: name.slice(0, marker.index), model: Number(marker[1]) };
}

export function formatName({ prefix, entity, model, layer, behavior }: Omit<VersionedName, 'spellsZero'>): string {
  return `${prefix}${entity}${model ? `V${model}` : ''}${layer}${behavior ? `V${behavior}` : ''}`;
}

/** Every run of whole words in a name, longest first: the entities that it may speak of. */
export function wordRuns(name: string): string[] {
  const words = (withoutVersionMarkers(name).match(/[A-Z]?[^A-Z]*/g) ?? []).filter(Boolean).slice(0, 20);
  return words
    .flatMap((_, from) => words.slice(from).map((__, count) => words.slice(from, from + count + 1).join('')))
    .sort((left, right) => right.length - left.length);
}
