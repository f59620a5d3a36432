import type { Instant, Period } from '../../../domain/period.js';
import type { Problem } from '../../../domain/problem.js';
import type { MpId } from '../../../domain/statement.js';

export const GAP_STATUSES = {
  SCHEDULED: 'The hub writes the 55013 at `nextStepAt`.',
  WAITING: 'An Anmeldung for that time is open. The hub goes on when it is answered or withdrawn.',
  ANNOUNCED: 'The 55013 is written. Without an answer by `nextStepAt`, the hub assigns the Grundversorger.',
  NEEDS_PERSON: 'The gap stays unless a person acts; see `cause`.',
};

export const GAP_CAUSES = {
  NO_GRUNDVERSORGER: 'The NB has named none for this MaLo and day.',
  NOT_SENDING: 'The hub does not send for the NB.',
  NEVER_SUPPLIED: 'No supply comes before the gap, so the data may only lack its supplier.',
  TOO_OLD: 'It began over 7 days ago, or before the NB first named a Grundversorger.',
  ERSATZVERSORGUNG_ENDED: 'The Grundversorger itself has ended the supply before it (Z41).',
  REFUSED: 'The 55013 was refused: by a 55015 with `code`, or by APERAK or CONTRL.',
  REOPENED: 'The gap is back after its 55013 took effect, or a message about it was retracted.',
  PROBLEM: 'The 55013 cannot be written; see `problems`.',
};

export interface Gap extends Period {
  lokationId: string;
  netzbetreiber: MpId;
}

/** What the hub has done about a gap, and what keeps it from doing more. */
export interface Progress {
  status: keyof typeof GAP_STATUSES;
  cause?: keyof typeof GAP_CAUSES;
  grundversorger?: MpId;
  nextStepAt?: Instant;
  vorgangsnummer?: string;
  code?: string;
  problems?: Problem[];
}

export type ListedGap = Gap & Progress;

/** A part of an NB's grid and its Grundversorger from a day on. With neither postcodes nor a Bilanzierungsgebiet, it is the whole grid. */
export interface Area {
  lieferant: MpId;
  bilanzkreis: string;
  from: Instant;
  postleitzahlen?: string[] | null;
  bilanzierungsgebiet?: string | null;
}

export interface Naming {
  netzbetreiber: MpId;
  since: Instant;
  areas: Area[];
}
