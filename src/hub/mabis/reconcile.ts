import { groupBy } from '../../domain/groups.js';
import { goesInto, type Balanced } from '../../domain/mabis/balanced.js';
import { ABWEICHUNGSARTEN, compare, type Abweichungsart, type Difference } from '../../domain/mabis/compare.js';
import { completeWith, type Eingaben } from '../../domain/mabis/inputs.js';
import type { Instant } from '../../domain/period.js';
import { korrekturcodes, type Korrekturcodes } from '../../katalog/mabis/korrekturcodes.js';
import type { Clearingzeile } from '../../katalog/mabis/listen.js';
import type { Zaehlpunkt } from '../../katalog/mabis/objects.js';
import { HubError } from '../errors.js';
import type { Reading } from '../read/reading.js';
import { findSupplierSums, netzbetreiberOf } from './lieferantenclearingliste.js';
import { requireComplete, requireList, scanEntries, type ListRef, type StoredList } from './listen.js';
import { monthIn } from './objects.js';
import { scanBalanced, type Start } from './scan-balanced.js';

export interface ReconcileRequest extends ListRef, Eingaben {
  /** The list came by subscription, and not on a single request. That decides its answer codes. */
  abonnement?: boolean;
  /** What the supplier asked for, and the version of the sum that it holds. The hub checks what it is given. */
  monat?: string;
  zaehlpunkt?: string;
  version?: string;
}

/** A complete Lieferantenclearingliste, ready to be compared with the hub's data as known at one time. */
export interface Reconciliation {
  list: StoredList;
  request: ReconcileRequest;
  codes: Korrekturcodes;
  /** Unset where the whole list is refused. */
  punkt?: Zaehlpunkt;
  ablehnung?: { code: string; ebd: string; grund: string };
}

export interface Abweichung extends Difference {
  lokationId: string;
  antwort: { code: string; ebd: string };
  liste: readonly Clearingzeile[];
  /** For one that is surplus, what the hub has under other Zählpunkte. */
  hub: readonly Clearingzeile[];
}

export type Totals = Record<Abweichungsart | 'UEBEREINSTIMMEND', number>;

export async function openReconciliation(
  reading: Reading,
  request: ReconcileRequest,
  knownAt: Instant,
): Promise<Reconciliation> {
  const list = await requireList(reading, request, knownAt);
  const { art, absender, empfaenger: lieferant, monat, zaehlpunkt, version } = list.values;
  if (art !== 'LIEFERANTENCLEARINGLISTE') {
    throw new HubError(
      'BAD_USER_INPUT',
      `The list ${list.values.listennummer} is a ${art}. Name a Lieferantenclearingliste.`,
    );
  }
  await requireComplete(reading, list);
  const [punkt] = await findSupplierSums(reading, { absender, lieferant, monat, zaehlpunkt }, knownAt);
  const codes = korrekturcodes(punkt && !netzbetreiberOf(punkt) ? 'UENB' : 'NB', request.abonnement ?? false);
  const refused = (code: string, grund: string): Reconciliation => ({
    list,
    request,
    codes,
    ablehnung: { code, ebd: codes.ebd, grund },
  });
  if (codes.monat && (request.monat ?? monat) !== monat) {
    return refused(codes.monat, `The list is for ${monat}, which is not the month that was asked for.`);
  }
  if ((request.zaehlpunkt ?? zaehlpunkt) !== zaehlpunkt) {
    return refused(
      codes.zaehlpunkt,
      `The list is for ${zaehlpunkt}, which is not the MaBiS-Zählpunkt that was asked for.`,
    );
  }
  if (!punkt) {
    const grund = `The hub holds no activation of ${zaehlpunkt} by ${absender} for a sum of ${lieferant} in ${monat}. If there is one, send its 55062 to the hub.`;
    return refused(codes.zaehlpunkt, grund);
  }
  if ((request.version ?? version) !== version) {
    return refused(
      codes.version,
      `The list explains the version ${version} of the time series, which is not the one given.`,
    );
  }
  return { list, request, codes, punkt };
}

