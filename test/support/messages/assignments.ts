// The messages that start and end an assignment. An answer is made from its request, and refers to it.
import { type LocalTime, versionOn } from './dates.js';
import { meloId } from './ids.js';
import { ADDRESS, BK_A, CUSTOMER, MSB } from './market.js';
import {
  dtm,
  flatten,
  type Header,
  nadAddress,
  nadPerson,
  nextNumber,
  type Segments,
  sts,
  type Vorgang,
  vorgang,
} from './vorgang.js';

export interface Step extends Header {
  /** The MaLo, or for an MSB the MeLo. */
  id: string;
  date: LocalTime;
  /** The code of the Transaktionsgrund, where the usual one will not do. */
  reason?: string;
}

export interface Start extends Step {
  /** The end of a supply that is limited from the outset. */
  until?: LocalTime;
  /** The MaLo's MeLo, which is named for information only. */
  melo?: string;
  /** The Vorgangsnummer of the request that this answers. */
  answers?: string;
}

export interface End extends Step {
  /** What `id` is, where it is no consuming MaLo. */
  kind?: 'erzeugend' | 'tranche' | 'ruhend';
}

const dates = ({ date, until }: Start) => [dtm('92', date), dtm('93', until)];
const limited = ({ until }: Start) => until && 'E01';
const meloOf = ({ id, melo }: Start) => melo ?? meloId(Number(id));

/** Z01 demands all of it, Z02 as much as can be done. */
const produktpaket = (degree: 'Z01' | 'Z02', bilanzkreis = BK_A) => [
  ['SEQ+Z79+1', 'PIA+5+9991000002082:Z11', 'CCI+Z66', `CAV+ZV4:::${bilanzkreis}`],
  ['SEQ+ZH0+1', `CCI+Z65+++${degree}`],
];
const KUNDE = ['SEQ+Z75', 'CCI+Z61++ZG1', nadPerson('Z09', CUSTOMER), nadPerson('Z04', CUSTOMER, ADDRESS)];
const ITS_MSB = ['CCI+++ZB3', `CAV+Z91:${MSB}::Z39:Z19`];
const meloInfo = (of: Start) => ['SEQ+ZF3', `RFF+Z19:${meloOf(of)}`, ITS_MSB, `CAV+ZF0:${MSB}`];
const confirms = (pid: string, of: Start) => [`RFF+Z13:${pid}`, `RFF+TN:${of.answers ?? nextNumber()}`, 'RFF+Z60:1'];

/** 55001: a supplier asks for a consuming MaLo. */
export const anmeldung = (of: Start & { bilanzkreis?: string }) =>
  vorgang('55001', 'E01', of, [
    [dates(of), sts(of.reason ?? 'E03', 'ZW4', limited(of)), `LOC+Z16+${of.id}`, 'RFF+Z13:55001'],
    [produktpaket('Z01', of.bilanzkreis), 'SEQ+Z01', 'CCI+++Z15', KUNDE],
  ]);

/** 55002: the NB confirms a supplier. With `ruhende`, `id` is the Kundenanlage that takes those MaLos in. */
export function bestaetigung(of: Start & { ruhende?: { malos: readonly string[]; nelo: string } }) {
  const { ruhende } = of;
  return vorgang('55002', 'E01', of, [
    [dates(of), sts(of.reason ?? 'E03', ruhende ? 'ZAP' : 'ZW7', limited(of)), 'STS+E01++A51:E_0623'],
    [ruhende && `LOC+Z18+${ruhende.nelo}`, `LOC+Z16+${of.id}`, ruhende?.malos.map((malo) => `LOC+Z22+${malo}`)],
    [`LOC+Z17+${meloOf(of)}`, confirms('55002', of)],
    ruhende ? ['SEQ+ZD7', `RFF+Z32:${ruhende.nelo}`, 'CCI+++ZB3', `CAV+Z91:${MSB}::Z39`] : ['SEQ+Z98', ITS_MSB],
    meloInfo(of),
  ]);
}

/** 55602: the NB confirms the first supplier of a new consuming MaLo. */
export const bestaetigungNeuanlage = (of: Start) =>
  vorgang('55602', 'E01', of, [
    [dates(of), sts('E02', 'ZW7', limited(of)), 'STS+E01++A09:E_0608', `LOC+Z16+${of.id}`, `LOC+Z17+${meloOf(of)}`],
    [confirms('55602', of), 'SEQ+Z98', ITS_MSB, meloInfo(of)],
  ]);

