// The vocabulary of the property tests: what is said about one MaLo, on a calendar of a few days.
import * as m from '../support/messages/index.js';

/** Few, so that bounds often coincide. The last stands for all that follow it. */
export const DAYS = [0, 1, 2, 3, 4, 5, 6];
export const SUPPLIERS = [m.LF_A, m.LF_B, m.LF_C];
export const OPERATOR = 'operator';
export const READERS = [OPERATOR, m.NB, ...SUPPLIERS, m.MSB, m.MSB_2, m.UENB];

/** The calendar spans the change to summer time. */
export const dateOf = (day: number) => m.addDays('2026-03-26', day);

/** Each entry holds from its day until the next one's. Null is "Keine Daten". */
export type Days<T> = readonly (readonly [day: number, data: T | null])[];

export interface Balance {
  jahresmenge: number;
  aggregation: 'NB' | 'UENB';
}

export interface Technik {
  spannungsebene: 'NIEDERSPANNUNG' | 'MITTELSPANNUNG';
  msb: string;
}

export type Said =
  | { kind: 'start'; lf: string; day: number; until?: number }
  | { kind: 'end'; lf: string; day: number }
  | { kind: 'cancel'; lf: string; day: number }
  | { kind: 'balance'; lf: string; days: Days<Balance> }
  | { kind: 'technik'; lf: string; days: Days<Technik> }
  | { kind: 'customer'; lf: string; days: Days<string>; to?: string }
  | { kind: 'pushJahresmenge'; day: number; until?: number; jahresmenge: number }
  | { kind: 'pushSupplier'; day: number; until?: number; lf: string | null };

/** `sent` is the Nachrichtendatum, and no two steps of a history share one. */
export type Step = Said & { sent: m.LocalTime };

/** What a reader finds on one day. A field that it may not read, or that has no value, is absent. */
export interface Seen {
  lieferant?: string;
  bilanzkreis?: string;
  jahresmenge?: number;
  kunde?: string;
  spannungsebene?: string;
  msb?: string;
}

export const BILANZKREIS: Record<string, string> = { [m.LF_A]: m.BK_A, [m.LF_B]: m.BK_B, [m.LF_C]: m.BK_C };

/** Dates the steps in their order. A pause moves on to the next day; the days run into format version S2.2. */
export function dated(steps: readonly { said: Said; pause: boolean }[]): Step[] {
  let day = '2026-09-28';
  return steps.map(({ said, pause }, i) => {
    if (pause) day = m.addDays(day, 1);
    return { ...said, sent: `${day}T${new Date((600 + i) * 60_000).toISOString().slice(11, 16)}` };
  });
}

export type PushStep = Extract<Step, { kind: 'pushJahresmenge' | 'pushSupplier' }>;

export const isPush = (step: Step): step is PushStep => step.kind === 'pushJahresmenge' || step.kind === 'pushSupplier';

export function vorgangOf(step: Exclude<Step, PushStep>, id: string) {
  const toLf = { sender: m.NB, recipient: step.lf, sent: step.sent, id };
  const timeline = <T, U>(days: Days<T>, map: (data: T) => U): m.Timeline<U> =>
    days.map(([day, data]) => [dateOf(day), data === null ? m.KEINE_DATEN : map(data)]);
  switch (step.kind) {
    case 'start':
      return m.bestaetigung({ ...toLf, date: dateOf(step.day), until: step.until ? dateOf(step.until) : undefined });
    case 'end':
      return m.beendigung({ ...toLf, date: dateOf(step.day) });
    case 'cancel':
      return m.aufhebung({ ...toLf, date: dateOf(step.day) });
    case 'balance':
      return m.bilanzierung({
        ...toLf,
        timeline: timeline(step.days, (data) => ({ ...data, bilanzkreis: BILANZKREIS[step.lf] })),
      });
    case 'technik':
      return m.maloDaten({ ...toLf, timeline: timeline(step.days, (data) => data) });
    case 'customer':
      return (step.to === m.MSB ? m.kundenDatenAnMsb : m.kundenDaten)({
        ...toLf,
        sender: step.lf,
        recipient: step.to ?? m.NB,
        timeline: timeline(step.days, (nachname) => ({ kunde: { nachname, vorname: 'Kim' } })),
      });
  }
}
