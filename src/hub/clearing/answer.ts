import { groupBy } from '../../domain/groups.js';
import { findFristenOf } from '../../store/clearing/fristen.js';
import type { FristKind } from '../../store/entities/clearing.js';
import type { Sql } from '../../store/sql.js';
import { numberKey, type VorgangNumber } from '../../store/write/find-numbers.js';
import { isService } from '../../utilmd/answers/read-service.js';
import { aperakSegments } from '../../utilmd/answers/write-aperak.js';
import { parseSource, type VorgangSource } from '../../utilmd/read-file.js';
import type { Hub } from '../hub.js';
import type { OutgoingMessage } from '../outbox/message.js';
import { send } from '../outbox/send.js';
import type { Verdict } from '../write/verdict.js';
import { rueckmeldungenTo } from './rueckmeldungen.js';
import { answersWith, sendsFor } from './settings.js';

/**
 * Writes the APERAK and the Rückmeldung for what a commit has brought the hub's own parties, within its transaction: a
 * Vorgang that has a receipt has its answers. Neither is ever written for an APERAK or a CONTRL, and a Rückmeldung only
 * for a change, so every exchange ends.
 */
export async function answer(hub: Hub, sql: Sql, verdicts: readonly Verdict[]): Promise<void> {
  const received = verdicts.filter(({ submission: { origin, refusal, reading } }) => {
    // Whoever submits in another's name must not make the hub write to that other.
    return origin === 'UTILMD' && !refusal && reading.sender !== undefined && sendsFor(hub, reading.recipient);
  });
  if (received.length === 0) return;
  const owed = await owedAnswers(hub, sql, received);
  const now = Date.now();

  if (answersWith(hub, 'aperak')) await trySend(hub, sql, now, async () => aperaksFor(owed('APERAK')));
  if (answersWith(hub, 'rueckmeldung')) {
    const accepted = owed('RUECKMELDUNG').flatMap(({ status, submission: { reading } }) =>
      status !== 'REJECTED' && reading.statement
        ? [{ statement: reading.statement, source: reading.source as VorgangSource }]
        : [],
    );
    await trySend(hub, sql, now, () => rueckmeldungenTo(sql, accepted, now));
  }
}

/** A duplicate has had its answers, unless the hub wrote it itself to another of its parties, and it now comes back. */
async function owedAnswers(hub: Hub, sql: Sql, received: Verdict[]): Promise<(kind: FristKind) => Verdict[]> {
  const returned = new Map(
    received
      .filter(({ status, submission }) => status === 'DUPLICATE' && sendsFor(hub, submission.reading.sender))
      .map((verdict) => [numberKey(verdict.submission.reading), verdict]),
  );
  const open = await findFristenOf(
    sql,
    [...returned.values()].map(({ submission }) => submission.reading as VorgangNumber),
  );
  const fresh = received.filter(({ status }) => status !== 'DUPLICATE');
  return (kind) => [...fresh, ...open.filter((row) => row.kind === kind).map((row) => returned.get(numberKey(row))!)];
}

/** One interchange for each two parties, with one message for each Vorgang. */
function aperaksFor(verdicts: readonly Verdict[]): OutgoingMessage[] {
  const acknowledged = verdicts.flatMap(({ status, problems, submission: { reading } }) => {
    const raw = parseSource(reading.source as VorgangSource);
    if (isService(raw.header)) return [];
    const errors = status === 'REJECTED' ? problems.filter(({ severity }) => severity === 'ERROR') : [];
    return [{ raw, errors, position: reading.position!, sender: reading.recipient!, recipient: reading.sender! }];
  });
  return [...groupBy(acknowledged, ({ sender, recipient }) => `${sender} ${recipient}`).values()].map((all) => ({
    sender: all[0]!.sender,
    recipient: all[0]!.recipient,
    type: 'APERAK',
    write: all.map((one) => (numbering) => aperakSegments(one, numbering.nextVorgangsnummer(), numbering)),
  }));
}

/** An answer that cannot be written must not cost the hub what it answers. */
async function trySend(hub: Hub, sql: Sql, now: number, compose: () => Promise<OutgoingMessage[]>): Promise<void> {
  await sql.query('savepoint answer');
  try {
    await send(hub, sql, await compose(), now);
  } catch (fault) {
    await sql.query('rollback to savepoint answer');
    hub.logger.error({ reason: (fault as Error).message }, 'answers not written');
  }
}
