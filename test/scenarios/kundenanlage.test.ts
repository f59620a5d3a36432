// Ruhende Marktlokationen, as §5.5.2 of the UTILMD AHB Strom forms, joins and releases them.
import { expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { type Ids, useMarket } from './market.js';
import { AUG, JAN, JUL, nbTo, OCT, supplyOfA, toNb } from './openings.js';

const { NB, LF_A, LF_B, LF_C, BK_A, BK_B } = m;
const { history, supplies, inAnyOrder } = useMarket();

const FIELDS = ['status', 'kundenanlage', 'lieferant', 'bilanzkreis'];

/** B forms a Kundenanlage from July with a flat that A supplied, and from August takes a second one in. */
function formed(ids: Ids) {
  const [anlage, second] = [m.freshIds().malo, m.freshIds().malo];
  const takeIn = (lf: string, sent: string, date: string, malos: string[]) =>
    m.bestaetigung({ ...nbTo(lf, sent), id: anlage, date, ruhende: { malos, nelo: ids.nelo } });
  const inputs = [
    ...supplyOfA(ids).slice(0, 2),
    takeIn(LF_B, '2026-06-10T10:00', JUL, [ids.malo]),
    m.bilanzierung({ ...nbTo(LF_B, '2026-06-10T11:00'), id: anlage, timeline: [[JUL, { bilanzkreis: BK_B }]] }),
    takeIn(LF_B, '2026-07-10T10:00', AUG, [ids.malo, second]),
  ];
  return { anlage, first: ids.malo, second, takeIn, inputs };
}

const BEFORE = [JAN, JUL, 'AKTIV', null, LF_A, BK_A];

test('a ruhende MaLo has the supplier of its Kundenanlage and no Bilanzkreis, and a second does not restart the supply', () =>
  inAnyOrder((ids) => {
    const { anlage, first, second, inputs } = formed(ids);
    return {
      inputs,
      async check() {
        const ruhend = [JUL, null, 'RUHEND', anlage, LF_B, null];
        expect(await history(NB, first, FIELDS)).toEqual([BEFORE, ruhend]);
        expect(await history(LF_A, first, FIELDS)).toEqual([BEFORE]);
        expect(await history(LF_B, first, FIELDS)).toEqual([ruhend]);
        expect(await history(LF_B, anlage, ['ruhendeMarktlokationen', 'bilanzkreis'])).toEqual([
          [JUL, AUG, [first], BK_B],
          [AUG, null, [first, second], BK_B],
        ]);
        expect(await supplies(NB, anlage)).toEqual([[LF_B, JUL, null]]);
        expect(await history(LF_A, anlage, FIELDS)).toEqual([]);
      },
    };
  }));

const ASKED = '2026-09-10T10:00';
const agreed = (request: m.Vorgang) => [request, m.zustimmung(request, { sent: '2026-09-11T10:00' })];

test.for<[string, (id: string) => m.Vorgang[], string | null]>([
  [
    "its supplier's Abmeldung",
    (id) => agreed(m.abmeldung({ ...toNb(LF_B, ASKED), id, kind: 'ruhend', date: OCT })),
    null,
  ],
  [
    "the NB's Abmeldung",
    (id) => agreed(m.abmeldungDurchNb({ ...nbTo(LF_B, ASKED), id, kind: 'ruhend', date: OCT })),
    null,
  ],
  ["another supplier's Lieferbeginn", (id) => [m.bestaetigung({ ...nbTo(LF_C, ASKED), id, date: OCT })], LF_C],
])('%s releases it', ([, release, supplier]) =>
  inAnyOrder((ids) => {
    const { anlage, first, second, inputs } = formed(ids);
    return {
      inputs: [...inputs, ...release(first)],
      async check() {
        expect(await history(NB, first, FIELDS)).toEqual([
          BEFORE,
          [JUL, OCT, 'RUHEND', anlage, LF_B, null],
          [OCT, null, 'AKTIV', null, supplier, null],
        ]);
        expect(await history(LF_B, anlage, ['ruhendeMarktlokationen'], { from: OCT })).toEqual([[OCT, null, [second]]]);
      },
    };
  }),
);

test('a new supplier of the Kundenanlage gets its ruhende MaLos too', () =>
  inAnyOrder((ids) => {
    const { first, second, takeIn, inputs } = formed(ids);
    return {
      inputs: [...inputs, takeIn(LF_C, ASKED, OCT, [first, second])],
      async check() {
        expect(await history(NB, second, ['status', 'lieferant'])).toEqual([
          [AUG, OCT, 'RUHEND', LF_B],
          [OCT, null, 'RUHEND', LF_C],
        ]);
      },
    };
  }));

test("through the bundle, the Kundenanlage's supplier reads the MeLo of a ruhende MaLo", () =>
  inAnyOrder((ids) => {
    const { anlage, inputs } = formed(ids);
    const buendel = { kundenanlage: anlage, strukturen: [m.standardStruktur(ids)] };
    return {
      inputs: [...inputs, m.buendelAnLf({ ...nbTo(LF_B, '2026-06-10T12:00'), timeline: [[JUL, buendel]] })],
      async check() {
        expect(await history(LF_B, ids.melo, ['marktlokationen'])).toEqual([
          [JUL, null, expect.arrayContaining([ids.malo])],
        ]);
        expect(await history(LF_A, ids.melo, ['marktlokationen'])).toEqual([]);
      },
    };
  }));
