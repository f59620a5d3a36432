// A fictional grid area. Each MaLo's history follows from the seed and its number, so any answer can be verified.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import * as m from '../test/support/messages/index.js';

/** MaLos come in blocks, whose IDs differ in nothing but their first six digits. */
export const BLOCK_SIZE = 2_000;
export const START = '2025-07-01';
export const DAYS = 540;

export const supplierId = (n: number): string => `99100000${String(n).padStart(4, '0')}0`;
export const SUPPLIERS = Array.from({ length: 20 }, (_, n) => supplierId(n));
const BILANZKREISE = new Map(SUPPLIERS.map((id, n) => [id, m.eic(`11XBENCH-${n}`)]));

export interface Supply {
  from: string;
  supplier: string;
  bilanzkreis: string;
  jahresmenge: number;
}

export interface Malo {
  id: string;
  melo: string;
  /** The first MaLo of a pair, behind which this one's heat pump is measured. */
  behind?: Malo;
  paired: boolean;
  supplies: Supply[];
  anschrift: m.Address;
  ims: boolean;
  /** An outdated Abrechnungsdatum arrives after the one that replaced it. */
  late: boolean;
}

/** Mulberry32. */
export function randomOf(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

const weightOf = (digits: string): number => [...digits].reduce((sum, c, i) => sum + Number(c) * ((i % 2) + 1), 0);
const withCheckDigit = (digits: string): string => `${digits}${(10 - (weightOf(digits) % 10)) % 10}`;

/** All prefixes add the same to a check digit, so one block's IDs become another's by exchanging the prefix. */
export function prefixOf(block: number): string {
  const four = String(1_000 + ((4_739 + block * 7_919) % 9_000));
  return `${withCheckDigit(four)}5`;
}

export class Market {
  constructor(private readonly seed: number) {}

  /** One of those that a hub is filled with. Each block has the same histories. */
  resident(block: number, serial: number): Malo {
    return this.malo(serial, () => block);
  }

  /** MaLos that no hub is filled with. Their IDs are scattered among those of `blocks` blocks. */
  newcomers(first: number, count: number, blocks = 500): Malo[] {
    const blockOf = (n: number): number => (n * 131) % blocks;
    const serialOf = (n: number): number => BLOCK_SIZE + Math.floor((n - BLOCK_SIZE) / blocks);
    return Array.from({ length: count }, (_, i) => this.malo(BLOCK_SIZE + first + i, blockOf, serialOf));
  }

  private malo(n: number, blockOf: (n: number) => number, serialOf = (same: number) => same): Malo {
    const random = randomOf(this.seed * 1_000_003 + n);
    const below = (limit: number): number => Math.floor(random() * limit);
    const supply = (from: string, supplier: string): Supply => {
      return { from, supplier, bilanzkreis: BILANZKREISE.get(supplier)!, jahresmenge: 1_000 + below(6_000) };
    };
    // The Grundversorger has half of the area, and every fifth customer switches.
    const first = random() < 0.5 ? 0 : below(SUPPLIERS.length);
    const supplies = [supply(START, SUPPLIERS[first]!)];
    if (random() < 0.2) {
      const next = (first + 1 + below(SUPPLIERS.length - 1)) % SUPPLIERS.length;
      supplies.push(supply(`2026-0${1 + below(9)}-01`, SUPPLIERS[next]!));
    }
    const id = withCheckDigit(`${prefixOf(blockOf(n))}${String(serialOf(n)).padStart(4, '0')}`);
    return {
      id,
      melo: `DE00000000000BENCH0000${id}`,
      behind: n % 20 === 1 ? this.malo(n - 1, blockOf, serialOf) : undefined,
      paired: n % 20 < 2,
      supplies,
      anschrift: {
        strasse: `Musterweg ${below(300)}`,
        hausnummer: String(1 + below(120)),
        postleitzahl: String(1 + below(60)).padStart(5, '0'),
        ort: 'Musterstadt',
      },
      ims: random() < 0.1,
      late: random() < 0.1,
    };
  }
}

const since = <T>(data: T, from = START): m.Timeline<T> => [[from, data]];
const toSupplier = ({ supplier }: Supply, sent: string): m.Header => ({ sender: m.NB, recipient: supplier, sent });
const weekBefore = ({ from }: Supply): string => `${m.addDays(from, -7)}T10:00`;

function buendelOf(malo: Malo): m.Buendel {
  const { id, melo, behind } = malo;
  if (!behind) return { strukturen: [m.standardStruktur({ malo: id, melo })] };
  const positionen = [
    ...m.standardStruktur({ malo: behind.id, melo: behind.melo }).positionen,
    { id: melo, objektcode: m.OBJEKT.meloVerbrauch2 },
    { id, objektcode: m.OBJEKT.maloVerbrauch2 },
  ];
  return { strukturen: [{ code: m.STRUKTUR.hinterschaltung, positionen }] };
}

type Step = (malo: Malo, nr: string) => m.Vorgang | false | undefined;

const confirm =
  (index: number): Step =>
  ({ id, melo, supplies: { [index]: supply } }, nr) =>
    supply &&
    m.bestaetigung({ ...toSupplier(supply, weekBefore(supply)), nr, id, melo, date: supply.from, answers: nr });

const balance =
  (index: number, sent?: string): Step =>
  ({ id, supplies: { [index]: supply } }, nr) =>
    supply &&
    m.bilanzierung({ ...toSupplier(supply, sent ?? weekBefore(supply)), nr, id, timeline: since(supply, supply.from) });

const SENT = '2025-06-25T10:00';

/** What happens to a MaLo, in the order of arrival: 7.7 Vorgänge on average. */
export const HISTORY: readonly Step[] = [
  confirm(0),
  balance(0),
  ({ id, supplies, anschrift, ims }, nr) =>
    m.maloDaten({ ...toSupplier(supplies[0]!, SENT), nr, id, timeline: since({ anschrift, ims }) }),
  (malo, nr) =>
    (!malo.paired || malo.behind) &&
    m.buendelAnMsb({ sender: m.NB, recipient: m.MSB, sent: SENT, nr, timeline: since(buendelOf(malo)) }),
  ({ melo, supplies }, nr) => m.meloDaten({ ...toSupplier(supplies[0]!, SENT), nr, id: melo, timeline: since({}) }),
  ({ id, melo }, nr) =>
    m.zaehlerAnNb({
      sender: m.MSB,
      recipient: m.NB,
      sent: SENT,
      nr,
      id: melo,
      timeline: since({ geraetenummer: `1DEM${id}` }),
    }),
  ({ id, supplies }, nr) =>
    m.kundenDaten({ sender: supplies[0]!.supplier, recipient: m.NB, sent: SENT, nr, id, timeline: since({}) }),
  ({ id, supplies: [old, next] }, nr) =>
    next && m.beendigung({ ...toSupplier(old!, weekBefore(next)), nr, id, date: next.from }),
  confirm(1),
  balance(1),
  ({ id, late, supplies }, nr) =>
    late &&
    m.bilanzierung({
      ...toSupplier(supplies[0]!, '2025-06-20T10:00'),
      nr,
      id,
      timeline: since({ ...supplies[0]!, jahresmenge: 999 }),
    }),
];

/** A format change: the NB states each MaLo's Abrechnungsdaten again in the new version. */
export const RESTATEMENT: readonly Step[] = [
  (malo, nr) => balance(malo.supplies.length - 1, '2026-10-02T02:00')(malo, `R${nr}`),
];

/** The least that brings a MaLo into the hub. */
export const FIRST_WORD: readonly Step[] = [balance(0)];

/** Step by step for a block's worth of MaLos, as batch runs send them. So a MaLo's Vorgänge seldom share a commit. */
export function* messagesOf(
  malos: readonly Malo[],
  steps: readonly Step[] = HISTORY,
  together = BLOCK_SIZE,
): Generator<m.Vorgang[]> {
  for (let first = 0; first < malos.length; first += together) {
    for (const [index, step] of steps.entries()) {
      const messages = new Map<string, m.Vorgang[]>();
      for (const malo of malos.slice(first, first + together)) {
        const vorgang = step(malo, `S${index}M${malo.id}`);
        if (!vorgang) continue;
        const envelope = `${vorgang.sender} ${vorgang.recipient} ${vorgang.sent}`;
        if (!messages.get(envelope)?.push(vorgang)) messages.set(envelope, [vorgang]);
      }
      yield* messages.values();
    }
  }
}

export interface Written {
  path: string;
  vorgaenge: number;
  bytes: number;
}

/** Stops at the first message that ends beyond `maxBytes`. */
export async function writeMessages(
  path: string,
  messages: Iterable<m.Vorgang[]>,
  maxBytes = Infinity,
): Promise<Written> {
  const written = { path, vorgaenge: 0, bytes: 0 };
  function* interchanges(): Generator<Buffer> {
    for (const message of messages) {
      // The separators are the default ones, and the `edifact` package takes a UNA only at the start of a file.
      const bytes = Buffer.from(m.interchange(message).replace(/^UNA.*\n/, ''), 'latin1');
      written.vorgaenge += message.length;
      written.bytes += bytes.length;
      yield bytes;
      if (written.bytes >= maxBytes) return;
    }
  }
  await pipeline(interchanges, createWriteStream(path));
  return written;
}

/** As many as it takes. */
export function* endlessMessages(market: Market, first = 0): Generator<m.Vorgang[]> {
  for (; ; first += BLOCK_SIZE) yield* messagesOf(market.newcomers(first, BLOCK_SIZE));
}
