import type { MpId } from '../domain/statement.js';
import { perHub, type Hub } from './hub.js';

/** Whether to send, for each party about which the operator has stored a decision. Kept in memory, as each commit asks. */
export const storedSendersOf = perHub(() => new Map<MpId, boolean>());

/** The parties in whose name the hub writes messages. A stored decision wins over HUB_SEND_FOR. */
export function sendersOf(hub: Hub): readonly MpId[] {
  const { sendFor } = hub.settings;
  const stored = storedSendersOf(hub);
  if (stored.size === 0) return sendFor;
  return [...new Set([...sendFor, ...stored.keys()])].filter((party) => stored.get(party) ?? true);
}

export function sendsFor(hub: Hub, party: MpId | undefined): boolean {
  return party !== undefined && (storedSendersOf(hub).get(party) ?? hub.settings.sendFor.includes(party));
}
