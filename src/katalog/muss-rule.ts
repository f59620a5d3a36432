import type { Value } from './value-type.js';
import type { FormatVersion } from './versions.js';

/** The values that a Muss rule reads: a record's by field, or an object's by path. */
export type RuleValues = Readonly<Record<string, Value | null | undefined>>;

/** The Ergänzung of STS+7: a generating MaLo, a consuming one, or one with Tranchen. */
export type Ergaenzung = 'ZW3' | 'ZW4' | 'ZW5';

/** What a Muss rule can look at: one object in one period of one Vorgang. */
export interface Setting {
  pid: string;
  version: FormatVersion;
  ergaenzung: Ergaenzung;
  /** The MaLo has no `energierichtung`, and is taken to consume. */
  directionUnknown?: boolean;
  /** The object's Stammdaten, by path. */
  values: RuleValues;
}

/**
 * A condition of the AHB. `own` is the record that holds the field, the list item of a Stammdatum `within` a list, or else
 * `setting.values`. A test of the catalogue fails on any name that a rule reads there and that is not declared.
 */
export type Test = (own: RuleValues, setting: Setting) => boolean;

/** A check of a value that is present. It returns what the value must be, or undefined if the value is allowed. */
export type Fault = (value: Value, own: RuleValues, setting: Setting) => string | undefined;

/**
 * What the AHB Strom (S2.1 and S2.2) asks of a Stammdatum, or of a field of one, in a Vorgang whose PID carries it.
 * Conditions that take a code list are left to the sender.
 */
export interface MussRule {
  /** Where the value may be absent. Elsewhere its absence holds the Vorgang back. */
  optional: Test;
  /** Where the AHB has a place for the value; elsewhere it is left out. If a missing Muss decides that, the Vorgang waits. */
  when?: Test;
  /** A stand-in for an absent value, such as the same fact in the terms of another format version. */
  otherwise?: (own: RuleValues, setting: Setting) => Value | undefined;
  fault?: Fault;
}

export const MUSS: MussRule = { optional: () => false };
/** A value that a Vorgang may always lack. This is also the rule of a Stammdatum that no change PID carries. */
export const MAY: MussRule = { optional: () => true };
/** A value that is Muss, and must pass this check. */
export const mussAnd = (fault: Fault): MussRule => ({ ...MUSS, fault });
/** A value that is Muss where the test holds, and optional elsewhere. */
export const mussIf = (test: Test): MussRule => ({ optional: (own, setting) => !test(own, setting) });
/** A value that is Muss where the test holds, and left out elsewhere. */
export const mussOnlyIf = (when: Test, fault?: Fault): MussRule => ({ ...MUSS, when, fault });
/** A value that is optional where the test holds, and left out elsewhere. */
export const mayOnlyIf = (when: Test): MussRule => ({ ...MAY, when });
