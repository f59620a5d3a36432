import { findStammdatum, stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { Value } from '../../katalog/value-type.js';
import { BUENDEL } from '../edges.js';
import { addTo } from '../groups.js';
import type { Period } from '../period.js';
import type { MpId, Statement, ValuesClaim } from '../statement.js';
import { overlay, overlayWith, type Timeline } from '../timeline.js';
import { communicatedRuns, type Run } from './communicated.js';
import { plainBuendel } from './plain-buendel.js';

export interface ToldEntry extends Period {
  /** The value that the recipient was told. Null where it was told that there is none. */
  value: Value | null;
  /** Set where the recipient was told that this time is not its own. The value is then null. */
  keineDaten?: true;
  /** The journal ID of the statement that told the value. */
  source: number;
  /** The party that told the value. Unset for a push that was marked as communicated, which speaks for every Verantwortlicher. */
  sender?: MpId;
}

type Telling = { statement: Statement; run?: Run; byPath?: Map<string, ToldEntry[]> };

/** What each party was last told: by UTILMD that came in, by UTILMD that the hub wrote, or outside the hub. */
export class Told {
  /** The messages and communicated pushes, in the order in which a recipient lets them count. */
  readonly tellings: Telling[];

  /** `history` is all statements of connected objects, those that the hub wrote included, in order of arrival. */
  constructor(history: readonly Statement[]) {
    const messages = history.filter(({ recipient }) => recipient !== undefined);
    const dateOf = ({ statement, run }: Telling): number => run?.nachrichtendatum ?? statement.nachrichtendatum;
    this.tellings = [
      ...messages.map((statement): Telling => ({ statement })),
      ...communicatedRuns(history).map((run): Telling => ({ statement: run.last, run })),
    ].sort((a, b) => dateOf(a) - dateOf(b) || a.statement.id - b.statement.id);
  }

  /**
   * What a party holds of one Stammdatum, or of `lokationsbuendel`, if it took over all that it was told. Of a gap it was
   * never told. Without `sender`, it is what all have told it, and the "Keine Daten" of one hides nothing of another's.
   */
  track(lokationId: string, recipient: MpId, path: string, sender?: MpId): Timeline<ToldEntry> {
    const layers = this.tellings.flatMap((telling) => {
      if (telling.run) return telling.run.entries(lokationId, recipient, path);
      const { statement } = telling;
      if (statement.recipient !== recipient || (sender !== undefined && statement.sender !== sender)) return [];
      return (telling.byPath ??= entriesOf(statement)).get(`${lokationId} ${path}`) ?? [];
    });
    if (layers.length < 2) return layers;
    const perOrder = findStammdatum('MARKTLOKATION', path)?.perOrder;
    if (sender !== undefined && !perOrder) return overlay(layers);
    return overlayWith(layers, (below: ToldEntry | undefined, layer) => {
      if (layer.keineDaten) return below?.sender && layer.sender && below.sender !== layer.sender ? below : layer;
      // A message about one order leaves the others alone.
      if (perOrder && layer.sender)
        return { ...layer, value: { ...(below?.value as object), ...(layer.value as object) } };
      return layer;
    });
  }

  /** The parties that a sender may have told of an object. Some of them may have lost their role since. */
  recipientsOf(lokationId: string, sender: MpId): Set<MpId> {
    return new Set(
      this.tellings.flatMap(({ statement, run }) => {
        if (run) return run.partiesOf(lokationId);
        const about = statement.sender === sender && statement.lokationen.some(({ id }) => id === lokationId);
        return about ? [statement.recipient!] : [];
      }),
    );
  }
}

/** What one message tells, by object ID and path. */
function entriesOf(statement: Statement): Map<string, ToldEntry[]> {
  const { id: source, sender, claims, lokationen, keineDaten = [] } = statement;
  const byPath = new Map<string, ToldEntry[]>();
  const add = (id: string, path: string, { from, until }: Period, value: Value | null | undefined): void => {
    addTo(byPath, `${id} ${path}`, { from, until, source, sender, ...(value === undefined ? NOT_YOURS : { value }) });
  };
  for (const claim of claims) {
    if (claim.kind === 'values') addValues(statement, claim, add);
    else if (claim.kind === 'handover') add(claim.lokation.id, 'netzbetreiber', claim, claim.to);
    else if (claim.kind === 'buendel') {
      const buendel = plainBuendel(claim);
      for (const { positionen } of buendel.strukturen)
        for (const { id } of positionen) add(id, BUENDEL, claim, buendel);
    }
  }
  for (const period of keineDaten) for (const { id } of lokationen) add(id, BUENDEL, period, undefined);
  return byPath;
}

const NOT_YOURS = { value: null, keineDaten: true } as const;

function addValues(
  { pid, lokationen }: Statement,
  { lokation: { id, objekttyp }, zeitscheiben }: ValuesClaim,
  add: (id: string, path: string, period: Period, value: Value | null | undefined) => void,
): void {
  const carried = stammdatenOf(objekttyp).filter(({ pids }) => pids.includes(pid!));
  // A Vorgang about a Tranche has its MaLo's data too, which the recipient may be owed for another Tranche.
  const besideTranche = objekttyp === 'MARKTLOKATION' && lokationen.some((other) => other.objekttyp === 'TRANCHE');
  for (const zeitscheibe of zeitscheiben) {
    const { values, supplier } = zeitscheibe;
    // The Stilllegung is told in a period without data.
    const hasData = values !== null && values.status !== 'STILLGELEGT';
    if (!hasData && !besideTranche) for (const { path } of carried) add(id, path, zeitscheibe, undefined);
    for (const [path, value] of Object.entries(values ?? {})) add(id, path, zeitscheibe, value);
    if (hasData && carried.some(({ path }) => path === 'lieferant'))
      add(id, 'lieferant', zeitscheibe, supplier ?? null);
  }
}
