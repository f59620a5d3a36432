// Stammdatenänderungen and Abrechnungsdaten. Every datum has a default, so a test names only what decides it.
import { addDays, type LocalTime, versionOn } from './dates.js';
import { ADDRESS, BILANZIERUNGSGEBIET, BK_A, CUSTOMER, MSB, REGELZONE, UENB } from './market.js';
import {
  type Address,
  dtm,
  eachValid,
  type Group,
  type Header,
  KEINE_DATEN,
  nadAddress,
  nadPerson,
  type Person,
  type Segments,
  sts,
  text,
  type Timeline,
  verwendungszeitraeume,
  type Vorgang,
  vorgang,
} from './vorgang.js';

export interface Change<T> extends Header {
  id: string;
  timeline: Timeline<T>;
}

/** For a MaLo that generates; one that consumes is the default. */
interface Direction {
  erzeugend?: boolean;
}

const ergaenzung = ({ erzeugend }: Direction) => (erzeugend ? 'ZW3' : 'ZW4');

/** The AHB orders groups by kind, and within a kind by period. */
const change = <T>(pid: string, of: Change<T>, head: Segments, ...groups: Group<T>[]) =>
  vorgang(pid, 'E03', of, [
    head,
    `RFF+Z13:${pid}`,
    verwendungszeitraeume(of.timeline),
    groups.map((group) => eachValid(of.timeline, group)),
  ]);

const SPANNUNGSEBENEN = { HOCHSPANNUNG: 'E04', MITTELSPANNUNG: 'E05', NIEDERSPANNUNG: 'E06' };
type Spannungsebene = keyof typeof SPANNUNGSEBENEN;
const spannung = (ebene: Spannungsebene = 'NIEDERSPANNUNG') => `CAV+${SPANNUNGSEBENEN[ebene]}`;

export interface Bilanzierung {
  bilanzkreis?: string;
  bilanzierungsgebiet?: string;
  /** In kWh; sent only where the MaLo is balanced on profiles. */
  jahresmenge?: number;
  aggregation?: 'NB' | 'UENB';
  prognose?: 'PROFILE' | 'WERTE';
}

const onProfiles = ({ prognose }: Bilanzierung) => prognose !== 'WERTE';
const jahresmenge = (data: Bilanzierung) => onProfiles(data) && `QTY+31:${data.jahresmenge ?? 3000}:KWH`;
const bilanzkreis = (data: Bilanzierung) => `CCI+Z19++${data.bilanzkreis ?? BK_A}`;
const gebiet = (data: Bilanzierung) => `CCI+Z20++${data.bilanzierungsgebiet ?? BILANZIERUNGSGEBIET}`;
const zeitreihentyp = (data: Bilanzierung) => ['CCI+15++Z21', onProfiles(data) ? 'CAV+SLS' : 'CAV+LGS'];
const aggregation = (data: Bilanzierung) => `CCI+6++${data.aggregation === 'UENB' ? 'ZA9' : 'ZA8'}`;
const prognose = (data: Bilanzierung) => (onProfiles(data) ? ['CCI+++ZA6', 'CAV+E02'] : 'CCI+++ZC0');
const profil: Group<Bilanzierung> = (data, z) => [onProfiles(data) && [`SEQ+Z21+${z}`, 'CCI+Z02++E01', 'CAV+H0']];

/** Abrechnungsdaten that start on any other day than the one after their message are a correction. */
const isCorrection = ({ sent, timeline }: Change<unknown>) => timeline[0]![0] !== addDays(sent, 1);

/** 55126: the NB's Bilanzkreis data of a consuming MaLo, to its supplier. */
export const bilanzierung = (of: Change<Bilanzierung>) =>
  change(
    '55126',
    of,
    [sts(isCorrection(of) ? 'ZAN' : 'ZX3'), `LOC+Z16+${of.id}`],
    (data, z) => [
      [`SEQ+Z01+${z}`, jahresmenge(data), 'CCI+++ZB3', `CAV+Z90:${UENB}`, `CCI+Z18++${REGELZONE}`],
      [bilanzkreis(data), gebiet(data), zeitreihentyp(data), aggregation(data), prognose(data)],
    ],
    profil,
  );

/** 55613: the same to the ÜNB, naming the supplier. */
export const bilanzierungAnUenb = (of: Change<Bilanzierung & { lieferant: string; spannungsebene?: Spannungsebene }>) =>
  change(
    '55613',
    of,
    [sts(isCorrection(of) ? 'ZAN' : 'ZX3'), `LOC+Z16+${of.id}`],
    (data, z) => [
      [`SEQ+Z01+${z}`, jahresmenge(data), 'CCI+++ZB3', `CAV+Z89:${data.lieferant}`, bilanzkreis(data), gebiet(data)],
      [zeitreihentyp(data), 'CCI+++E03', spannung(data.spannungsebene), prognose(data)],
    ],
    (_, z) => [
      of.timeline.findIndex(([, data]) => data !== KEINE_DATEN) === z - 1 && ['SEQ+Z98', 'CCI+++ZB3', `CAV+Z91:${MSB}`],
    ],
    profil,
  );

