import type { Period } from '../../domain/period.js';
import type { DeliveryFragment, PageInfoFragment, ProblemFragment, ReceiptFragment, VorgangFragment } from './gql.js';
import type { Fields } from './values.js';

// The parts of the API's answers that several pages read. Instants are RFC 3339 text unless said otherwise.

export function nextCursor({ pageInfo }: { pageInfo: PageInfoFragment }): string | null {
  return pageInfo.hasNextPage ? pageInfo.endCursor : null;
}

/** An object's values during one period. The bounds are epoch milliseconds, and an open end is Infinity. */
export interface Slice extends Period {
  values: Fields;
  withheld: readonly string[];
}

export type Problem = ProblemFragment;
export type Receipt = ReceiptFragment;
export type Status = Receipt['status'];
export type Change = NonNullable<Receipt['changes']>[number];
export type Vorgang = VorgangFragment;

/** The members of a union as one type, in which a field that a member lacks reads as undefined. */
export type Merged<
  Union,
  Field extends PropertyKey = Union extends unknown ? keyof Union : never,
> = Union extends unknown ? Union & Partial<Record<Exclude<Field, keyof Union>, undefined>> : never;

/** The answer of POST /edifact. */
export interface IngestReport {
  receipts: Receipt[];
  problems: Problem[];
  /** The Stammdatenänderungen that follow, and the number of Vorgänge of which the hub cannot say so beforehand. */
  deliveries?: DeliveryFragment[];
  unplanned?: number;
}
