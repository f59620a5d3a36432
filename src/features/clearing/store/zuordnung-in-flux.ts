import type { StatementDraft } from '../../../domain/statement.js';
import { HOUR } from '../../../domain/time.js';
import { ZUORDNUNG_PIDS } from '../../../katalog/pids/zuordnung-pids.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { textArray } from '../../../store/text-array.js';

/** We assume that a message is under way for at most this long, as its APERAK is due after 45 minutes. */
const TRANSIT_MS = HOUR;

const FIND = prepared(`
  select place::int
    from unnest($1::text[], $2::text[], $3::text[], $4::bigint[]) with ordinality change (object, one, other, since, place),
         lateral (select from vorgang
                   where id = any(array(select vorgang from link where key = change.object))
                     and pid = any($5::text[]) and status <> 'REJECTED' and retracted is null
                     and sender in (one, other) and recipient in (one, other)
                     and (nachrichtendatum >= change.since
                          or pid in ('55001', '55077')
                             and exists (select from frist where sender = vorgang.sender
                                            and vorgangsnummer = vorgang.vorgangsnummer and kind = 'ANTWORT'))
                   limit 1) crossing`);

/**
 * Finds the changes whose two parties may each have had another Zuordnung in mind: an Anmeldung between them waits for its
 * answer, or a message of theirs about the Zuordnung may still have been under way when the change was written.
 */
export async function findInFlux<Change extends { lokationId: string | undefined; statement: StatementDraft }>(
  sql: Sql,
  changes: readonly Change[],
): Promise<Set<Change>> {
  if (changes.length === 0) return new Set();
  const rows = await sql.query<{ place: number }>(FIND, [
    textArray(changes.map(({ lokationId }) => lokationId ?? '')),
    textArray(changes.map(({ statement }) => statement.sender)),
    textArray(changes.map(({ statement }) => statement.recipient!)),
    changes.map(({ statement }) => statement.nachrichtendatum - TRANSIT_MS),
    [...ZUORDNUNG_PIDS.keys()],
  ]);
  return new Set(rows.map(({ place }) => changes[place - 1]!));
}
