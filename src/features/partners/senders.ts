import type { Problem } from '../../domain/problem.js';
import { quote } from '../../edifact/problem.js';
import { requireOperator, requireWriter, type Caller } from '../../hub/caller.js';
import { badInput } from '../../hub/errors.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { logIfVouched, requireUnvouched } from '../../hub/intake/vouching.js';
import { repeat, type BackgroundWork } from '../../hub/repeat.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { Semaphore } from '../../hub/semaphore.js';
import { sendersOf, storedSendersOf } from '../../hub/senders.js';
import type { Sql } from '../../store/sql.js';
import { openCursors } from '../distribution/store/cursors.js';
import { belowRoot, openDirectory, overlap } from '../outbox/gateway-root.js';
import type { OwnPartyRow } from '../outbox/store/entities.js';
import { findOutboxesInUse, findOwnParties, lockOwnParties, saveOwnParty } from '../outbox/store/own-parties.js';
import { record } from './record.js';
import { STOPPED, warningsOfStart, warningsOfStop } from './unanswered.js';

/** A field that is left out keeps its value. Null leaves it to HUB_SEND_FOR, HUB_INBOX_DIR or HUB_OUTBOX_DIR again. */
export type SenderInput = Pick<OwnPartyRow, 'id'> & Partial<OwnPartyRow> & { acceptVouched?: boolean | null };

export interface Sender extends OwnPartyRow {
  sending: boolean;
  /** Whether `sending` is a stored decision, and not what HUB_SEND_FOR says. */
  stored: boolean;
  /** The warnings of `setSender`. */
  problems: Problem[];
}

const FOLLOW_EVERY_MS = 500;
const DIRECTORIES = ['inboxDir', 'outboxDir'] as const;
const UNSET = { sending: null, inboxDir: null, outboxDir: null };

/** Reads take turns, so that an older one cannot undo a newer. */
const turnsOf = perHub(() => new Semaphore(1));

/** Gives a hub that has just opened its senders. */
export async function openSenders(hub: Hub): Promise<void> {
  await followSenders(hub, []);
  const stopped = hub.settings.sendFor.filter((party) => !sendersOf(hub).includes(party));
  if (stopped.length > 0) hub.logger.warn({ stopped }, 'HUB_SEND_FOR names parties for which sending has been stopped');
  for (const party of hub.settings.sendFor) if (!storedSendersOf(hub).has(party)) await logIfVouched(hub, party);
}

/** Follows what the operator decides through other processes. */
export async function keepFollowingSenders(hub: Hub): Promise<BackgroundWork> {
  return repeat(hub, [{ name: 'following the senders', pauseMs: FOLLOW_EVERY_MS, run: () => followSenders(hub) }]);
}

function followSenders(hub: Hub, withCursor = sendersOf(hub)): Promise<void> {
  return turnsOf(hub).during(async () => {
    const rows = await findOwnParties(hub.database);
    const added = sendersAmong(hub, rows).filter(({ id, sending }) => sending && !withCursor.includes(id));
    if (added.length > 0)
      await openCursors(
        hub.database,
        added.map(({ id }) => id),
      );
    const stored = storedSendersOf(hub);
    stored.clear();
    for (const { id, sending } of rows) if (sending !== null) stored.set(id, sending);
  });
}

export async function listSenders(hub: Hub, caller: Caller): Promise<Sender[]> {
  requireOperator(caller, 'list the parties that the hub sends for');
  return sendersAmong(hub, await findOwnParties(hub.database));
}

export async function setSender(hub: Hub, caller: Caller, input: SenderInput): Promise<Sender> {
  requireOperator(caller, 'change which parties the hub sends for');
  requireWriter(caller);
  const { id } = input;
  requireMpId('id', id);
  const sender = await hub.database.transaction(async (sql) => {
    const all = await lockOwnParties(sql);
    const before = all.find((one) => one.id === id) ?? { id, ...UNSET };
    const row = { ...before, sending: input.sending === undefined ? before.sending : input.sending };
    for (const field of DIRECTORIES) {
      const given = input[field];
      if (given !== undefined) row[field] = given === null ? null : belowRoot(hub, given.trim());
    }
    const [was, now] = [senderOf(hub, before), senderOf(hub, row)];
    const [starts, stops] = [now.sending && !was.sending, was.sending && !now.sending];
    if (starts && !input.acceptVouched) await requireUnvouched(hub, sql, [id]);
    const moved = DIRECTORIES.filter((field) => row[field] !== null && row[field] !== before[field]);
    for (const field of moved) await requireApart(sql, field, row, all);
    for (const field of moved) await openDirectory(hub, row[field]!, { create: true });

    const changed = (['sending', ...DIRECTORIES] as const).filter((field) => row[field] !== before[field]);
    if (changed.length === 0) return now;
    await saveOwnParty(sql, row);
    if (now.sending) await openCursors(sql, [id]);
    const details = (stops ? STOPPED : '') + changed.map((field) => `${field}: ${row[field]}`).join(', ');
    const problems = stops ? warningsOfStop(id) : starts ? await warningsOfStart(sql, id) : [];
    await record(sql, caller, { kind: 'SENDER_SET', about: id, details });
    return { ...now, problems };
  });
  await followSenders(hub);
  return sender;
}

/** A shared directory would hand one party's messages to another's gateway, or feed the hub its own. */
async function requireApart(
  sql: Sql,
  field: (typeof DIRECTORIES)[number],
  row: OwnPartyRow,
  all: readonly OwnPartyRow[],
): Promise<void> {
  const wanted = row[field]!;
  const refuse = (what: string): never => {
    throw badInput(`${field}: ${quote(wanted)} overlaps ${what}. Give it a directory of its own.`);
  };
  for (const party of [row, ...all.filter(({ id }) => id !== row.id)]) {
    for (const other of DIRECTORIES) {
      const taken = party === row && other === field ? null : party[other];
      if (taken && overlap(wanted, taken)) refuse(`${quote(taken)}, the ${other} of ${party.id}`);
    }
  }
  for (const { sender, directory } of await findOutboxesInUse(sql)) {
    if (overlap(wanted, directory) && !(field === 'outboxDir' && sender === row.id))
      refuse(`${quote(directory)}, which holds interchanges of ${sender} that are not acknowledged`);
  }
}

function sendersAmong(hub: Hub, rows: readonly OwnPartyRow[]): Sender[] {
  const ids = new Set([...hub.settings.sendFor, ...rows.map(({ id }) => id)]);
  return [...ids]
    .sort()
    .map((id) => senderOf(hub, rows.find((row) => row.id === id) ?? { id, ...UNSET }))
    .filter(({ sending, stored, inboxDir, outboxDir }) => sending || stored || inboxDir || outboxDir);
}

function senderOf(hub: Hub, row: OwnPartyRow): Sender {
  return {
    ...row,
    sending: row.sending ?? hub.settings.sendFor.includes(row.id),
    stored: row.sending !== null,
    problems: [],
  };
}
