import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { ANSWER_FRISTEN } from '../../../katalog/fristen.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import type { Journalled } from '../../ebd/utilmd/message.js';

/** What the journal alone tells of a request. Whether an open one is overdue takes the calendar. */
export type StoredStatus = 'OPEN' | 'WITHDRAWING' | 'WITHDRAWN' | 'CONFIRMED' | 'REJECTED' | 'NOT_TAKEN_IN';

export interface RequestRow {
  id: number;
  pid: string;
  nachrichtendatum: Instant;
  status: StoredStatus;
  /** The journal ID of the confirmation or rejection, of the 55023 that withdraws it, or of the APERAK or CONTRL that refuses it. */
  answer: number | null;
}

export interface RequestQuery {
  pids: readonly string[];
  sender?: MpId;
  vorgangsnummer?: string;
  lokationId?: string;
  status?: StoredStatus;
  /** Only journal IDs below this one. */
  before?: number;
  limit: number;
}

const counts = (alias: string): string => `${alias}.status <> 'REJECTED' and ${alias}.retracted is null`;

/** `referenceKey` in SQL. */
const keyOf = (alias: string): string => `'refers:' || ${alias}.sender || ':' || ${alias}.vorgangsnummer`;

const ANSWERS = [...ANSWER_FRISTEN].map(([pid, { answers }]) => `('${pid}', '${answers.join("', '")}')`);

/** The first confirmation or rejection of a request. Anybody can name any number, so only its recipient's counts. */
const answerTo = (asked: string): string => `
  select reply.id, reply.pid, reply.nachrichtendatum, reply.pid = pair.consent as consents
    from link join vorgang reply on reply.id = link.vorgang
    join (values ${ANSWERS.join(', ')}) pair (request, consent, rejection)
      on pair.request = ${asked}.pid and reply.pid in (pair.consent, pair.rejection)
   where link.key = ${keyOf(asked)} and ${counts('reply')}
     and reply.sender = ${asked}.recipient and reply.recipient = ${asked}.sender
   order by consents desc, reply.id limit 1`;

/** A refusal by APERAK or CONTRL that no later acceptance has undone. A sound syntax undoes no APERAK. */
const refusalOf = (asked: string): string => `
  select no.vorgang as id from antwort no
   where no.sender = ${asked}.sender and no.vorgangsnummer = ${asked}.vorgangsnummer
     and no.answerer = ${asked}.recipient and no.rejects
     and not exists (select from antwort yes
                      where (yes.sender, yes.vorgangsnummer, yes.answerer) = (no.sender, no.vorgangsnummer, no.answerer)
                        and yes.vorgang > no.vorgang and not yes.rejects and yes.kind in ('APERAK', no.kind))
   order by no.vorgang desc limit 1`;

/** The request's Stornierung that has been confirmed, or else one that may still be. */
const WITHDRAWAL = `
  select verdict.id as consent, verdict.nachrichtendatum
    from link join vorgang storno on storno.id = link.vorgang
    left join lateral (${answerTo('storno')}) verdict on true
   where link.key = ${keyOf('request')} and storno.pid = '55022' and ${counts('storno')}
     and storno.sender = request.sender and storno.recipient = request.recipient
     and coalesce(verdict.consents, not exists (${refusalOf('storno')}))
   order by verdict.id nulls last limit 1`;

/** A Stornierung names no object, and is found through the request that it withdraws. */
const OF_OBJECT = `
  select unnest(array[own.vorgang] || array(select vorgang from link where key = ${keyOf('named')}))
    from link own join vorgang named on named.id = own.vorgang
   where own.key = $4`;

/** A request without an answer has a Frist, unless a refusal has ended that. Both are few, however many were answered. */
const UNANSWERED = `
  select vorgang from frist where kind = 'ANTWORT' and ($2::text is null or sender = $2)
   union all
  select id from antwort join vorgang using (sender, vorgangsnummer)
   where rejects and ($2::text is null or sender = $2) and ${counts('vorgang')}`;

// The NB's confirmation of an Anmeldung starts the supply by itself, even after a Stornierung.
const FIND = `
  select request.id, request.pid, request.nachrichtendatum, standing.status,
         case standing.status when 'WITHDRAWN' then withdrawal.consent else coalesce(answer.id, refusal.id) end as answer
    from vorgang request
    left join lateral (${answerTo('request')}) answer on true
    left join lateral (${refusalOf('request')}) refusal on true
    left join lateral (select true as found, * from (${WITHDRAWAL}) one) withdrawal on true,
         lateral (select case when answer.pid in ('55002', '55078') then 'CONFIRMED'
                              when withdrawal.consent is not null
                               and coalesce(withdrawal.nachrichtendatum <= answer.nachrichtendatum, true) then 'WITHDRAWN'
                              when answer.consents then 'CONFIRMED'
                              when answer.id is not null then 'REJECTED'
                              when refusal.id is not null then 'NOT_TAKEN_IN'
                              when withdrawal.found then 'WITHDRAWING'
                              else 'OPEN' end as status) standing
   where request.pid = any($1::text[]) and ${counts('request')}
     and ($2::text is null or request.sender = $2)
     and ($3::text is null or request.vorgangsnummer = $3)
     and ($4::text is null or request.id = any(array(${OF_OBJECT})))
     and ($5::text is null or standing.status = $5)
     and ($5::text is null or $5 not in ('OPEN', 'WITHDRAWING', 'NOT_TAKEN_IN') or request.id = any(array(${UNANSWERED})))
     and ($6::bigint is null or request.id < $6)
   order by request.id desc limit $7`;

const ENTRIES = `
  select vorgang.id, known, pid, sender, recipient, vorgangsnummer, nachrichtendatum, vorgang.version, una, header, source,
         lokationen, change_set as "changeSet", retracted
    from vorgang left join envelope on envelope.id = vorgang.envelope`;

const BY_ID = prepared(`${ENTRIES} where vorgang.id = any($1::bigint[])`);

const BY_NUMBER = prepared(`
  ${ENTRIES} where sender = $1 and vorgangsnummer = $2 and status <> 'REJECTED' order by retracted nulls first limit 1`);

/** An entry of the journal. A push, an APERAK and a CONTRL have no PID. */
export interface Entry extends Journalled {
  version: FormatVersion;
  lokationen: string[];
  changeSet: string | null;
  retracted: Instant | null;
}

/** The matching requests, newest first. The query is not prepared, as its conditions decide which index serves. */
export function findRequests(sql: Sql, query: RequestQuery): Promise<RequestRow[]> {
  const { pids, sender, vorgangsnummer, lokationId, status, before, limit } = query;
  const conditions = [sender, vorgangsnummer, lokationId, status, before].map((value) => value ?? null);
  return sql.query(FIND, [pids, ...conditions, limit]);
}

export async function findEntries(sql: Sql, ids: readonly number[]): Promise<Map<number, Entry>> {
  return new Map((await sql.query<Entry>(BY_ID, [ids])).map((entry) => [entry.id, entry]));
}

/** What has used up a number. A retracted Vorgang counts, as its recipient may have it. */
export async function findEntry(sql: Sql, { sender, vorgangsnummer }: VorgangNumber): Promise<Entry | undefined> {
  return (await sql.query<Entry>(BY_NUMBER, [sender, vorgangsnummer]))[0];
}
