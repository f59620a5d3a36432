import type { MpId } from './statement.js';

/** An MP-ID, the MP-IDs of one firm as `jointReader` joins them, or OPERATOR. */
export type Reader = MpId;
export const OPERATOR: Reader = '*';

const JOINT = '+';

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

/** Whether the reader may read what is this party's own: it is the party, has it among its MP-IDs, or is the operator. */
export function readsFor(reader: Reader, party: MpId | null | undefined): boolean {
  return reader === OPERATOR || reader === party || (isJoint(reader) && membersOf(reader).includes(party!));
}
