import type { Instant } from '../../domain/period.js';
import { error, warning, type Problem } from '../../domain/problem.js';
import { quote } from '../../edifact/problem.js';
import { component, type Segment } from '../../edifact/segment.js';
import type { Marktrolle } from '../../katalog/market.js';
import { ERREICHBARKEITEN, PARTIN_PIDS, ZUSTAENDIGKEITEN } from '../../katalog/partin.js';
import { readDate } from './read-date.js';
import { findSegment, isSegment, referenceIn } from './segments.js';
import type { RawVorgang } from './split-vorgaenge.js';

export interface Kontakt {
  zustaendigkeit?: string;
  name?: string;
  email?: string;
  telefon?: string;
  fax?: string;
  anschrift?: string;
}

/** What a PARTIN says of its sender. */
export interface Partin {
  version: number;
  /** DTM+157, which a first version lacks. Then the Nachrichtendatum. */
  validFrom: Instant;
  /** False where the sender says that it has no such data any more (BGM DE1373). */
  active: boolean;
  rolle: Marktrolle | null;
  name?: string;
  anschrift?: string;
  website?: string;
  handelsregister?: string;
  umsatzsteuernummer?: string;
  steuernummer?: string;
  fax?: string;
  bankverbindungen: { iban?: string; kontoinhaber?: string; bic?: string; kreditinstitut?: string }[];
  erreichbarkeit: string[];
  bilanzkreise: string[];
  kontakte: Kontakt[];
}

/** A NAD, with the segments up to the next. */
type Group = [Segment, ...Segment[]];

/** The five lines of a name in a NAD hold 70 characters each. */
export const MAX_NAME_LENGTH = 354;

export const isPartin = ({ pid }: { pid?: string | null }): boolean => PARTIN_PIDS.has(pid ?? '');

/** Reads a PARTIN whose PID is one of `PARTIN_PIDS`. No problem quotes a contact, as contacts may have to be erased. */
export function partinOf({ header, segments }: RawVorgang, problems: Problem[] = []): Partin {
  const pid = referenceIn(header.segments, 'Z13');
  const { qualifier, rolle } = PARTIN_PIDS.get(pid)!;
  const bgm = header.segments.find(({ tag }) => tag === 'BGM');
  const active = !bgm || component(bgm, 4) !== '11';
  const from = findSegment(header.segments, 'DTM', '157');
  const groups = active ? groupsOf(segments) : [];
  const company = groups.find(([nad]) => component(nad, 0) === qualifier);
  const name = company && nameIn(company[0]);
  if (active && !name) {
    const message = `A ${pid} names its company in NAD+${qualifier}+++NAME, and this one does not. Add that after the UNS, or check the Prüfidentifikator.`;
    problems.push(error('MISSING_SEGMENT', message, (company ?? segments)[0].position));
  } else if (name && name.length > MAX_NAME_LENGTH) {
    const message = `The company's name has ${name.length} characters. Keep it to five lines of 70.`;
    problems.push(error('INVALID_VALUE', message, company[0].position));
  }
  return {
    version: versionOf(header.segments, problems),
    validFrom: (from && readDate(from, problems)) ?? header.nachrichtendatum!,
    active,
    rolle,
    name,
    ...companyIn(company ?? []),
    kontakte: groups.filter((group) => group !== company).flatMap((group) => kontakteIn(group, problems)),
  };
}

/** The segments of a PARTIN, or of its header, that stay when its contacts are erased. */
export function withoutKontakte(segments: readonly Segment[]): Segment[] {
  const staying = new Set(['MS', 'MR', ...[...PARTIN_PIDS.values()].map(({ qualifier }) => qualifier)]);
  let isKontakt = false;
  return segments.filter((segment) => {
    if (segment.tag === 'NAD') isKontakt = !staying.has(component(segment, 0));
    return !isKontakt && segment.tag !== 'CTA' && segment.tag !== 'COM';
  });
}

