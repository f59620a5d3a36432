// What must hold at the end. Each check gives its complaints.
import { isDeepStrictEqual } from 'node:util';
import { at, dateOf, FRISTEN, HOUR, MINUTE, shown, werktagBefore } from './calendar.js';
import type { Outcome } from './inspect.js';
import type { Market } from './market.js';
import { SUPPLIERS } from './parties.js';
import { STORIES, supplyOn } from './stories.js';
import type { File, Vorgang } from './wire.js';

type Carried = Vorgang & Pick<File, 'arrived' | 'silenced'>;

const carried = (files: readonly File[]): Carried[] =>
  files.flatMap(({ vorgaenge, arrived, silenced }) => vorgaenge.map((one) => ({ ...one, arrived, silenced })));

const named = ({ pid, vorgangsnummer, sender, malo = '', sent }: Vorgang): string =>
  `${pid} ${vorgangsnummer} of ${sender} ${malo}, sent ${shown(sent)},`;

function* answeredInTime({ files }: Outcome): Generator<string> {
  const all = carried(files);
  const replies = new Map<string | undefined, Carried[]>();
  for (const one of all) replies.set(one.refersTo, [...(replies.get(one.refersTo) ?? []), one]);
  const repliesTo = ({ vorgangsnummer, sender, recipient }: Vorgang, pids: string[]): Carried[] =>
    (replies.get(vorgangsnummer) ?? []).filter(
      (one) =>
        pids.includes(one.pid) &&
        [sender, recipient].includes(one.sender) &&
        [sender, recipient].includes(one.recipient),
    );

  for (const request of all) {
    const frist = FRISTEN[request.pid];
    if (!frist) continue;
    const answers = repliesTo(request, frist.answers);
    const isWithdrawn = repliesTo(request, ['55022']).some((one) => repliesTo(one, ['55023']).length > 0);
    const [answer] = answers;
    if (answers.length > 1) yield `${named(request)} has ${answers.length} answers.`;
    if (isWithdrawn && answer) yield `${named(request)} is both withdrawn and answered.`;
    // The 55013 after silence assigns by 16:00, and awaits no answer. The first one must arrive by 13:00 (GPKE Teil 2, 2.3.2.2).
    if (request.pid === '55013') {
      const day = werktagBefore(request.date!);
      const [from, until] = request.kategorie === 'Z89' ? [15, 16] : [0, 13];
      const time = request.arrived!;
      if (time < at(day, from) || time > at(day, until) + MINUTE)
        yield `${named(request)} misses its hours on ${dateOf(day)}.`;
      if (request.kategorie === 'Z89') continue;
    }
    if (isWithdrawn || request.silenced || answer?.silenced) continue;
    const due = frist.due(request.sent);
    if (!answer || answer.arrived! > due) yield `${named(request)} has no answer by ${shown(due)}.`;
  }
}

function* endedAsExpected({ requests }: Outcome): Generator<string> {
  for (const { sender, vorgangsnummer, status, expected } of requests)
    if (status !== expected) yield `${vorgangsnummer} of ${sender} is ${status}, and should be ${expected}.`;
}

/** Only the first day of each MaLo that has a complaint. */
function* eachMalo({ malos, days }: Outcome, check: (malo: Outcome['malos'][0], day: number) => string | false) {
  for (const malo of malos) {
    const day = days.find((one) => check(malo, one));
    if (day) yield `${malo.id} on ${dateOf(day)}: ${check(malo, day)}`;
  }
}

const oneSupplier = (outcome: Outcome): Iterable<string> =>
  eachMalo(outcome, (malo, day) => {
    const atNb = (outcome.zuordnungen.get(malo.id) ?? []).filter(({ from, until }) => from <= day && day < until);
    const claiming = outcome.suppliers.filter(({ party, own }) => own.get(malo.id)?.get(day)?.lieferant?.id === party);
    const [assigned, claimed] = [atNb, claiming].map((list) => list.map(({ party }) => party).join());
    const { lieferant } = supplyOn(malo, day);
    return (assigned !== lieferant || claimed !== lieferant) && `The NB has [${assigned}], and [${claimed}] claim it. It is ${lieferant}'s.`; // prettier-ignore
  });

const completeSupplies = (outcome: Outcome): Iterable<string> =>
  eachMalo(outcome, (malo, day) => {
    const { lieferant, kunde } = supplyOn(malo, day);
    const values = outcome.grid.get(malo.id)?.get(day);
    const found = [
      values?.bilanzkreis,
      values?.veranschlagteJahresmenge?.wert,
      values?.kundeDesLieferanten?.nachname,
    ].join();
    const expected = [SUPPLIERS[lieferant]!.bilanzkreis, malo.jahresmenge, kunde].join();
    return found !== expected && `The NB has ${found}, and should have ${expected}.`;
  });

