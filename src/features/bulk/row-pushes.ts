import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { describeInstant } from '../../domain/time.js';
import { spanAt } from '../../domain/timeline.js';
import type { View } from '../../domain/view.js';
import { SENDER_COLUMNS, SENDER_NAMES, type SenderRolle } from '../../formats/csv/columns.js';
import { Unreadable } from '../../formats/csv/problem.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import type { Caller } from '../../hub/caller.js';
import type { PushInput } from '../../hub/intake/read-push.js';
import type { Baseline } from './baseline.js';
import type { BundleVerdict } from './bundle-rows.js';
import { termsOf, type Terms } from './change-terms.js';
import { changesOf, type RowChange, type RowChanges } from './row-changes.js';
import { zuordnungPathsOf, fieldsOf, type Datum } from './row-data.js';
import { partOf, RowNumbers, zeitscheibeOf } from './row-numbers.js';
import type { SiblingRows } from './sibling-rows.js';
import type { Supplied } from './supplied.js';

export interface LoadTerms {
  /** The cut-off date of rows without a `stichtag`. */
  at?: Instant;
  /** The NB of rows without a `netzbetreiber`. */
  netzbetreiber?: MpId;
  /** The pushes' date. Unset: the cut-off date, or that of what a cell replaces, so that newer UTILMD always wins. */
  nachrichtendatum?: Instant;
  /** Any text. With a reference, a cell applies even where the hub has changed since it was exported or loaded. */
  reference?: string;
  /** The table is a mass change: it is checked as a whole, and partners are told of all that it changes. */
  send?: boolean;
}

export interface RowContext extends LoadTerms {
  caller: Caller;
  now: Instant;
  /** The key of the hash in a Vorgangsnummer, which outlives an erasure and must not let anyone test a guess. */
  secret: string;
  siblings: SiblingRows;
  /** The verdict on each row of a bundle that is given by role, by row number. */
  bundles: ReadonlyMap<number, BundleVerdict>;
  /** Set for a supplier with INGEST_RECEIVED, which also states the NB's and the MSB's columns of what it supplies. */
  supplied?: Supplied;
}

export interface RowPushes {
  from: Instant;
  /** The NB's pushes, which must arrive first, as they make the other parties' Zuordnungen. */
  ofNb: PushInput[];
  buendel: PushInput[];
  /** The pushes of the supplier and of the meter operator. */
  others: PushInput[];
  /** The changed fields that are not pushed: without a `cause`, as another role than the caller's is responsible. */
  leftOut: { rolle: SenderRolle; name: string; cause?: { code: string; says: string } }[];
  /** The paths in which the row is older than the hub. */
  outdated: string[];
  /** The paths that were erased for the row's day. */
  erased: string[];
  /** The row changes something, and holds nothing of the caller's role. */
  isForeign?: boolean;
}

