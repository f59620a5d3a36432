import type { MabisTyp } from '../katalog/market.js';
import type { RecordValue } from '../katalog/value-type.js';
import type { Instant, Period } from './period.js';

export type MabisClaim = SwitchClaim | PeriodsClaim | AnswerClaim | ListHeadClaim | ListEndClaim | ListEntryClaim;

interface About {
  kind: 'mabis';
  typ: MabisTyp;
  key: string;
}

/** From `date` on the object has these values or, without any, is deactivated. */
export interface SwitchClaim extends About {
  step: 'switch';
  date: Instant;
  values?: RecordValue;
  /** A party to the object beside the sender and the recipient. */
  third?: string;
}

/** The object has these values in these Verwendungszeiträume. An answer refers to each by its ID. */
export interface PeriodsClaim extends About {
  step: 'periods';
  periods: readonly (Period & { id: string; values: RecordValue })[];
}

/** The answer to the statement in `refersTo`. */
export interface AnswerClaim extends About {
  step: 'answer';
  antworten: readonly { code: string; ebd: string; zeitraumId?: string }[];
  /** Set for a refusal, by which the answered statement lapses. */
  refuses?: true;
}

/** One message of a list begins. */
export interface ListHeadClaim extends About {
  step: 'head';
  /** The start of the list's month. */
  date: Instant;
  teil: number;
  values: RecordValue;
}

/** One message of a list ends, after so many entries. */
export interface ListEndClaim extends About {
  step: 'end';
  /** The hash of the list's `SCOPE_FIELDS`, from `scopeOf`. */
  scope: string;
  teil: number;
  last: boolean;
  entries: number;
}

/** One entry of a list. It enters no state, and stays in the journal, where its key finds it. */
export interface ListEntryClaim extends About {
  step: 'entry';
  values: RecordValue;
}
