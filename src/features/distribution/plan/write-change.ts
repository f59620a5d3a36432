import { positionsOf } from '../../../domain/buendel/positions.js';
import { extended } from '../../../domain/groups.js';
import type { Instant, Period } from '../../../domain/period.js';
import type { Buendel } from '../../../domain/state.js';
import type { MpId } from '../../../domain/statement.js';
import { addDays } from '../../../domain/time.js';
import { indexAt, outside, union } from '../../../domain/timeline.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { LOC, LOC_OF } from '../../../formats/utilmd/vorgang.js';
import { flawsOfBuendel, inOrder, writeBuendel, type BuendelPeriod } from '../../../formats/utilmd/write/buendel.js';
import { partySegment, segment, type VorgangFrame } from '../../../formats/utilmd/write/frame.js';
import type { Flaw } from '../../../formats/utilmd/write/sendable.js';
import type { Content, Data } from './content.js';
import { BILLING_TO_UENB, BUENDEL_TO_SUCCESSOR, HANDOVER } from './route.js';
import type { Stretch } from './stretches.js';
import { informSuccessor } from './successor.js';
import { BUENDEL_KEY } from './data-keys.js';

export interface FlawedPeriod extends Period {
  flaws: readonly Flaw[];
}

export interface PlannedPeriod extends FlawedPeriod, Stretch {
  /** The period's values, or null for "Keine Daten". */
  data: Data | null;
  stillgelegt?: boolean;
  /** The next NB of the handover that this period takes back. */
  withdraws?: MpId;
}

export type ChangeFrame = Omit<VorgangFrame, 'vorgangsnummer'>;

type Numbered = PlannedPeriod & { id: string };

/** The segments of a Vorgang after its head. */
type Body = Pick<ChangeFrame, 'locations' | 'statuses' | 'references' | 'groups'>;

/** A draft names its flaws at once, and writes its segments only on demand, as a flawed Vorgang is never written. */
interface Draft<T> {
  /** The flaws that lie outside the periods' own data, such as a missing MSB. */
  flawed: FlawedPeriod[];
  write(): T;
}

/** The Vorgang that tells a route's recipient of these periods. */
export function draftChange(content: Content, planned: readonly PlannedPeriod[], now: Instant): Draft<ChangeFrame> {
  const { pid, kind, reasons } = content.route.use;
  const periods = planned.map((period, index) => extended(period, { id: pid === HANDOVER ? '' : String(index + 1) }));
  const valid = periods.filter(({ data }) => data);
  const body = kind === 'buendel' ? buendelBody(content, valid) : valuesBody(content, periods, now);
  function write(): ChangeFrame {
    // Abrechnungsdaten for the Bilanzkreis begin tomorrow, unless they are a correction (AHB Strom 2.1, §5.4.3).
    const corrects = periods[0]!.from < addDays(now, 1);
    const direction = content.namesDirection ? [content.ergaenzungAt((valid[0] ?? periods[0]!).from)] : [];
    const closes = periods.at(-1)!.stillgelegt && (direction.length === 0 || valid.length === 0);
    const reason = [(corrects ? reasons[1] : undefined) ?? reasons[0]!, ...(closes ? ['ZZB'] : direction)];
    const written = periods.map(({ id, from, until, data }) => ({
      id,
      from,
      until,
      quality: data ? ('Z49' as const) : ('Z53' as const),
    }));
    return extended({ pid, reason, periods: written }, body.write());
  }
  return { flawed: body.flawed, write };
}

function valuesBody(content: Content, periods: readonly Numbered[], now: Instant): Draft<Body> {
  const { route, truth } = content;
  const malo = truth.marktlokationOf(route);
  const flaws: Flaw[] = content.inTranche && !malo ? [{ path: 'marktlokation' }] : [];
  const flawed: FlawedPeriod[] = [{ from: periods[0]!.from, until: periods[0]!.until, flaws }];
  if (!BILLING_TO_UENB.includes(route.use.pid)) return { flawed, write: () => writeValuesBody(content, periods) };

  // The AHB has the ÜNB told of the MSB even as the ÜNB's task ends, so the MSB may have to come from the sender's view.
  const known =
    [route.recipient, route.sender]
      .map((reader) => truth.track(malo, reader, 'messstellenbetreiber'))
      .find((track) => track.length > 0) ?? [];
  const msb = known[indexAt(known, now)] ?? known.at(-1);
  if (!msb) flaws.push({ path: 'messstellenbetreiber', lokationId: malo });
  const valid = periods.filter(({ data }) => data);
  for (const { from, until } of outside(valid, union(truth.track(malo, route.sender, 'aggregationsverantwortung'))))
    flawed.push({ from, until, flaws: [{ path: 'aggregationsverantwortung', lokationId: malo }] });
  return { flawed, write: () => writeValuesBody(content, periods, msb?.value as MpId) };
}

