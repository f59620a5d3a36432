import { hasFormOf } from '../../domain/ids.js';
import type { Instant, Period } from '../../domain/period.js';
import { error, warning, type Problem } from '../../domain/problem.js';
import type { LokationRef, MpId } from '../../domain/statement.js';
import { isOpenEnd } from '../../domain/time.js';
import { component, type Segment } from '../../edifact/segment.js';
import type { Objekttyp } from '../../katalog/market.js';
import { atGermanMidnight } from './german-midnight.js';
import type { Header } from './header.js';
import { readDate } from './read-date.js';
import { findSegment, readMpId } from './segments.js';

/** An object as a segment names it. */
export interface Mention extends LokationRef {
  /** The qualifier of the object's LOC, or of its RFF in a bundle. */
  qualifier: string;
  zeitraumId: string;
  position: number;
  /** Whether a claim rests on the object. Only then is a fault in its ID a reason to refuse the Vorgang. */
  needed: boolean;
}

export const LOC = {
  malo: 'Z16',
  ruhend: 'Z22',
  tranche: 'Z21',
  melo: 'Z17',
  nelo: 'Z18',
  tr: 'Z20',
  sr: 'Z19',
  meldepunkt: '172',
} as const;

export const LOC_OF: Readonly<Record<Objekttyp, string>> = {
  MARKTLOKATION: LOC.malo,
  MESSLOKATION: LOC.melo,
  NETZLOKATION: LOC.nelo,
  TECHNISCHE_RESSOURCE: LOC.tr,
  STEUERBARE_RESSOURCE: LOC.sr,
  TRANCHE: LOC.tranche,
};

const OBJEKTTYP_OF = new Map<string, Objekttyp>([
  ...Object.entries(LOC_OF).map(([objekttyp, qualifier]) => [qualifier, objekttyp as Objekttyp] as const),
  [LOC.ruhend, 'MARKTLOKATION'],
]);

/** The objects in the LOC segments. A MaBiS-Zählpunkt is none. */
export function mentionsIn(segments: readonly Segment[]): Mention[] {
  const mentions: Mention[] = [];
  for (const segment of segments) {
    if (segment.tag !== 'LOC') continue;
    const qualifier = component(segment, 0);
    const id = component(segment, 1);
    const objekttyp = qualifier === LOC.meldepunkt ? typeOfMeldepunkt(id) : OBJEKTTYP_OF.get(qualifier);
    if (!objekttyp) continue;
    mentions.push({
      id,
      objekttyp,
      qualifier,
      zeitraumId: component(segment, 1, 3),
      position: segment.position,
      needed: false,
    });
  }
  return mentions;
}

/** A Meldepunkt shows its type by its form alone. A Tranche has the form of a MaLo. */
const MELDEPUNKTE = ['MARKTLOKATION', 'NETZLOKATION', 'STEUERBARE_RESSOURCE', 'TECHNISCHE_RESSOURCE'] as const;

function typeOfMeldepunkt(id: string): Objekttyp {
  return MELDEPUNKTE.find((objekttyp) => hasFormOf(id, objekttyp)) ?? 'MESSLOKATION';
}

export function use(mention: Mention): LokationRef {
  mention.needed = true;
  return { id: mention.id, objekttyp: mention.objekttyp };
}

/** The qualifiers of a DTM that ends a Zuordnung, a Verwendungszeitraum or the balancing. */
const ENDS = new Set(['93', 'Z26', '159']);

/** One Vorgang while its claims are read. What is asked for and lacking adds an error to `problems`. */
export class Vorgang {
  /** The segments before the data groups. */
  readonly head: readonly Segment[];
  /** The periods with "Keine Daten" in a Vorgang about a bundle, which make no claim. */
  keineDaten: readonly Period[] = [];
  /** The Transaktionsgrund and its Ergänzungen. */
  private readonly status: readonly string[];

  constructor(
    readonly header: Header,
    readonly segments: readonly [Segment, ...Segment[]],
    readonly pid: string,
    readonly sender: MpId,
    readonly recipient: MpId,
    readonly mentions: Mention[],
    readonly problems: Problem[],
  ) {
    const end = segments.findIndex(({ tag }) => tag === 'SEQ');
    this.head = end < 0 ? segments : segments.slice(0, end);
    this.status =
      findSegment(this.head, 'STS', '7')
        ?.elements.slice(2)
        .map(([code = '']) => code) ?? [];
  }

  get transaktionsgrund(): string {
    return this.status[0] ?? '';
  }

  hasErgaenzung(code: string): boolean {
    return this.status.includes(code, 1);
  }

  lacks(what: string): undefined {
    this.problems.push(error('MISSING_SEGMENT', `This ${this.pid} has no ${what}. Add it.`, this.segments[0].position));
    return undefined;
  }

  all(qualifier: string): Mention[] {
    return this.mentions.filter((mention) => mention.qualifier === qualifier);
  }

  /** The one object that the Vorgang is about: that of the first of these LOC qualifiers that it has. */
  subject(...qualifiers: string[]): LokationRef | undefined {
    for (const qualifier of qualifiers) {
      const [first, ...more] = this.all(qualifier);
      if (!first) continue;
      const rival = more.find(({ id }) => id !== first.id);
      if (rival) {
        const message = `This ${this.pid} has a second LOC+${qualifier} after that in segment ${first.position}. Send one Vorgang for each object.`;
        this.problems.push(error('AMBIGUOUS_LOKATION', message, rival.position));
      }
      return use(first);
    }
    return this.lacks(`${qualifiers.map((qualifier) => `LOC+${qualifier}`).join(' or ')}, which names its object`);
  }

  optionalDate(qualifier: string): Instant | undefined {
    const dtm = findSegment(this.head, 'DTM', qualifier);
    return dtm && this.dayOf(dtm);
  }

  date(qualifier: string, meaning: string): Instant | undefined {
    const dtm = findSegment(this.head, 'DTM', qualifier);
    return dtm ? this.dayOf(dtm) : this.lacks(`DTM+${qualifier}, which gives ${meaning}`);
  }

  /** Like `date`, for a Vorgang that states an end. An open end does not count as one. */
  endDate(qualifier: string, meaning: string): Instant | undefined {
    const date = this.date(qualifier, meaning);
    if (date === undefined || !isOpenEnd(date)) return date;
    const message = `DTM+${qualifier} is 31 December 9999, which is an open end, so this ${this.pid} ends nothing. Give the day of the end.`;
    this.problems.push(warning('OPEN_END', message, findSegment(this.head, 'DTM', qualifier)?.position));
    return undefined;
  }

  /** The instant of a DTM that should be the start of a day, or an end that `isOpenEnd`. */
  dayOf(dtm: Segment): Instant | undefined {
    const instant = readDate(dtm, this.problems);
    if (instant === undefined) return undefined;
    if (!isOpenEnd(instant)) this.problems.push(...atGermanMidnight(instant, dtm));
    else if (!ENDS.has(component(dtm, 0))) {
      const message = `DTM+${component(dtm, 0)} is 31 December 9999, which stands for an open end. Give an earlier day.`;
      this.problems.push(error('INVALID_DATE', message, dtm.position));
      return undefined;
    }
    return instant;
  }

  party(qualifier: string, meaning: string): MpId | undefined {
    const nad = findSegment(this.segments, 'NAD', qualifier);
    return nad ? readMpId(nad, 1, this.problems) : this.lacks(`NAD+${qualifier}, which names ${meaning}`);
  }
}
