import type { MpId } from './statement.js';

/** An MP-ID, the MP-IDs of one firm as `jointReader` joins them, or OPERATOR. */
export type Reader = MpId;
export const OPERATOR: Reader = '*';

export const JOINT = '+';

/** The same MP-IDs give the same reader in any order, and so the same feed. One alone is its own reader. */
export function jointReader(ids: readonly MpId[]): Reader {
  return ids.toSorted().join(JOINT);
}

export function isJoint(reader: Reader): boolean {
  return reader.includes(JOINT);
}

export function membersOf(reader: Reader): Reader[] {
  return reader.split(JOINT);
}

/** Whether the reader may read what is this party's own: it has all of the party's MP-IDs, or is the operator. */
export function readsFor(reader: Reader, party: MpId | null | undefined): boolean {
  if (reader === OPERATOR || reader === party) return true;
  return isJoint(reader) && !!party && membersOf(party).every((member) => membersOf(reader).includes(member));
}
