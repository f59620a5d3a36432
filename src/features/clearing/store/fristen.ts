import type { Instant } from '../../../domain/period.js';
import { ANSWER_FRISTEN } from '../../../katalog/fristen.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import { numberColumns } from './antworten.js';
import type { FristKind, FristRow } from './entities.js';

const INSERT = prepared(`
  insert into frist (sender, vorgangsnummer, kind, vorgang, debtor, due)
  select * from unnest($1::text[], $2::text[], $3::text[], $4::bigint[], $5::text[], $6::bigint[])
      on conflict do nothing`);

// A Frist ends with its answer, and with a CONTRL or an APERAK that refuses its Vorgang. That of a request also ends
// once its own sender has acted on it, or has withdrawn it by a 55022 to which the other side has consented by a 55023.
const DELETE_MET = prepared(`
  delete from frist
   using unnest($1::text[], $2::text[]) touched (sender, vorgangsnummer)
   where frist.sender = touched.sender and frist.vorgangsnummer = touched.vorgangsnummer
     and exists (select from antwort
                  where sender = frist.sender and vorgangsnummer = frist.vorgangsnummer
                    and (answerer = frist.debtor and (kind = frist.kind or rejects)
                         or answerer = frist.sender and kind = 'ANTWORT' and frist.kind = 'ANTWORT'
                            and (select own.pid <> '55022'
                                     or exists (select from antwort reply join vorgang consent on consent.id = reply.vorgang
                                                 where reply.sender = own.sender and reply.vorgangsnummer = own.vorgangsnummer
                                                   and reply.answerer = frist.debtor and consent.pid = '55023')
                                   from vorgang own where own.id = antwort.vorgang)))`);

const DELETE = prepared(`
  delete from frist using unnest($1::text[], $2::text[]) gone (sender, vorgangsnummer)
   where frist.sender = gone.sender and frist.vorgangsnummer = gone.vorgangsnummer`);

const FIND_OF_NUMBERS = prepared(`
  select frist.* from unnest($1::text[], $2::text[]) wanted (sender, vorgangsnummer) join frist using (sender, vorgangsnummer)`);

const SETTLED_BY_SILENCE = [...ANSWER_FRISTEN].flatMap(([pid, { silenceIsConsent }]) => (silenceIsConsent ? pid : []));

const FIND_PAGE = `
  select * from frist
   where (due, vorgang, kind) > ($1, $2, $3) and due < $4
     and ($5::text is null or $5 in (sender, debtor))
     and ($6::text is null or debtor = $6)
     and ($7::text is null or sender = $7)
     and ($8::text is null or kind = $8)
     and ($9::text is null or vorgang in (select vorgang from link where key = $9))
     and ($11::boolean is null or (debtor = any($12::text[])) = $11)
     and ($13::boolean is null or $13 = case kind
           when 'APERAK' then false
           when 'RUECKMELDUNG' then due > $14 and debtor <> all($15::text[])
           when 'ANTWORT' then due > $14 or (select pid from vorgang where id = frist.vorgang) <> all($16::text[])
           else true end)
   order by due, vorgang, kind limit $10`;

export interface FristQuery {
  after: readonly [due: Instant, vorgang: number, kind: string];
  dueBefore: Instant;
  /** A party that owes the answer or waits for it. */
  party?: string;
  debtor?: string;
  creditor?: string;
  kind?: FristKind;
  lokationId?: string;
  /** Whether the debtor is one of `own`. */
  owedByMe?: boolean;
  own: readonly string[];
  needsPerson?: boolean;
  /** The parties whose Rückmeldungen the hub writes by itself. */
  answeredByHub: readonly string[];
  now: Instant;
  limit: number;
}

export async function insertFristen(sql: Sql, rows: readonly FristRow[]): Promise<void> {
  if (rows.length === 0) return;
  await sql.query(INSERT, [
    ...numberColumns(rows),
    rows.map((row) => row.kind),
    rows.map((row) => row.vorgang),
    rows.map((row) => row.debtor),
    rows.map((row) => row.due),
  ]);
}

export async function deleteMetFristen(sql: Sql, numbers: readonly VorgangNumber[]): Promise<void> {
  if (numbers.length > 0) await sql.query(DELETE_MET, numberColumns(numbers));
}

export async function deleteFristenOf(sql: Sql, numbers: readonly VorgangNumber[]): Promise<void> {
  await sql.query(DELETE, numberColumns(numbers));
}

export async function findFristenOf(sql: Sql, numbers: readonly VorgangNumber[]): Promise<FristRow[]> {
  return numbers.length === 0 ? [] : sql.query(FIND_OF_NUMBERS, numberColumns(numbers));
}

/** A page of Fristen, the earliest first. The query is not prepared, as its conditions decide which index serves. */
export function findFristen(sql: Sql, query: FristQuery): Promise<FristRow[]> {
  const { after, dueBefore, party, debtor, creditor, kind, lokationId, limit, owedByMe = null, own } = query;
  const conditions = [party, debtor, creditor, kind, lokationId].map((value) => value ?? null);
  const personal = [query.needsPerson ?? null, query.now, query.answeredByHub, SETTLED_BY_SILENCE];
  return sql.query(FIND_PAGE, [...after, dueBefore, ...conditions, limit, owedByMe, own, ...personal]);
}