/** 55078: the NB confirms the supplier of a generating MaLo, or of a Tranche that is new or exists. */
export function bestaetigungErzeugend(of: Start & { tranche?: { id: string; prozent: number; exists?: boolean } }) {
  const { tranche } = of;
  return vorgang('55078', 'E01', of, [
    [dtm('92', of.date), sts('E03', tranche ? (tranche.exists ? 'ZW1' : 'ZW2') : 'ZW0'), 'STS+E01++A51:E_0623'],
    [`LOC+Z16+${of.id}`, tranche && `LOC+Z21+${tranche.id}`, `LOC+Z17+${meloOf(of)}`, confirms('55078', of)],
    ['SEQ+Z98', ITS_MSB, tranche && ['SEQ+Z15', `QTY+11:${tranche.prozent}:P1`, 'CCI+Z37++ZD1'], meloInfo(of)],
  ]);
}

/** 55013: the NB asks the Ersatz- or Grundversorger, or with `imposed` assigns it for want of an answer. */
export const ersatzversorgung = (of: Start & { imposed?: boolean }) =>
  vorgang('55013', of.imposed ? 'Z89' : 'E01', of, [
    [dates(of), sts(of.reason ?? 'Z36', 'ZW7', limited(of)), `LOC+Z16+${of.id}`, `LOC+Z17+${meloOf(of)}`],
    ['RFF+Z13:55013', of.imposed && `RFF+TN:${of.answers ?? nextNumber()}`],
    ['SEQ+Z98', 'QTY+31:2000:KWH', ITS_MSB, 'CCI+++E03', 'CAV+E06'],
    versionOn(of.sent) === 'S2.2' && ['CCI+++Z83', 'CAV+Z53'],
    ['CCI+++ZA6', 'CAV+E02', 'CCI+++Z15', 'CCI+Z42++ZD3'],
    [meloInfo(of), nadAddress('Z63', ADDRESS)],
  ]);

/** 55607: the NB names the supplier of a generating MaLo, or with `imposed` assigns it for want of an answer. */
export const zuordnungErzeugend = (of: Start & { imposed?: boolean }) =>
  vorgang('55607', of.imposed ? 'Z89' : 'E01', of, [
    [dtm('92', of.date), sts('E03', 'ZW8'), `LOC+Z16+${of.id}`, `LOC+Z17+${meloOf(of)}`],
    ['RFF+Z13:55607', of.imposed && `RFF+TN:${of.answers ?? nextNumber()}`],
    ['SEQ+Z98', ITS_MSB, 'CCI+++Z34', 'CAV+Z35', 'CCI+Z22++Z92', meloInfo(of)],
  ]);

const ERGAENZUNG = { verbrauchend: 'ZW4', erzeugend: 'ZW3', tranche: 'ZW5', ruhend: 'ZAP' };
const LOC = { verbrauchend: 'Z16', erzeugend: 'Z16', tranche: 'Z21', ruhend: 'Z22' };

function ending(pid: string, of: End, reason: string, times: Segments, bgm = 'E02', tail: Segments = []) {
  const { id, kind = 'verbrauchend' } = of;
  // The NB's two notices know no ZW5: a Tranche is told by its LOC alone.
  const ergaenzung = kind === 'tranche' && (pid === '55037' || pid === '55038') ? 'ZW3' : ERGAENZUNG[kind];
  return vorgang(pid, bgm, of, [
    times,
    sts(of.reason ?? reason, ergaenzung),
    `LOC+${LOC[kind]}+${id}`,
    `RFF+Z13:${pid}`,
    tail,
  ]);
}

/** 55037: the NB ends a supply. */
export const beendigung = (of: End) => ending('55037', of, 'ZC8', [dtm('93', of.date)]);

/** 55038: the NB cancels the supply that was to start at `date`. */
export const aufhebung = (of: End) => ending('55038', of, 'ZG5', [dtm('92', of.date)]);

/** 55004: a supplier gives notice, or with the reason ZG9, ZH1 or ZH2 asks to cancel the start at `date`. */
export const abmeldung = (of: End) =>
  ending('55004', of, 'E01', [dtm(['ZG9', 'ZH1', 'ZH2'].includes(of.reason ?? '') ? '92' : '93', of.date)]);

