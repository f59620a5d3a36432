import type { MpId } from '../../../domain/statement.js';
import { ANSWER_FRISTEN, ZUORDNUNG_ANSWERS } from '../../../katalog/fristen.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { Journalled } from '../../ebd/utilmd/message.js';

/** The Vorgänge after `from` up to `to`, for the parties whose cursor stands at `from`. */
export interface Stretch {
  parties: MpId[];
  from: number;
  to: number;
}

const STRETCHES = prepared(`
  select array_agg(party order by party) as parties, coalesce(vorgang, 0) as "from", last_vorgang as "to"
    from head, unnest($1::text[]) own (party) left join request_cursor using (party)
   where coalesce(vorgang, 0) < last_vorgang
   group by 2, 3 order by 2 desc`);

const ADVANCE = prepared(`
  insert into request_cursor select unnest($1::text[]), $2
      on conflict (party) do update set vorgang = greatest(request_cursor.vorgang, excluded.vorgang)`);

const REQUEST_PIDS = [...ANSWER_FRISTEN.keys()];
const ANSWER_PIDS = [...ZUORDNUNG_ANSWERS];

const ANSWERED = `
  exists (select from antwort
           where sender = vorgang.sender and vorgangsnummer = vorgang.vorgangsnummer and answerer = vorgang.recipient
             and (rejects or kind = 'ANTWORT' and (select pid from vorgang answer where id = antwort.vorgang) = any($1::text[])))`;

const RECEIVED = prepared(`
  select vorgang.id, known, pid, sender, recipient, vorgangsnummer, nachrichtendatum, una, header, source,
         ${ANSWERED} as answered
    from vorgang join envelope on envelope.id = vorgang.envelope
   where vorgang.id > $3 and vorgang.id <= $4 and recipient = any($2::text[]) and pid = any($5::text[])
     and status <> 'REJECTED' and retracted is null and origin <> 'PUSH'`);

const STATE = prepared(`
  select case when retracted is not null or status = 'REJECTED' then 'RETRACTED' when ${ANSWERED} then 'ANSWERED' end as status
    from vorgang where id = $2`);

// A Zuordnungsermächtigung is watched under the start of its key, which names the NB and the supplier.
const TOUCHED = prepared(`
  select key from (
    select coalesce(substring(id from '^ze:[^:]*:[^:]*:'), id) as key
      from (select unnest(lokationen) as id from vorgang where id > $1 and id <= $2 and status <> 'REJECTED') named
     union
    select 'refers:' || sender || ':' || vorgangsnummer from antwort where vorgang > $1 and vorgang <= $2
     union
    select 'refers:' || sender || ':' || vorgangsnummer from vorgang
     where id > $1 and id <= $2 and pid = any($3::text[])) touched
   where exists (select from request_watch where request_watch.key = touched.key offset 0)`);

const REGISTERS = prepared('select netzbetreiber from complete_register order by 1');

/** What the parties' cursors have yet to pass, the shortest stretch first. */
export function findStretches(sql: Sql, parties: readonly MpId[]): Promise<Stretch[]> {
  return sql.query(STRETCHES, [parties]);
}

export async function advanceCursors(sql: Sql, { parties, to }: Stretch): Promise<void> {
  await sql.query(ADVANCE, [parties, to]);
}

export function findReceived(
  sql: Sql,
  { parties, from, to }: Stretch,
): Promise<(Journalled & { answered: boolean })[]> {
  return sql.query(RECEIVED, [ANSWER_PIDS, parties, from, to, REQUEST_PIDS]);
}

/** The watched keys under which the stretch has a Vorgang. */
export async function findTouchedKeys(sql: Sql, { from, to }: Stretch): Promise<string[]> {
  return (await sql.query<{ key: string }>(TOUCHED, [from, to, REQUEST_PIDS])).map(({ key }) => key);
}

/** The status of a request, where that can be told without a walk. */
export async function findSettled(sql: Sql, vorgang: number): Promise<'RETRACTED' | 'ANSWERED' | null> {
  return (await sql.query<{ status: 'RETRACTED' | 'ANSWERED' | null }>(STATE, [ANSWER_PIDS, vorgang]))[0]!.status;
}

/** The NBs whose register of Zuordnungsermächtigungen is declared complete, as one text to compare. */
export async function findCompleteRegisters(sql: Sql): Promise<string> {
  return JSON.stringify(await sql.query(REGISTERS));
}
