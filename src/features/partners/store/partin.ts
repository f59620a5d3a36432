import { membersOf, OPERATOR, type Reader } from '../../../domain/reader.js';
import { spellingKey } from '../../../formats/csv/columns.js';
import type { Partin } from '../../../formats/utilmd/partin.js';
import type { VorgangSource } from '../../../formats/utilmd/read/read-file.js';
import { prepared, type Sql } from '../../../store/sql.js';

export interface StoredPartin extends VorgangSource {
  id: number;
  envelope: number;
  sender: string | null;
  recipient: string | null;
}

/** The PARTINs that are valid by `$1`. Of those, the first by `NEWEST_FIRST` is in force. */
export const IN_FORCE =
  'partin join vorgang on vorgang.id = partin.vorgang where retracted is null and valid_from <= $1';
export const NEWEST_FIRST = 'partin.version desc, nachrichtendatum desc, partin.vorgang desc';

const FIND_IN_FORCE = prepared(`
  select newest.*, una, header
    from (select distinct on (partin.sender) vorgang.id, envelope, partin.sender, recipient, source as text
            from ${IN_FORCE} and partin.sender = any($2::text[])
             and ($3::text[] is null or partin.sender = any($3) or recipient = any($3))
           order by partin.sender, ${NEWEST_FIRST}) newest
    join envelope on envelope.id = newest.envelope`);

const FIND_VERSIONS = `
  select partin.sender, recipient, max(partin.version) as version
    from ${IN_FORCE} and partin.sender = any($2::text[]) group by partin.sender, recipient`;

const INSERT = `
  insert into partin (vorgang, valid_from, version, sender, name, search_key, rolle)
  select * from unnest($1::bigint[], $2::bigint[], $3::integer[], $4::text[], $5::text[], $6::text[], $7::text[])`;

// Only a PARTIN begins with UNS. A rejected one may have no PID, and its sender only in the UNB.
const FIND_ALL = `
  select vorgang.id, envelope, sender, recipient, source as text, una, header
    from vorgang join envelope on envelope.id = vorgang.envelope
   where known > 0 and (sender = $1 or sender is null and strpos(header, $1) > 0) and source like 'UNS%'`;

/** For each of these senders, the PARTIN in force among those that the reader has sent or received. */
export function findPartinInForce(sql: Sql, reader: Reader, senders: readonly string[]): Promise<StoredPartin[]> {
  return sql.query(FIND_IN_FORCE, [Date.now(), senders, reader === OPERATOR ? null : membersOf(reader)]);
}

export function findVersionsInForce(
  sql: Sql,
  senders: readonly string[],
): Promise<{ sender: string; recipient: string; version: number }[]> {
  return sql.query(FIND_VERSIONS, [Date.now(), senders]);
}

export async function insertPartin(sql: Sql, all: readonly (Partin & { id: number; sender: string })[]): Promise<void> {
  await sql.query(INSERT, [
    all.map(({ id }) => id),
    all.map(({ validFrom }) => validFrom),
    all.map(({ version }) => version),
    all.map(({ sender }) => sender),
    all.map(({ name }) => name ?? null),
    all.map(({ name }) => (name ? spellingKey(name) : null)),
    all.map(({ rolle }) => rolle),
  ]);
}

/** A sender's PARTINs of any status, and those of no known sender that name it. */
export function findEveryPartin(sql: Sql, sender: string): Promise<StoredPartin[]> {
  return sql.query(FIND_ALL, [sender]);
}

/** The hash stays, so that the original is still a duplicate. */
export async function rewritePartin(sql: Sql, { id, envelope, header, text }: StoredPartin): Promise<void> {
  await sql.query('update vorgang set source = $2 where id = $1', [id, text]);
  await sql.query('update envelope set header = $2 where id = $1', [envelope, header]);
}
