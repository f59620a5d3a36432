import { BUENDEL, isSupplied } from '../../domain/edges.js';
import { sameValue } from '../../domain/equal.js';
import { FOREVER, type Instant, type Period } from '../../domain/period.js';
import type { MpId, Statement } from '../../domain/statement.js';
import { during, runAround, spanAt, union } from '../../domain/timeline.js';
import { OPERATOR, zuordnungenOf, type View } from '../../domain/view.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import type { Baseline } from './baseline.js';
import type { RowChange } from './row-changes.js';
import { speaksOf } from './speaks-of.js';

/** How a change is pushed. */
export interface Terms {
  until: Instant;
  nachrichtendatum: Instant;
  communicated: boolean;
  /** The journal IDs of the statements behind the values that the change replaces. */
  replaces: number[];
}

export interface Place {
  row: ReadRow;
  from: Instant;
  view: View;
  baseline: Baseline;
}

/**
 * The terms on which a change takes effect and leaves all later changes standing. `least` are its terms in an empty
 * hub, and `ofZuordnung` the terms of the row's change to the Zuordnung that the datum belongs to.
 */
export async function termsOf(
  change: RowChange,
  sender: MpId,
  least: Terms,
  ofZuordnung: Terms | undefined,
  place: Place,
): Promise<Terms> {
  const { row, from, view, baseline } = place;
  const { until, reach } = ofZuordnung
    ? { until: Math.min(least.until, ofZuordnung.until), reach: Math.min(least.until, ofZuordnung.until) }
    : await endOf(change, sender, least.until, place);
  const period: Period = { from, until: reach };
  const { statements } = await baseline.pastOf(row.lokationId);
  const speaking = statements.filter((each) =>
    change.paths.some((path) => speaksOf(each, row.lokationId, path, period)),
  );
  const replaces = change.paths.flatMap((path) => during(view.track(path), period)).map(({ source }) => source);

  const own = (each: Statement): boolean => each.sender === sender && each.origin !== 'HUB';
  const isOfSupply = change.datum.stammdatum?.perSupply || change.datum.path === 'lieferant';
  const rivals = [...speaking.filter(own), ...(isOfSupply ? await confirmationsOf(change, place) : [])];
  let earliest = (ofZuordnung ?? least).nachrichtendatum;
  if (row.isExported && !ofZuordnung) {
    // An edit is dated no later than it takes to win, or it would also beat the messages that are still on their way.
    for (const each of isOfSupply ? rivals : statements.filter(own))
      earliest = Math.min(earliest, each.nachrichtendatum);
  }
  const beaten = rivals.filter(({ origin }) => row.isExported || origin === 'PUSH');
  const contradicted = endsRoles(change, replaces.length > 0) ? statements : speaking;
  return {
    until,
    nachrichtendatum: beaten.reduce((date, each) => Math.max(date, each.nachrichtendatum), earliest),
    communicated: ofZuordnung?.communicated !== false && !contradicted.some(({ recipient }) => recipient !== undefined),
    replaces,
  };
}

/** A party that loses the object by a change is owed "Keine Daten" for all that it was sent, not only for that datum. */
function endsRoles({ datum: { path, type } }: RowChange, replacesValue: boolean): boolean {
  const affectsRoles =
    type.kind === 'marktpartner' || type.kind === 'lokation' || path === 'status' || path === BUENDEL;
  return path === 'kundenanlage' || (affectsRoles && replacesValue);
}

/** Where a change stops holding (`reach`). If only a Zuordnung's end stops it, `until` is open, to move with that. */
async function endOf(
  { datum: { stammdatum, rolle }, paths }: RowChange,
  sender: MpId,
  latest: Instant,
  { row, from, view, baseline }: Place,
): Promise<{ until: Instant; reach: Instant }> {
  if (row.until !== undefined) return { until: row.until, reach: row.until };
  const next = Math.min(latest, ...paths.map((path) => runAround(view.track(path), from, sameValue).until));
  const funktionen = stammdatum?.verantwortlich ?? ['NB'];
  const access = (await baseline.viewAs(sender, row.lokationId))?.access ?? [];
  const own = union(access.filter(({ lens }) => lens.funktionen.some((funktion) => funktionen.includes(funktion))));
  const lfZuordnungen = stammdatum?.perSupply ? zuordnungenOf(view).filter((each) => each.rolle === 'LF') : [];
  const current = spanAt(lfZuordnungen, from);
  const ownEnd = spanAt(own, from)?.until ?? FOREVER;
  const limit = Math.min(ownEnd, current?.until ?? FOREVER);
  if (next < limit) return { until: next, reach: next };
  const comesBack = [...own, ...lfZuordnungen.filter(({ party }) => party === current?.party)].some(
    (span) => span.from >= limit,
  );
  // What an NB says runs on after a handover.
  const runsOn = rolle === 'NB' && limit === ownEnd && next < FOREVER;
  return { until: comesBack || runsOn ? limit : FOREVER, reach: limit };
}

/**
 * The statements behind the Zuordnungen of the object's suppliers. A value dated before them belongs to an earlier
 * supply. Only Zuordnungen that the caller sees count, as it can read the date of its push, even of a rejected one.
 */
async function confirmationsOf({ datum }: RowChange, { row, from, view, baseline }: Place): Promise<Statement[]> {
  // The MSB of a NeLo or an SR states values for the suppliers of MaLos that it may not see.
  const servesAll = datum.rolle === 'MSB' && spanAt(view.access, from) !== undefined;
  const idsOf = async (id: string, edge: string): Promise<string[]> =>
    (spanAt((await baseline.viewAs(OPERATOR, id))?.track(edge) ?? [], from)?.value ?? []) as string[];
  const malos = isSupplied(row.objekttyp) ? [] : await idsOf(row.lokationId, 'marktlokationen');
  const tranchen = await Promise.all(malos.map((id) => idsOf(id, 'tranchen')));
  const found = await Promise.all(
    [row.lokationId, ...malos, ...tranchen.flat()].map(async (id) => {
      const [seen, { statements }] = await Promise.all([
        servesAll ? baseline.viewAs(OPERATOR, id) : baseline.view(id),
        baseline.pastOf(id),
      ]);
      const supplier = spanAt(seen?.track('lieferant') ?? [], from);
      const word = statements.find((each) => each.id === supplier?.source);
      return word ? statements.filter((each) => each === word || answers(each, word) || answers(word, each)) : [];
    }),
  );
  return found.flat();
}

function answers({ refersTo }: Statement, { sender, vorgangsnummer }: Statement): boolean {
  return refersTo?.sender === sender && refersTo.vorgangsnummer === vorgangsnummer;
}
