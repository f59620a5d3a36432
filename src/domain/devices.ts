import { searchKey } from '../katalog/search.js';
import { flatMap } from './groups.js';
import type { Period } from './period.js';
import { warning, type Problem } from './problem.js';
import type { Entry, ObjectState } from './state.js';
import type { MpId, Statement, ValuesClaim } from './statement.js';
import { describePeriod } from './time.js';
import { during, inside, outside, union } from './timeline.js';
import { viewOf, type View } from './view.js';

type Device = Readonly<Record<string, string | readonly string[] | undefined>>;

/** The lists of a MeLo whose items name a device in `field`, and the list that must have that device. */
const REFERENCES = [
  { path: 'zaehlwerke', field: 'zaehler', target: 'zaehler' },
  { path: 'zaehlwerke', field: 'gateway', target: 'gateways' },
  { path: 'wandler', field: 'zaehler', target: 'zaehler' },
  { path: 'kommunikationseinrichtungen', field: 'zaehler', target: 'zaehler' },
  { path: 'steuereinrichtungen', field: 'zaehler', target: 'zaehler' },
] as const;

/** A Zähler on a MeLo, for a time in which one statement says so. */
export interface Mounting extends Period {
  geraetenummer: string;
  /** The Gerätenummer's `searchKey`, so that blanks and case make no other device. */
  key: string;
  journalId: number;
  sender: MpId;
  melo: string;
  /** The NBs of the MeLo in that time. */
  grids: readonly Entry[];
}

const keyOf = (geraetenummer: string): string => searchKey('geraetenummer', geraetenummer);

export function isAboutMelo(claim: Statement['claims'][number]): claim is ValuesClaim {
  return claim.kind === 'values' && claim.lokation.objekttyp === 'MESSLOKATION';
}

/** Warns of items that name a device which the MeLo lacks, in the time for which the claim speaks of either list. */
export function unknownDevices(claim: ValuesClaim, view: View): Problem[] {
  return flatMap(REFERENCES, ({ path, field, target }) => {
    const spoken = claim.zeitscheiben.filter(({ values }) => values && (path in values || target in values));
    for (const entry of inside(view.track(path), union(spoken))) {
      for (const nummer of new Set((entry.value as Device[]).flatMap((item) => item[field] ?? []))) {
        const [gap] = outside([entry], holding(view, target, keyOf(nummer), entry));
        if (!gap) continue;
        const finding = `${path} of ${view.lokationId} names the device ${JSON.stringify(nummer)} ${describePeriod(gap)}, but ${target} has none with that Gerätenummer then.`;
        return warning('UNKNOWN_GERAET', `${finding} Give ${target} and ${path} together.`);
      }
    }
    return [];
  });
}

/** The Zähler that a claim states, as far as they count in the sender's view of the MeLo. */
export function mountingsOf({ id: journalId, sender }: Statement, claim: ValuesClaim, view: View): Mounting[] {
  return flatMap(claim.zeitscheiben, (zeitscheibe) =>
    flatMap((zeitscheibe.values?.zaehler ?? []) as Device[], (zaehler) => {
      const geraetenummer = zaehler.geraetenummer as string;
      const key = keyOf(geraetenummer);
      const periods = union(holding(view, 'zaehler', key, zeitscheibe));
      return periods.map(({ from, until }) => {
        const grids = during(view.state.tracks.netzbetreiber ?? [], { from, until });
        return { from, until, geraetenummer, key, journalId, sender, melo: view.lokationId, grids };
      });
    }),
  );
}

/**
 * Warns if another MeLo has the same Zähler at the same time, by a statement that arrived earlier. That MeLo is named
 * only if the sender may read its Zähler then. Otherwise it counts only in the same grid, and the warning says neither
 * where nor when.
 */
export function duplicateOf(mounting: Mounting, others: readonly ObjectState[]): Problem | undefined {
  const { geraetenummer, key, journalId, sender, melo, grids } = mounting;
  const seenBy = (reader: string, other: ObjectState, period: Period): Period | undefined => {
    const view = viewOf(other, other, reader);
    return view && holding(view, 'zaehler', key, period).find(({ source }) => source < journalId);
  };
  const duplicate = (where: string): Problem =>
    warning(
      'DUPLICATE_GERAETENUMMER',
      `The Zähler ${JSON.stringify(geraetenummer)} of ${melo} is also on ${where}. Check the number, or end it there.`,
    );
  for (const other of others) {
    const shared = seenBy(sender, other, mounting);
    if (shared) return duplicate(`${other.id} ${describePeriod(shared)}`);
  }
  const inSameGrid = others.some((other) =>
    grids.some((grid) =>
      during(other.tracks.netzbetreiber ?? [], grid).some(
        (held) => held.value === grid.value && seenBy(grid.value as string, other, held),
      ),
    ),
  );
  return inSameGrid ? duplicate('another Messlokation of this grid at the same time') : undefined;
}

/** The keys in each list of devices. Searching the list instead would cost n² comparisons for n devices. */
const keysOfLists = new WeakMap<readonly Device[], Set<string>>();

/** The parts of a period in which a list of devices has the one with this key. */
function holding(view: View, path: string, key: string, period: Period): Entry[] {
  return during(view.track(path), period).filter(({ value }) => {
    const devices = value as readonly Device[];
    if (!keysOfLists.has(devices))
      keysOfLists.set(devices, new Set(devices.map((one) => keyOf(one.geraetenummer as string))));
    return keysOfLists.get(devices)!.has(key);
  });
}
