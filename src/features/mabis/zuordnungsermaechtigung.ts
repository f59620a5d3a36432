import { LRUCache } from 'lru-cache';
import { ALWAYS, type Instant, type Period } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { outside, spanAt, union } from '../../domain/timeline.js';
import { OPERATOR } from '../../domain/view.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Ermaechtigung } from '../../katalog/mabis/objects.js';
import { zeitreihentypCode } from '../../katalog/mabis/zeitreihentypen.js';
import { mabisSlices, meets, scanMabis, type MabisSlice } from './objects.js';
import { isRegisterComplete } from './complete-register.js';
import type { Balanced } from './rules/balanced.js';
import { passes, scanBalanced, type BalancedFilter, type ScanStart } from './scan-balanced.js';

const typ = 'ZUORDNUNGSERMAECHTIGUNG';

/** The most combinations of NB, supplier and Bilanzkreis that a scan remembers, so as not to query for each row. */
const MAX_REMEMBERED = 10_000;

type Use = Pick<Ermaechtigung, 'netzbetreiber' | 'lieferant' | 'bilanzkreis'>;

export interface CoverageQuery extends Use {
  /** Unset: the question is about any Bilanzierungsgebiet. */
  bilanzierungsgebiet?: string;
  /** Zeitreihentypen by name or by code. Unset: the question is about any Zeitreihentyp. */
  zeitreihentypen?: readonly string[];
  at: Instant;
  knownAt?: Instant;
}

/** A period in which a MaLo or Tranche is balanced without a Zuordnungsermächtigung. */
export interface Uncovered extends Period {
  lokationId: string;
  netzbetreiber: MpId;
  lieferant: MpId;
  bilanzkreis: string;
  bilanzierungsgebiet?: string;
  zeitreihentyp?: string;
}

/** Whether a Zuordnungsermächtigung covers the question. Undefined where none does, and the hub may lack one. */
export async function holdsZuordnungsermaechtigung(
  reading: Reading,
  question: CoverageQuery,
): Promise<boolean | undefined> {
  const { netzbetreiber, bilanzierungsgebiet, zeitreihentypen, at } = question;
  const knownAt = await reading.knownAt(question.knownAt);
  const active = await activeFor(reading, question, knownAt);
  const codes = zeitreihentypen?.length ? zeitreihentypen.map(zeitreihentypCode) : [undefined];
  if (codes.every((zeitreihentyp) => spanAt(covered(active, { bilanzierungsgebiet, zeitreihentyp }), at))) return true;
  return (await isRegisterComplete(reading.hub, netzbetreiber)) ? false : undefined;
}

/** The uncovered periods, by Lokation. Only NB, supplier and operator see Zuordnungsermächtigungen, so others get no rows. */
export async function* scanUncovered(
  reading: Reading,
  period: Period,
  filter: BalancedFilter,
  start: ScanStart,
): AsyncGenerator<Uncovered[]> {
  const remembered = new LRUCache<string, MabisSlice<typeof typ>[]>({ max: MAX_REMEMBERED });
  const isJudged = (row: Balanced): boolean =>
    passes(row, filter) &&
    row.zeile.bilanzkreis !== undefined &&
    [OPERATOR, row.netzbetreiber, row.lieferant].includes(reading.reader);
  for await (const round of scanBalanced(reading, period, filter, start)) {
    const uncovered: Uncovered[] = [];
    for (const { from, until, netzbetreiber, lieferant, zeile } of round.flat().filter(isJudged)) {
      const { lokationId, bilanzierungsgebiet, zeitreihentyp } = zeile;
      const use = { netzbetreiber, lieferant, bilanzkreis: zeile.bilanzkreis! };
      const key = Object.values(use).join();
      if (!remembered.has(key)) remembered.set(key, await activeFor(reading, use, start.knownAt));
      const place = { bilanzierungsgebiet, zeitreihentyp };
      for (const gap of outside([{ from, until }], covered(remembered.get(key)!, place))) {
        uncovered.push({ lokationId, ...gap, ...use, ...place });
      }
    }
    yield uncovered;
  }
}

async function activeFor(reading: Reading, use: Use, knownAt: Instant): Promise<MabisSlice<typeof typ>[]> {
  const { netzbetreiber, lieferant, bilanzkreis } = use;
  const active: MabisSlice<typeof typ>[] = [];
  for await (const view of scanMabis(reading, typ, { netzbetreiber, lieferant, bilanzkreis }, knownAt)) {
    active.push(...mabisSlices<typeof typ>(view, ALWAYS, knownAt).filter(({ values }) => values.aktiv));
  }
  return active;
}

function covered(active: readonly MabisSlice<typeof typ>[], place: Partial<Ermaechtigung>): Period[] {
  return union(active.filter(({ values }) => meets(values, place)));
}
