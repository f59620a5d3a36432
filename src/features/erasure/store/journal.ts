import type { Instant } from '../../../domain/period.js';
import type { Problem } from '../../../domain/problem.js';
import type { Statement } from '../../../domain/statement.js';
import type { VorgangRow } from '../../../store/entities/vorgang.js';
import type { Sql } from '../../../store/sql.js';
import { decodeStatement, encodeStatement } from '../../../store/statement-codec.js';

/** A Vorgang of any status, with every column that may hold a name. */
export interface JournalEntry extends Pick<
  VorgangRow,
  | 'id'
  | 'origin'
  | 'sender'
  | 'senderRolle'
  | 'recipient'
  | 'byOperator'
  | 'vorgangsnummer'
  | 'pid'
  | 'nachrichtendatum'
> {
  known: Instant;
  lokationen: string[];
  source: string;
  problems: Problem[] | null;
  /** What the Vorgang says. A rejected one has no statement. */
  statement?: Statement;
  /** The Vorgang's first segment in its file. A push has no position, envelope, UNA or header. */
  position: number | null;
  envelope: number | null;
  una: string | null;
  header: string | null;
}

export interface Clues {
  /** The numbers of Vorgänge that a stray Vorgang may refer to. */
  vorgangsnummern: readonly string[];
  /** Texts that the source of a stray Vorgang may hold. */
  texts: readonly string[];
}

const select = (condition: string): string => `
  select vorgang.id, known, origin, sender, sender_rolle as "senderRolle", recipient, by_operator as "byOperator",
         vorgangsnummer, pid, nachrichtendatum, lokationen, source, problems, statement as body, position, envelope,
         una, header
    from vorgang left join lateral (select una, header from envelope where id = vorgang.envelope limit 1) envelope on true
   where ${condition}
   order by vorgang.id`;

/** A Vorgang is stray if no link leads to it, or perhaps only one under a mistyped ID. */
const STRAY = `(cardinality(lokationen) = 0 or status = 'REJECTED')`;

const LINKED = select('vorgang.id = any(array(select vorgang from link where key = $1) || $2::bigint[])');

// The status is always true, but it lets the planner combine the two partial indexes on the number.
const NUMBERED = select(`
  sender = any($1::text[]) and vorgangsnummer = any($2::text[]) and (status = 'REJECTED' or status <> 'REJECTED')
  and ${STRAY}`);

/** The letters and digits of the first RFF with this qualifier, whatever the interchange's separators. */
const reference = (qualifier: string): string => `
  regexp_replace(split_part(split_part(source, 'RFF' || substr(una, 5, 1) || '${qualifier}' || substr(una, 4, 1), 2),
                            substr(una, 9, 1), 1), '[^A-Za-z0-9]', '', 'g')`;

const SEARCH = select(`
  vorgang.id > $1 and vorgang.id <= $2 and ${STRAY}
  and (source ~* $3 or ${reference('TN')} = any($4::text[]) or ${reference('ACW')} = any($4::text[]))`);

const REWRITE = 'update vorgang set source = $2, statement = $3, problems = $4::json where id = $1';

/** The Vorgänge that are linked to an object, and those with these journal IDs. */
export function findLinkedEntries(sql: Sql, object: string, ids: readonly number[]): Promise<JournalEntry[]> {
  return find(sql, LINKED, [object, ids]);
}

/** The stray Vorgänge with one of these senders and one of these numbers. */
export function findStrayEntries(
  sql: Sql,
  senders: readonly string[],
  numbers: readonly string[],
): Promise<JournalEntry[]> {
  return find(sql, NUMBERED, [senders, numbers]);
}

/** The stray Vorgänge in a range of journal IDs that a clue may fit. The search errs towards too many. */
export function searchStrayEntries(sql: Sql, after: number, last: number, clues: Clues): Promise<JournalEntry[]> {
  // Any other character may be released, or spelled out with two.
  const patterns = clues.texts.map((text) => text.replace(/[^A-Za-z0-9]/gu, '.{0,2}'));
  const numbers = clues.vorgangsnummern.map((number) => number.split("'")[0]!.replace(/[^A-Za-z0-9]/g, ''));
  return find(sql, SEARCH, [after, last, patterns.join('|') || null, numbers.filter(Boolean)]);
}

/** The hash stays, so that the original is still a duplicate. */
export async function rewriteEntry(sql: Sql, { id, source, statement, problems }: JournalEntry): Promise<void> {
  await sql.query(REWRITE, [
    id,
    source,
    statement ? encodeStatement(statement) : null,
    problems && JSON.stringify(problems),
  ]);
}

export async function rewriteEnvelope(sql: Sql, id: number, header: string): Promise<void> {
  await sql.query('update envelope set header = $2 where id = $1', [id, header]);
}

async function find(sql: Sql, text: string, values: unknown[]): Promise<JournalEntry[]> {
  const rows = await sql.query<JournalEntry & { body: string | null }>(text, values);
  return rows.map(({ body, ...row }) => ({
    ...row,
    statement: body === null ? undefined : decodeStatement(row.id, body),
  }));
}
