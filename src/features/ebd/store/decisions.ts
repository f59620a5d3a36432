import { prepared, type Sql } from '../../../store/sql.js';

const FIND = prepared('select body from decision where request = $1');
const SAVE = prepared(`
  insert into decision (request, body) values ($1, $2) on conflict (request) do update set body = excluded.body`);

// The pushes of an answer are numbered like its first message, with a P for the V, also one in the recipient's name.
// An inquiry may have a decision of its own.
const CARRIED_OUT = prepared(`
  with recursive sent (id) as (
    select json_array_elements_text(body -> 'sent')::bigint from decision where request = any($1::bigint[])
    union
    select json_array_elements_text(body -> 'sent')::bigint from sent join decision on request = sent.id
  ), message as (
    select id, array[sender, recipient] as parties, regexp_replace(vorgangsnummer, 'V[0-9]+$', '') as reference from vorgang
     where id = any(array(select id from sent)) and retracted is null
  )
  select id from message
   union
  select push.id
    from message, lateral (select id from vorgang
                            where sender = any(message.parties) and vorgangsnummer > reference || 'P' and vorgangsnummer < reference || 'Q'
                              and status <> 'REJECTED' and retracted is null and origin = 'PUSH' offset 0) push
   order by id`);

export async function findDecision<Body>(sql: Sql, request: number): Promise<Body | undefined> {
  return (await sql.query<{ body: Body }>(FIND, [request]))[0]?.body;
}

export async function saveDecision(sql: Sql, request: number, body: object): Promise<void> {
  await sql.query(SAVE, [request, JSON.stringify(body)]);
}

/**
 * The journal IDs of all that the hub has sent and pushed on account of these requests. It must lapse with them: a
 * confirmation assigns by itself, and a consent would agree to any later Vorgang with the same number.
 */
export async function findCarriedOut(sql: Sql, requests: readonly number[]): Promise<number[]> {
  return (await sql.query<{ id: number }>(CARRIED_OUT, [requests])).map(({ id }) => id);
}
