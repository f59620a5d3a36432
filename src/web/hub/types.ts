import type { Period } from '../../domain/period.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { Fields } from './values.js';

// The parts of the API's answers that several pages read. Instants are RFC 3339 text unless said otherwise.

export interface Party {
  id: string;
}

export interface Connection<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

export function nextCursor({ pageInfo }: Connection<unknown>): string | null {
  return pageInfo.hasNextPage ? pageInfo.endCursor : null;
}

/** A period as the API gives it. */
export interface Bounds {
  from: string;
  until: string | null;
}

export function periodOf({ from, until }: Bounds): Period {
  return { from: Date.parse(from), until: until === null ? Infinity : Date.parse(until) };
}

/** Its bounds are epoch milliseconds, and an open end is Infinity. */
export interface Slice extends Period {
  values: Fields;
  withheld: readonly string[];
}

export interface Problem {
  code: string;
  severity: 'ERROR' | 'WARNING';
  message: string;
  segment: number | null;
}

export const PROBLEM = '{ code severity message segment }';

export type Status = 'APPLIED' | 'HELD' | 'RECORDED' | 'DUPLICATE' | 'REJECTED';

export interface Change {
  lokationId: string;
  objekttyp: Objekttyp;
  from: string;
  stammdaten: string[];
  differences: { stammdatum: string; before: string | null; after: string | null }[];
}

export interface Receipt {
  vorgangsnummer: string | null;
  pruefidentifikator: string | null;
  lokationIds: string[];
  status: Status;
  problems: Problem[];
  changes?: Change[] | null;
}

export const RECEIPT = `{
  vorgangsnummer pruefidentifikator lokationIds status problems ${PROBLEM}
  changes { lokationId objekttyp from stammdaten differences { stammdatum before after } }
}`;

export interface IngestReport {
  receipts: Receipt[];
  problems: Problem[];
}

export interface Vorgang {
  origin: string;
  status: Status;
  sender: Party | null;
  recipient: Party | null;
  vorgangsnummer: string | null;
  pruefidentifikator: string | null;
  formatversion: string | null;
  nachrichtendatum: string | null;
  recordedAt: string;
  lokationIds: string[];
  problems: Problem[] | null;
  position: number | null;
  segments: string[];
  headerSegments: string[];
  decidable: boolean;
  push: string | null;
}

export const VORGANG = `{
  origin status sender { id } recipient { id } vorgangsnummer pruefidentifikator formatversion nachrichtendatum
  recordedAt lokationIds problems ${PROBLEM} position segments headerSegments push decidable
}`;