/** 55672: the Bilanzkreis data of a generating MaLo balanced on Werte, or of one of its Tranchen. */
export function bilanzierungErzeugend(
  of: Change<Omit<Bilanzierung, 'jahresmenge' | 'prognose'>> & { tranche?: string },
) {
  const { id, tranche } = of;
  return change(
    '55672',
    of,
    [sts(isCorrection(of) ? 'ZAO' : 'ZX2', tranche ? 'ZW5' : 'ZW3'), `LOC+Z16+${id}`, tranche && `LOC+Z21+${tranche}`],
    (data, z) => [
      [`SEQ+Z01+${z}`, 'CCI+++ZB3', `CAV+Z90:${UENB}`, `CCI+Z18++${REGELZONE}`, !tranche && bilanzkreis(data)],
      [gebiet(data), 'CCI+15++Z21', 'CAV+EGS', aggregation(data), 'CCI+++ZC0'],
    ],
    (data, z) => [tranche && [`SEQ+Z15+${z}`, bilanzkreis(data)]],
  );
}

/** 55218: the NB's data for billing the use of its grid. */
export const netznutzung = (of: Change<{ artikelId?: string }>) =>
  change(
    '55218',
    of,
    [sts('ZX4'), `LOC+Z16+${of.id}`],
    (_, z) => [
      [`RFF+Z50:${z}`, 'DTM+Z21:0101:106'],
      of.timeline.findIndex(([, data]) => data !== KEINE_DATEN) === z - 1 &&
        `DTM+Z09:${Number(of.sent.slice(0, 4)) + 1}:602`,
      'DTM+Z22:12:802',
    ],
    (_, z) => [`SEQ+Z01+${z}`, 'CCI+++Z88', 'CAV+Z74:::Z09', 'CAV+Z73:::Z11', 'CAV+ZA7:::Z12'],
    ({ artikelId = '1-02-0-002' }, z) => [
      [`SEQ+Z45+${z}`, `PIA+Z02+${artikelId}:Z09`, 'QTY+Z16:0:P1', 'QTY+Z37:0:P1'],
      ['CCI+++ZB3', `CAV+Z88:${of.sender}`],
    ],
  );

interface Betrieb {
  msb?: string;
}

/** The grid's own MSB is grundzuständig; any other competes. */
const msbOf = ({ msb = MSB }: Betrieb) => `CAV+Z91:${msb}::${msb === MSB ? 'Z39' : 'Z40'}`;

export interface MaloDaten extends Betrieb {
  spannungsebene?: Spannungsebene;
  ims?: boolean;
  anschrift?: Address;
}

const technik = (data: MaloDaten) => [
  ['CCI+++E03', spannung(data.spannungsebene)],
  ['CCI+++Z83', data.ims ? 'CAV+Z52' : 'CAV+Z53'],
];

/** 55616: the NB's data of a MaLo, to its supplier. */
export const maloDaten = (of: Change<MaloDaten> & Direction) =>
  change(
    '55616',
    of,
    [sts('ZX6', ergaenzung(of)), `LOC+Z16+${of.id}`],
    (data, z) => [
      [`SEQ+Z01+${z}`, 'CCI+++ZB3', `${msbOf(data)}:Z19`, technik(data)],
      of.erzeugend && ['CCI+++Z34', 'CAV+Z37', 'CCI+++Z89', 'CAV+:::Z11', 'CCI+Z22++Z91', 'CCI+Z24++Z97'],
    ],
    (_, z) => [of.erzeugend ? `SEQ+Z40+${z}` : versionOn(of.sent) === 'S2.2' && [`SEQ+ZH6+${z}`, 'CCI+Z63', 'CAV+ZH8']],
    ({ anschrift = ADDRESS }, z) => [nadAddress('DP', anschrift), `RFF+Z46:${z}`],
  );

/** 55628: the NB's data of a consuming MaLo, to an MSB. */
export const maloDatenAnMsb = (
  of: Change<Omit<MaloDaten, 'anschrift'> & Pick<Bilanzierung, 'jahresmenge' | 'prognose'>>,
) =>
  change(
    '55628',
    of,
    [sts('ZX6', 'ZW4'), `LOC+Z16+${of.id}`],
    (data, z) => [
      [`SEQ+Z01+${z}`, jahresmenge(data), 'CCI+++ZB3', `CAV+Z90:${UENB}`, `${msbOf(data)}:Z19`],
      [technik(data), prognose(data), 'CCI+ZA2++ZE9'],
    ],
    profil,
  );

