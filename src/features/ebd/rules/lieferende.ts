import { contains, type Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { describeInstant, germanDay, startOfGermanDay } from '../../../domain/time.js';
import { addWerktage } from '../../../domain/werktage.js';
import {
  byReceipt,
  either,
  endOf,
  Lacking,
  maloAt,
  maloIdOf,
  need,
  subjectOf,
  stepAnswer,
} from '../dossier/dossier.js';
import type { Dossier, Rule, Rules } from '../dossier/dossier.js';
import { answerIn, confirmationIn } from '../dossier/replies.js';
import {
  addMonths,
  arrivedBy,
  datumOfDay,
  describeDay,
  ergaenzungIs,
  firstOfMonth,
  isFirstOfMonth,
  keepsFrist,
  LAST_DAY,
  mustMarketDirectly,
  otherFault,
  reasonIs,
} from './common.js';
import {
  beganAsErsatzversorgung,
  confirmedEnd,
  endOfErsatzversorgung,
  isAssigned,
  zuordnungenOfSupplier,
} from './ends.js';
import type { StepAnswer } from '../trees/walk.js';
import { datum } from '../trees/words.js';

const MOVE_OUT = ['E01', 'Z33'];
const STILLLEGUNG = 'Z33';

type SupplierOf = (dossier: Dossier) => MpId;
const sender: SupplierOf = ({ request }) => request.sender;
const recipient: SupplierOf = ({ request }) => request.recipient;

/** The last instant of the Zuordnung, or the first of one that is cancelled. */
function lastInstantOf(dossier: Dossier): number {
  return dossier.request.date('93') === undefined ? endOf(dossier) : endOf(dossier) - 1;
}

const isRuhend: Rule = async (dossier) => {
  const id = subjectOf(dossier);
  const { kundenanlage } = await maloAt(dossier, id, lastInstantOf(dossier));
  return either(
    kundenanlage !== undefined,
    [`${id} ruht in ${kundenanlage}.`, `${id} rests in ${kundenanlage}.`],
    [`${id} ruht in keiner Kundenanlage.`, `${id} rests in no Kundenanlage.`],
  );
};

const alreadyConfirmed =
  (supplierOf: SupplierOf): Rule =>
  async (dossier) => {
    const reason = await confirmedEnd(dossier, supplierOf(dossier));
    const date = endOf(dossier);
    return either(
      reason !== undefined,
      [
        `Ein Ende zum ${datum(date)} wurde bestätigt, wegen ${reason}.`,
        `An end on ${describeInstant(date)} was confirmed, for ${reason}.`,
      ],
      [`Zum ${datum(date)} wurde kein Ende bestätigt.`, `No end on ${describeInstant(date)} was confirmed.`],
    );
  };

async function startsThen(dossier: Dossier, supplier: MpId): Promise<StepAnswer> {
  const date = endOf(dossier);
  const found = (await zuordnungenOfSupplier(dossier, supplier)).some(({ from }) => from === date);
  return stepAnswer(
    found,
    `Am ${datum(date)} beginnt ${found ? 'eine' : 'keine'} Belieferung durch ${supplier}.`,
    `${found ? 'A' : 'No'} supply of ${supplier} starts on ${describeInstant(date)}.`,
  );
}

const cancelsItsStart: Rule = (dossier) => startsThen(dossier, sender(dossier));

const assignedNextDay: Rule = async (dossier) => {
  const assigned = await isAssigned(dossier, sender(dossier), endOf(dossier));
  return stepAnswer(
    assigned,
    `${sender(dossier)} ist am ${datum(endOf(dossier))} ${assigned ? '' : 'nicht '}zugeordnet.`,
    `${sender(dossier)} is ${assigned ? '' : 'not '}assigned on ${describeInstant(endOf(dossier))}.`,
  );
};

const earlierWasNoMove: Rule = async (dossier) => {
  const reason = need(
    await confirmedEnd(dossier, sender(dossier)),
    'Der Hub kennt zu diesem Termin kein bestätigtes Ende.',
    'The hub knows no confirmed end on that date.',
  );
  return stepAnswer(
    !MOVE_OUT.includes(reason),
    `Dieses Ende wurde wegen ${reason} bestätigt.`,
    `That end was confirmed for ${reason}.`,
  );
};

/**
 * Gives a person what E_0607 and E_0609 would let through: neither asks whether the supplier is assigned at all, and a
 * confirmed Z33 would shut the object down.
 */
const faultOfEnd =
  (supplierOf: SupplierOf): Rule =>
  async (dossier, place) => {
    const supplier = supplierOf(dossier);
    if (!(await isAssigned(dossier, supplier, lastInstantOf(dossier)))) {
      throw new Lacking(
        `${supplier} beliefert ${subjectOf(dossier)} nicht bis zum ${datum(endOf(dossier))}.`,
        `${supplier} does not supply ${subjectOf(dossier)} up to ${describeInstant(endOf(dossier))}.`,
      );
    }
    if (dossier.request.date('93') === undefined) await requirePlainCancellation(dossier, supplier);
    if (dossier.request.pid === '55004' && dossier.request.reason === STILLLEGUNG) {
      throw new Lacking(
        'Eine Bestätigung legt die Lokation still, was der Lieferant nur vermutet.',
        'A confirmation marks the object as stillgelegt, which the supplier only presumes.',
      );
    }
    return otherFault(dossier, place);
  };

/**
 * Gives a person each cancellation that names no start, or that would leave a changed Veräußerungsform behind. The
 * trees check the start only for a ZH2, and never the Veräußerungsform.
 */
async function requirePlainCancellation(dossier: Dossier, supplier: MpId): Promise<void> {
  const date = endOf(dossier);
  const { answer, reason } = await startsThen(dossier, supplier);
  if (!answer) throw new Lacking(...reason!);
  const id = await maloIdOf(dossier, subjectOf(dossier), date);
  const formAt = async (at: Instant) => (await dossier.records.values('MARKTLOKATION', id, at))?.veraeusserungsform;
  const [before, form] = [await formAt(date - 1), await formAt(date)];
  if (!before || before === form) return;
  throw new Lacking(
    `Mit dieser Belieferung wechselt die Veräußerungsform von ${before} zu ${form}. Eine Aufhebung nimmt das nicht zurück.`,
    `With this supply, the Veräußerungsform changes from ${before} to ${form}. A cancellation does not take that back.`,
  );
}

const othersLeaveToo: Rule = async (dossier) => {
  const { records } = dossier;
  const [own, date, at] = [subjectOf(dossier), endOf(dossier), lastInstantOf(dossier)];
  const { tranchen = [] } = await maloAt(dossier, await maloIdOf(dossier, own, at), at);
  const others = tranchen.filter((id) => id !== own);
  if (others.length === 0) return stepAnswer(false, 'Es gibt keine andere Tranche.', 'There is no other Tranche.');
  for (const id of others) {
    if (!(await records.zuordnungen(id)).some((zuordnung) => contains(zuordnung, date))) continue;
    const leaves = (await records.history(id)).some(
      (one) => one.request.pid === '55004' && one.request.date('93') === date && answerIn(one) === confirmationIn(one),
    );
    if (!leaves) return stepAnswer(false, `Der Lieferant von ${id} bleibt.`, `The supplier of ${id} stays.`);
  }
  return stepAnswer(true, 'Keine andere Tranche behält ihren Lieferanten.', 'No other Tranche keeps its supplier.');
};

/** E_0607, by which the NB answers a supplier's Abmeldung. */
export const ABMELDUNG_DES_LIEFERANTEN: Rules = {
  10: ergaenzungIs('ZW4', 'ZAP'),
  20: ergaenzungIs('ZAP'),
  30: isRuhend,
  50: (dossier) => arrivedBy(dossier, LAST_DAY.usual(endOf(dossier))),
  60: reasonIs('ZH2'),
  70: reasonIs('Z41'),
  80: async (dossier) => {
    const day = germanDay(endOf(dossier));
    const recent = (await dossier.records.zuordnungen(subjectOf(dossier)))
      .filter((zuordnung) => germanDay(zuordnung.from) < day && day <= endOfErsatzversorgung(zuordnung))
      .map(beganAsErsatzversorgung);
    if (recent.includes(true))
      return stepAnswer(true, 'In den drei Monaten davor hat eine begonnen.', 'One began in the three months before.');
    if (recent.includes(undefined))
      throw new Lacking(
        'In diesen Monaten begann eine Belieferung, deren Grund der Hub nicht kennt.',
        'A supply began in those months, but the hub does not know why.',
      );
    return stepAnswer(false, 'In den drei Monaten davor hat keine begonnen.', 'None began in the three months before.');
  },
  90: cancelsItsStart,
  100: alreadyConfirmed(sender),
  110: assignedNextDay,
  120: reasonIs(...MOVE_OUT),
  130: earlierWasNoMove,
  140: faultOfEnd(sender),
  500: (dossier) => isFirstOfMonth(endOf(dossier)),
  520: (dossier) => arrivedBy(dossier, LAST_DAY.oneMonth(endOf(dossier))),
  530: ergaenzungIs('ZW5'),
  540: async (dossier) => {
    const at = lastInstantOf(dossier);
    const id = await maloIdOf(dossier, subjectOf(dossier), at);
    return mustMarketDirectly(await maloAt(dossier, id, at), id);
  },
  550: othersLeaveToo,
  560: reasonIs('ZH2'),
  570: cancelsItsStart,
  580: alreadyConfirmed(sender),
  590: assignedNextDay,
  600: reasonIs(STILLLEGUNG),
  610: earlierWasNoMove,
  620: faultOfEnd(sender),
};

/** The NB's Frist for an Abmeldung (GPKE Teil 2, 2.5.2.2). The fifth Werktag for ZQ7 has a step of its own. */
const fristOfNb: Rule = async (dossier) => {
  const { request, records } = dossier;
  const end = endOf(dossier);
  if (request.reason === 'ZQ7') {
    const earliest = Math.min(firstOfMonth(germanDay(end) - 1), LAST_DAY.oneMonth(end));
    const within = (at: number): boolean => germanDay(at) >= earliest && at < end;
    return byReceipt(dossier, within, [
      `Sie darf vom ${datumOfDay(earliest)} bis zum Ende eingehen.`,
      `It may arrive from ${describeDay(earliest)} until the end.`,
    ]);
  }
  const byKind = request.reason !== 'ZT0' && !['ZW4', 'ZAP'].includes(request.ergaenzung);
  const id = await maloIdOf(dossier, subjectOf(dossier), end - 1);
  const isEeg = byKind && (await records.values('MARKTLOKATION', id, end - 1))?.artDerErzeugung?.startsWith('EEG_');
  return keepsFrist(dossier, end, isEeg, [
    'Diese gilt für eine EEG-Marktlokation, und dem Hub fehlt die Art der Erzeugung.',
    'That holds for an EEG-Marktlokation, and the hub has no artDerErzeugung.',
  ]);
};

const onNextFirst: Rule = (dossier) => {
  const end = endOf(dossier);
  const isNext = (at: number): boolean => end === startOfGermanDay(addMonths(firstOfMonth(germanDay(at)), 1));
  return byReceipt(dossier, isNext, [`Das Ende ist der ${datum(end)}.`, `The end is ${describeInstant(end)}.`]);
};

const afterFifthWerktag: Rule = (dossier) => {
  const fifth = addWerktage(firstOfMonth(germanDay(endOf(dossier)) - 1) - 1, 5);
  return byReceipt(dossier, (at) => germanDay(at) > fifth, [
    `Der fünfte Werktag ist der ${datumOfDay(fifth)}.`,
    `The fifth Werktag is ${describeDay(fifth)}.`,
  ]);
};

/** E_0609, by which a supplier answers the NB's Abmeldung. What it knows of the site and its BKV is left to a person. */
export const ABMELDUNG_DES_NETZBETREIBERS: Rules = {
  10: ergaenzungIs('ZW4', 'ZAP'),
  20: ergaenzungIs('ZAP'),
  25: isRuhend,
  30: alreadyConfirmed(recipient),
  40: fristOfNb,
  50: reasonIs(STILLLEGUNG),
  80: reasonIs('ZT0'),
  85: onNextFirst,
  120: afterFifthWerktag,
  130: faultOfEnd(recipient),
  510: alreadyConfirmed(recipient),
  520: fristOfNb,
  530: reasonIs(STILLLEGUNG),
  560: reasonIs('ZT0'),
  565: onNextFirst,
  600: afterFifthWerktag,
  610: faultOfEnd(recipient),
};