/** A push has one sender and one date, so what a row changes becomes a push for each party and each set of terms. */
export async function pushesOf(read: ReadRow, context: RowContext, baseline: Baseline): Promise<RowPushes> {
  const { caller, siblings } = context;
  const cutOff = cutOffOf(read, context);
  const from = read.from ?? cutOff;
  const { row, stated } = siblings.completed(read, from);
  const numbers = new RowNumbers(row, stated, cutOff, context);
  const found = await baseline.view(row.lokationId);
  const view = found?.objekttyp === row.objekttyp ? found : undefined;
  const { changes, outdated, erased } = view
    ? await changesIn(view)
    : {
        changes: [...stated].map(([datum, value]) => ({ datum, value, paths: [datum.path] })),
        outdated: [],
        erased: [],
      };

  function changesIn(held: View): Promise<RowChanges> {
    refuseOtherNb(row, spanAt(held.track('netzbetreiber'), from)?.value as MpId | undefined, context);
    // The status of a row without any is only there to create the object.
    const said = [...stated].filter(
      ([{ path }]) => path !== 'status' || row.fields.NB?.status !== undefined || !spanAt(held.access, from),
    );
    const loadOf = numbers.loadOf.bind(numbers);
    const forced = context.reference !== undefined;
    return changesOf({ row, stated: new Map(said), from, view: held, baseline, forced, loadOf });
  }

  const endOfSupply = context.supplied?.endFor(row, from);
  const mayState = ({ rolle }: Datum): boolean =>
    caller.kind === 'operator' || caller.rolle === rolle || endOfSupply !== undefined;
  if (context.supplied && changes.some(({ datum }) => !mayState(datum)) && !(view && spanAt(view.access, from))) {
    const message = `INGEST_RECEIVED covers only what this table gives to ${caller.reader}. Name that as ${SENDER_COLUMNS.LF} of each MaLo, from that day, and put any other object into the bundle of such a MaLo.`;
    throw new Unreadable('NOT_RESPONSIBLE', message);
  }
  const leftOut = changes
    .filter(({ datum }) => !mayState(datum) && !SENDER_NAMES.includes(datum.path))
    .map(({ datum }) => ({ rolle: datum.rolle, name: datum.path.split('.')[0]! }));
  const pushes: RowPushes = {
    from,
    ofNb: [],
    buendel: [],
    others: [],
    leftOut,
    outdated: outdated.map(({ path }) => path),
    erased: erased.map(({ path }) => path),
  };

  const own = changes.filter(({ datum }) => mayState(datum));
  const zuordnungenFirst = own.toSorted((a, b) => zuordnungPathsOf(a.datum).length - zuordnungPathsOf(b.datum).length);
  const planned = new Map<string, RowChange & Terms>();
  for (const change of zuordnungenFirst) {
    const until = Math.min(row.until ?? siblings.nextChange(row, from, change.datum), endOfSupply ?? Infinity);
    let terms: Terms = { until, nachrichtendatum: Math.min(cutOff, context.now), communicated: true, replaces: [] };
    if (view) {
      const [ofZuordnung] = zuordnungPathsOf(change.datum).flatMap((path) => planned.get(path) ?? []);
      terms = await termsOf(change, senderOf(row, change.datum, context), terms, ofZuordnung, {
        row,
        from,
        view,
        baseline,
      });
    }
    planned.set(change.datum.path, { ...change, ...terms });
  }

  const groups = groupBy([...planned.values()], (each) =>
    [partOf(each.datum), each.until, each.nachrichtendatum, each.communicated].join(),
  );
  for (const group of groups.values()) {
    const { datum, until, nachrichtendatum, communicated } = group[0]!;
    const fields = fieldsOf(group.map((each) => [each.datum, each.value]));
    const zeitscheibe = zeitscheibeOf(row, from, until, fields);
    const part = partOf(datum);
    pushes[part === 'bundle' ? 'buendel' : part === 'NB' ? 'ofNb' : 'others'].push({
      vorgangsnummer: numbers.of(part, zeitscheibe, view && group.flatMap(({ replaces }) => replaces)),
      lokationId: row.lokationId,
      sender: senderOf(row, datum, context),
      nachrichtendatum: context.nachrichtendatum ?? Math.min(nachrichtendatum, context.now),
      alreadyCommunicated: communicated && !context.send,
      zeitscheiben: [zeitscheibe],
    });
  }
  if (context.supplied && pushes.others.some(({ sender }) => sender === row.senders.LF && sender !== caller.reader)) {
    const message = `The row is about the supply of ${row.senders.LF}, which INGEST_RECEIVED does not cover. Take it out.`;
    throw new Unreadable('NOT_RESPONSIBLE', message, { column: SENDER_COLUMNS.LF });
  }
  if (own.length === 0 && changes.length > 0 && ![...stated.keys()].some(mayState)) pushes.isForeign = true;
  return pushes;
}

function senderOf(row: ReadRow, { rolle, path }: Datum, { caller, netzbetreiber }: RowContext): MpId {
  const fallback =
    (rolle === 'NB' && netzbetreiber) || (caller.kind === 'party' && caller.rolle === rolle && caller.marktpartnerId);
  const sender = row.senders[rolle] ?? fallback;
  if (sender) return sender;
  const column = SENDER_COLUMNS[rolle];
  const message = `${path} is for the ${rolle} to state, and the row names none. Give its MP-ID in the column ${column}${rolle === 'LF' ? '' : ', or as the parameter of that name'}.`;
  throw new Unreadable('MISSING_VALUE', message, { column });
}

/** Refuses a row that names another NB than the hub has. If it changed nothing else, no push would be refused. */
function refuseOtherNb(
  { lokationId, senders }: ReadRow,
  holder: MpId | undefined,
  { caller, supplied }: RowContext,
): void {
  if (!holder || (senders.NB ?? holder) === holder || (caller.kind === 'party' && caller.rolle !== 'NB' && !supplied))
    return;
  const message = `On that day the NB of ${lokationId} is ${holder}, and a table hands nothing over. Name that NB, or push netzbetreiber.`;
  throw new Unreadable('NOT_RESPONSIBLE', message, { column: SENDER_COLUMNS.NB });
}

export function cutOffOf({ stichtag, from }: ReadRow, { at }: LoadTerms): Instant {
  const cutOff = stichtag ?? at ?? from;
  if (cutOff === undefined) {
    throw new Unreadable('MISSING_VALUE', 'The row has no cut-off date. Give one, or "at".', { column: 'stichtag' });
  }
  if (at === undefined || at === cutOff) return cutOff;
  const message = `The row is as of ${describeInstant(cutOff)}, but "at" is ${describeInstant(at)}. Leave "at" out, or name the column under "ignore".`;
  throw new Unreadable('INVALID_DATE', message, { column: 'stichtag' });
}