/** 55620: who operates a MeLo, to a supplier. */
export const meloDaten = (of: Change<Betrieb>) =>
  change('55620', of, [sts('ZX7'), `LOC+Z17+${of.id}`], (data, z) => [
    [`SEQ+Z18+${z}`, 'RFF+Z05:NEIN', 'CCI+++ZB3', `${msbOf(data)}:Z19`, `CAV+ZF0:${MSB}`],
  ]);

/** 55615: who operates a NeLo, to a supplier. */
export const neloDaten = (of: Change<Betrieb>) =>
  change('55615', of, [sts('ZX8'), `LOC+Z18+${of.id}`], (data, z) => [`SEQ+Z51+${z}`, 'CCI+++ZB3', msbOf(data)]);

/** 55618: who operates an SR, to a supplier. */
export const srDaten = (of: Change<Betrieb>) =>
  change('55618', of, [sts('ZX9'), `LOC+Z19+${of.id}`], (data, z) => [`SEQ+Z62+${z}`, 'CCI+++ZB3', msbOf(data)]);

/** 55619: a Tranche's data, to its supplier. */
export const trancheDaten = (of: Change<object>) =>
  change('55619', of, [sts('ZY1'), `LOC+Z21+${of.id}`], (_, z) => [`SEQ+Z15+${z}`, 'CCI+++Z89', 'CAV+:::Z11']);

/** 55617: a PV plant, or a heat pump under § 14a EnWG, to a supplier. */
export const trDaten = (of: Change<{ art: 'PV' | 'WAERMEPUMPE'; kw: string; sr?: string }>) =>
  change('55617', of, [sts('ZY0'), `LOC+Z20+${of.id}`], ({ art, kw, sr }, z) => {
    const s21 = versionOn(of.sent) === 'S2.1';
    return [
      [`SEQ+Z52+${z}`, sr && `RFF+Z38:${sr}`],
      art === 'PV'
        ? [`QTY+Z44:${kw}:KWT`, 'CCI+Z50', 'CAV+ZF5', !s21 && 'CCI+Z68++ZH2']
        : [`QTY+Z43:${kw}:KWT`, 'CCI+Z17', 'CAV+Z65', 'CAV+ZV7', 'CAV+ZG8', 'CAV+ZH0', s21 && ['CCI+Z63', 'CAV+ZH8']],
    ];
  });

export interface Kunde {
  anschrift?: typeof ADDRESS;
  kunde?: Person;
  haushaltskunde?: boolean;
}

const kundeGroups: Group<Kunde>[] = [
  ({ kunde = CUSTOMER }, z) => [nadPerson('Z09', kunde), `RFF+Z46:${z}`],
  ({ kunde = CUSTOMER, anschrift = ADDRESS }, z) => [nadPerson('Z04', kunde, anschrift), `RFF+Z46:${z}`],
];

/** 55109: a supplier's customer, to the NB. */
export const kundenDaten = (of: Change<Kunde>) =>
  change(
    '55109',
    of,
    [sts('ZX6', 'ZW4'), `LOC+Z16+${of.id}`],
    ({ haushaltskunde = true }, z) => [`SEQ+Z01+${z}`, haushaltskunde ? 'CCI+++Z15' : 'CCI+++Z18'],
    (_, z) => [`SEQ+Z75+${z}`, 'CCI+Z61++ZG1'],
    ...kundeGroups,
  );

/** 55110: a supplier's customer, to the MSB. */
export const kundenDatenAnMsb = (of: Change<Pick<Kunde, 'kunde'>>) =>
  change('55110', of, [sts('ZX6', versionOn(of.sent) === 'S2.2' && 'ZW4'), `LOC+Z16+${of.id}`], ...kundeGroups);

export interface Zaehler extends Pick<Kunde, 'kunde' | 'anschrift'> {
  geraetenummer: string;
  zweirichtung?: boolean;
  /** Told to the NB only. */
  fernschaltung?: boolean;
}