function versionOf(header: readonly Segment[], problems: Problem[]): number {
  const rff = findSegment(header, 'RFF', 'AGK');
  const version = rff ? component(rff, 0, 3) : '';
  if (/^\d{1,9}$/.test(version) && Number(version) > 0) return Number(version);
  const advice = 'Write RFF+AGK:::1 for the first, and count up.';
  problems.push(
    rff
      ? error('INVALID_VALUE', `${quote(rff.text)} holds no version number. ${advice}`, rff.position)
      : error('MISSING_SEGMENT', `This PARTIN has no version number. ${advice}`, header[1]?.position),
  );
  return 0;
}

function groupsOf(segments: readonly Segment[]): Group[] {
  const groups: Group[] = [];
  for (const segment of segments) {
    if (segment.tag === 'NAD') groups.push([segment]);
    else groups.at(-1)?.push(segment);
  }
  return groups;
}

function companyIn(group: readonly Segment[]): Omit<Partin, 'version' | 'validFrom' | 'active' | 'rolle' | 'kontakte'> {
  const text = (qualifier: string, between: string): string | undefined =>
    joined(findSegment(group, 'FTX', qualifier)?.elements[3], between);
  return {
    anschrift: group[0] && anschriftIn(group[0]),
    website: text('Z13', ''),
    handelsregister: text('Z15', ', '),
    umsatzsteuernummer: referenceIn(group, 'VA') || undefined,
    steuernummer: referenceIn(group, 'FC') || undefined,
    fax: referenceIn(group, 'Z25') || undefined,
    bankverbindungen: group
      .filter((segment) => isSegment(segment, 'FII', 'BK'))
      .map((fii) => ({
        iban: component(fii, 1) || undefined,
        kontoinhaber: joined(fii.elements[1]?.slice(1, 3)),
        bic: component(fii, 2) || undefined,
        kreditinstitut: component(fii, 2, 6) || undefined,
      })),
    erreichbarkeit: group.flatMap((segment) => {
      const day = segment.tag === 'DTM' && ERREICHBARKEITEN.get(component(segment, 0));
      return day ? `${day} ${component(segment, 0, 1).replace(/^(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1:$2-$3:$4')}` : [];
    }),
    bilanzkreise: group.flatMap((segment) => (isSegment(segment, 'CCI', 'Z19') && component(segment, 2)) || []),
  };
}

function kontakteIn([nad, ...rest]: Group, problems: Problem[]): Kontakt[] {
  const zustaendigkeit = ZUSTAENDIGKEITEN.get(component(nad, 0));
  if (!zustaendigkeit) {
    const message = `This NAD is neither the company nor a contact (${[...ZUSTAENDIGKEITEN.keys()].join(', ')}), and is not read.`;
    problems.push(warning('UNKNOWN_QUALIFIER', message, nad.position));
    return [];
  }
  const anschrift = joined([nameIn(nad), anschriftIn(nad)], ', ');
  const kontakte: Kontakt[] = [];
  for (const segment of rest) {
    if (segment.tag === 'CTA') kontakte.push({ zustaendigkeit, anschrift, name: joined([component(segment, 1, 1)]) });
    const way = segment.tag === 'COM' && WAYS.get(component(segment, 0, 1));
    if (!way) continue;
    if (kontakte.length === 0) kontakte.push({ zustaendigkeit, anschrift });
    kontakte.at(-1)![way] = joined([kontakte.at(-1)![way], component(segment, 0)], ', ');
  }
  return kontakte.length > 0 ? kontakte : [{ zustaendigkeit, anschrift }];
}

const WAYS = new Map<string, keyof Kontakt>([
  ['EM', 'email'],
  ['TE', 'telefon'],
  ['FX', 'fax'],
]);

const nameIn = (nad: Segment): string | undefined => joined(nad.elements[3]?.slice(0, 5));

function anschriftIn(nad: Segment): string | undefined {
  return joined([joined(nad.elements[4]), joined([component(nad, 7), component(nad, 5)]), component(nad, 8)], ', ');
}

function joined(parts: readonly (string | undefined)[] = [], between = ' '): string | undefined {
  return parts.flatMap((part) => part?.trim() || []).join(between) || undefined;
}
