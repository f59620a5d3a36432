// Random traffic about a few objects, in which any party may be a stranger and any message may come first.
import fc from 'fast-check';
import { readFile } from '../../src/formats/utilmd/read/read-file.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { readPush } from '../../src/hub/intake/read-push.js';
import { submissionOf } from '../../src/hub/submission.js';
import { day, supplier } from '../model/arbitrary-history.js';
import { dateOf } from '../model/history.js';
import { day as instant, party } from '../support/hub.js';
import * as m from '../support/messages/index.js';

export const NB_3 = '9900000000035';

type Home = ReturnType<typeof m.freshIds>;
export type Sent = m.Vorgang | { push: any };

interface Scene {
  home: Home;
  other: Home;
  nb: string;
  next: string;
  lf: string;
  msb: string;
  date: string;
  sent: string;
}

const toLf = ({ nb, lf, sent, home, date }: Scene) => ({ sender: nb, recipient: lf, sent, id: home.malo, date });
const toNb = (scene: Scene) => ({ ...toLf(scene), sender: scene.lf, recipient: scene.nb });
const from = ({ date }: Scene, data = {}) => ({ timeline: [[date, data]] as any });
const agreed = (request: m.Vorgang) => [request, m.zustimmung(request, { sent: request.sent })];
const withdrawn = (request: m.Vorgang) => [...agreed(request), ...agreed(m.stornierung(request, request.sent))];
const buendel = (scene: Scene, ...homes: Home[]) => [
  m.buendelAnMsb({
    ...toLf(scene),
    recipient: scene.msb,
    ...from(scene, { strukturen: homes.map(({ malo, melo }) => m.standardStruktur({ malo, melo })) }),
  }),
];

let pushes = 0;
const push = (sender: string, { home, date, sent }: Scene, marktlokation: object) => [
  {
    push: {
      vorgangsnummer: `W${++pushes}`,
      sender,
      lokationId: home.malo,
      nachrichtendatum: m.epoch(sent),
      zeitscheiben: [{ from: instant(date), marktlokation }],
    },
  },
];

const HAPPENINGS: Record<string, (scene: Scene) => Sent[]> = {
  start: (s) => [m.bestaetigung(toLf(s))],
  end: (s) => [m.beendigung(toLf(s))],
  cancel: (s) => [m.aufhebung(toLf(s))],
  balance: (s) => [m.bilanzierung({ ...toLf(s), ...from(s) })],
  technik: (s) => [m.maloDatenAnMsb({ ...toLf(s), recipient: s.msb, ...from(s, { msb: s.msb }) })],
  ersatz: (s) => agreed(m.ersatzversorgung(toLf(s))),
  ersatzWithdrawn: (s) => withdrawn(m.ersatzversorgung(toLf(s))),
  notice: (s) => agreed(m.abmeldung(toNb(s))),
  noticeWithdrawn: (s) => withdrawn(m.abmeldung(toNb(s))),
  strayConsent(s) {
    const [request, consent] = agreed(m.abmeldungDurchNb(toLf(s)));
    return [request!, { ...consent!, sender: s.lf === m.LF_A ? m.LF_B : m.LF_A }];
  },
  customer: (s) => [m.kundenDaten({ ...toNb(s), ...from(s) })],
  customerToMsb: (s) => [m.kundenDatenAnMsb({ ...toNb(s), recipient: s.msb, ...from(s) })],
  msb: (s) => [m.msbWechsel({ ...toLf(s), recipient: s.msb, id: s.home.melo })],
  meter: (s) => [
    m.zaehlerAnNb({ ...toNb(s), sender: s.msb, id: s.home.melo, ...from(s, { geraetenummer: s.home.malo }) }),
  ],
  alone: (s) => buendel(s, s.home),
  together: (s) => buendel(s, s.home, s.other),
  takeIn: (s) => [m.bestaetigung({ ...toLf(s), ruhende: { malos: [s.other.malo], nelo: s.home.nelo } })],
  tranche: (s) => [m.bestaetigungErzeugend({ ...toLf(s), tranche: { id: s.other.tranche, prozent: 50 } })],
  handover: (s) => [m.netzbetreiberwechsel({ ...toLf(s), to: s.next })],
  pushSupplier: (s) => push(s.nb, s, { lieferant: s.lf }),
  pushNobody: (s) => push(s.nb, s, { lieferant: null }),
  pushValue: (s) => push(s.nb, s, { spannungsebene: 'MITTELSPANNUNG' }),
  pushCustomer: (s) => push(s.lf, s, { haushaltskunde: false }),
  pushNb: (s) => push(s.nb, s, { netzbetreiber: s.next }),
};

const happening = fc.record({
  kind: fc.constantFrom(...Object.keys(HAPPENINGS), 'start', 'customer', 'customer', 'together', 'handover'),
  home: fc.constantFrom(0, 0, 1, 2),
  step: fc.constantFrom(1, 2),
  nb: fc.constantFrom(m.NB, m.NB, m.NB, m.NB_2, m.NB_2, NB_3),
  next: fc.constantFrom(m.NB, m.NB_2, NB_3),
  lf: supplier,
  msb: fc.constantFrom(m.MSB, m.MSB_2),
  day,
  /** Most messages are dated before all periods, and the others among them. */
  sentOn: fc.oneof(fc.integer({ min: -20, max: -1 }), fc.integer({ min: -20, max: 7 })),
  /** For each of the happening's messages: its place in the order of arrival, and how it is submitted. */
  arrivals: fc.array(fc.record({ place: fc.nat(99), byOperator: fc.boolean(), endsBatch: fc.nat(3) }), {
    minLength: 4,
    maxLength: 4,
  }),
});

export const traffic = fc.array(happening, { minLength: 2, maxLength: 16, size: 'max' });

/** The batches in their order of arrival, about objects that no earlier call has named. */
export function batchesOf(happenings: typeof traffic extends fc.Arbitrary<infer T> ? T : never) {
  const homes = [m.freshIds(), m.freshIds(), m.freshIds()];
  const all = happenings.flatMap(({ kind, home, step, day: start, sentOn, arrivals, ...parties }) => {
    const places = { home: homes[home]!, other: homes[(home + step) % 3]! };
    const scene = { ...parties, ...places, date: dateOf(start), sent: `${dateOf(sentOn)}T10:00` };
    return HAPPENINGS[kind]!(scene).map((sent, at) => ({ sent, ...arrivals[at]! }));
  });
  const batches: (typeof all)[] = [[]];
  for (const one of all.sort((a, b) => a.place - b.place)) {
    batches.at(-1)!.push(one);
    if (one.endsBatch > 0) batches.push([]);
  }
  return batches.filter((batch) => batch.length > 0);
}

const rolleOf = (sender: string) => (sender === NB_3 ? 'NB' : m.ROLLEN[sender]);

export const callerOf = (sender: string) => party(sender, { rolle: rolleOf(sender) });

export async function submission(input: Sent, byOperator = true) {
  const { sender } = 'push' in input ? input.push : input;
  const caller = byOperator ? OPERATOR_CALLER : callerOf(sender);
  const options = { idCheck: 'strict', now: Date.now() } as const;
  if ('push' in input) {
    const own = byOperator ? {} : { sender, senderRolle: rolleOf(sender) };
    return submissionOf(caller, 'PUSH', readPush(input.push, { ...options, ...own }));
  }
  for await (const { vorgaenge } of readFile(m.edifact(input), options)) {
    if (vorgaenge[0]?.statement) return submissionOf(caller, 'UTILMD', vorgaenge[0]);
  }
  throw new Error(`Refused: ${input.segments.join("'")}`);
}
