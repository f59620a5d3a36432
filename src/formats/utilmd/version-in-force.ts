import type { Instant } from '../../domain/period.js';
import { parseInstant } from '../../domain/time.js';
import { MESSAGE_TYPES, type MessageTypeName, type VersionOf } from '../../katalog/versions.js';

const FIRST_INSTANTS = new Map(
  Object.entries(MESSAGE_TYPES).map(([type, { inForceFrom }]) => [
    type,
    Object.entries(inForceFrom).map(([version, day]) => ({ version, from: parseInstant(day)! })),
  ]),
);

/** The version of a message type that is in force at an instant, or the oldest known one for an earlier instant. */
export function versionInForce<T extends MessageTypeName>(type: T, instant: Instant): VersionOf<T> {
  const versions = FIRST_INSTANTS.get(type)!;
  return (versions.findLast(({ from }) => from <= instant) ?? versions[0]!).version as VersionOf<T>;
}

/** The message identifier of a UNH, such as `['UTILMD', 'D', '11A', 'UN', 'S2.2']`. */
export function messageIdentifier<T extends MessageTypeName>(type: T, version: VersionOf<T>): string[] {
  return [type, 'D', MESSAGE_TYPES[type].directory, 'UN', version];
}
