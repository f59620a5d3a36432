import type { Marktrolle } from '../market.js';
import { since } from '../versions.js';

/** The versions in which the Ablehnung of an Anmeldung lists the products that cannot be met. Older ones give a text. */
export const LISTS_UNMET_PRODUCTS = since('S2.2');

/** The versions in which a 55013 tells the Messtechnische Einordnung. */
export const TELLS_METERING = since('S2.2');

/** The change by which a supplier tells the NB of its customer. */
export const CUSTOMER_CHANGE = '55109';

/** Whether a PID is an Anmeldung that names a customer. Its values count only for the supply that the NB confirms. */
export function namesCustomer(pid: string | undefined): boolean {
  return pid === '55001' || pid === '55600';
}

/** What a PID does to a Zuordnung. */
export type ZuordnungStep =
  /** The NB assigns its recipient as the supplier. */
  | 'supplyStart'
  /** The NB assigns its recipient as the supplier. With BGM+E01 it only asks, and waits for the supplier's consent. */
  | 'supplyStartOrRequest'
  | 'supplyEnd'
  /** The NB ends a supply. With BGM+E02 it only asks, and waits for the supplier's consent. */
  | 'supplyEndOrRequest'
  | 'supplyEndRequest'
  | 'supplyCancel'
  /** The supplier asks to end its supply, or to cancel a future one. */
  | 'abmeldung'
  | 'consentToStart'
  | 'consentToEnd'
  /** The answer to the end of a supplier's Zuordnung, in one PID for consent and refusal; its answer code tells which. */
  | 'answerToEnd'
  | 'withdrawal'
  | 'consentToWithdrawal'
  | 'msbStart'
  /** The Vorgang ends its recipient's Zuordnung as MSB, and starts that of the MSB that it names. */
  | 'msbReplaced'
  | 'msbEndConfirmed'
  | 'msbEndByStilllegung';

export interface ZuordnungPid {
  pid: string;
  name: string;
  /** The role that sends the PID. Unset where any role may. */
  sender?: Marktrolle;
  /**
   * The PID's effect on a Zuordnung. Unset where it has none: it informs, refuses, is provisional, or asks for what
   * another PID says in full.
   */
  step?: ZuordnungStep;
}

