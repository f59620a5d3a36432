import type { Statement } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { decodeKeys, decodeStatement } from '../../../store/statement-codec.js';
import { textArray } from '../../../store/text-array.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import type { AntwortRow } from './entities.js';

const INSERT = prepared(`
  insert into antwort (sender, vorgangsnummer, vorgang, answerer, kind, rejects, code)
  select * from unnest($1::text[], $2::text[], $3::bigint[], $4::text[], $5::text[], $6::boolean[], $7::text[])`);

const FIND_NUMBERED = prepared(`
  select sent.*
    from unnest($1::text[], $2::text[]) wanted (sender, vorgangsnummer),
         lateral (select id, sender, vorgangsnummer, recipient from vorgang
                   where sender = wanted.sender and vorgangsnummer = wanted.vorgangsnummer and status <> 'REJECTED'
                     and retracted is null
                   limit 1) sent`);

const FIND_IN_INTERCHANGES = prepared(`
  select reference, id, vorgang.sender, vorgangsnummer, vorgang.recipient
    from outbox join vorgang on id between first_vorgang and last_vorgang
   where reference = any($1::text[])`);

const FIND_OF_VORGAENGE = prepared(`
  select asked.id as asked, antwort.*
    from vorgang asked join antwort using (sender, vorgangsnummer)
   where asked.id = any($1::bigint[]) and asked.status <> 'REJECTED' and asked.retracted is null
     and answerer = asked.recipient
   order by antwort.vorgang`);

// The hub's own answers, and all refusals, were meant for the retracted Vorgang alone. Other answers stay, in case its
// number comes again.
const DELETE_TO = prepared(`
  delete from antwort
   using unnest($1::text[], $2::text[]) gone (sender, vorgangsnummer)
   where antwort.sender = gone.sender and antwort.vorgangsnummer = gone.vorgangsnummer
     and (rejects or (select origin = 'HUB' from vorgang where id = antwort.vorgang))`);

const DELETE_BY = prepared('delete from antwort where vorgang = any($1::bigint[]) returning *');

const FIND_ASKED = prepared(`
  select asked.*
    from unnest($1::text[], $2::text[]) wanted (sender, vorgangsnummer),
         lateral (select id, statement as body, lokationen,
                         coalesce((select first_vorgang <= id from outbox where last_vorgang >= id order by last_vorgang limit 1),
                                  false) as "inOutbox"
                    from vorgang
                   where sender = wanted.sender and vorgangsnummer = wanted.vorgangsnummer and status <> 'REJECTED'
                     and retracted is null and origin <> 'PUSH'
                   limit 1) asked`);

/** An entry of the journal that an answer may name. */
export interface Numbered extends VorgangNumber {
  id: number;
  recipient?: string | null;
}

export function numberColumns(numbers: readonly VorgangNumber[]): Buffer[] {
  return [textArray(numbers.map((one) => one.sender)), textArray(numbers.map((one) => one.vorgangsnummer))];
}

export async function insertAntworten(sql: Sql, rows: readonly AntwortRow[]): Promise<void> {
  if (rows.length === 0) return;
  await sql.query(INSERT, [
    ...numberColumns(rows),
    rows.map((row) => row.vorgang),
    rows.map((row) => row.answerer),
    rows.map((row) => row.kind),
    rows.map((row) => row.rejects),
    rows.map((row) => row.code),
  ]);
}

export async function findNumbered(sql: Sql, numbers: readonly VorgangNumber[]): Promise<Numbered[]> {
  return numbers.length === 0 ? [] : sql.query(FIND_NUMBERED, numberColumns(numbers));
}

/** The Vorgänge of interchanges that the hub wrote. */
export async function findInInterchanges(
  sql: Sql,
  references: string[],
): Promise<(Numbered & { reference: string })[]> {
  return references.length === 0 ? [] : sql.query(FIND_IN_INTERCHANGES, [textArray(references)]);
}

/** What the recipients of these Vorgänge have answered, oldest first. */
export function findAntworten(sql: Sql, ids: readonly number[]): Promise<(AntwortRow & { asked: number })[]> {
  return sql.query(FIND_OF_VORGAENGE, [ids]);
}

/**
 * Deletes the rows of the answers to these retracted Vorgänge, and of those among them that are answers themselves. It
 * gives the latter rows.
 */
export async function deleteAntworten(sql: Sql, retracted: readonly Numbered[]): Promise<AntwortRow[]> {
  const own = await sql.query<AntwortRow>(DELETE_BY, [retracted.map(({ id }) => id)]);
  await sql.query(DELETE_TO, numberColumns(retracted));
  return own;
}

export interface Asked {
  statement: Statement;
  lokationen: string[];
  inOutbox: boolean;
}

/** Finds the messages that have these numbers. No number may be given twice. */
export async function findAsked(sql: Sql, numbers: readonly VorgangNumber[]): Promise<Asked[]> {
  const rows = await sql.query<Omit<Asked, 'statement'> & { id: number; body: string }>(
    FIND_ASKED,
    numberColumns(numbers),
  );
  return rows.map(({ id, body, ...rest }) => ({ ...rest, statement: decodeStatement(id, body, decodeKeys(body)) }));
}
