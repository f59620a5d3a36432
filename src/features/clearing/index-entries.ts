import { extended, flatMap, groupBy } from '../../domain/groups.js';
import { ALWAYS, type Period } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { union } from '../../domain/timeline.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import {
  awaitedStart,
  isUntold,
  roughDifferencesOn,
  routesAbout,
  shownTo,
  type Situation,
} from './compare/schiefstaende.js';
import { COMING, type IndexEntry, type Shape } from './store/schiefstaende.js';

const asOwnParty = (party: MpId): string => `own:${party}`;

/** The names under which the index lists what a reader sees. */
export function indexReadersOf(reader: Reader, sendFor: readonly MpId[]): string[] {
  return sendFor.includes(reader) ? [reader, asOwnParty(reader)] : [reader];
}

/**
 * Makes an object's entries for the index: the Schiefstände that each reader would find there, without their values.
 * The entries hold for any HUB_SEND_FOR, so the index outlasts a change of that setting, and serves processes that
 * differ in it.
 */
export function indexEntriesOf(object: string, situation: Situation): IndexEntry[] {
  /** Schiefstände that differ only in their time share an item here, which has that time for each reader. */
  const alike = new Map<
    string,
    { about: Omit<Shape, 'readers'>; path: string; waits: boolean; times: Map<string, Period[]> }
  >();
  for (const route of routesAbout(object, situation)) {
    const differences = roughDifferencesOn(route, situation);
    if (differences.length === 0) continue;
    const { sender, recipient } = route;
    const start = awaitedStart(route, differences, situation);
    const lookers: [name: string, reader: Reader, sendFor: MpId[]][] = [
      [OPERATOR, OPERATOR, []],
      [recipient, recipient, []],
      [sender, sender, []],
      [asOwnParty(sender), sender, [sender]],
    ];
    for (const [name, reader, sendFor] of lookers) {
      // A list has only the objects of the reader's portfolio.
      if (!situation.truth.view(object, reader)) continue;
      for (const found of shownTo(reader, differences, route, { truth: situation.truth, sendFor })) {
        const { kind, objekttyp, critical, path } = found;
        const waits = start !== undefined && isUntold(found);
        const period = waits ? { from: start, until: found.until } : found;
        const key = `${sender} ${recipient} ${kind} ${objekttyp} ${critical} ${waits} ${path}`;
        let same = alike.get(key);
        if (!same)
          alike.set(
            key,
            (same = { about: { sender, recipient, kind, objekttyp, critical }, path, waits, times: new Map() }),
          );
        if (!same.times.get(name)?.push(period)) same.times.set(name, [period]);
      }
    }
  }

  const entries = new Map<string, IndexEntry>();
  for (const [key, { about, path, waits, times }] of alike) {
    const seen = flatMap(times, ([name, periods]) => union(periods).map(({ from, until }) => ({ from, until, name })));
    for (const [period, same] of groupBy(seen, ({ from, until }) => `${from} ${until}`)) {
      const readers = same.map(({ name }) => name).sort();
      if (waits) readers.push(COMING);
      const withoutPath = `${key.slice(0, -path.length)} ${period} ${readers.join()}`;
      const { from, until } = same[0]!;
      if (!entries.get(withoutPath)?.shape.stammdaten!.push(path))
        entries.set(withoutPath, { object, from, until, shape: extended(about, { readers, stammdaten: [path] }) });
    }
  }
  for (const { shape } of entries.values()) shape.stammdaten!.sort();
  return [...entries.values()];
}

/** The entry that makes an object a candidate for every filter of these readers. */
export function entryForAll(object: string, parties: readonly MpId[]): IndexEntry {
  return { object, ...ALWAYS, shape: { readers: [OPERATOR, ...parties] } };
}
