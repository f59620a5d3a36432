import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { entriesPrefix, scopeOf } from '../../domain/mabis-keys.js';
import type { Instant } from '../../domain/period.js';
import type { Statement } from '../../domain/statement.js';
import { HubError } from '../../hub/errors.js';
import { perHub } from '../../hub/hub.js';
import { Cursors, KNOWN_TIME, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { MAX_ROUND, type Reading } from '../../hub/read/reading.js';
import type { Liste } from '../../katalog/mabis/listen.js';
import type { RecordValue } from '../../katalog/value-type.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import { mabisSliceAt, mabisView, scanMabis, type MabisSlice } from './objects.js';
import { countEntries, findEntries, type EntryCount } from './store/find-keys.js';

/** A list in the journal, as one of its two parties or the operator sees it. */
export type StoredList = MabisSlice<'MABIS_LISTE'>;

export interface ListRef {
  absender: string;
  listennummer: string;
}

const CURSORS = new Cursors('list of entries', z.tuple([KNOWN_TIME, z.string()]));

/** The counts of lists as of one commit. Counting for each page would make paging through a list quadratic. */
const countsOf = perHub(() => new LRUCache<string, EntryCount>({ max: 1_000 }));

export async function findList(reading: Reading, ref: ListRef, knownAt: Instant): Promise<StoredList | undefined> {
  const { absender, listennummer } = ref;
  for await (const view of scanMabis(reading, 'MABIS_LISTE', { absender, listennummer }, knownAt)) {
    return mabisSliceAt(view, undefined, knownAt);
  }
  return undefined;
}

export async function requireList(reading: Reading, ref: ListRef, knownAt: Instant): Promise<StoredList> {
  const list = await findList(reading, ref, knownAt);
  if (list) return list;
  const named = JSON.stringify(`${ref.absender.slice(0, 20)} ${ref.listennummer.slice(0, 80)}`);
  throw new HubError('NOT_FOUND', `You see no list ${named}. Check its sender and its Listennummer.`);
}

export async function countOf({ hub }: Reading, { view, values, knownAt }: StoredList): Promise<EntryCount> {
  const counts = countsOf(hub);
  const key = `${view.lokationId}@${knownAt}`;
  const count =
    counts.get(key) ?? (await countEntries(hub.database, entriesPrefix(view.lokationId, scopeOf(values)), knownAt));
  counts.set(key, count);
  return count;
}

/** A list counts only when all its messages are there, and the hub has accepted each of their entries. */
export async function isComplete(reading: Reading, list: StoredList): Promise<boolean> {
  return list.values.umfang !== undefined && list.values.umfang === (await countOf(reading, list)).count;
}

export async function requireComplete(reading: Reading, list: StoredList): Promise<EntryCount> {
  const counted = await countOf(reading, list);
  const { listennummer, absender, umfang } = list.values;
  if (umfang === counted.count) return counted;
  const reason = whyIncomplete(list.values, counted.count);
  throw new HubError('LIST_INCOMPLETE', `The list ${listennummer} of ${absender} is not complete: ${reason}.`);
}

function whyIncomplete({ teile, umfang }: Liste, accepted: number): string {
  if (umfang === undefined) {
    return (
      `of its messages the hub has read ${teile ? teile.join(', ') : 'none'} to the end. Send the missing ones, the last marked F ` +
      'in its UNH. One whose head or last entry was rejected counts as missing, as does one that differs from the first in its head'
    );
  }
  const advice =
    accepted < umfang
      ? 'Correct the rejected ones, and send their messages again'
      : 'A message came again with other Vorgangsnummern. Read the list as known before that, or have it sent under new numbers';
  return `its messages hold ${umfang} entries, and the hub has accepted ${accepted}. ${advice}`;
}

export interface KeyedEntry {
  /** The entry's key without the list's prefix. It begins with the ID that the entry is about. */
  place: string;
  fields: RecordValue;
}

/** The entries of a complete list in the order of their IDs, in rounds. It holds one round at a time. */
export async function* scanEntries(
  reading: Reading,
  list: StoredList,
  afterPlace = '',
  limit = MAX_ROUND,
): AsyncGenerator<KeyedEntry[]> {
  const { newest } = await requireComplete(reading, list);
  const { database } = reading.hub;
  const prefix = entriesPrefix(list.view.lokationId, scopeOf(list.values));
  for (let after = prefix + afterPlace; ;) {
    await reading.turn();
    const found = await database.transaction(async (sql) => {
      // A list is read just after it came, when the statistics know nothing of it. Sorting its rest in each round is quadratic.
      await planByIndex(sql, 'enable_bitmapscan = off');
      return findEntries(sql, { prefix, after, limit }, list.knownAt, newest);
    });
    yield found.map(({ key, statement }) => ({ place: key.slice(prefix.length), fields: entryIn(statement, key) }));
    if (found.length < limit) return;
    after = found.at(-1)!.key;
  }
}

function entryIn({ vorgangsnummer, claims }: Statement, key: string): RecordValue {
  const [values] = claims.flatMap((claim) =>
    claim.kind === 'mabis' && claim.step === 'entry' && claim.key === key ? [claim.values] : [],
  );
  return { vorgangsnummer, ...values };
}

export async function readEntries(
  reading: Reading,
  given: StoredList,
  request: PageRequest,
): Promise<Page<RecordValue>> {
  const [wanted, after] = request.after === undefined ? [given.knownAt, ''] : CURSORS.read(request.after);
  const knownAt = await reading.knownAt(wanted);
  const list = mabisSliceAt<'MABIS_LISTE'>(
    await mabisView(reading, given.view.lokationId, knownAt),
    undefined,
    knownAt,
  );
  if (!list) throw CURSORS.refusal(request.after!);
  const found: KeyedEntry[] = [];
  for await (const round of scanEntries(reading, list, after, Math.min(request.first + 1, MAX_ROUND))) {
    if (found.push(...round) > request.first) break;
  }
  const { nodes, pageInfo } = pageOf<KeyedEntry>(found, request, ({ place }) => CURSORS.write([knownAt, place]));
  return { nodes: nodes.map(({ fields }) => fields), pageInfo };
}
