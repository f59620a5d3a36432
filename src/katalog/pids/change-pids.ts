import type { Marktrolle, Objekttyp } from '../market.js';
import { before, since, FORMAT_VERSIONS, type FormatVersion } from '../versions.js';

/** A use case by which a Verantwortlicher changes Stammdaten. */
export interface ChangePid {
  pid: string;
  name: string;
  sender: Marktrolle;
  recipients: readonly Marktrolle[];
  /** The change goes from the object's MSB to the other MSB of the bundle. */
  weitererMsb?: boolean;
  /** The type of the object that the change is about, then the types that may come with it. */
  objekttypen: readonly Objekttyp[];
  /** A Vorgang may leave its LOC out. */
  optionalLoc?: boolean;
  /** `values` are read by the catalogue; a `recorded` Vorgang is kept and changes nothing. */
  kind: 'values' | 'buendel' | 'recorded';
  /** The Transaktionsgründe of STS+7: the regular one, then that of a correction. */
  reasons: readonly string[];
  answerPid?: string;
  /** The decision tree by which each recipient answers. */
  ebd: Readonly<Partial<Record<Marktrolle, string>>>;
  versions: readonly FormatVersion[];
  /** The versions in which the change's STS+7 names the MaLo's direction in an Ergänzung. */
  namesDirection: readonly FormatVersion[];
  /** The versions in which the AHB asks for a data group even where no period has data. */
  needsData: readonly FormatVersion[];
}

/** The most Verwendungszeiträume of one quality that the AHB allows in a change, and in its answer. */
export const MAX_ZEITRAEUME = 8;

type Route = Pick<ChangePid, 'sender' | 'recipients' | 'ebd' | 'weitererMsb'>;
type ByVersion = Pick<ChangePid, 'versions' | 'namesDirection' | 'needsData'>;
type Subject = Pick<ChangePid, 'name' | 'objekttypen' | 'reasons'> & Partial<Pick<ChangePid, 'kind' | 'optionalLoc'>>;

function route(sender: Marktrolle, ebd: ChangePid['ebd']): Route {
  return { sender, recipients: Object.keys(ebd) as Marktrolle[], ebd };
}

const NB_LF = route('NB', { LF: 'E_0408' });
const NB_MSB = route('NB', { MSB: 'E_0409' });
const LF_NB = route('LF', { NB: 'E_0410' });
const MSB_NB = route('MSB', { NB: 'E_0415' });
const MSB_LF = route('MSB', { LF: 'E_0412' });
const MSB_MSB = { ...route('MSB', { MSB: 'E_0583' }), weitererMsb: true };
const MSB_UENB = route('MSB', { UENB: 'E_0639' });
const BILLING_LF = route('NB', { LF: 'E_0611' });
const BILLING_UENB = route('NB', { UENB: 'E_0612' });

function subject(name: string, reasons: string[], ...objekttypen: Objekttyp[]): Subject {
  return { name, reasons, objekttypen };
}

const MALO = subject('Daten der Marktlokation', ['ZX6'], 'MARKTLOKATION');
const MELO = subject('Daten der Messlokation', ['ZX7'], 'MESSLOKATION');
const NELO = subject('Daten der Netzlokation', ['ZX8'], 'NETZLOKATION');
const SR = subject('Daten der Steuerbaren Ressource', ['ZX9'], 'STEUERBARE_RESSOURCE');
const TR = subject('Daten der Technischen Ressource', ['ZY0'], 'TECHNISCHE_RESSOURCE');
const TRANCHE = subject('Daten der Tranche', ['ZY1'], 'TRANCHE');
const BK_VERBRAUCH = subject('Bilanzkreisabrechnung, verbrauchend', ['ZX3', 'ZAN'], 'MARKTLOKATION');
const BK_ERZEUGUNG = subject('Bilanzkreisabrechnung, erzeugend', ['ZX2', 'ZAO'], 'MARKTLOKATION', 'TRANCHE');
const BLINDARBEIT = subject('Blindarbeitsabrechnung', ['ZX5'], 'NETZLOKATION');
const BUENDEL: Subject = {
  ...subject(
    'Lokationsbündelstruktur',
    ['ZY2'],
    'MARKTLOKATION',
    'MESSLOKATION',
    'NETZLOKATION',
    'TECHNISCHE_RESSOURCE',
    'STEUERBARE_RESSOURCE',
  ),
  kind: 'buendel',
};

function change(
  pid: string,
  answerPid: string | undefined,
  about: Subject,
  way: Route,
  { versions = FORMAT_VERSIONS, namesDirection = [], needsData = [] }: Partial<ByVersion> = {},
): ChangePid {
  const byVersion = { versions, namesDirection, needsData };
  return { pid, ...(answerPid !== undefined && { answerPid }), kind: 'values', ...about, ...way, ...byVersion };
}

const DIRECTED = { namesDirection: FORMAT_VERSIONS };

