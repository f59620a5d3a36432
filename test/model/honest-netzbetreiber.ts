// An NB that knows the truth about one MaLo, changes it now and then, and tells each supplier what the market rules say.
import fc from 'fast-check';
import { MSB } from '../support/messages/index.js';
import { day, supplier, technik } from './arbitrary-history.js';
import { BILANZKREIS, dated, DAYS, type Days, type Said, type Seen, SUPPLIERS, type Technik } from './history.js';

const incident = fc.record({
  kind: fc.constantFrom('newSupply', 'newSupply', 'moveOut', 'cancelLast', 'correctMenge', 'correctTechnik', 'rename'),
  lf: supplier,
  day,
  technik,
  /** Whether a supplier that loses the MaLo is told "Keine Daten" beside the End or Cancellation. */
  restates: fc.boolean(),
  pause: fc.boolean(),
});

export const incidents = fc.array(incident, { minLength: 1, maxLength: 8, size: 'max' });

type Incident = typeof incident extends fc.Arbitrary<infer T> ? T : never;

interface Supply {
  lf: string;
  start: number;
}

interface Truth {
  supply?: Supply;
  jahresmenge: number;
  kunde: string;
  technik: Technik;
}

/** The truth at the end, and the messages that told it, with or without those that start, end and cancel a supply. */
export function simulate(happenings: readonly Incident[], { confirmations }: { confirmations: boolean }) {
  const truth: Truth[] = DAYS.map(() => ({
    jahresmenge: 0,
    kunde: '',
    technik: { spannungsebene: 'NIEDERSPANNUNG', msb: MSB },
  }));
  const messages: { said: Said; pause: boolean }[] = [];

  happenings.forEach((happening, n) => {
    const { kind, lf, day: from } = happening;
    const before = messages.length;
    const say = (said: Said) => messages.push({ said, pause: happening.pause && messages.length === before });
    const change = (start: number, to: Partial<Truth>) => truth.slice(start).forEach((each) => Object.assign(each, to));
    const shareOf = <T>(party: string, start: number, pick: (day: Truth) => T): Days<T> =>
      DAYS.slice(start)
        .map((each) => [each, truth[each]!.supply?.lf === party ? pick(truth[each]!) : null] as const)
        .filter(([, data], i, all) => i === 0 || JSON.stringify(data) !== JSON.stringify(all[i - 1]![1]));
    const tellBalance = (party: string, start: number) =>
      say({
        kind: 'balance',
        lf: party,
        days: shareOf(party, start, ({ jahresmenge }) => ({ jahresmenge, aggregation: 'NB' as const })),
      });
    const tellTechnik = (party: string) =>
      say({ kind: 'technik', lf: party, days: shareOf(party, from, (each) => each.technik) });
    const tellCustomer = (party: string) =>
      say({ kind: 'customer', lf: party, days: shareOf(party, from, ({ kunde }) => kunde) });
    const takeAway = (word: 'end' | 'cancel', party: string, start: number) => {
      change(start, { supply: undefined });
      if (confirmations) say({ kind: word, lf: party, day: start });
      if (!confirmations || happening.restates) tellBalance(party, start);
    };

    const last = truth.findLast(({ supply }) => supply)?.supply;
    const running = truth[from]!.supply;
    const afterLastStart = from > (last?.start ?? -1);
    const concerned = SUPPLIERS.filter((party) => truth.slice(from).some(({ supply }) => supply?.lf === party));

    if ((kind === 'newSupply' || kind === 'moveOut') && afterLastStart && running) takeAway('end', running.lf, from);
    if (kind === 'newSupply' && afterLastStart) {
      change(from, { supply: { lf, start: from }, jahresmenge: 1000 + n, kunde: `Kunde ${n}` });
      if (confirmations) say({ kind: 'start', lf, day: from });
      tellBalance(lf, from);
      tellTechnik(lf);
      tellCustomer(lf);
    }
    if (kind === 'cancelLast' && last) takeAway('cancel', last.lf, last.start);
    if (kind === 'correctMenge') {
      change(from, { jahresmenge: 2000 + n });
      for (const party of concerned) tellBalance(party, from);
    }
    if (kind === 'correctTechnik') {
      change(from, { technik: happening.technik });
      concerned.forEach(tellTechnik);
    }
    if (kind === 'rename' && running) {
      for (const each of truth.slice(from)) if (each.supply === running) each.kunde = `Neuer Name ${n}`;
      tellCustomer(running.lf);
    }
  });

  const supplied = truth.map(({ supply, jahresmenge, kunde, technik: data }): Seen =>
    supply ? { lieferant: supply.lf, bilanzkreis: BILANZKREIS[supply.lf], jahresmenge, kunde, ...data } : {},
  );
  return { truth: supplied, history: dated(messages) };
}
