import type { Objekttyp } from '../../katalog/market.js';
import type { Fields } from '../fields.js';
import type { Instant, Period } from '../period.js';
import { periodEnd } from '../time.js';
import { isGiven } from './push-check.js';

export const OBJECT_FIELDS = {
  marktlokation: 'MARKTLOKATION',
  messlokation: 'MESSLOKATION',
  netzlokation: 'NETZLOKATION',
  technischeRessource: 'TECHNISCHE_RESSOURCE',
  steuerbareRessource: 'STEUERBARE_RESSOURCE',
  tranche: 'TRANCHE',
} as const satisfies Record<string, Objekttyp>;

export type ObjectField = keyof typeof OBJECT_FIELDS;

export const FIELD_NAMES = Object.keys(OBJECT_FIELDS) as ObjectField[];

/** Ends the description of an input field that only a merge may leave out. The console's form goes by it. */
export const REQUIRED_UNLESS_MERGED = 'Required, unless `merge` keeps it.';

/** `StammdatenaenderungInput` as plain data. */
export interface PushInput {
  vorgangsnummer: string;
  lokationId: string;
  sender?: string | null;
  nachrichtendatum?: Instant | null;
  alreadyCommunicated?: boolean | null;
  reason?: string | null;
  mustExist?: boolean | null;
  ifUnchangedSince?: Instant | null;
  zeitscheiben: readonly ZeitscheibeInput[];
}

export interface ZeitscheibeInput extends Partial<Record<ObjectField, object | null>> {
  from: Instant;
  until?: Instant | null;
  untilNextChange?: boolean | null;
  merge?: boolean | null;
}

/** Whether what a Zeitscheibe says depends on what the hub holds. */
export function isRelative({ untilNextChange, merge }: ZeitscheibeInput): boolean {
  return Boolean(untilNextChange || merge);
}

/** A Zeitscheibe of a push that the reader has accepted. */
export interface Given extends Period {
  input: ZeitscheibeInput;
  field: ObjectField;
  object: Fields;
  /** The path of `object` in the input. */
  path: string;
}

export function givenIn({ zeitscheiben }: PushInput): Given[] {
  const field = FIELD_NAMES.find((name) => isGiven(zeitscheiben[0]![name]))!;
  return zeitscheiben.map((input, index) => ({
    from: input.from,
    until: periodEnd(input.until),
    input,
    field,
    object: input[field] as Fields,
    path: `zeitscheiben[${index}].${field}`,
  }));
}
