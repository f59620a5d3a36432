import type { Instant } from '../domain/period.js';
import type { AnfrageStatus } from '../katalog/clearing.js';
import { TYPEN, type Typ } from '../katalog/market.js';

/** What one commit changed of one object, as one reader sees it. */
export interface StoredEvent {
  lokationId: string;
  /** For a type of MaBiS, `lokationId` is the object's key. */
  objekttyp: Typ;
  from: Instant;
  stammdaten: readonly string[];
  /** Set where no value has changed, but an Anfrage about these Stammdaten was raised or has ended. */
  anfrage?: { sender: string; vorgangsnummer: string; status: AnfrageStatus };
  /** The ID of the erasure, where the operator has erased these Stammdaten. */
  erasure?: string;
  /** Set in the feed of a work list, and in no other. `vorgang` is the request's journal ID. */
  request?: Record<'sender' | 'recipient' | 'vorgangsnummer' | 'kind' | 'status', string> & {
    vorgang: number;
    cause: string | null;
  };
}

interface Packed {
  /** Each different list of paths, once. The events of a bulk load name the same few again and again. */
  lists: (readonly string[])[];
  events: [
    lokationId: string,
    objekttyp: number,
    from: Instant,
    list: number,
    more?: Pick<StoredEvent, 'anfrage' | 'erasure' | 'request'>,
  ][];
}

export function encodeEvents(events: readonly StoredEvent[]): string {
  const places = new Map<string, number>();
  const packed: Packed = { lists: [], events: [] };
  for (const { lokationId, objekttyp, from, stammdaten, anfrage, erasure, request } of events) {
    const key = stammdaten.join();
    if (!places.has(key)) places.set(key, packed.lists.push(stammdaten) - 1);
    packed.events.push([lokationId, TYPEN.indexOf(objekttyp), from, places.get(key)!]);
    if (anfrage || erasure || request) packed.events.at(-1)![4] = { anfrage, erasure, request };
  }
  return JSON.stringify(packed);
}

export function decodeEvents(body: string): StoredEvent[] {
  const { lists, events } = JSON.parse(body) as Packed;
  return events.map(([lokationId, objekttyp, from, list, more]) => {
    return { lokationId, objekttyp: TYPEN[objekttyp]!, from, stammdaten: lists[list]!, ...more };
  });
}
