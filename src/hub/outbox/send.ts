import type { Instant } from '../../domain/period.js';
import { advanceHead, lockHead, nextKnown } from '../../store/head.js';
import { insertInterchanges, type NewInterchange } from '../../store/outbox/insert-interchanges.js';
import type { Sql } from '../../store/sql.js';
import { readFile } from '../../utilmd/read-file.js';
import { HubError } from '../errors.js';
import type { Hub } from '../hub.js';
import { isTestSystem } from '../settings.js';
import { commitWithin } from '../write/commit-batch.js';
import type { Receipt } from '../write/receipt.js';
import type { Submission } from '../write/submission.js';
import { writeMessage, type OutgoingMessage } from './message.js';

export interface SentMessage {
  reference: string;
  /** One for each Vorgang. An APERAK or a CONTRL is one as a whole. */
  receipts: Receipt[];
}

/**
 * Writes each message as an interchange into the outbox, and its Vorgänge into the journal. They count there like any
 * other, but for Stammdatenänderungen, which only say what was told.
 *
 * It is a commit of its own within the caller's transaction, and takes the writers' lock: a `Head` that was read before
 * it is out of date. It throws, and so undoes the transaction, where the journal refuses a Vorgang.
 */
export async function send(
  hub: Hub,
  sql: Sql,
  messages: readonly OutgoingMessage[],
  now: Instant = Date.now(),
): Promise<SentMessage[]> {
  if (messages.length === 0) return [];
  const head = await lockHead(sql);
  const known = nextKnown(head);
  const rows: NewInterchange[] = [];
  const submissions: Submission[] = [];
  for (const [index, message] of messages.entries()) {
    const row = interchangeOf(hub, message, referenceOf(known, index), now);
    const before = submissions.length;
    await readBack(row.content, now, submissions, message.journalOnly);
    if (submissions.length > before) {
      row.firstVorgang = head.lastVorgang + before + 1;
      row.lastVorgang = head.lastVorgang + submissions.length;
    }
    rows.push(row);
  }

  // Even without a Vorgang, so that no later commit has this one's references.
  await advanceHead(sql, known, head.lastVorgang);
  const { receipts } = await commitWithin(hub, sql, head, known, submissions);
  const refused = receipts.find(({ status }) => status === 'REJECTED' || status === 'DUPLICATE');
  if (refused) throw unwritable(refused.problems[0]?.message ?? `${refused.vorgangsnummer} has been sent before.`);
  await insertInterchanges(
    sql,
    rows.filter((_, index) => !messages[index]!.journalOnly),
  );
  return rows.map(({ reference, firstVorgang, lastVorgang }) => ({
    reference,
    receipts: firstVorgang ? receipts.slice(firstVorgang - head.lastVorgang - 1, lastVorgang! - head.lastVorgang) : [],
  }));
}

/**
 * The 14 characters that a UNB allows. A commit's ID never comes twice, not even after an older backup is restored, as
 * a counter's would.
 */
function referenceOf(known: Instant, index: number): string {
  return `${known.toString(36).padStart(9, '0')}${index.toString(36).padStart(5, '0')}`.toUpperCase();
}

function interchangeOf(hub: Hub, message: OutgoingMessage, reference: string, now: Instant): NewInterchange {
  const { sender, recipient, type } = message;
  const numberOf = (n: number): string => `${reference}V${n}`;
  const { bytes, problems } = writeMessage(message, reference, now, numberOf, isTestSystem(hub.settings));
  return {
    reference,
    type,
    sender,
    recipient,
    createdAt: now,
    firstVorgang: null,
    lastVorgang: null,
    problems: problems.length > 0 ? problems : null,
    content: bytes,
  };
}

/** The journal holds what the recipient will read, not what was meant. The IDs in it were accepted once already. */
async function readBack(
  content: Buffer,
  now: Instant,
  submissions: Submission[],
  journalOnly?: boolean,
): Promise<void> {
  for await (const { problems, vorgaenge } of readFile(content, { idCheck: 'warn', now, testInterchanges: 'accept' })) {
    const fault = problems.find(({ severity }) => severity === 'ERROR');
    if (fault) throw unwritable(fault.message);
    for (const reading of vorgaenge) {
      if (reading.statement) reading.statement.origin = 'HUB';
      submissions.push({ reading, origin: 'HUB', byOperator: true, journalOnly });
    }
  }
}

function unwritable(reason: string): HubError {
  return new HubError('UNWRITABLE', `The hub cannot write this message. ${reason}`);
}