function zaehlerChange(pid: '55643' | '55653', of: Change<Zaehler>) {
  const toNb = pid === '55643';
  const party =
    (qualifier: string): Group<Zaehler> =>
    ({ kunde = CUSTOMER, anschrift = ADDRESS }, z) => [
      qualifier === 'Z03'
        ? nadAddress(qualifier, anschrift)
        : nadPerson(qualifier, kunde, qualifier === 'Z07' ? undefined : anschrift),
      `RFF+Z46:${z}`,
    ];
  return change(
    pid,
    of,
    [sts('ZX7'), `LOC+Z17+${of.id}`],
    (_, z) => [`SEQ+Z18+${z}`, 'CCI+++E04', spannung()],
    ({ geraetenummer, zweirichtung, fernschaltung }, z) => [
      [`SEQ+Z03+${z}`, 'CCI+++E13', 'CAV+MME:::Z04', `CAV+Z30:::${geraetenummer}`, 'CAV+ETZ'],
      zweirichtung ? 'CAV+ZRZ' : 'CAV+ERZ',
      toNb && [`CAV+Z58:::${fernschaltung ? 'Z06' : 'Z07'}`, 'CCI+++Z28', 'CAV+DPA', 'CCI+++E12', 'CAV+MMR'],
    ],
    ({ geraetenummer, zweirichtung }, z) =>
      (zweirichtung ? ['1-1:1.8.0', '1-1:2.8.0'] : ['1-1:1.8.0']).map((obis) => [
        [`SEQ+Z20+${z}`, `RFF+MG:${geraetenummer}`, `PIA+5+${text(obis)}:SRW`, 'CCI+++ZE4', 'CAV+ZD9'],
        ['CCI+11++Z33', 'CAV+:::6:1', zweirichtung && `CCI+++Z63:::${obis.slice(4)}`],
        versionOn(of.sent) === 'S2.1' && 'CCI+Z10++Z59',
      ]),
    ...(toNb ? ['Z07', 'Z08', 'Z03', 'Z05'] : ['Z05']).map(party),
  );
}

/** 55643: the MSB's meter at a MeLo, to the NB. */
export const zaehlerAnNb = (of: Change<Zaehler>) => zaehlerChange('55643', of);

/** 55653: the same to a supplier. */
export const zaehlerAnLf = (of: Change<Zaehler>) => zaehlerChange('55653', of);

/** 55650 in S2.1: the MSB's OBIS code and reading date of a consuming MaLo, to a supplier. */
export const obisAnLf = (of: Change<object>) =>
  change(
    '55650',
    of,
    [sts('ZX6', 'ZW4'), `LOC+Z16+${of.id}`],
    (_, z) => [`RFF+Z50:${z}`, 'DTM+752:0101:106'],
    (_, z) => [`SEQ+Z02+${z}`, 'PIA+5+1-1?:1.9.0:SRW', 'CCI+++ZE4', 'CAV+ZD9', 'CCI+++ZA7', 'CAV+Z84'],
    (_, z) => [`SEQ+Z59+${z}`, 'CCI+11++ZF6', 'CCI+++ZA7'],
  );

/** 55691: the sender hands a MaLo over to another NB, or with `withdrawn` takes that back. */
export const netzbetreiberwechsel = (of: Header & { id: string; date: LocalTime; to: string; withdrawn?: boolean }) =>
  vorgang('55691', 'E03', of, [
    [sts('ZZA'), `LOC+Z16+${of.id}`, 'RFF+Z13:55691', of.withdrawn ? 'RFF+Z53' : 'RFF+Z49', dtm('Z25', of.date)],
    !of.withdrawn && ['SEQ+Z01', 'CCI+Z67++DEMOPAKET1'],
    `NAD+VY+${of.to}::293`,
  ]);

const RUECKMELDUNGEN: Record<string, [pid: string, code: string]> = {
  55109: ['55137', 'A01:E_0410'],
  55110: ['55136', 'A01:E_0578'],
  55126: ['55156', 'A01:E_0611'],
  55175: ['55180', 'A01:E_0408'],
  55218: ['55220', 'A01:E_0610'],
  55613: ['55614', 'A16:E_0612'],
  55616: ['55622', 'A01:E_0408'],
  55620: ['55626', 'A01:E_0408'],
  55650: ['55655', 'A01:E_0412'],
  55653: ['55658', 'A01:E_0412'],
};

/** The recipient's answer to a change, with no objection to any of its periods. */
export function rueckmeldung(to: Vorgang, sent: LocalTime) {
  const [pid, code] = RUECKMELDUNGEN[to.pid]!;
  const like = (pattern: RegExp) => to.segments.filter((segment) => pattern.test(segment));
  return vorgang(pid, 'E03', { sender: to.recipient, recipient: to.sender, sent }, [
    [
      pid === '55136' ? sts('ZX6') : like(/^STS/),
      like(/^RFF\+Z(49|53)::/).map((_, i) => `STS+E01++${code}::${i + 1}`),
      like(/^LOC/),
    ],
    [`RFF+Z13:${pid}`, `RFF+TN:${to.nr}`],
  ]);
}
