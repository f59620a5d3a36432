import { foldKeys } from '../../domain/fold/keys.js';
import type { Instant } from '../../domain/period.js';
import type { Statement } from '../../domain/statement.js';
import { prepared, type Sql } from '../sql.js';
import { encodeStatement } from '../statement-codec.js';
import { textArray } from '../text-array.js';
import type { StoredStatement } from './find-statements.js';
import { encodeWaits } from './waits.js';

const UPDATE_OUTCOMES = prepared(`
  update vorgang set status = new.status, lokationen = string_to_array(new.lokationen, ','), waits = new.waits
    from unnest($1::bigint[], $2::text[], $3::text[], $4::text[]) new (id, status, lokationen, waits)
   where vorgang.id = new.id and vorgang.id = any($1)`);

const UPDATE_STATEMENTS = prepared(`
  update vorgang
     set nachrichtendatum = new.nachrichtendatum, sender_rolle = new.sender_rolle, recipient = new.recipient,
         pid = new.pid, statement = new.statement
    from unnest($1::bigint[], $2::bigint[], $3::text[], $4::text[], $5::text[], $6::text[])
         new (id, nachrichtendatum, sender_rolle, recipient, pid, statement)
   where vorgang.id = new.id and vorgang.id = any($1)`);

const MARK_RETRACTED = prepared(`
  with unlinked as (
    update link set folds = false from unnest($4::text[], $5::bigint[]) old (key, vorgang)
     where link.key = old.key and link.folds and link.vorgang = old.vorgang and link.key = any($4)
  ), dequeued as (delete from wait where vorgang = any($1::bigint[]))
  update vorgang set retracted = $2, retraction = $3, waits = null where id = any($1::bigint[])`);

/** Takes Vorgänge out of every fold. Their links stay, so that look-ups and erasures still find them. */
export async function markRetracted(
  sql: Sql,
  statements: readonly Statement[],
  known: Instant,
  retraction: string,
): Promise<void> {
  const links = statements.flatMap((statement) => foldKeys(statement).map((key) => ({ key, id: statement.id })));
  const [keys, linked] = [textArray(links.map(({ key }) => key)), links.map(({ id }) => id)];
  await sql.query(MARK_RETRACTED, [statements.map(({ id }) => id), known, retraction, keys, linked]);
}

export async function updateOutcomes(sql: Sql, outcomes: readonly StoredStatement[]): Promise<void> {
  if (outcomes.length === 0) return;
  await sql.query(UPDATE_OUTCOMES, [
    outcomes.map((o) => o.statement.id),
    textArray(outcomes.map((o) => o.status)),
    textArray(outcomes.map((o) => o.lokationen.join())),
    textArray(outcomes.map((o) => encodeWaits(o.waits))),
  ]);
}

/** Replaces the stored statements of Vorgänge. Sender and Vorgangsnummer stay, as they identify a Vorgang. */
export async function updateStatements(sql: Sql, statements: readonly Statement[]): Promise<void> {
  if (statements.length === 0) return;
  await sql.query(UPDATE_STATEMENTS, [
    statements.map((s) => s.id),
    statements.map((s) => s.nachrichtendatum),
    textArray(statements.map((s) => s.senderRolle)),
    textArray(statements.map((s) => s.recipient)),
    textArray(statements.map((s) => s.pid)),
    textArray(statements.map((statement) => encodeStatement(statement))),
  ]);
}
