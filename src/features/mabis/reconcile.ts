import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { HubError } from '../../hub/errors.js';
import type { Reading } from '../../hub/read/reading.js';
import { korrekturcodes, type Korrekturcodes } from '../../katalog/mabis/korrekturcodes.js';
import type { Clearingzeile } from '../../katalog/mabis/listen.js';
import type { Zaehlpunkt } from '../../katalog/mabis/objects.js';
import { completeWith, type Eingaben } from './eingaben.js';
import { joinById } from './join-by-id.js';
import { requireComplete, requireList, scanEntries, type ListRef, type StoredList } from './listen.js';
import { monthIn } from './objects.js';
import { goesInto, keptOutBy, type Balanced } from './rules/balanced.js';
import { ABWEICHUNGSARTEN, compare, type Abweichung, type Abweichungsart } from './rules/compare.js';
import { findBalanced, scanBalanced, type ScanStart } from './scan-balanced.js';
import { filterOf, findSupplierSums, rolleOf } from './zaehlpunkte.js';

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
  /** The MaBiS-Zählpunkt of the sum that the list explains. Unset where the whole list is refused. */
  punkt?: Zaehlpunkt;
  ablehnung?: { code: string; ebd: string; grund: string };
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
  // A list does not say its sender's role. Where its sum is unknown, another sum of that sender tells the role.
  const witness = punkt ?? (await findSupplierSums(reading, { absender, lieferant, monat }, knownAt))[0];
  const codes = korrekturcodes(witness ? rolleOf(witness) : 'NB', request.abonnement ?? false);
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
  start: ScanStart,
  totals?: Totals,
): AsyncGenerator<Abweichung[]> {
  if (!punkt) return;
  const month = monthIn(list.values.monat);
  const complete = completeWith(request, month);
  const theirs = listedByLokation(reading, list, start.after);
  // The differences are few, so the rounds are full even for a small page.
  const ours = scanBalanced(reading, month, filterOf(punkt), { ...start, expected: undefined });
  const rounds = joinById<Clearingzeile[], Balanced[]>(
    { rounds: theirs, idOf: ([first]) => first!.lokationId },
    { rounds: ours, idOf: ([first]) => first!.zeile.lokationId },
  );
  for await (const round of rounds) {
    // An object that only the list has may be the supplier's in another Bilanzkreis or grid.
    const held = await Promise.all(
      round.map(([id, , rows]) => rows ?? findBalanced(reading, id, month, start.knownAt)),
    );
    const found: Abweichung[] = [];
    for (const [index, [lokationId, listed = []]] of round.entries()) {
      const rows = held[index]!;
      const own = rows.filter(({ lieferant }) => lieferant === punkt.empfaenger);
      const expected = complete(
        own.filter((row) => goesInto(row, punkt)),
        rows,
      );
      const hub = expected.length > 0 ? expected : own.map(({ zeile }) => zeile);
      const difference = compare({ listed, expected, keptOutBy: own[0] && keptOutBy(own[0], punkt) }, month);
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
    // The next round may begin with more entries of the last Lokation.
    open = groups.pop() ?? [];
    yield groups.map(inOrder);
  }
  if (open.length > 0) yield [inOrder(open)];
}
