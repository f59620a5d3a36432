import { createHmac } from 'node:crypto';
import { SENDER_COLUMNS, type SenderRolle } from '../../csv/columns.js';
import { Unreadable } from '../../csv/problem.js';
import type { Fields, ReadRow } from '../../csv/read-row.js';
import { BUENDEL } from '../../domain/edges.js';
import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { describeInstant } from '../../domain/time.js';
import type { Caller } from '../caller.js';
import { OBJECT_FIELDS, type PushInput } from '../write/read-push.js';

export interface LoadTerms {
  /** The cut-off date of rows without a `stichtag`. */
  at?: Instant;
  /** The NB of rows without a `netzbetreiber`. */
  netzbetreiber?: MpId;
  /** Unset: the cut-off date, so that all UTILMD since then wins, whenever it arrives. */
  nachrichtendatum?: Instant;
  /** A row that was loaded before is a duplicate, unless this differs. */
  reference?: string;
}

export interface RowContext extends LoadTerms {
  caller: Caller;
  now: Instant;
  /** The Vorgangsnummer outlives an erasure, so it must not let anyone test a guess at a name. */
  secret: string;
}

export interface RowPushes {
  from: Instant;
  /** The NB's values, which must arrive first, as they assign the others. */
  assigning?: PushInput;
  buendel?: PushInput;
  /** The supplier's and the meter operator's. */
  others: PushInput[];
  /** The fields that another role than the caller's is responsible for. */
  leftOut: { rolle: SenderRolle; name: string }[];
}

const FIELD_OF = new Map(Object.entries(OBJECT_FIELDS).map(([field, objekttyp]) => [objekttyp, field]));
const SENDER_NAMES: readonly string[] = Object.values(SENDER_COLUMNS);

/** A push has one sender, so a row becomes one for each party that is responsible for some of it. */
export function pushesOf(row: ReadRow, context: RowContext): RowPushes {
  const { caller } = context;
  const cutOff = cutOffOf(row, context);
  const pushes: RowPushes = { from: row.from ?? cutOff, others: [], leftOut: [] };

  function pushOf(rolle: SenderRolle, fields: Fields): PushInput | undefined {
    const names = Object.keys(fields);
    if (names.length === 0) return undefined;
    if (caller.kind === 'party' && caller.rolle !== rolle) {
      for (const name of names) if (!SENDER_NAMES.includes(name)) pushes.leftOut.push({ rolle, name });
      return undefined;
    }
    const fallback = (rolle === 'NB' && context.netzbetreiber) || (caller.kind === 'party' && caller.marktpartnerId);
    const sender = row.senders[rolle] ?? fallback;
    if (!sender) {
      const column = SENDER_COLUMNS[rolle];
      const message = `${names[0]} is for the ${rolle} to state, and the row names none. Give its MP-ID in the column ${column}.`;
      throw new Unreadable('MISSING_VALUE', message, { column });
    }
    const zeitscheibe = { from: pushes.from, until: row.until, [FIELD_OF.get(row.objekttyp)!]: fields };
    const content = JSON.stringify([context.reference, cutOff, row.lokationId, zeitscheibe], inOrder);
    return {
      vorgangsnummer: `CSV-${createHmac('sha256', context.secret).update(content).digest('hex').slice(0, 30)}`,
      lokationId: row.lokationId,
      sender,
      nachrichtendatum: context.nachrichtendatum ?? Math.min(cutOff, context.now),
      alreadyCommunicated: true,
      zeitscheiben: [zeitscheibe],
    };
  }

  pushes.assigning = pushOf('NB', statedByNb(row));
  pushes.buendel = pushOf('NB', row.buendel === undefined ? {} : { [BUENDEL]: row.buendel });
  pushes.others = (['LF', 'MSB'] as const).flatMap((rolle) => pushOf(rolle, row.fields[rolle] ?? {}) ?? []);
  return pushes;
}

function cutOffOf({ stichtag }: ReadRow, { at }: LoadTerms): Instant {
  const cutOff = stichtag ?? at;
  if (cutOff === undefined) {
    throw new Unreadable('MISSING_VALUE', 'The row has no cut-off date. Give one, or "at".', { column: 'stichtag' });
  }
  if (at === undefined || at === cutOff) return cutOff;
  const message = `The row is as of ${describeInstant(cutOff)}, but "at" is ${describeInstant(at)}. Leave "at" out, or name the column under "ignore".`;
  throw new Unreadable('INVALID_DATE', message, { column: 'stichtag' });
}

function statedByNb({ fields, buendel }: ReadRow): Fields {
  // It names the sender. As a value it would be a handover, which from the operator always counts.
  const { netzbetreiber: _, ...stated } = fields.NB ?? {};
  if (stated.kundenanlage) {
    // They follow from the Kundenanlage, and must end with it.
    delete stated.lieferant;
    if (stated.status === 'RUHEND') delete stated.status;
  }
  const saysNothing = Object.keys(stated).length === 0 && !fields.LF && !fields.MSB && buendel === undefined;
  return saysNothing ? { status: 'AKTIV' } : stated;
}

/** So that the order of the columns does not matter. */
export function inOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
