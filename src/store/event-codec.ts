import type { Instant } from '../domain/period.js';
import { OBJEKTTYPEN, type Objekttyp } from '../katalog/market.js';

/** What one commit changed of one object, as one reader sees it. */
export interface StoredEvent {
  lokationId: string;
  objekttyp: Objekttyp;
  from: Instant;
  stammdaten: readonly string[];
}

interface Packed {
  /** The events of a bulk load name the same few lists of paths again and again. */
  lists: (readonly string[])[];
  events: [lokationId: string, objekttyp: number, from: Instant, list: number][];
}

export function encodeEvents(events: readonly StoredEvent[]): string {
  const places = new Map<string, number>();
  const packed: Packed = { lists: [], events: [] };
  for (const { lokationId, objekttyp, from, stammdaten } of events) {
    const key = stammdaten.join();
    if (!places.has(key)) places.set(key, packed.lists.push(stammdaten) - 1);
    packed.events.push([lokationId, OBJEKTTYPEN.indexOf(objekttyp), from, places.get(key)!]);
  }
  return JSON.stringify(packed);
}

export function decodeEvents(body: string): StoredEvent[] {
  const { lists, events } = JSON.parse(body) as Packed;
  return events.map(([lokationId, objekttyp, from, list]) => {
    return { lokationId, objekttyp: OBJEKTTYPEN[objekttyp]!, from, stammdaten: lists[list]! };
  });
}
