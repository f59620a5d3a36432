import { isJoint } from '../../domain/reader.js';
import { OPERATOR } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import {
  advanceConsumer,
  findConsumer,
  findConsumers,
  insertConsumer,
  removeConsumer,
  type StoredConsumer,
} from '../../store/write/consumers.js';
import { findEndOfFeed, findEvents, type FeedBacklog, type FeedPosition } from '../../store/read/find-events.js';
import type { Caller } from '../caller.js';
import { badInput, HubError } from '../errors.js';
import type { Hub } from '../hub.js';
import { shareOfFeed } from '../pace.js';
import { readCursor, writeCursor } from './cursor.js';

export interface Consumer extends Omit<StoredConsumer, keyof FeedPosition> {
  cursor: string;
}

const MAX_CONSUMERS = 100;
const MAX_NAME_LENGTH = 100;
const EVENTS_PER_COUNT = 1_000;

/** A consumer's place. A new one is stored at `start` at once, or a reconnect before its first acknowledgement would skip events. */
export async function placeOfConsumer(
  hub: Hub,
  caller: Caller,
  name: string,
  start: FeedPosition,
): Promise<FeedPosition> {
  requireName(name);
  const known = await findConsumer(hub.database, caller.reader, name);
  if (known) return known;
  requireOwnFeed(caller);
  const created = await hub.database.transaction((sql) => insertConsumer(sql, name, start, MAX_CONSUMERS));
  if (created) return created;
  const message = `consumer: this feed has the limit of ${MAX_CONSUMERS} consumers. The query \`consumers\` lists them, and deleteConsumer makes room.`;
  throw new HubError('TOO_MANY_CONSUMERS', message);
}

/** False where the consumer is further on already: acknowledgements may overtake each other, and a late one must not move it back. */
export async function acknowledgeEvents(hub: Hub, caller: Caller, name: string, cursor: string): Promise<boolean> {
  requireOwnFeed(caller);
  const position = await readCursor(hub, caller.reader, cursor, 'cursor');
  // A cursor with n = 0 stands for an instant that has passed, and not for an event.
  if (position.n > 0 && isLater(position, await findEndOfFeed(hub.database, caller.reader))) {
    throw badInput('cursor: it lies beyond the end of your feed. Give that of an event or a page from this hub.');
  }
  await placeOfConsumer(hub, caller, name, position);
  return advanceConsumer(hub.database, name, position);
}

export async function listConsumers(hub: Hub, { reader }: Caller): Promise<Consumer[]> {
  const stored = await findConsumers(hub.database, reader);
  if (isJoint(reader)) for (const consumer of stored) Object.assign(consumer, await countBacklog(hub, consumer));
  return stored.map(({ known, n, ...rest }) => ({ ...rest, cursor: writeCursor({ reader, known, n }) }));
}

export function deleteConsumer(hub: Hub, caller: Caller, name: string): Promise<boolean> {
  requireOwnFeed(caller);
  return removeConsumer(hub.database, caller.reader, name);
}

/** The events of a joint reader are not stored, so only reading them tells how many they are. */
async function countBacklog(hub: Hub, start: FeedPosition): Promise<FeedBacklog> {
  const backlog: FeedBacklog = { pending: 0, pendingSince: null };
  for (let after = start; ; await shareOfFeed(hub, start.reader).turn()) {
    const events = (await findEvents(hub.database, [{ after, atLeast: EVENTS_PER_COUNT }]))[0]!;
    backlog.pending += events.length;
    backlog.pendingSince ??= events[0]?.position.known ?? null;
    if (events.length < EVENTS_PER_COUNT) return backlog;
    after = events.at(-1)!.position;
  }
}

function isLater(a: FeedPosition, b: FeedPosition): boolean {
  return a.known > b.known || (a.known === b.known && a.n > b.n);
}

/** Refuses an operator that reads as a party. A read-only token passes, as a place in the feed is no master data. */
function requireOwnFeed({ kind, reader }: Caller): void {
  if (kind === 'party' || reader === OPERATOR) return;
  const message = `Only ${reader} itself may create, move or delete its consumers. Use its token, or a cursor in place of a consumer.`;
  throw new HubError('FORBIDDEN', message);
}

function requireName(name: string): void {
  if (name !== '' && name === name.trim() && name.length <= MAX_NAME_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(name)) return;
  throw badInput(
    `consumer: ${quote(name)} is no name. Give one line of 1 to ${MAX_NAME_LENGTH} characters, without a space at either end.`,
  );
}
