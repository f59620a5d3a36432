// MaBiS and Bilanzkreistreue. Every datum has a default, so a test names only what decides it.
import { type LocalTime } from './dates.js';
import { interchange } from './interchange.js';
import { BILANZIERUNGSGEBIET, BK_A, MSB, REGELZONE } from './market.js';
import {
  dtm,
  eachValid,
  flatten,
  type Header,
  nextNumber,
  type Segments,
  sts,
  type Timeline,
  verwendungszeitraeume,
  type Vorgang,
  vorgang,
} from './vorgang.js';

export const BKV = '9900000000400';
export const BIKO = '9900000000509';

export const zaehlpunktId = (n: number) => `DE00000000000SUMME${String(n).padStart(15, '0')}`;

export interface Summe {
  bilanzkreis?: string;
  bilanzierungsgebiet?: string;
  zeitreihentyp?: string;
}

const summe = ({ bilanzkreis = BK_A, bilanzierungsgebiet = BILANZIERUNGSGEBIET, zeitreihentyp = 'SLS' }: Summe) => [
  [`CCI+Z20++${bilanzierungsgebiet}`, `CCI+Z19++${bilanzkreis}`, 'CCI+15++Z21', `CAV+${zeitreihentyp}`],
];

type AboutZaehlpunkt = Header & { id: string; date: LocalTime };

/** 55062: by default of a supplier's sum that the NB aggregates (ZA1). Z97 is the sum of the Bilanzkreis. */
export const aktivierung = (of: AboutZaehlpunkt & Summe & { summenzeitreihe?: string; verantwortlich?: string }) =>
  vorgang('55062', 'Z07', of, [
    [dtm('158', of.date), `LOC+Z15+${of.id}`, 'RFF+Z13:55062', 'SEQ+Z22', 'CCI+++ZB4'],
    [`CAV+${of.summenzeitreihe ?? 'ZA1'}`, `CCI+6++${of.verantwortlich ?? 'ZA8'}`, `CCI+Z18++${REGELZONE}`, summe(of)],
    ['CCI+++ZB6', 'CAV+Z94', 'SEQ+Z23', 'PIA+5+1-1?:1.29.0:SRW'],
  ]);

/** 55063. */
export const deaktivierung = (of: AboutZaehlpunkt) =>
  vorgang('55063', 'Z07', of, [dtm('159', of.date), `LOC+Z15+${of.id}`, 'RFF+Z13:55063']);

/** 55064: `antwort` is the code with its decision tree, such as A12:E_0034. */
export const zaehlpunktAntwort = (request: Vorgang, sent: LocalTime, antwort: string) =>
  vorgang('55064', 'Z07', { sender: request.recipient, recipient: request.sender, sent }, [
    [request.segments[1], `STS+E01++${antwort}`, request.segments[2], 'RFF+Z13:55064', `RFF+TN:${request.nr}`],
  ]);

/** 55071, or with `ends` a 55072. */
export function zuordnungsermaechtigung(of: Header & Summe & { lieferant: string; date: LocalTime; ends?: boolean }) {
  const pid = of.ends ? '55072' : '55071';
  return vorgang(pid, 'Z17', of, [
    [dtm(of.ends ? '159' : '158', of.date), `RFF+Z13:${pid}`, 'SEQ+Z22', summe(of), `NAD+VY+${of.lieferant}::293`],
  ]);
}

/** 55670 for a consuming MaLo. */
export const bilanzkreistreue = (of: Header & { id: string; timeline: Timeline<Summe & { lieferant: string }> }) =>
  vorgang('55670', 'E03', of, [
    [sts('ZAM', 'ZW4'), `LOC+Z16+${of.id}`, 'RFF+Z13:55670', verwendungszeitraeume(of.timeline)],
    eachValid(of.timeline, ({ lieferant, bilanzkreis = BK_A, zeitreihentyp = 'LGS' }, z) => [
      [`SEQ+Z01+${z}`, 'CCI+++ZB3', `CAV+Z89:${lieferant}`, `CCI+Z19++${bilanzkreis}`],
      [`CCI+Z20++${BILANZIERUNGSGEBIET}`, 'CCI+15++Z21', `CAV+${zeitreihentyp}`],
    ]),
    ['SEQ+Z98', 'CCI+++ZB3', `CAV+Z91:${MSB}`],
  ]);

/** 55671, with the codes of each Zeitraum-ID, separated by spaces. */
export const bilanzkreistreueAntwort = (request: Vorgang, sent: LocalTime, ...codes: string[]) =>
  vorgang('55671', 'E03', { sender: request.recipient, recipient: request.sender, sent }, [
    [sts('ZAM', 'ZW4'), codes.map((own, i) => own.split(' ').map((code) => `STS+E01++${code}:E_0574::${i + 1}`))],
    [request.segments[2], 'RFF+Z13:55671', `RFF+TN:${request.nr}`],
  ]);

/** One message of a list, as a file. `teil` is UNH S010, such as `1:C`. */
export function liste(
  of: Header & { pid: string; bgm: string; monat: string; teil?: string; anfrage?: string },
  head: Segments,
  entries: readonly Segments[],
) {
  const { nr = nextNumber(), teil, anfrage } = of;
  const segments = flatten([
    `IDE+Z01+${nr}`,
    head,
    entries.map((entry, i) => [`IDE+24+${nr}-${parseInt(teil ?? '1')}-${i}`, entry]),
  ]);
  const added = flatten([`DTM+157:${of.monat.replace('-', '')}:610`, anfrage && `RFF+AAV:${anfrage}`]);
  return interchange([{ ...of, type: 'UTILMD', nr, segments }])
    .replace(/^UNH.*(?='$)/m, (unh) => (teil ? `${unh}+SERIE+${teil}` : unh))
    .replace(/^NAD\+MS/m, (nad) => [...added, nad].join("'\n"))
    .replace(/^UNT\+(\d+)/m, (_, count) => `UNT+${Number(count) + added.length}`);
}

/** An entry of a 55065 for a MaLo on the profile H0. */
export const clearingzeile = (of: Summe & { id: string; from: LocalTime; until?: LocalTime; jahresmenge?: number }) => [
  [dtm('158', of.from), dtm('159', of.until), `LOC+Z16+${of.id}`, 'SEQ+Z01', `RFF+Z18:${of.id}`],
  [`QTY+31:${of.jahresmenge ?? 3000}:KWH`, `CCI+Z18++${REGELZONE}`, `CCI+Z19++${of.bilanzkreis ?? BK_A}`],
  [`CCI+Z20++${of.bilanzierungsgebiet ?? BILANZIERUNGSGEBIET}`, 'CCI+15++Z21', `CAV+${of.zeitreihentyp ?? 'SLS'}`],
  ['SEQ+Z21', 'RFF+Z12:20260101000000?+00', `RFF+Z18:${of.id}`, 'CCI+Z02++E01', 'CAV+H0'],
];

/** 55065. */
export const lieferantenclearingliste = (
  of: Header & { zaehlpunkt: string; monat: string; teil?: string },
  entries: readonly Segments[],
) =>
  liste(
    { ...of, pid: '55065', bgm: 'Z05', anfrage: 'ORDERS1' },
    [`LOC+Z15+${of.zaehlpunkt}`, 'RFF+Z13:55065', 'SEQ+Z22', 'RFF+AUU:20261201080000?+00'],
    entries,
  );
