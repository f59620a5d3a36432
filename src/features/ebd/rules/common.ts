import { FOREVER, overlaps, type Instant } from '../../../domain/period.js';
import { DAY, describeInstant, germanDay, startOfGermanDay } from '../../../domain/time.js';
import { addWerktage } from '../../../domain/werktage.js';
import { byReceipt, either, Lacking, need, stepAnswer, type Dossier, type Rule } from '../dossier/dossier.js';
import type { ValuesOf } from '../dossier/records.js';
import type { StepAnswer } from '../trees/walk.js';
import { datum, joined, type Words } from '../trees/words.js';

/** The MaLo that a request is about. */
export interface Site {
  id: string;
  /** The start of the Zuordnung, or the nearest instant at which the NB holds the MaLo. */
  at: Instant;
  malo: ValuesOf<'MARKTLOKATION'>;
}

/** Makes rules that ask about the site which `find` gives. */
export const rulesOn =
  (find: (dossier: Dossier) => Promise<Site>) =>
  (rule: (site: Site, dossier: Dossier) => ReturnType<Rule>): Rule =>
  async (dossier) =>
    rule(await find(dossier), dossier);

const NO_FAULT = stepAnswer(false, 'Dem Hub ist nichts bekannt.', 'The hub knows of none.');

/** "Ist ein zuvor nicht spezifizierter Fehler aufgetreten?" A person who knows of one overrules this. */
export const otherFault: Rule = () => NO_FAULT;

/**
 * Gives a person each supply that would run into a Stilllegung. The trees ask about one only for the start, and only
 * before the old supplier is asked.
 */
export async function faultOfStart({ id, at }: Site, dossier: Dossier): Promise<StepAnswer> {
  const supply = { from: at, until: dossier.request.date('93') ?? FOREVER };
  const status = (await dossier.records.view(id))?.track('status') ?? [];
  const shut = status.find((one) => one.value === 'STILLGELEGT' && overlaps(one, supply));
  if (!shut) return NO_FAULT;
  throw new Lacking(
    `${id} ist ab dem ${datum(shut.from)} stillgelegt. Wer bestätigt, muss die Belieferung dazu beenden.`,
    `${id} is stillgelegt from ${describeInstant(shut.from)}. If you confirm, you must end the supply for that.`,
  );
}

export function reasonIs(...codes: string[]): Rule {
  return ({ request }) => {
    const reason = need(
      request.reason || undefined,
      'Die Meldung hat keinen Transaktionsgrund.',
      'The request has no Transaktionsgrund.',
    );
    return stepAnswer(
      codes.includes(reason),
      `Ihr Transaktionsgrund ist ${reason}.`,
      `Its Transaktionsgrund is ${reason}.`,
    );
  };
}

export function ergaenzungIs(...codes: string[]): Rule {
  return ({ request }) => {
    const code = need(
      request.ergaenzung || undefined,
      'Die Meldung hat keine Ergänzung zum Transaktionsgrund.',
      'The request has no Ergänzung to its Transaktionsgrund.',
    );
    return stepAnswer(
      codes.includes(code),
      `Die Ergänzung zum Transaktionsgrund ist ${code}.`,
      `The Ergänzung to its Transaktionsgrund is ${code}.`,
    );
  };
}

export function pidIs(pid: string): Rule {
  return ({ request }) => stepAnswer(request.pid === pid, `Es ist eine ${request.pid}.`, `It is a ${request.pid}.`);
}

/** The same day of another month, or that month's last. Days are counted as `germanDay` does. */
export function addMonths(day: number, months: number): number {
  const date = new Date(day * DAY);
  const inMonth = (offset: number, dayOfMonth: number): number =>
    Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months + offset, dayOfMonth) / DAY;
  return Math.min(inMonth(0, date.getUTCDate()), inMonth(1, 0));
}

export function firstOfMonth(day: number): number {
  return day - new Date(day * DAY).getUTCDate() + 1;
}

export function describeDay(day: number): string {
  return describeInstant(startOfGermanDay(day));
}