/** The differences in the order of their IDs, in rounds. `totals` is counted up as it goes. */
export async function* scanAbweichungen(
  reading: Reading,
  { list, request, codes, punkt }: Reconciliation,
  start: Start,
  totals?: Totals,
): AsyncGenerator<Abweichung[]> {
  if (!punkt) return;
  const month = monthIn(list.values.monat);
  const complete = completeWith(request, month);
  const filter = { lieferant: punkt.empfaenger, netzbetreiber: netzbetreiberOf(punkt) };
  // The differences are few, so the rounds are full even for a small page.
  const ours = scanBalanced(reading, month, filter, { ...start, expected: undefined });
  for await (const round of joinById(listedByLokation(reading, list, start.after), ours)) {
    const found: Abweichung[] = [];
    for (const [lokationId, listed, balanced] of round) {
      const expected = complete(balanced.filter((row) => goesInto(row, punkt)).map(({ zeile }) => zeile));
      const hub = expected.length > 0 ? expected : balanced.map(({ zeile }) => zeile);
      const difference = compare({ listed, expected, elsewhere: expected.length > 0 ? [] : hub }, month);
      if (totals && (difference || listed.length > 0)) totals[difference?.art ?? 'UEBEREINSTIMMEND']++;
      if (!difference) continue;
      found.push({
        ...difference,
        lokationId,
        antwort: { code: codes[difference.art], ebd: codes.ebd },
        liste: listed,
        hub,
      });
    }
    yield found;
  }
}

export async function totalsOf(reading: Reading, reconciliation: Reconciliation): Promise<Totals> {
  const totals = Object.fromEntries([...ABWEICHUNGSARTEN, 'UEBEREINSTIMMEND'].map((art) => [art, 0])) as Totals;
  const rounds = scanAbweichungen(reading, reconciliation, { knownAt: reconciliation.list.knownAt, after: '' }, totals);
  while (!(await rounds.next()).done);
  return totals;
}

/** In rounds, the entries of each Lokation together and oldest first. */
async function* listedByLokation(reading: Reading, list: StoredList, after: string): AsyncGenerator<Clearingzeile[][]> {
  let open: Clearingzeile[] = [];
  const inOrder = (zeilen: Clearingzeile[]): Clearingzeile[] => zeilen.sort((a, b) => a.from! - b.from!);
  for await (const round of scanEntries(reading, list, after)) {
    const zeilen = open.concat(round.map(({ fields }) => fields as Clearingzeile));
    const groups = [...groupBy(zeilen, ({ lokationId }) => lokationId).values()];
    // The next round may begin with more of the last one.
    open = groups.pop() ?? [];
    yield groups.map(inOrder);
  }
  if (open.length > 0) yield [inOrder(open)];
}

type Joined = [lokationId: string, listed: Clearingzeile[], balanced: Balanced[]];

/** Merges two streams that are in the order of their IDs, holding one round of each. */
async function* joinById(
  theirs: AsyncIterator<Clearingzeile[][]>,
  ours: AsyncIterator<Balanced[][]>,
): AsyncGenerator<Joined[]> {
  const left = new Rounds(theirs, ([first]) => first!.lokationId);
  const right = new Rounds(ours, ([first]) => first!.zeile.lokationId);
  for (;;) {
    await Promise.all([left.fill(), right.fill()]);
    const joined: Joined[] = [];
    while (left.id !== undefined && right.id !== undefined) {
      const id = left.id < right.id ? left.id : right.id;
      if (id === END) return yield joined;
      joined.push([id, left.take(id) ?? [], right.take(id) ?? []]);
    }
    yield joined;
  }
}

/** Above every ID. */
const END = '\uffff';

class Rounds<Item> {
  private round: readonly Item[] = [];
  private next = 0;
  private ended = false;

  constructor(
    private readonly source: AsyncIterator<Item[]>,
    private readonly idOf: (item: Item) => string,
  ) {}

  /** Undefined where the round is used up. */
  get id(): string | undefined {
    return this.ended ? END : this.next < this.round.length ? this.idOf(this.round[this.next]!) : undefined;
  }

  async fill(): Promise<void> {
    while (this.id === undefined) {
      const { done, value } = await this.source.next();
      if (done) this.ended = true;
      else [this.round, this.next] = [value, 0];
    }
  }

  take(id: string): Item | undefined {
    return this.id === id ? this.round[this.next++] : undefined;
  }
}
