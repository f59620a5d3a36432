import { type LocalTime, utcDigits } from './dates.js';

export interface Header {
  sender: string;
  recipient: string;
  /** The Nachrichtendatum, which also selects the format version. */
  sent: LocalTime;
  /** The Vorgangsnummer; an unused one by default. */
  nr?: string;
}

export interface Vorgang extends Required<Header> {
  type: 'UTILMD' | 'IFTSTA';
  pid: string;
  /** The document code of BGM. */
  bgm: string;
  /** Without their terminators. */
  segments: string[];
}

/** Segments in any nesting; `false` and `undefined` stand for one that is left out. */
export type Segments = readonly (string | false | undefined | Segments)[];

export const KEINE_DATEN = null;

/** Gapless and open-ended, as the AHB demands: each entry holds from its date until the next one's. */
export type Timeline<T> = readonly (readonly [from: LocalTime, data: T | typeof KEINE_DATEN])[];

export interface Person {
  nachname: string;
  vorname: string;
}

export interface Address {
  strasse: string;
  hausnummer: string;
  postleitzahl: string;
  ort: string;
}

let count = 0;
export const restartNumbers = () => void (count = 0);
export const nextNumber = () => `V${String(++count).padStart(7, '0')}`;

export const flatten = (segments: Segments): string[] =>
  segments.flatMap((each) => (typeof each === 'string' ? [each] : each ? flatten(each) : []));

export function vorgang(pid: string, bgm: string, header: Header, segments: Segments): Vorgang {
  const { sender, recipient, sent, nr = nextNumber() } = header;
  return { type: 'UTILMD', pid, bgm, sender, recipient, sent, nr, segments: flatten([`IDE+24+${nr}`, segments]) };
}

export const text = (value: string) => value.replace(/[?:+']/g, '?$&');

export const dtm = (qualifier: string, time: LocalTime | undefined) =>
  time !== undefined && `DTM+${qualifier}:${utcDigits(time)}?+00:303`;

export const sts = (...codes: (string | false | undefined)[]) => `STS+7++${codes.filter(Boolean).join('+')}`;

export const verwendungszeitraeume = (timeline: Timeline<unknown>): Segments =>
  timeline.map(([from, data], i) => [
    `RFF+${data === KEINE_DATEN ? 'Z53' : 'Z49'}::${i + 1}`,
    dtm('Z25', from),
    dtm('Z26', timeline[i + 1]?.[0]),
  ]);

/** Writes one segment group for each period with valid data, given that period's Zeitraum-ID. */
export type Group<T> = (data: T, zeitraum: number) => Segments;

export const eachValid = <T>(timeline: Timeline<T>, group: Group<T>): Segments =>
  timeline.map(([, data], i) => data !== KEINE_DATEN && group(data, i + 1));

const street = (a: Address) => `${text(a.strasse)}::${text(a.hausnummer)}+${text(a.ort)}++${a.postleitzahl}+DE`;

export const nadPerson = (qualifier: string, person: Person, address?: Address) =>
  `NAD+${qualifier}+++${text(person.nachname)}:${text(person.vorname)}::::Z01${address ? `+${street(address)}` : ''}`;

export const nadAddress = (qualifier: string, address: Address) => `NAD+${qualifier}++++${street(address)}`;
