import { groupBy } from '../../domain/groups.js';
import { component } from '../../edifact/segment.js';
import { parseSource, type VorgangSource } from '../../formats/utilmd/read/read-file.js';
import { isService } from '../../formats/utilmd/read/read-service.js';
import type { Hub } from '../../hub/hub.js';
import { sendsFor } from '../../hub/senders.js';
import type { Verdict } from '../../hub/verdict.js';
import type { Writer } from '../../hub/writer.js';
import type { Sql } from '../../store/sql.js';
import { numberKey, type VorgangNumber } from '../../store/write/find-numbers.js';
import type { OutgoingMessage } from '../outbox/message.js';
import { send } from '../outbox/send.js';
import { rueckmeldungenTo } from './rueckmeldungen.js';
import { isForOwnParty, partiesOf, type Screened } from './screening.js';
import { answersWith } from './settings.js';
import type { FristKind } from './store/entities.js';
import { findFristenOf } from './store/fristen.js';
import { aperakFaults } from './utilmd/aperak-faults.js';
import { aperakSegments, type Acknowledged } from './utilmd/write-aperak.js';

/**
 * Writes the APERAK and the Rückmeldung for what a commit has brought the hub's own parties, within its transaction: a
 * Vorgang that has a receipt has its answers. Neither is ever written for an APERAK or a CONTRL, and a Rückmeldung only
 * for a change, so every exchange ends.
 */
export async function answer(hub: Hub, writer: Writer, verdicts: readonly Verdict[]): Promise<void> {
  const received = verdicts.filter(({ submission }) => isForOwnParty(hub, submission));
  if (received.length === 0) return;
  const owed = await owedAnswers(hub, writer.sql, received);
  const now = Date.now();

  const kinds: (() => Promise<OutgoingMessage[]>)[] = [];
  if (answersWith(hub, 'aperak')) {
    // `acknowledge` notes that a faulty header is answered, and would skip it in a second try. So the APERAKs are made
    // only once.
    let aperaks: OutgoingMessage[] | undefined;
    kinds.push(async () => (aperaks ??= aperaksFor(hub, owed('APERAK'))));
  }
  if (answersWith(hub, 'rueckmeldung')) {
    const accepted = owed('RUECKMELDUNG').flatMap(({ status, submission: { parsed } }) =>
      status !== 'REJECTED' && parsed.statement
        ? [{ statement: parsed.statement, source: parsed.source as VorgangSource }]
        : [],
    );
    kinds.push(() => rueckmeldungenTo(writer.sql, accepted, now));
  }

  const write = (some: typeof kinds): Promise<void> =>
    writer.attempt(async () => {
      const messages: OutgoingMessage[] = [];
      for (const compose of some) for (const message of await compose()) messages.push(message);
      await send(hub, writer, messages, now);
    });
  // An unwritable answer must undo neither the commit of the Vorgang that it answers, nor the answers of the other kind.
  await write(kinds).catch(async () => {
    for (const kind of kinds)
      await write([kind]).catch((fault: Error) => hub.logger.error({ reason: fault.message }, 'answers not written'));
  });
}

/**
 * Picks the verdicts that are owed each kind of answer. A duplicate has had its answers, unless the hub itself wrote it
 * to another of its parties, and the gateway now brings it back.
 */
async function owedAnswers(hub: Hub, sql: Sql, received: Verdict[]): Promise<(kind: FristKind) => Verdict[]> {
  const returned = new Map(
    received
      .filter(({ status, submission }) => status === 'DUPLICATE' && sendsFor(hub, submission.parsed.sender))
      .map((verdict) => [numberKey(verdict.submission.parsed), verdict]),
  );
  const open = await findFristenOf(
    sql,
    [...returned.values()].map(({ submission }) => submission.parsed as VorgangNumber),
  );
  const fresh = received.filter(({ status }) => status !== 'DUPLICATE');
  return (kind) => [...fresh, ...open.filter((row) => row.kind === kind).map((row) => returned.get(numberKey(row))!)];
}

/** Makes the APERAKs, as one interchange for each two parties with one message for each Vorgang. */
function aperaksFor(hub: Hub, verdicts: readonly Verdict[]): OutgoingMessage[] {
  const acknowledged = verdicts.flatMap((verdict) => {
    const { sender, recipient } = partiesOf(verdict.submission.parsed);
    const said = acknowledge(hub, verdict);
    return said ? [{ ...said, sender: recipient!, recipient: sender! }] : [];
  });
  return [...groupBy(acknowledged, ({ sender, recipient }) => `${sender} ${recipient}`).values()].map((all) => ({
    sender: all[0]!.sender,
    recipient: all[0]!.recipient,
    type: 'APERAK',
    write: all.map((one) => (numbering) => aperakSegments(one, numbering.nextVorgangsnummer(), numbering)),
  }));
}

function acknowledge(hub: Hub, { status, problems, submission }: Verdict): Acknowledged | undefined {
  const { parsed, faultyHeader, tuple }: Screened = submission;
  if (faultyHeader?.answered) return undefined;
  const raw = parseSource(parsed.source as VorgangSource);
  if (isService(raw.header)) return undefined;
  if (status !== 'REJECTED') return { raw, faults: [] };

  const { sender, vorgangsnummer, pid = '', position } = parsed;
  const table = hub.settings.ahb?.tables.find(pid, raw.header.type.name, component(raw.header.segments[1]!, 1, 4));
  const errors = problems.filter(({ severity }) => severity === 'ERROR');
  const rejected = faultyHeader
    ? { ...faultyHeader, raw: parseSource(faultyHeader.source) }
    : { raw, position: position!, errors, tuple };
  if (faultyHeader) faultyHeader.answered = true;
  const faults = aperakFaults({ ...rejected, table });
  if (faults.length > 0) return { raw, faults, wholeMessage: faultyHeader !== undefined };
  const codes = errors.map(({ code }) => code);
  hub.logger.warn({ sender, vorgangsnummer, codes }, 'no APERAK code fits this rejection; tell its sender another way');
  return undefined;
}
