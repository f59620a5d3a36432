import { record, text } from '../declare.js';
import type { ValueType } from '../value-type.js';

/** A field without which the hub takes no such record of MaBiS in. */
export function required<T extends ValueType>(
  type: T,
  description?: string,
): { type: T; description?: string; required: true } {
  return { ...nullable(type, description), required: true };
}

/** A field that a record of MaBiS may lack. It has no Muss rule: the `requires` of a `Form` says what a Vorgang needs. */
export function nullable<T extends ValueType>(type: T, description?: string): { type: T; description?: string } {
  return { type, ...(description !== undefined && { description }) };
}

export const ZAEHLPUNKT_ID = text(35);
export const ZAEHLPUNKT_PATTERN = /^[A-Z]{2}[A-Z\d]{31}$/;
export const ZAEHLPUNKT_SHAPE = 'a country code and 31 digits or capitals';
export const VERSION = text(70);
export const BOOLEAN = { kind: 'boolean' } as const;

/**
 * The Zeitreihentyp of a sum goes by its code: sums have types that no Marktlokation has, and their list is not part of
 * the format.
 */
export const ZEITREIHENTYP_CODE = text(3);
export const ZEITREIHENTYP_MEANING = 'The code of the Zeitreihentyp, such as SLS, LGS or NZR.';

export const ANTWORT = record('MabisAntwort', 'An answer by a decision tree.', {
  code: required(text(3), 'Such as A07.'),
  ebd: required(text(17), 'Such as E_0047.'),
});
