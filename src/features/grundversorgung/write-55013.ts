import type { Instant } from '../../domain/period.js';
import type { MpId, Values } from '../../domain/statement.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { inOrder } from '../../formats/utilmd/write/buendel.js';
import { segment } from '../../formats/utilmd/write/frame.js';
import { CUSTOMER_CHANGE, TELLS_METERING } from '../../katalog/pids/zuordnung-pids.js';
import { TRANSAKTIONSGRUENDE, type Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { dated, Plan } from '../ebd/answers/plan.js';
import { MSB, MSB_CONTENT, ofType, servingAll } from '../ebd/answers/surroundings.js';
import { billingDataBefore } from '../ebd/answers/take-over.js';
import { checkDrafts } from '../ebd/check-drafts.js';
import type { Records, ValuesOf } from '../ebd/dossier/records.js';
import type { ProcessMessage } from '../ebd/utilmd/message.js';
import {
  inMigOrder,
  locationOf,
  writeInformative,
  type Content,
  type Described,
  type Group,
} from '../ebd/utilmd/write-informative.js';
import type { Gap } from './store/gap.js';

export interface Announcement {
  recipient: MpId;
  grund: Transaktionsgrund;
  haushaltskunde?: boolean;
  /** The 55013 that has got no answer. With it, the new one is the Zuordnung itself. */
  unanswered?: ProcessMessage;
}

/** The reasons of a 55013, each with whether the former supplier's customer stays, and so may be named. */
export const CUSTOMER_STAYS: Partial<Record<Transaktionsgrund, boolean>> = {
  EOG_EIN_AUSZUG: false,
  EOG_NEUANLAGE: false,
  KUENDIGUNG_LIEFERANTENRAHMENVERTRAG: true,
  EOG_BILANZKREISSCHLIESSUNG: true,
  EOG_ERLOESCHEN_ZUORDNUNGSERMAECHTIGUNG: true,
  EOG_KUENDIGUNG_DURCH_LIEFERANT: true,
  EOG_KUENDIGUNG_DURCH_KUNDE: true,
};

/**
 * Takes `haushaltskunde` from the last supply before `from` that has it. A Grundversorger may never have met its
 * customer.
 */
async function wasHaushalt(records: Records, id: string, from: Instant): Promise<boolean | undefined> {
  for (const { until } of (await records.zuordnungen(id)).filter((one) => one.until <= from).reverse()) {
    const { haushaltskunde } = (await records.values('MARKTLOKATION', id, until - 1)) ?? {};
    if (haushaltskunde !== undefined) return haushaltskunde;
  }
  return undefined;
}

/** The 55013 for a gap, from what its NB may read. */
export async function write55013(records: Records, gap: Gap, announcement: Announcement, now: Instant): Promise<Plan> {
  const { lokationId: id, from, until } = gap;
  const { recipient, grund, unanswered } = announcement;
  const plan = new Plan(versionInForce('UTILMD', now));
  const valuesAt = (at: Instant) => records.values('MARKTLOKATION', id, at);
  const [former, next] = [(await valuesAt(from - 1)) ?? {}, await valuesAt(until)];
  const malo: ValuesOf<'MARKTLOKATION'> = {
    ...(await billingDataBefore(records, id, from)),
    ...(await valuesAt(from)),
  };
  const own: Described = { id, objekttyp: 'MARKTLOKATION', values: malo as Values };
  const metered = malo.messtechnischeEinordnung !== 'KEINE_MESSUNG';
  const serving = (await servingAll(records, [malo], from)).filter(
    (one) => metered || one.objekttyp !== 'MESSLOKATION',
  );
  const melos = ofType(serving, 'MESSLOKATION');
  const haushaltskunde = announcement.haushaltskunde ?? (await wasHaushalt(records, id, from));
  const menge = malo.veranschlagteJahresmenge;
  const needsMenge = malo.spannungsebene === 'NIEDERSPANNUNG';
  const lacks = {
    energierichtung: !malo.energierichtung,
    'a Messlokation': metered && melos.length === 0,
    haushaltskunde: haushaltskunde === undefined,
    veranschlagteJahresmenge: needsMenge && !menge,
  };
  plan.addFlaws(
    id,
    Object.entries(lacks).flatMap(([path, missing]) => (missing ? [{ path }] : [])),
  );

  function groupsOf(object: Described, content: Content | undefined): Group[] {
    if (!content) return [];
    const { groups, flaws } = writeInformative(object, content, { version: plan.version, ergaenzung: 'ZW4' });
    plan.addFlaws(object.id, flaws);
    return groups;
  }
  const paths = [
    'tagesparameterMengen',
    'spannungsebene',
    'prognosegrundlage',
    'prognosedetails',
    ...(metered ? MSB : []),
  ];
  if (TELLS_METERING.includes(plan.version)) paths.push('messtechnischeEinordnung');
  const told = groupsOf(own, { paths, like: '55616' }).flat();
  const isBlocked =
    melos.length > 0 && melos.every(({ values }) => String(values.betriebszustand).startsWith('GESPERRT'));
  const data = [
    segment('SEQ', 'Z98'),
    ...told.filter(({ tag }) => tag === 'QTY'),
    ...(needsMenge && menge ? [segment('QTY', ['31', menge.wert, 'KWH'])] : []),
    ...told.filter(({ tag }) => tag === 'CCI' || tag === 'CAV'),
    segment('CCI', '', '', haushaltskunde ? 'Z15' : 'Z18'),
    segment('CCI', 'Z42', '', isBlocked ? 'ZB9' : 'ZD3'),
  ];

  // Telephone and e-mail were given to the former supplier, and the process does not demand them.
  const { name, anschrift } = former.korrespondenzanschriftKundeDesLieferanten ?? {};
  const kunde = {
    kundeDesLieferanten: former.kundeDesLieferanten,
    korrespondenzanschriftKundeDesLieferanten: name && { name, anschrift },
  };
  const customer = CUSTOMER_STAYS[grund]
    ? groupsOf({ ...own, values: kunde as Values }, { paths: Object.keys(kunde), like: CUSTOMER_CHANGE })
    : [];

  // A gap that ends with a handover is announced without an end, as a Zuordnung runs on across it. The NB reads no
  // `next` there.
  let end = next && until;
  const follows = (await records.zuordnungen(id)).find((one) => one.from === until);
  let endReason = follows && follows.startReason !== 'EIN_AUSZUG' ? 'E03' : 'E01';
  // Silence is consent only to what was announced. Where the gap has grown since, the rest gets a 55013 of its own.
  const announced = unanswered?.date('93');
  if (unanswered && announced && announced < until) [end, endReason] = [announced, unanswered.limitReason];
  plan.drafts.push({
    recipient,
    pid: '55013',
    kategorie: unanswered ? 'Z89' : 'E01',
    answers: unanswered?.vorgangsnummer,
    dates: [...dated('92', from), ...dated('93', end)],
    reason: [TRANSAKTIONSGRUENDE[grund].code, metered ? 'ZW7' : 'ZW6', ...(end ? [endReason] : [])],
    locations: inOrder([own, ...serving].map(locationOf)),
    groups: [
      ...inMigOrder([data, ...serving.flatMap((one) => groupsOf(one, MSB_CONTENT[one.objekttyp]))]),
      ...customer.flat(),
      ...groupsOf(own, { paths: ['anschrift'], like: '55616' }).flat(),
    ],
  });
  if (plan.problems.length === 0) checkDrafts(records, plan, now);
  return plan;
}
