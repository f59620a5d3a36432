import type { AnfrageStatus } from '../../../katalog/clearing.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { textArray } from '../../../store/text-array.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import { numberColumns } from './antworten.js';
import type { AnfrageRow, AntwortRow } from './entities.js';

const COLUMNS = `
  anfrage.vorgang, anfrage.sender, anfrage.vorgangsnummer, recipient, anfrage.kind, answers, object, objekttyp,
  valid_from as "from", stammdaten, status, settled_by as "settledBy"`;

const INSERT = prepared(`
  insert into anfrage (sender, vorgangsnummer, vorgang, recipient, kind, answers, object, objekttyp, valid_from, stammdaten, status)
  select sender, vorgangsnummer, vorgang, recipient, kind, answers, object, objekttyp, valid_from,
         string_to_array(stammdaten, ','), 'OPEN'
    from unnest($1::text[], $2::text[], $3::bigint[], $4::text[], $5::text[], $6::bigint[], $7::text[], $8::text[],
                $9::bigint[], $10::text[])
         new (sender, vorgangsnummer, vorgang, recipient, kind, answers, object, objekttyp, valid_from, stammdaten)`);

const FIND_ANSWERED = prepared(`
  select distinct on (anfrage.vorgang) ${COLUMNS}, antwort.vorgang as antwort, rejects, code
    from unnest($1::text[], $2::text[]) touched (sender, vorgangsnummer)
    join anfrage using (sender, vorgangsnummer)
    join antwort using (sender, vorgangsnummer)
   where answerer = recipient
     and (status = 'OPEN' and rejects or status in ('OPEN', 'BOUNCED') and antwort.kind = 'BEARBEITUNGSSTAND')
   order by anfrage.vorgang, rejects, antwort.vorgang`);

const UPDATE = prepared(`
  update anfrage set status = new.status, settled_by = new.settled_by
    from unnest($1::bigint[], $2::text[], $3::bigint[]) new (vorgang, status, settled_by)
   where anfrage.vorgang = new.vorgang`);

const FIND_BY_NUMBER = prepared(`
  select ${COLUMNS} from unnest($1::text[], $2::text[]) wanted (sender, vorgangsnummer) join anfrage using (sender, vorgangsnummer)
   order by vorgang`);

const FIND_ABOUT = prepared(`
  select ${COLUMNS} from anfrage
   where vorgang = any(array(select vorgang from link where key = any($1::text[])))
     and status not in ('BOUNCED', 'RETRACTED')
   order by vorgang`);

const FIND_PAGE = `
  select ${COLUMNS} from anfrage
   where vorgang < $1
     and ($2::text is null or $2 in (sender, recipient))
     and ($3::text is null or sender = $3)
     and ($4::text is null or recipient = $4)
     and ($5::text is null and status <> 'RETRACTED' or status = $5)
     and ($6::text is null or vorgang in (select vorgang from link where key = $6))
   order by vorgang desc limit $7`;

export interface AnfrageQuery {
  before: number;
  /** A party that is the Berechtigter or the Verantwortlicher. */
  party?: string;
  berechtigter?: string;
  verantwortlicher?: string;
  status?: AnfrageStatus;
  lokationId?: string;
  limit: number;
}

export async function insertAnfragen(sql: Sql, rows: readonly AnfrageRow[]): Promise<void> {
  if (rows.length === 0) return;
  await sql.query(INSERT, [
    ...numberColumns(rows),
    rows.map((row) => row.vorgang),
    rows.map((row) => row.recipient),
    rows.map((row) => row.kind),
    rows.map((row) => row.answers),
    rows.map((row) => row.object),
    rows.map((row) => row.objekttyp),
    rows.map((row) => row.from),
    rows.map((row) => row.stammdaten.join()),
  ]);
}

export type AnsweredAnfrage = AnfrageRow & Pick<AntwortRow, 'rejects' | 'code'> & { antwort: number };

/** The Anfragen with these numbers that an answer ends. A bounced Anfrage may be sent again, and settled after all. */
export async function findAnswered(sql: Sql, numbers: readonly VorgangNumber[]): Promise<AnsweredAnfrage[]> {
  return numbers.length === 0 ? [] : sql.query(FIND_ANSWERED, numberColumns(numbers));
}

export async function updateAnfragen(sql: Sql, rows: readonly AnfrageRow[]): Promise<void> {
  if (rows.length === 0) return;
  await sql.query(UPDATE, [rows.map((r) => r.vorgang), rows.map((r) => r.status), rows.map((r) => r.settledBy)]);
}

/** The Anfragen with these numbers, oldest first. Of several with one number, all but the last are retracted. */
export function findAnfragenByNumber(sql: Sql, numbers: readonly VorgangNumber[]): Promise<AnfrageRow[]> {
  return sql.query(FIND_BY_NUMBER, numberColumns(numbers));
}

/** The Anfragen about these objects, oldest first, without the retracted ones and those that their recipient never took in. */
export function findAnfragenAbout(sql: Sql, lokationIds: readonly string[]): Promise<AnfrageRow[]> {
  return sql.query(FIND_ABOUT, [textArray(lokationIds)]);
}

/** A page of Anfragen, newest first. */
export function findAnfragen(sql: Sql, query: AnfrageQuery): Promise<AnfrageRow[]> {
  const { before, party, berechtigter, verantwortlicher, status, lokationId, limit } = query;
  const conditions = [party, berechtigter, verantwortlicher, status, lokationId].map((value) => value ?? null);
  return sql.query(FIND_PAGE, [before, ...conditions, limit]);
}
