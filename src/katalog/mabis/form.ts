import type { RecordType, Value } from '../value-type.js';

export type Fields = Readonly<Record<string, Value>>;

/** Where the fields of one record sit in a Vorgang of MaBiS. It serves for reading and for writing. */
export interface Form {
  type: RecordType;
  /** In the order of the MIG. */
  sections: readonly Section[];
  /** The field that NAD+VY holds. */
  party?: string;
  /** The fields without which the hub cannot use such a Vorgang. */
  requires: readonly string[];
}

export interface Section {
  /** The qualifier of its SEQ. Unset: the segments before the first one. */
  seq?: string;
  /** The qualifier of the DTM of each instant. */
  dates?: Readonly<Record<string, string>>;
  /** Templates, as in a `Place`. */
  places?: readonly string[];
  /** It comes once for each item of this list, which its places then describe. */
  each?: string;
  /** Whether it is written. Unset: whenever it has something to say. */
  when?: (fields: Fields) => boolean;
}

export const ZEITREIHENTYP_PLACE = 'CCI+15++Z21 > CAV+{zeitreihentyp}';
export const ANTWORT_PLACE = 'STS+E01++{antwort.code}:{antwort.ebd}';
