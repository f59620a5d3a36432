// The hub's rules for one MaLo of one NB, asked day by day and with no thought of speed. It shares no code with the fold.
import { MSB, MSB_2, NB, NB_2, UENB } from '../support/messages/index.js';
import { BILANZKREIS, DAYS, type Days, OPERATOR, type Seen, type Step, SUPPLIERS } from './history.js';

interface Zuordnung {
  lf: string;
  day: number;
  until: number;
  sent: string;
}

const on = <T>(days: Days<T>, day: number) => days.findLast(([from]) => from <= day)?.[1];
const byDate = (history: readonly Step[]) => history.toSorted((a, b) => a.sent.localeCompare(b.sent));

/** The one that began last, and of two the newer. */
const latest = (all: Zuordnung[]) => all.toSorted((a, b) => a.day - b.day).at(-1);

function replayWords(history: readonly Step[]) {
  let all: Zuordnung[] = [];
  for (const step of history) {
    if (step.kind === 'start') all.push({ lf: step.lf, day: step.day, until: step.until ?? Infinity, sent: step.sent });
    if (step.kind === 'end') {
      const ended = latest(all.filter(({ lf, day }) => lf === step.lf && day < step.day));
      if (ended) ended.until = Math.min(ended.until, step.day);
    }
    if (step.kind === 'cancel') {
      const cancelled = all.find(({ lf, day }) => lf === step.lf && day === step.day);
      all = all.filter((each) => each !== cancelled);
    }
  }
  return all;
}

/** A supplier's newest hint for a day, with the day on which that message's unbroken "yours" began. */
function standingHint(history: readonly Step[], lf: string, day: number) {
  const hints = history.filter((step) => step.kind === 'balance' || step.kind === 'technik');
  const hint = hints.findLast((step) => step.lf === lf && on<unknown>(step.days, day) !== undefined);
  if (!hint) return undefined;
  let from = day;
  while (on<unknown>(hint.days, from - 1)) from--;
  return { lf, sent: hint.sent, yours: on<unknown>(hint.days, day) !== null, from };
}

type Hint = NonNullable<ReturnType<typeof standingHint>>;

/** Whether it says "yours", and no End, Cancellation or limit of that supplier's has made it void by that day. */
function stands(history: readonly Step[], hint: Hint | undefined, day: number): hint is Hint {
  if (!hint?.yours) return false;
  return !history.some(
    (step) =>
      ((step.kind === 'end' || step.kind === 'cancel') && step.lf === hint.lf && step.day <= day) ||
      (step.kind === 'start' && step.lf === hint.lf && hint.from < (step.until ?? -1) && step.until! <= day),
  );
}

function reaches(history: readonly Step[], zuordnungen: Zuordnung[], hint: Hint, day: number) {
  const anotherBegins = (start: number) =>
    zuordnungen.some(({ lf, sent, day: begin }) => lf !== hint.lf && sent > hint.sent && begin === start) ||
    SUPPLIERS.map((lf) => standingHint(history, lf, start)).some(
      (other) =>
        stands(history, other, start) && other.lf !== hint.lf && other.sent > hint.sent && other.from === start,
    );
  return !DAYS.some((start) => hint.from <= start && start <= day && anotherBegins(start));
}

/** Who supplies on a day, and when that was confirmed, unless only a hint says so. */
function supplyOn(history: readonly Step[], day: number): { lf: string; confirmed?: string } | undefined {
  const zuordnungen = replayWords(history);
  const firm = latest(zuordnungen.filter((each) => each.day <= day));
  if (firm && day < firm.until) {
    const hint = standingHint(history, firm.lf, day);
    const suspended = hint && !hint.yours && hint.sent > firm.sent;
    if (!suspended) return { lf: firm.lf, confirmed: firm.sent };
  }
  const winner = SUPPLIERS.map((lf) => standingHint(history, lf, day))
    .filter((hint): hint is Hint => stands(history, hint, day) && reaches(history, zuordnungen, hint, day))
    .toSorted((a, b) => a.sent.localeCompare(b.sent))
    .at(-1);
  return winner && { lf: winner.lf };
}

/** NB_2 never holds the MaLo. A message to the MSB goes with those that its sender has sent an NB for that day. */
function isForThisNb(history: readonly Step[], { lf, to = NB }: Extract<Step, { kind: 'customer' }>, day: number) {
  const hasTold = (nb: string) =>
    history.some(
      (step) =>
        step.kind === 'customer' && step.lf === lf && (step.to ?? NB) === nb && on(step.days, day) !== undefined,
    );
  return to === MSB ? hasTold(NB) || !hasTold(NB_2) : to === NB;
}

function factsOn(history: readonly Step[], day: number) {
  const supply = supplyOn(history, day);
  const ofThisSupply = (lf: string, { sent }: Step) =>
    lf === supply?.lf && sent.slice(0, 10) >= (supply.confirmed ?? '').slice(0, 10);
  const facts: Seen & { aggregation?: string } = { lieferant: supply?.lf };
  for (const step of history) {
    if (step.kind === 'technik') Object.assign(facts, on(step.days, day));
    if (step.kind === 'customer' && ofThisSupply(step.lf, step) && isForThisNb(history, step, day))
      facts.kunde = on(step.days, day) ?? facts.kunde;
    if (step.kind === 'balance') {
      const data = on(step.days, day);
      if (data) facts.aggregation = data.aggregation;
      if (data && ofThisSupply(step.lf, step)) {
        Object.assign(facts, { jahresmenge: data.jahresmenge, bilanzkreis: BILANZKREIS[step.lf] });
      }
    }
    if (step.kind === 'pushJahresmenge' && step.day <= day && day < (step.until ?? Infinity)) {
      const owner = supplyOn(
        history.filter(({ sent }) => sent <= step.sent),
        step.day,
      );
      const stillNobody = () => DAYS.every((each) => each < step.day || each > day || !supplyOn(history, each));
      if (owner ? ofThisSupply(owner.lf, step) : stillNobody()) facts.jahresmenge = step.jahresmenge;
    }
  }
  return facts;
}

/** What a reader finds on each day. The history holds no push of a supplier. */
export function expected(history: readonly Step[]) {
  const sorted = byDate(history);
  const facts = DAYS.map((day) => factsOn(sorted, day));
  return (reader: string): Seen[] =>
    facts.map(({ aggregation, ...all }) => {
      if (reader === OPERATOR || reader === NB || reader === all.lieferant) return all;
      if ((reader === MSB || reader === MSB_2) && reader === all.msb) return { ...all, bilanzkreis: undefined };
      if (reader === UENB && aggregation === 'UENB') return { ...all, kunde: undefined };
      return {};
    });
}
