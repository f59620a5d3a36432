import { groupBy } from '../../domain/groups.js';
import { HOUR } from '../../domain/time.js';
import type { Hub } from '../../hub/hub.js';
import { Reading } from '../../hub/read/reading.js';
import { repeat, type BackgroundWork } from '../../hub/repeat.js';
import { sendsFor } from '../../hub/senders.js';
import { backOff } from '../webhooks/back-off.js';
import { postJson, type FailedAttempt } from '../webhooks/post.js';
import { disclose } from './disclose.js';
import type { Identified, Refusal } from './model/ident.js';
import { findPartner } from './partners.js';
import { writeNegative, writePositive } from './service/answers.js';
import { PATHS } from './service/fields.js';
import { writeRequest } from './service/request.js';
import { transactionOf } from './service/transactions.js';
import type { MaloIdentRow } from './store/entities.js';
import { giveUp, leaseDue, noteAttempt } from './store/idents.js';

const TIMEOUT_MS = 15_000;
/** A lease outlasts an attempt, so that no other process begins while one is under way. */
const LEASE_MS = 30_000;
const FIRST_RETRY_MS = 1_000;
/** The wait stops growing at about 4 minutes, since an answer is due within two hours. */
const MAX_DOUBLINGS = 9;
const GIVE_UP_AFTER_MS = 24 * HOUR;
const NOT_CALLED = 'The call was not delivered within 24 hours. A hub with HUB_WEBHOOKS=off makes none.';
/** The statuses by which a partner refuses the call itself, so that a repeat is of no use. */
const FINAL: readonly unknown[] = [400, 410, 413, 422];

/** Sends the suppliers' requests and the NBs' answers that are due. A partner that hangs holds up only its own calls. */
export async function keepCalling(hub: Hub): Promise<BackgroundWork> {
  const running = new Map<string, Promise<unknown>>();
  const logFault = (err: unknown): void =>
    hub.logger.error({ err }, 'a MaLo-Ident call failed, and will be tried again');
  async function run(stop: AbortSignal): Promise<void> {
    const due = await leaseDue(hub.database, LEASE_MS, [...running.keys()]);
    for (const [lane, rows] of groupBy(due, (row) => row.lane)) {
      // Each call gets a signal of its own, as Node warns of more than ten listeners on one.
      const calls = Promise.all(rows.map((row) => call(hub, row, AbortSignal.any([stop])).catch(logFault)));
      running.set(
        lane,
        calls.finally(() => running.delete(lane)),
      );
    }
  }
  // No erasure finds the name in a request, so it must go in time also where no process calls the partners.
  const expire = (): Promise<void> => giveUp(hub.database, GIVE_UP_AFTER_MS, NOT_CALLED);
  const task = hub.settings.callsPartners === false ? { pauseMs: 60_000, run: expire } : { pauseMs: 1_000, run };
  const loop = repeat(hub, [{ name: 'MaLo-Ident', ...task }]);
  return {
    async close() {
      await loop.close();
      await Promise.all(running.values());
    },
  };
}

async function call(hub: Hub, row: MaloIdentRow, stop: AbortSignal): Promise<void> {
  const failure = await attempt(hub, row, stop);
  if (!failure) return noteAttempt(hub.database, row, { status: row.side === 'LF' ? 'WAITING' : 'ANSWERED' });
  if (stop.aborted) return noteAttempt(hub.database, row, { status: 'SENDING', retryInMs: 0 });
  const refused = FINAL.includes(failure.status);
  const error = refused ? `The partner refused the call with ${failure.status}.` : failure.reason;
  hub.logger.warn({ maloIdent: row.id, reason: error, attempts: row.attempts }, 'MaLo-Ident call not delivered');
  if (refused || Date.now() > row.created + GIVE_UP_AFTER_MS)
    return noteAttempt(hub.database, row, { status: 'FAILED', error });
  const retryInMs = backOff(Math.min(row.attempts, MAX_DOUBLINGS), FIRST_RETRY_MS, failure.retryAfterMs);
  return noteAttempt(hub.database, row, { status: 'SENDING', error, retryInMs });
}

async function attempt(hub: Hub, row: MaloIdentRow, stop: AbortSignal): Promise<FailedAttempt | undefined> {
  const [party, partner] = row.side === 'LF' ? [row.asker, row.netzbetreiber] : [row.netzbetreiber, row.asker];
  if (!sendsFor(hub, party)) return { reason: `The hub no longer sends for ${party}.` };
  const { url, token } = (await findPartner(hub, party, partner)) ?? {};
  if (!url) return { reason: `The hub no longer has an address of ${partner}.` };
  const message = await messageOf(hub, row);
  if (!message) return { reason: `${party} may no longer read ${row.object}.` };
  const headers = {
    transactionId: transactionOf(row.call, row.attempts - 1),
    creationDateTime: new Date().toISOString(),
    ...(row.attempts > 1 && { initialTransactionId: row.call }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  return postJson(url + message.path, headers, JSON.stringify(message.body), TIMEOUT_MS, stop);
}

/** A positive answer is worked out for each attempt, so a late one holds nothing that was erased meanwhile. */
async function messageOf(hub: Hub, row: MaloIdentRow): Promise<{ path: string; body: object } | undefined> {
  if (row.side === 'LF') return { path: PATHS.request, body: writeRequest(row.criteria!) };
  const outcome = row.outcome as Identified | Refusal;
  const query = `?referenceId=${row.id}`;
  if ('code' in outcome) return { path: PATHS.negative + query, body: writeNegative(outcome) };
  const data = await disclose(new Reading(hub, row.netzbetreiber), outcome, row.stichtag);
  return data && { path: PATHS.positive + query, body: writePositive(data) };
}