const ALL: readonly ChangePid[] = [
  // The recipient of a 55075, the Umweltbundesamt, has no role in the hub.
  change(
    '55075',
    '55076',
    {
      ...subject('Herkunftsnachweisregister', ['E03', 'ZE3'], 'MARKTLOKATION', 'TRANCHE', 'MESSLOKATION'),
      kind: 'recorded',
    },
    route('NB', {}),
  ),
  change('55109', '55137', MALO, LF_NB, DIRECTED),
  change('55110', '55136', MALO, route('LF', { MSB: 'E_0578' }), {
    namesDirection: since('S2.2'),
    needsData: before('S2.2'),
  }),
  change('55126', '55156', BK_VERBRAUCH, BILLING_LF),
  change('55173', '55177', BUENDEL, NB_MSB),
  change('55175', '55180', BUENDEL, NB_LF),
  change('55218', '55220', subject('Netznutzungsabrechnung', ['ZX4'], 'MARKTLOKATION'), route('NB', { LF: 'E_0610' })),
  change('55225', '55227', BLINDARBEIT, NB_LF),
  change('55230', '55232', BLINDARBEIT, LF_NB),
  change(
    '55553',
    '55555',
    // The AHB's tables for ordered data have a LOC without data elements, or none, and senders follow either.
    { ...subject('Daten auf individuelle Bestellung', ['ZY9'], 'MARKTLOKATION'), optionalLoc: true },
    route('MSB', { ...MSB_NB.ebd, ...MSB_LF.ebd, ...MSB_MSB.ebd }),
  ),
  change('55557', '55559', subject('Messstellenbetriebsabrechnung', ['ZU1'], 'MARKTLOKATION'), MSB_NB, {
    needsData: FORMAT_VERSIONS,
  }),
  change('55613', '55614', BK_VERBRAUCH, BILLING_UENB),
  change('55615', '55621', NELO, NB_LF),
  change('55616', '55622', MALO, NB_LF, DIRECTED),
  change('55617', '55623', TR, NB_LF),
  change('55618', '55624', SR, NB_LF),
  change('55619', '55625', TRANCHE, NB_LF),
  change('55620', '55626', MELO, NB_LF),
  change('55627', '55633', NELO, NB_MSB),
  change('55628', '55634', MALO, NB_MSB, DIRECTED),
  change('55629', '55635', TR, NB_MSB),
  change('55630', '55636', SR, NB_MSB),
  change('55632', '55638', MELO, NB_MSB),
  change('55639', '55644', NELO, MSB_NB),
  change('55640', '55645', MALO, MSB_NB, DIRECTED),
  change('55641', '55646', SR, MSB_NB),
  change('55642', '55647', TRANCHE, MSB_NB),
  change('55643', '55648', MELO, MSB_NB),
  change('55649', '55654', NELO, MSB_LF),
  change('55650', '55655', MALO, MSB_LF, DIRECTED),
  change('55651', '55656', SR, MSB_LF),
  change('55652', '55657', TRANCHE, MSB_LF),
  change('55653', '55658', MELO, MSB_LF),
  change('55659', '55664', NELO, MSB_MSB),
  change('55660', '55665', MALO, MSB_MSB, DIRECTED),
  change('55661', '55666', SR, MSB_MSB),
  change('55662', '55667', TRANCHE, MSB_MSB),
  change('55663', '55669', MELO, MSB_MSB),
  change(
    '55670',
    '55671',
    { ...subject('Bilanzkreistreue', ['ZAM'], 'MARKTLOKATION', 'TRANCHE'), kind: 'recorded' },
    route('NB', { UENB: 'E_0574' }),
  ),
  change('55672', '55673', BK_ERZEUGUNG, BILLING_LF, DIRECTED),
  change('55674', '55675', BK_ERZEUGUNG, BILLING_UENB, DIRECTED),
  change('55684', '55685', MALO, MSB_UENB),
  change('55686', '55687', TRANCHE, MSB_UENB),
  change('55688', '55689', MALO, route('NB', { UENB: 'E_0572' })),
  change(
    '55690',
    undefined,
    { ...BUENDEL, objekttypen: [...BUENDEL.objekttypen, 'TRANCHE'] },
    { sender: 'NB', recipients: ['NB'], ebd: {} },
  ),
  change('55691', '55692', subject('Paket-ID', ['ZZA'], 'MARKTLOKATION'), {
    ...route('NB', { ...NB_LF.ebd, ...NB_MSB.ebd, UENB: 'E_0572' }),
    recipients: ['LF', 'MSB', 'NB', 'UENB'],
  }),
  change('55693', '55694', TR, LF_NB, { versions: since('S2.2') }),
];

export const CHANGE_PIDS: ReadonlyMap<string, ChangePid> = new Map(ALL.map((entry) => [entry.pid, entry]));

const byAnswer = new Map(ALL.map(({ answerPid }) => [answerPid, ALL.filter((entry) => entry.answerPid === answerPid)]));

/** The changes that a Rückmeldung or Anfrage can belong to. */
export function changesAnsweredBy(answerPid: string): readonly ChangePid[] {
  return byAnswer.get(answerPid) ?? [];
}
