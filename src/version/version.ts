import { KINDS, type Kind } from './kind.js';

/** model, service, fix, build */
export type Version = readonly [number, number, number, number];

export const NO_VERSION: Version = [0, 0, 0, 0];

/** Reads two to four numbers with an optional `v`, padded with zeros. Pre-releases and junk give undefined. */
export function parseVersion(text: string): Version | undefined {
  const match = /^[vV]?(\d{1,15})\.(\d{1,15})(?:\.(\d{1,15}))?(?:\.(\d{1,15}))?$/.exec(text.trim());
  return match ? [Number(match[1]), Number(match[2]), Number(match[3] ?? 0), Number(match[4] ?? 0)] : undefined;
}

/** The version that a tag names. The prefix is matched whole; a final `v` in it is optional, and so is `+metadata`. */
export function parseTag(name: string, prefix: string): Version | undefined {
  const stem = prefix.replace(/(?<![a-z])v$/i, '');
  return name.startsWith(stem) ? parseVersion(withoutMetadata(name.slice(stem.length))) : undefined;
}

/** `1.4.0` for `1.4.0+3f2a9c1`, which is the same version. */
export function withoutMetadata(text: string): string {
  return text.replace(/\+.*/, '');
}

/** The parts of a tag that holds a version, whatever its prefix: `sdk-`, `4.1.0` and `-rc.1`. */
export function splitTag(name: string): { prefix: string; number: string; suffix: string } | undefined {
  const [, prefix, number, suffix = ''] =
    /^(.*?)(?<![\d.])(\d+(?:\.\d+){1,3})(-[\w.-]+)?$/.exec(withoutMetadata(name)) ?? [];
  return prefix === undefined || number === undefined ? undefined : { prefix, number, suffix };
}

/** Whether the numbers read as a date: `2024.05.01`, `2024.5` or `20240501.1`. */
export function isDate([first, second]: Version): boolean {
  return /^20\d\d(?:(?:0[1-9]|1[0-2])\d*)?$/.test(String(first)) && (first > 9999 || second > 0);
}

/** `1.2.3.4` */
export function versionNumber(version: Version): string {
  return version.join('.');
}

/** `v1.2.3.4` */
export function formatVersion(version: Version): string {
  return `v${versionNumber(version)}`;
}

export function compareVersions(left: Version, right: Version): number {
  return left[0] - right[0] || left[1] - right[1] || left[2] - right[2] || left[3] - right[3];
}

export function sameVersion(left: Version | undefined, right: Version | undefined): boolean {
  return left && right ? compareVersions(left, right) === 0 : left === right;
}

export function bump(version: Version, kind: Kind): Version {
  const moved = KINDS.indexOf(kind);
  const segment = (index: 0 | 1 | 2 | 3): number =>
    index < moved ? version[index] : index > moved ? 0 : version[index] + 1;
  return [segment(0), segment(1), segment(2), segment(3)];
}
