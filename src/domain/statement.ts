import type { Marktrolle, Objekttyp } from '../katalog/market.js';
import type { Value } from '../katalog/value-type.js';
import type { MabisClaim } from './mabis-claim.js';
import type { Instant, Period } from './period.js';

/** A Marktpartner-ID. */
export type MpId = string;

export interface LokationRef {
  id: string;
  objekttyp: Objekttyp;
}

/** What one Vorgang or push says, in terms that know no PID and no segment. */
export interface Statement {
  /** The journal ID, which is the order of arrival. */
  id: number;
  /** HUB: the hub wrote it into its outbox. */
  origin: 'UTILMD' | 'PUSH' | 'HUB';
  sender: MpId;
  /** The sender's role, by the PID or by the token of a push. The operator's push has none. */
  senderRolle?: Marktrolle;
  /** A push has no recipient. */
  recipient?: MpId;
  byOperator: boolean;
  vorgangsnummer: string;
  pid?: string;
  nachrichtendatum: Instant;
  /** The Vorgang that this one answers or withdraws. */
  refersTo?: { sender: MpId; vorgangsnummer: string };
  /** Every object that the statement names. */
  lokationen: readonly LokationRef[];
  /** What the statement asks the fold to do. Empty where, by its kind, it changes nothing. */
  claims: readonly Claim[];
  /** Marks a push of what the Berechtigte have been told outside the hub. */
  communicated?: true;
  /** The periods of a message about a bundle that have "Keine Daten". They claim nothing. */
  keineDaten?: readonly Period[];
}

/** A statement before the journal has taken it. */
export type StatementDraft = Omit<Statement, 'id' | 'byOperator'>;

export type Claim =
  | ValuesClaim
  | HintClaim
  | UenbTaskClaim
  | WordClaim
  | SupplierPushClaim
  | HandoverClaim
  | BuendelClaim
  | RequestClaim
  | ConsentClaim
  | WithdrawalClaim
  | MabisClaim;

/** Values by the path of their Stammdatum. Null clears; what is absent is not spoken of. */
export type Values = Readonly<Record<string, Value | null>>;

export interface Zeitscheibe extends Period {
  /** The values by path, or null for "Keine Daten". `lieferant` and `netzbetreiber` have claims of their own instead. */
  values: Values | null;
  /** The supplier that is addressed or named for this period. */
  supplier?: MpId;
}

export interface ValuesClaim {
  kind: 'values';
  lokation: LokationRef;
  zeitscheiben: readonly Zeitscheibe[];
}

/** A Stammdatenänderung implies that a MaLo or Tranche is, or is not, this supplier's. */
export interface HintClaim {
  kind: 'hint';
  lokation: LokationRef;
  supplier: MpId;
  periods: readonly (Period & { yours: boolean })[];
}

/** The NB sends the statement's recipient, an ÜNB, valid data for a MaLo, or "Keine Daten". */
export interface UenbTaskClaim {
  kind: 'uenbTask';
  lokation: LokationRef;
  periods: readonly (Period & { hasTask: boolean })[];
}

/** The NB's decision on a Zuordnung of a supplier or an MSB: it starts, ends or is cancelled. */
export interface Word {
  effect: 'start' | 'end' | 'cancel';
  rolle: 'LF' | 'MSB';
  party: MpId;
  /** The start, the end, or the start of what is cancelled. */
  date: Instant;
  /** The end of a start that is limited from the outset. */
  until?: Instant;
  /** The Transaktionsgrund by its speaking name. */
  reason?: string;
  /** A start that changes nothing where the party is assigned at `date` already. */
  keepsExisting?: boolean;
}

/** The NB's own firm word. */
export interface WordClaim {
  kind: 'word';
  lokation: LokationRef;
  word: Word;
}

/** A push of `lieferant`. */
export interface SupplierPushClaim {
  kind: 'supplierPush';
  lokation: LokationRef;
  periods: readonly (Period & { supplier: MpId | null })[];
}

/** A 55691 or a push of `netzbetreiber`. A handover to the sender itself withdraws an earlier one. */
export interface HandoverClaim extends Period {
  kind: 'handover';
  lokation: LokationRef;
  to: MpId;
}

export interface StatedPosition extends LokationRef {
  objektcode?: string;
  vorgelagert?: string;
  /** The MaLos that this MeLo, NeLo, TR or SR serves. */
  serves: readonly string[];
}

export interface StatedStruktur {
  /** Absent where no standard structure fits. */
  code?: string;
  positionen: readonly StatedPosition[];
}

export interface BuendelClaim extends Period {
  kind: 'buendel';
  /** Empty where a push takes `around` out of its bundle. */
  strukturen: readonly StatedStruktur[];
  /** Whether the claim names the whole bundle, or only what lies around some objects. */
  complete: boolean;
  /** The supplier's MaLos in a 55175, or the object on which a bundle is pushed. */
  around: readonly LokationRef[];
}

/** One side asks for a word. It takes effect with the other side's consent. */
export interface RequestClaim {
  kind: 'request';
  lokation: LokationRef;
  word: Word;
  /** Values of the NB that then hold from the word's date on, such as the status after a Stilllegung. */
  consequences?: Values;
}

/** Agrees to the request or withdrawal in `refersTo`. The dates are the answer's own, where it has any. */
export interface ConsentClaim {
  kind: 'consent';
  date?: Instant;
  until?: Instant;
}

/** Asks that the sender's own request in `refersTo` lapse. */
export interface WithdrawalClaim {
  kind: 'withdrawal';
}