const hubsAgree = (outcome: Outcome): Iterable<string> =>
  outcome.suppliers.flatMap(({ party, own, atNb }) => [
    ...eachMalo(outcome, ({ id }, day) => {
      const [mine, theirs] = [own, atNb].map((portfolio) => new Map(Object.entries(portfolio.get(id)?.get(day) ?? {})));
      const path = [...mine!.keys(), ...theirs!.keys()].find(
        (one) => !isDeepStrictEqual(mine!.get(one), theirs!.get(one)),
      );
      const both = [mine, theirs].map((values) => JSON.stringify(values!.get(path!)));
      return !!path && `${party} has the ${path} ${both[0]}, and the NB ${both[1]}.`;
    }),
  ]);

/** Stammdaten are repeated only after a new Zuordnung (AHB Strom 2.1, 5.4.5). Any other message may recur in another story, hours later. */
function* writtenOnce({ files }: Outcome): Generator<string> {
  const all = carried(files);
  const byNumber = new Map(all.map((one) => [`${one.sender} ${one.vorgangsnummer}`, one]));
  const starts = all.flatMap(({ pid, kategorie, malo, recipient, refersTo, sent, arrived }) => {
    if (pid === '55014') return { malo: byNumber.get(`${recipient} ${refersTo}`)?.malo, time: arrived! };
    return pid === '55002' || kategorie === 'Z89' ? { malo, time: sent } : [];
  });
  const last = new Map<string, Vorgang>();
  for (const vorgang of all) {
    const { sender, recipient, pid, kategorie, vorgangsnummer, refersTo, malo, content, sent } = vorgang;
    const route = [sender, recipient, pid, kategorie, refersTo ?? malo].join();
    const before = last.get(route);
    last.set(route, vorgang);
    const isRenewed = (since: number): boolean =>
      starts.some((start) => start.malo === malo && since - MINUTE <= start.time && start.time <= sent);
    const repeats =
      before?.content === content &&
      (refersTo || (kategorie === 'E03' ? !isRenewed(before.sent) : sent - before.sent < HOUR));
    if (repeats || byNumber.get(`${sender} ${vorgangsnummer}`) !== vorgang)
      yield `${named(vorgang)} was written twice.`;
  }
}

function* nothingRefused({ files, faults }: Outcome): Generator<string> {
  yield* faults;
  for (const one of carried(files))
    if (/^(CONTRL|APERAK 313)/.test(one.pid)) yield `${named(one)} refuses ${one.refersTo}.`;
}

export const CHECKS = {
  'each request is answered once, within its Frist': answeredInTime,
  'each request ends as the GPKE says': endedAsExpected,
  'each MaLo has one supplier on each day, the right one': oneSupplier,
  'each supply has its Bilanzkreis, Jahresmenge and customer': completeSupplies,
  "each supplier's hub agrees with the NB's": hubsAgree,
  'each message was written once': writtenOnce,
  'there is no Schiefstand': ({ schiefstaende }) => schiefstaende,
  'nothing is owed, unsent or open': ({ owed }) => owed,
  'nothing has needed a person': ({ forPerson }) => forPerson,
  'no hub has refused a message or logged a warning': nothingRefused,
} satisfies Record<string, (outcome: Outcome) => Iterable<string>>;

/** The complaints, by the check that has them. */
export function complaintsOf(outcome: Outcome): Record<string, string[]> {
  const all = Object.entries(CHECKS).map(([name, check]) => [name, Array.from(check(outcome))] as const);
  return Object.fromEntries(all.filter(([, complaints]) => complaints.length > 0));
}

/** How often each thing has happened that the market is there to try. A run in which one has not proves too little. */
export function happenings({ told, gateway, hubs }: Market): Record<string, number> {
  const all = carried(gateway.files);
  const count = (test: (one: Carried) => unknown): number => all.filter(test).length;
  const withPid = (pid: string): number => count((one) => one.pid === pid);
  return {
    ...Object.fromEntries(Object.keys(STORIES).map((kind) => [kind, told.filter((one) => one === kind).length])),
    'confirmed Anmeldung': withPid('55002'),
    'refused Anmeldung': withPid('55003'),
    'confirmed Stornierung': withPid('55023'),
    'old supplier that stayed silent': count(({ pid, silenced }) => silenced && pid !== '55014'),
    'gap that the Grundversorger took': withPid('55014'),
    'Grundversorger that stayed silent': count(({ pid, kategorie }) => pid === '55013' && kategorie === 'Z89'),
    'file that came twice': gateway.counts.copies,
    'file that was overtaken': gateway.counts.overtaken,
    'hub that was killed': [...hubs.values()].reduce((sum, { kills }) => sum + kills, 0),
  };
}
