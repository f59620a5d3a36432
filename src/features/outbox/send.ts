import type { Instant } from '../../domain/period.js';
import { readFile } from '../../formats/utilmd/read/read-file.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { isTestSystem } from '../../hub/settings.js';
import type { Submission } from '../../hub/submission.js';
import type { JournalReceipt, Writer } from '../../hub/writer.js';
import { writeMessage, type OutgoingMessage } from './message.js';
import { insertInterchanges, type NewInterchange } from './store/insert-interchanges.js';

type WrittenInterchange = Omit<NewInterchange, 'firstVorgang' | 'lastVorgang'>;

export interface SentMessage {
  reference: string;
  /** A receipt for each Vorgang. An APERAK or a CONTRL counts as one Vorgang. */
  receipts: JournalReceipt[];
}

/**
 * Writes each message as an interchange into the outbox, and its Vorgänge into the journal. They count there like
 * received ones, except that a Stammdatenänderung only records what was told. If the journal refuses a Vorgang, this
 * throws, which undoes the writer's transaction.
 */
export async function send(
  hub: Hub,
  writer: Writer,
  messages: readonly OutgoingMessage[],
  now: Instant = Date.now(),
): Promise<SentMessage[]> {
  if (messages.length === 0) return [];
  const stamp = await writer.begin();
  const written: { row: WrittenInterchange; submissions: Submission[] }[] = [];
  for (const [index, message] of messages.entries()) {
    const row = interchangeOf(hub, message, referenceOf(stamp, index), now);
    written.push({ row, submissions: await readBack(row.content, now, message.journalOnly) });
  }

  const all = await writer.submit(written.flatMap(({ submissions }) => submissions));
  const refused = all.find(({ status }) => status === 'REJECTED' || status === 'DUPLICATE');
  if (refused) throw unwritable(refused.problems[0]?.message ?? `${refused.vorgangsnummer} has been sent before.`);

  let end = 0;
  const sent = written.map(({ row, submissions }) => {
    const receipts = all.slice(end, (end += submissions.length));
    const [firstVorgang = null, lastVorgang = null] = [receipts[0]?.journalId, receipts.at(-1)?.journalId];
    return { ...row, firstVorgang, lastVorgang, receipts };
  });
  await insertInterchanges(
    writer.sql,
    sent.filter((_, index) => !messages[index]!.journalOnly),
  );
  return sent.map(({ reference, receipts }) => ({ reference, receipts }));
}

/**
 * An interchange's reference, in the 14 characters that a UNB allows. It is made of a commit's ID, which unlike a
 * counter never comes twice, not even after an older backup is restored.
 */
function referenceOf(known: Instant, index: number): string {
  return `${known.toString(36).padStart(9, '0')}${index.toString(36).padStart(5, '0')}`.toUpperCase();
}

function interchangeOf(hub: Hub, message: OutgoingMessage, reference: string, now: Instant): WrittenInterchange {
  const { sender, recipient, type } = message;
  const numberOf = (n: number): string => `${reference}V${n}`;
  const { bytes, problems } = writeMessage(message, reference, now, numberOf, isTestSystem(hub.settings));
  const warnings = problems.length > 0 ? problems : null;
  return { reference, type, sender, recipient, createdAt: now, problems: warnings, content: bytes };
}

/**
 * Reads a written interchange, so that the journal holds what the recipient will read, and not what was meant. A wrong
 * check digit is only a warning here, as the hub has accepted each ID before.
 */
async function readBack(content: Buffer, now: Instant, journalOnly?: boolean): Promise<Submission[]> {
  const submissions: Submission[] = [];
  for await (const { problems, vorgaenge } of readFile(content, { idCheck: 'warn', now, testInterchanges: 'accept' })) {
    const fault = problems.find(({ severity }) => severity === 'ERROR');
    if (fault) throw unwritable(fault.message);
    for (const parsed of vorgaenge) {
      if (parsed.statement) parsed.statement.origin = 'HUB';
      submissions.push({ parsed, origin: 'HUB', byOperator: true, journalOnly });
    }
  }
  return submissions;
}

function unwritable(reason: string): HubError {
  return new HubError('UNWRITABLE', `The hub cannot write this message. ${reason}`);
}