/** 55007: the NB gives notice, or with `imposed` ends the supply for want of an answer. Z33 is a Stilllegung. */
export const abmeldungDurchNb = (of: End & { imposed?: boolean }) =>
  ending(
    '55007',
    of,
    'ZQ7',
    [dtm('93', of.date), of.reason === 'Z33' && dtm('206', of.date)],
    of.imposed ? 'Z90' : 'E02',
    [of.imposed && `RFF+TN:${nextNumber()}`],
  );

/** 55010: the NB asks the old supplier to make way for `successor`. */
export const anfrageBeendigung = (of: End & { successor: string }) =>
  ending('55010', of, 'E03', [dtm('93', of.date), `DTM+154:${of.sent.slice(0, 10).replaceAll('-', '')}:102`], 'E02', [
    (of.kind === undefined || of.kind === 'ruhend') && nadPerson('Z09', CUSTOMER),
    `NAD+VY+${of.successor}::293`,
  ]);

/** 55611: the NB ends the assignment of a MeLo's or MaLo's MSB. */
export const beendigungMsb = (of: Step) =>
  vorgang('55611', 'E02', of, [
    dtm('93', of.date),
    sts('ZC8'),
    `LOC+${of.id.length === 33 ? 'Z17' : 'Z16'}+${of.id}`,
    'RFF+Z13:55611',
  ]);

/** 55022: the sender withdraws its unanswered request. */
export const stornierung = (request: Vorgang, sent: LocalTime) =>
  vorgang('55022', request.bgm, { sender: request.sender, recipient: request.recipient, sent }, [
    [sts('E05'), 'RFF+Z13:55022', `RFF+ACW:${request.nr}`],
  ]);

const CONSENTS: Record<string, [pid: string, code: string]> = {
  55004: ['55005', 'A11:E_0607'],
  55007: ['55008', 'A10:E_0609'],
  55010: ['55011', 'A36:E_0624'],
  55013: ['55014', 'A09:E_0615'],
  55022: ['55023', 'E15:S_0086'],
  55607: ['55608', 'A01:E_0603'],
};
const REFUSALS: typeof CONSENTS = {
  55001: ['55003', 'A01:E_0622'],
  55004: ['55006', 'A01:E_0607'],
  55013: ['55015', 'A02:E_0615'],
};

function answer(
  request: Vorgang,
  { sent, nr }: Answer,
  [pid, code]: [string, string],
  times: Segments,
  tail: Segments,
) {
  const reason = request.segments.find((segment) => segment.startsWith('STS+7'))!.split('+')[3];
  const ergaenzung = { 55001: 'ZW4', 55013: 'ZW4', 55607: 'ZW8' }[request.pid];
  return vorgang(pid, request.bgm, { sender: request.recipient, recipient: request.sender, sent, nr }, [
    [times, sts(reason, ergaenzung), `STS+E01++${code}`],
    [`RFF+Z13:${pid}`, `RFF+TN:${request.nr}`, tail],
  ]);
}

type Answer = Pick<Header, 'sent' | 'nr'>;

/** The answer without LOC that agrees to a request: 55005, 55008, 55011, 55014, 55023 or 55608. */
export const zustimmung = (request: Vorgang, header: Answer) =>
  answer(
    request,
    header,
    CONSENTS[request.pid]!,
    request.segments.filter((segment) => /^DTM\+(92|93|206):/.test(segment)),
    [
      request.pid === '55607' && produktpaket('Z02'),
      request.pid === '55013' && [produktpaket('Z02'), 'SEQ+Z01', 'CCI+++Z15', 'CCI+Z36++ZD0', KUNDE],
    ],
  );

/** The answer that refuses a request: 55003, 55006 or 55015. */
export const ablehnung = (request: Vorgang, header: Answer) => answer(request, header, REFUSALS[request.pid]!, [], []);

/** IFTSTA 21012: the NB tells the new MSB that its takeover of a MeLo is complete. */
export const msbWechsel = ({ sender, recipient, sent, nr = nextNumber(), id, date }: Step): Vorgang => ({
  type: 'IFTSTA',
  pid: '21012',
  bgm: 'Z09',
  sender,
  recipient,
  sent,
  nr,
  segments: flatten([
    ['CNI+1', `LOC+172+${id}`, 'STS+Z10+Z14', 'RFF+Z13:21012'],
    [`RFF+ACW:${nextNumber()}`, 'RFF+ADY:1', dtm('293', date)],
  ]),
});
