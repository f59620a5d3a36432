import type { Instant } from '../../domain/period.js';
import { formatInstant } from '../../domain/time.js';
import { awaitHead, readHead } from '../../store/head.js';
import { badInput } from '../errors.js';
import { perHub, type Hub } from '../hub.js';

/** No commit can still appear at or before `upTo`, so a read as of such an instant need not ask for the head. */
const finalityOf = perHub(() => ({ upTo: 0 }));

export function finalUpTo(hub: Hub): Instant {
  return finalityOf(hub).upTo;
}

export function noteCommitted(hub: Hub, known: Instant): void {
  const finality = finalityOf(hub);
  finality.upTo = Math.max(finality.upTo, known);
}

export async function newestCommit(hub: Hub): Promise<Instant> {
  const { known } = await readHead(hub.database);
  noteCommitted(hub, known);
  return known;
}

/** Waits until what the hub knew at `knownAt` can change no more. False where that instant is yet to come. */
export async function awaitFinal(hub: Hub, knownAt: Instant): Promise<boolean> {
  if (knownAt <= finalityOf(hub).upTo || knownAt <= (await newestCommit(hub))) return true;
  const { known, now } = await awaitHead(hub.database);
  noteCommitted(hub, Math.max(known, now));
  return knownAt <= finalityOf(hub).upTo;
}

export async function requireFinal(hub: Hub, knownAt: Instant): Promise<void> {
  if (await awaitFinal(hub, knownAt)) return;
  const advice = "Leave it out for the hub's present knowledge, or use `at` for a value that holds later.";
  throw badInput(`knownAt: ${formatInstant(knownAt)} lies in the future. ${advice}`);
}
