import type { RecordType, RecordValue } from '../value-type.js';

/** Where the fields of one record sit in a Vorgang of MaBiS. It serves for reading and for writing. */
export interface Form {
  type: RecordType;
  /** The parts of the Vorgang, in the order of the MIG. */
  sections: readonly Section[];
  /** The field that NAD+VY holds. */
  party?: string;
  /** The fields without which the hub cannot use such a Vorgang. */
  requires: readonly string[];
}

export interface Section {
  /** The qualifier of the section's SEQ. Unset: the section holds the segments before the first SEQ. */
  seq?: string;
  /** The DTM qualifier of each field that is an instant. */
  dates?: Readonly<Record<string, string>>;
  /** The templates of the section's segments, written as in a `Place`. */
  places?: readonly string[];
  /** The list field for each of whose items the section comes once. The places then describe an item. */
  each?: string;
  /** Whether the section is written. Unset: whenever it holds a value. */
  when?: (fields: RecordValue) => boolean;
}

export const ZEITREIHENTYP_PLACE = 'CCI+15++Z21 > CAV+{zeitreihentyp}';
export const ANTWORT_PLACE = 'STS+E01++{antwort.code}:{antwort.ebd}';