export function datumOfDay(day: number): string {
  return datum(startOfGermanDay(day));
}

export function isFirstOfMonth(date: Instant): StepAnswer {
  return stepAnswer(
    date === startOfGermanDay(firstOfMonth(germanDay(date))),
    `Der Termin ist der ${datum(date)}.`,
    `The date is ${describeInstant(date)}.`,
  );
}

/** The last day on which a request for a date may arrive, by each Vorlauffrist of GPKE Teil 2. */
export const LAST_DAY = {
  /** The usual Frist: "der Tag vor dem letzten WT vor" the date. */
  usual: (date: Instant): number => addWerktage(germanDay(date), -1) - 1,
  oneMonth: (date: Instant): number => addMonths(germanDay(date), -1),
  fiveWerktage: (date: Instant): number => addWerktage(germanDay(date), -5),
};

/**
 * The first date from `from` on whose Vorlauffrist a request of `now` keeps. With `byMonth`, that is a first of a month
 * which lies a month ahead.
 */
export function firstPossibleDate(from: Instant, now: Instant, byMonth = false): Instant {
  const lastDayFor = byMonth ? LAST_DAY.oneMonth : LAST_DAY.usual;
  let day = germanDay(from);
  while (lastDayFor(startOfGermanDay(day)) < germanDay(now) || (byMonth && day !== firstOfMonth(day))) day++;
  return startOfGermanDay(day);
}

export function arrivedBy(dossier: Dossier, lastDay: number): StepAnswer {
  return byReceipt(dossier, (at) => germanDay(at) <= lastDay, [
    `Der letzte Tag dafür ist der ${datumOfDay(lastDay)}.`,
    `The last day for it is ${describeDay(lastDay)}.`,
  ]);
}

/**
 * Checks the usual Vorlauffrist or that of one month. Where the hub cannot tell which applies, it decides only if both
 * agree.
 */
export function keepsFrist(dossier: Dossier, date: Instant, needsMonth: boolean | undefined, why: Words): StepAnswer {
  const [long, short] = [arrivedBy(dossier, LAST_DAY.oneMonth(date)), arrivedBy(dossier, LAST_DAY.usual(date))];
  if (needsMonth !== undefined) return needsMonth ? long : short;
  if (long.answer === true) return long;
  if (short.answer !== true) return short;
  const doubt: Words = [
    'Die Meldung hält die übliche Frist ein, aber nicht die von einem Monat.',
    'The request keeps the usual Frist, but not that of one month.',
  ];
  return { reason: joined([doubt, why]) };
}

/** A Stammdatum that a step cannot do without. */
export function stammdatum<Values extends object, Path extends keyof Values & string>(
  values: Values,
  path: Path,
  id: string,
): NonNullable<Values[Path]> {
  return need(values[path] ?? undefined, `Dem Hub fehlt ${path} von ${id}.`, `The hub has no ${path} of ${id}.`);
}

export function takesPart(malo: ValuesOf<'MARKTLOKATION'>, id: string): StepAnswer {
  if (malo.status === 'STILLGELEGT') return stepAnswer(false, `${id} ist stillgelegt.`, `${id} is stillgelegt.`);
  const modell1 = malo.abwicklungsmodell !== 'IM_BILANZIERUNGSGEBIET_DES_LADEPUNKTBETREIBERS';
  return either(
    modell1,
    [`${id} ist weder stillgelegt noch im Modell 2.`, `${id} is neither stillgelegt nor in Modell 2.`],
    [`${id} ist im Modell 2.`, `${id} is in Modell 2.`],
  );
}

export function mustMarketDirectly(malo: ValuesOf<'MARKTLOKATION'>, id: string): StepAnswer {
  const art = stammdatum(malo, 'artDerErzeugung', id);
  return stepAnswer(
    art.endsWith('_MIT_DIREKTVERMARKTUNGSPFLICHT'),
    `${id} ist von der Art ${art}.`,
    `${id} is of the kind ${art}.`,
  );
}
