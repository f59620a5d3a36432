import { FOREVER, type Period } from '../../domain/period.js';
import { periodsStatedBy, type ReportedPeriod } from '../../domain/report.js';
import { ZUORDNUNG_PATHS } from '../../domain/rights.js';
import type { Statement } from '../../domain/statement.js';
import { parseInstant } from '../../domain/time.js';
import { byStart, during, outside, union } from '../../domain/timeline.js';
import type { View } from '../../domain/view.js';
import { PAKET_ID, type AnswerCode } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import type { Zeitraum } from '../../formats/utilmd/zeitraeume.js';
import { acceptanceIn } from '../../katalog/clearing.js';
import type { Marktrolle } from '../../katalog/market.js';
import { MAX_ZEITRAEUME, type ChangePid } from '../../katalog/pids/change-pids.js';

/** A change as its recipient sees it. */
export interface Received {
  change: ChangePid;
  statement: Pick<Statement, 'sender' | 'claims'>;
  zeitraeume: readonly Zeitraum[];
  rolle: Marktrolle;
  /** The recipient's own view of the change's object. Nothing else may show in its answer. */
  view: View | undefined;
  /** The change may have crossed a message that starts or ends the Zuordnung, so who is assigned is no ground to object. */
  mayHaveCrossed?: boolean;
}

/** From this day the ÜNB aggregates no MaLo that is balanced on profiles (E_0612, steps 154 and 157). */
const END_OF_PROFILES = parseInstant('2025-06-01')!;
const NETZNUTZUNG = '55218';

export interface Judgement {
  /** The answer codes for each Zeitraum-ID. */
  codes: AnswerCode[];
  /** What the recipient expects instead. It is empty unless the recipient objects. */
  erwartet: ReportedPeriod[];
}

export function judgeChange(received: Received): Judgement {
  const { change, zeitraeume, rolle } = received;
  const ebd = change.ebd[rolle]!;
  const ownTree = acceptanceIn(ebd) !== 'A01';
  const foreign = ownTree || received.mayHaveCrossed ? [] : notAssigned(received);
  const remarksOn = (zeitraum: Zeitraum): string[] => {
    if (!zeitraum.valid) return [];
    if (ownTree) return remarksOfUenb(received, zeitraum);
    return during(foreign, zeitraum).length > 0 ? ['A02'] : [];
  };
  // Where a change has more periods than an answer has room for, any eight of them may be answered.
  const codes = zeitraeume.slice(0, ownTree ? undefined : MAX_ZEITRAEUME).flatMap((zeitraum) => {
    const remarks = remarksOn(zeitraum);
    return (remarks.length > 0 ? remarks : [acceptanceIn(ebd)]).map((code) => ({ zeitraumId: zeitraum.id, code, ebd }));
  });
  return { codes, erwartet: codes.some(({ code }) => code === 'A02') ? expected(received, foreign) : [] };
}

/**
 * Finds the time for which the recipient knows that it or the sender is not assigned (Anwendungshilfe LFW24 1.7, §3.1).
 * What it merely does not know yet is no ground to object, as the messages about one Zuordnung come in any order.
 */
function notAssigned({ change, statement, zeitraeume, rolle, view }: Received): Period[] {
  if (!view || change.kind !== 'values' || change.pid === PAKET_ID) return [];
  const holders = view.track(ZUORDNUNG_PATHS[change.sender as 'NB' | 'LF' | 'MSB']);
  const own = holders.filter(({ value }) => value === statement.sender);
  // The NB assigns the suppliers itself, so it also knows when there is none.
  const ofSender =
    rolle === 'NB' && change.sender === 'LF' && holders.length > 0 ? outside(zeitraeume, own) : outside(holders, own);
  const supplied = rolle === 'LF' && (view.objekttyp === 'MARKTLOKATION' || view.objekttyp === 'TRANCHE');
  // The Differenz-Netznutzung lies before the supplier's Zuordnung.
  const excused = change.pid === NETZNUTZUNG ? [{ from: -FOREVER, until: view.access[0]!.from }] : [];
  return union([...ofSender, ...(supplied ? outside(zeitraeume, union([...excused, ...view.access])) : [])]);
}

/** What an objecting recipient expects: the change's data outside the disputed time, else "Keine Daten erwartet". */
function expected({ statement, zeitraeume }: Received, foreign: readonly Period[]): ReportedPeriod[] {
  const withData = periodsStatedBy(statement).filter(({ values }) => values);
  const kept = outside(withData, foreign);
  const rest = outside([{ from: zeitraeume[0]!.from, until: FOREVER, values: null }], kept);
  return [...kept, ...rest].sort(byStart);
}

/** Walks those steps of the ÜNB's decision trees, E_0612 and E_0574, that need none of its registers. */
function remarksOfUenb({ change, statement, view }: Received, zeitraum: Zeitraum): string[] {
  const holders = during(view?.track(ZUORDNUNG_PATHS.NB) ?? [], zeitraum);
  const remarks = holders.some(({ value }) => value !== statement.sender) ? ['A17'] : [];
  const stated = periodsStatedBy(statement).find(({ from }) => from === zeitraum.from);
  if (change.ebd.UENB === 'E_0612' && stated?.values?.get('MARKTLOKATION')?.prognosegrundlage === 'PROFILE') {
    if (zeitraum.from >= END_OF_PROFILES) remarks.push('A18');
    else if (zeitraum.until >= END_OF_PROFILES) remarks.push('A19');
  }
  return remarks;
}
