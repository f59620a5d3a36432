// Random traffic about two neighbours behind one NeLo: bundles, meters, a Kundenanlage, answers without LOC, a new NB.
import fc from 'fast-check';
import * as m from '../support/messages/index.js';
import { day, supplier } from './arbitrary-history.js';
import { BILANZKREIS, dateOf, DAYS } from './history.js';

export function freshStreet() {
  const first = m.freshIds();
  const homes = [first, { ...m.freshIds(), nelo: first.nelo }] as const;
  const anlage = m.freshIds().malo;
  const malos = [...homes.map(({ malo }) => malo), anlage];
  return { homes, anlage, malos, all: [...malos, ...homes.map(({ melo }) => melo), first.nelo] };
}

type Street = ReturnType<typeof freshStreet>;

interface Scene {
  street: Street;
  home: Street['homes'][number];
  toLf: m.Header;
  lf: string;
  msb: string;
  date: string;
}

const agreed = (request: m.Vorgang) => [request, m.zustimmung(request, { sent: request.sent.replace(/0$/, '5') })];
const buendel = (date: string, ...homes: Scene['home'][]) =>
  [[date, { strukturen: homes.map(m.standardStruktur) }]] as const;

const HAPPENINGS = {
  start: ({ toLf, home, date }) => [m.bestaetigung({ ...toLf, id: home.malo, date })],
  ersatz: ({ toLf, home, date }) => agreed(m.ersatzversorgung({ ...toLf, id: home.malo, date })),
  end: ({ toLf, home, date }) => agreed(m.abmeldungDurchNb({ ...toLf, id: home.malo, date })),
  close: ({ toLf, home, date }) => agreed(m.abmeldungDurchNb({ ...toLf, id: home.malo, date, reason: 'Z33' })),
  takeIn: ({ toLf, street, home, date }) => [
    m.bestaetigung({ ...toLf, id: street.anlage, date, ruhende: { malos: [home.malo], nelo: home.nelo } }),
  ],
  release: ({ toLf, home, date }) => agreed(m.abmeldungDurchNb({ ...toLf, id: home.malo, kind: 'ruhend', date })),
  balance: ({ toLf, home, date, lf }) => [
    m.bilanzierung({ ...toLf, id: home.malo, timeline: [[date, { bilanzkreis: BILANZKREIS[lf] }]] }),
  ],
  together: ({ toLf, street, date, msb }) => [
    m.buendelAnMsb({ ...toLf, recipient: msb, timeline: buendel(date, ...street.homes) }),
  ],
  alone: ({ toLf, home, date, msb }) => [m.buendelAnMsb({ ...toLf, recipient: msb, timeline: buendel(date, home) })],
  part: ({ toLf, home, date }) => [m.buendelAnLf({ ...toLf, timeline: buendel(date, home) })],
  msb: ({ toLf, home, date, msb }) => [m.msbWechsel({ ...toLf, recipient: msb, id: home.melo, date })],
  meter: ({ toLf, home, date, msb }) => [
    m.zaehlerAnNb({
      sender: msb,
      recipient: m.NB,
      sent: toLf.sent,
      id: home.melo,
      timeline: [[date, { geraetenummer: `1${msb}` }]],
    }),
  ],
  handover: ({ toLf, home, date }) => [
    m.netzbetreiberwechsel({ ...toLf, sender: m.NB, id: home.malo, date, to: m.NB_2 }),
  ],
} satisfies Record<string, (scene: Scene) => m.Vorgang[]>;

export const traffic = fc.array(
  fc.record({
    kind: fc.constantFrom(...(Object.keys(HAPPENINGS) as (keyof typeof HAPPENINGS)[])),
    home: fc.constantFrom(0, 1),
    lf: supplier,
    msb: fc.constantFrom(m.MSB, m.MSB_2),
    day,
    byNewNb: fc.constantFrom(false, false, false, true),
  }),
  { minLength: 1, maxLength: 10, size: 'max' },
);

type Traffic = typeof traffic extends fc.Arbitrary<infer T> ? T : never;

/** The opening must arrive first: it settles whose objects these are, which between rival NBs is a matter of arrival. */
export function messagesOf(happenings: Traffic, street: Street) {
  const before = { sender: m.NB, recipient: m.MSB, sent: '2026-01-01T10:00' };
  const since = dateOf(DAYS[0]! - 1);
  const opening = [
    m.buendelAnMsb({ ...before, timeline: buendel(since, ...street.homes) }),
    m.maloDatenAnMsb({ ...before, id: street.anlage, timeline: [[since, {}]] }),
  ];
  const rest = happenings.flatMap(({ kind, home, lf, msb, day: from, byNewNb }, i) => {
    const toLf = { sender: byNewNb ? m.NB_2 : m.NB, recipient: lf, sent: `${m.addDays('2026-02-01', i)}T10:00` };
    return HAPPENINGS[kind]({ street, home: street.homes[home], toLf, lf, msb, date: dateOf(from) });
  });
  return { opening, rest };
}