/** Writes the body of a change of values. `msb` is the MSB that the Vorgang names for information. */
function writeValuesBody(content: Content, periods: readonly Numbered[], msb?: MpId): Body {
  const { route, truth } = content;
  const { subject, sender, use } = route;
  const { texts, references, groups } = content.write(
    new Map(periods.flatMap(({ id, data }) => (data ? [[id, data]] : []))),
    {
      periods: new Map(periods.map((period) => [period.id, period])),
      netzbetreiber: truth.track(subject.id, sender, 'netzbetreiber').at(-1)?.value as string | undefined,
    },
  );
  const malo = truth.marktlokationOf(route);
  const locations = [
    ...(content.inTranche ? [segment('LOC', LOC.malo, malo ?? '')] : []),
    // Of all changes of values, only the 55693 has its object refer to a period.
    segment('LOC', LOC_OF[subject.objekttyp], [
      subject.id,
      '',
      '',
      use.pid === '55693' ? (periods.find(({ data }) => data)?.id ?? '1') : '',
    ]),
  ];
  if (periods[0]!.withdraws) groups.push(partySegment('VY', periods[0]!.withdraws));
  if (use.pid === '55674' && content.inTranche) nameNoPartner(groups);
  if (msb !== undefined) {
    const place = groups.findIndex(({ tag, elements }) => tag === 'SEQ' && elements[0]![0] !== 'Z01');
    const informative = [segment('SEQ', 'Z98'), segment('CCI', '', '', 'ZB3'), segment('CAV', ['Z91', msb])];
    groups.splice(place < 0 ? groups.length : place, 0, ...informative);
  }
  return { locations, statuses: texts, references, groups };
}

/** The MaLo's group of market partners is Muss even where its supplier stands with the Tranche. */
function nameNoPartner(groups: SegmentDraft[]): void {
  for (let index = groups.length - 1; index >= 0; index--) {
    const { tag, elements } = groups[index]!;
    if (tag === 'SEQ' && elements[0]![0] === 'Z01') groups.splice(index + 1, 0, segment('CCI', '', '', 'ZB3'));
  }
}

function buendelBody(content: Content, valid: readonly Numbered[]): Draft<Body> {
  const { truth, route } = content;
  const flawed: FlawedPeriod[] = [];
  const tranchen: SegmentDraft[] = [];
  const information: SegmentDraft[][] = [];
  const periods = valid.flatMap((period): BuendelPeriod[] => {
    const buendel = period.data![BUENDEL_KEY] as Buendel | undefined;
    if (!buendel) return [];
    const members = positionsOf(buendel);
    const ids = new Set(members.map(({ id }) => id));
    const linked = <T extends string | string[]>(objekttyp: string, path: string): Record<string, T> =>
      Object.fromEntries(
        members.flatMap((one) => {
          const value = one.objekttyp === objekttyp && truth.valueAt<T>(one.id, route.recipient, path, period.from);
          return value ? [[one.id, value]] : [];
        }),
      );
    const served = Object.entries(linked<string[]>('TECHNISCHE_RESSOURCE', 'marktlokationen')).map(
      ([id, malos]) => [id, malos.filter((malo) => ids.has(malo))] as const,
    );
    const own = {
      zeitraumId: period.id,
      buendel,
      kundenanlagen: linked<string>('MARKTLOKATION', 'kundenanlage'),
      served: Object.fromEntries(served),
    };
    const told = route.use.pid === BUENDEL_TO_SUCCESSOR ? informSuccessor(content, own, period.from) : undefined;
    tranchen.push(...(told?.locations ?? []));
    information.push(...(told?.groups ?? []));
    flawed.push({ from: period.from, until: period.until, flaws: [...flawsOfBuendel(own), ...(told?.flaws ?? [])] });
    return [own];
  });
  function write(): Body {
    const { locations, groups } = writeBuendel(periods);
    return { locations: inOrder([...locations, ...tranchen]), groups: [...groups, ...information.flat()] };
  }
  return { flawed, write };
}
