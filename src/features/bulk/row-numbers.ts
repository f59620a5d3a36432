import { createHmac } from 'node:crypto';
import { equal } from '../../domain/equal.js';
import type { Fields } from '../../domain/fields.js';
import { FOREVER, type Instant } from '../../domain/period.js';
import type { Statement } from '../../domain/statement.js';
import type { SenderRolle } from '../../formats/csv/columns.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import { OBJECT_FIELDS, type PushInput } from '../../hub/intake/read-push.js';
import { inOrder } from '../mass-change/change.js';
import { BUENDEL_DATUM, fieldsOf, type Datum, type Stated } from './row-data.js';

/** What one party states in a row. The bundle is a part of its own, as each member's row may repeat it. */
type Part = SenderRolle | 'bundle';

const FIELD_OF = new Map(Object.entries(OBJECT_FIELDS).map(([field, objekttyp]) => [objekttyp, field]));
const PREFIX = 'CSV-';

/** The Vorgangsnummer of a push begins with a hash of all that its party's cells say, which tells a row that was loaded before. */
export class RowNumbers {
  private readonly parts = new Map<Part, { number: string; zeitscheibe: object }>();

  constructor(
    private readonly row: ReadRow,
    private readonly stated: Stated,
    private readonly cutOff: Instant,
    private readonly context: { secret: string; reference?: string },
  ) {}

  /** A push's Vorgangsnummer. `replaces` keeps a value that is loaded again after another table from being a repeat. */
  of(part: Part, zeitscheibe: object, replaces: readonly number[] | undefined): string {
    const whole = this.whole(part);
    if (!replaces && equal(zeitscheibe, whole.zeitscheibe)) return whole.number;
    return `${whole.number}-${this.hash([zeitscheibe, replaces]).slice(0, 16)}`;
  }

  loadOf({ origin, vorgangsnummer }: Statement, datum: Datum): 'this' | 'other' | undefined {
    if (origin !== 'PUSH' || !vorgangsnummer.startsWith(PREFIX)) return undefined;
    return vorgangsnummer.startsWith(this.whole(partOf(datum)).number) ? 'this' : 'other';
  }

  private whole(part: Part): { number: string; zeitscheibe: object } {
    if (!this.parts.has(part)) {
      const { row, cutOff } = this;
      const fields = fieldsOf([...this.stated].filter(([datum]) => partOf(datum) === part));
      const zeitscheibe = zeitscheibeOf(row, row.from ?? cutOff, row.until ?? FOREVER, fields);
      const hash = this.hash([this.context.reference, cutOff, row.lokationId, zeitscheibe]);
      this.parts.set(part, { number: PREFIX + hash.slice(0, 30), zeitscheibe });
    }
    return this.parts.get(part)!;
  }

  private hash(content: unknown): string {
    return createHmac('sha256', this.context.secret).update(JSON.stringify(content, inOrder)).digest('hex');
  }
}

export function partOf(datum: Datum): Part {
  return datum === BUENDEL_DATUM ? 'bundle' : datum.rolle;
}

export function zeitscheibeOf(
  { objekttyp }: ReadRow,
  from: Instant,
  until: Instant,
  fields: Fields,
): PushInput['zeitscheiben'][number] {
  return { from, until: until < FOREVER ? until : undefined, [FIELD_OF.get(objekttyp)!]: fields };
}