const ROWS: readonly [pid: string, name: string, sender: Marktrolle | undefined, step?: ZuordnungStep][] = [
  ['55001', 'Anmeldung verbrauchende MaLo', 'LF'],
  ['55002', 'Bestätigung Anmeldung verbrauchende MaLo', 'NB', 'supplyStart'],
  ['55003', 'Ablehnung Anmeldung verbrauchende MaLo', 'NB'],
  ['55077', 'Anmeldung erzeugende MaLo', 'LF'],
  ['55078', 'Bestätigung Anmeldung erzeugende MaLo', 'NB', 'supplyStart'],
  ['55080', 'Ablehnung Anmeldung erzeugende MaLo', 'NB'],
  ['55600', 'Anmeldung neue verbrauchende MaLo', 'LF'],
  ['55602', 'Bestätigung Anmeldung neue verbrauchende MaLo', 'NB', 'supplyStart'],
  ['55604', 'Ablehnung Anmeldung neue verbrauchende MaLo', 'NB'],
  ['55601', 'Anmeldung neue erzeugende MaLo', 'LF'],
  ['55603', 'Bestätigung Anmeldung neue erzeugende MaLo', 'NB', 'supplyStart'],
  ['55605', 'Ablehnung Anmeldung neue erzeugende MaLo', 'NB'],
  ['55013', 'Anmeldung oder Zuordnung E/G', 'NB', 'supplyStartOrRequest'],
  ['55014', 'Bestätigung Anmeldung E/G', 'LF', 'consentToStart'],
  ['55015', 'Ablehnung Anmeldung E/G', 'LF'],
  ['55607', 'Zuordnung des LF zur erzeugenden MaLo oder Tranche', 'NB', 'supplyStartOrRequest'],
  ['55608', 'Bestätigung Zuordnung des LF', 'LF', 'consentToStart'],
  ['55609', 'Ablehnung Zuordnung des LF', 'LF'],
  ['55004', 'Abmeldung', 'LF', 'abmeldung'],
  ['55005', 'Bestätigung Abmeldung', 'NB', 'consentToEnd'],
  ['55006', 'Ablehnung Abmeldung', 'NB'],
  ['55007', 'Abmeldung durch den NB', 'NB', 'supplyEndOrRequest'],
  ['55008', 'Bestätigung Abmeldung durch den NB', 'LF', 'consentToEnd'],
  ['55009', 'Ablehnung Abmeldung durch den NB', 'LF'],
  ['55010', 'Anfrage zur Beendigung der Zuordnung', 'NB'],
  ['55011', 'Bestätigung Beendigung der Zuordnung', 'LF'],
  ['55012', 'Ablehnung Beendigung der Zuordnung', 'LF'],
  ['55036', 'Existierende Zuordnung', 'NB'],
  ['55037', 'Beendigung der Zuordnung', 'NB', 'supplyEnd'],
  ['55038', 'Aufhebung einer zukünftigen Zuordnung', 'NB', 'supplyCancel'],
  ['55016', 'Kündigung', 'LF'],
  ['55017', 'Bestätigung Kündigung', 'LF'],
  ['55018', 'Ablehnung Kündigung', 'LF'],
  ['55022', 'Anfrage nach Stornierung', undefined, 'withdrawal'],
  ['55023', 'Bestätigung Stornierung', undefined, 'consentToWithdrawal'],
  ['55024', 'Ablehnung Stornierung', undefined],
  ['55240', 'Beendigung der Zuordnung (E-Mobilität)', 'NB', 'supplyEndRequest'],
  ['55241', 'Antwort auf Beendigung (E-Mobilität)', 'LF', 'answerToEnd'],
  ['55039', 'Kündigung MSB', 'MSB'],
  ['55040', 'Bestätigung Kündigung MSB', 'MSB'],
  ['55041', 'Ablehnung Kündigung MSB', 'MSB'],
  ['55042', 'Anmeldung MSB', 'MSB'],
  ['55043', 'Bestätigung Anmeldung MSB', 'NB'],
  ['55044', 'Ablehnung Anmeldung MSB', 'NB'],
  ['55051', 'Ende MSB', 'MSB'],
  ['55052', 'Bestätigung Ende MSB', 'NB', 'msbEndConfirmed'],
  ['55053', 'Ablehnung Ende MSB', 'NB'],
  ['55168', 'Verpflichtungsanfrage', 'NB'],
  ['55169', 'Bestätigung Verpflichtungsanfrage', 'MSB'],
  ['55170', 'Ablehnung Verpflichtungsanfrage', 'MSB'],
  ['55611', 'Beendigung der Zuordnung des MSB', 'NB', 'msbEndByStilllegung'],
  ['21007', 'IFTSTA: MSB-Wechsel angekündigt', 'NB'],
  ['21009', 'IFTSTA: MSB-Wechsel gescheitert', 'MSB'],
  ['21010', 'IFTSTA: MSB-Wechsel abgeschlossen', 'MSB'],
  ['21011', 'IFTSTA: MSB-Wechsel gescheitert, vom NB', 'NB'],
  ['21012', 'IFTSTA: MSB-Wechsel erfolgreich', 'NB', 'msbStart'],
  ['21013', 'IFTSTA: MSB-Wechsel nicht gemeldet', 'NB'],
  ['21018', 'IFTSTA: Übernahme durch den gMSB', 'NB', 'msbReplaced'],
];

/** The PIDs of the processes that assign a supplier or a meter operator (GPKE Teil 2, WiM Strom Teil 1). */
export const ZUORDNUNG_PIDS: ReadonlyMap<string, ZuordnungPid> = new Map(
  ROWS.map(([pid, name, sender, step]) => [pid, { pid, name, ...(sender && { sender }), ...(step && { step }) }]),
);
