// What an NB that has handed a MaLo over on 1 July can still learn of it, and do to it.
import { expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { codesOf, OPERATOR, useMarket } from './market.js';
import { JAN, JUL, nbTo, SEP } from './openings.js';

const { NB, NB_2, LF_A, LF_B, LF_C } = m;
const { hub, send, submit, history, query } = useMarket();

const BEFORE = '2026-06-01';
const handover = (id: string, sent: string, more = {}) =>
  m.netzbetreiberwechsel({ ...nbTo(LF_A, sent), id, date: JUL, to: NB_2, ...more });

/** The new NB ends supplier A in September, and changes the Spannungsebene. */
async function handedOver({ actedOn = true } = {}) {
  const id = m.freshIds().malo;
  await send(m.bestaetigung({ ...nbTo(LF_A, '2025-12-20'), id, date: JAN }), handover(id, '2026-05-01'));
  if (!actedOn) return id;
  await send(m.beendigung({ sender: NB_2, recipient: LF_A, sent: '2026-08-20', id, date: SEP }), {
    id,
    by: NB_2,
    from: SEP,
    values: { marktlokation: { lieferant: LF_B, spannungsebene: 'MITTELSPANNUNG' } },
  });
  return id;
}

test('its receipts do not tell whether the successor has another value or supplier', async () => {
  const id = await handedOver();
  const receipts = await submit(
    { id, from: JAN, asOf: BEFORE, values: { marktlokation: { spannungsebene: 'HOCHSPANNUNG' } } },
    m.bilanzierung({ ...nbTo(LF_A, BEFORE), id, timeline: [[JAN, {}]] }),
    { id, from: JAN, asOf: BEFORE, values: { marktlokation: { lieferant: LF_C } } },
  );
  expect(receipts.map((receipt) => [receipt.status, ...codesOf(receipt)])).toEqual([
    ['APPLIED'],
    ['APPLIED'],
    ['APPLIED'],
  ]);
});

test('a Zuordnung that the handover cuts shows each NB only the reason from its own time', async () => {
  const id = await handedOver();
  const text = `{ zeitstrahl(id: "${id}", first: 1) { nodes { zuordnungen(rolle: LF) { startReason endReason } } } }`;
  const reasons = async (party: string) => Object.values((await query(party, text)).zeitstrahl.nodes[0].zuordnungen[0]);
  expect(await reasons(LF_A)).toEqual(['WECHSEL', 'BEENDIGUNG_DER_ZUORDNUNG']);
  expect(await reasons(NB)).toEqual(['WECHSEL', null]);
  expect(await reasons(NB_2)).toEqual([null, 'BEENDIGUNG_DER_ZUORDNUNG']);
});

test('it cannot undo by back-dating a handover that the successor has acted on, but the operator can', async () => {
  const id = await handedOver();
  const token = await hub().token(NB, 'NB');
  const byItself = async (vorgang: m.Vorgang) => (await hub().edifact(m.edifact(vorgang), token)).receipts[0];
  const receipts = [
    ...(await submit(
      { id, from: JUL, asOf: BEFORE, values: { marktlokation: { netzbetreiber: NB } } },
      { id, from: JAN, asOf: '2026-04-01', values: { marktlokation: { netzbetreiber: '9900000000035' } } },
    )),
    await byItself(handover(id, BEFORE, { withdrawn: true })),
    await byItself(handover(id, BEFORE, { date: '2027-01-01' })),
  ];
  for (const receipt of receipts)
    expect([receipt.status, ...codesOf(receipt)]).toEqual(['REJECTED', 'NOT_RESPONSIBLE']);
  // The same handover, told to another party.
  expect((await byItself(handover(id, BEFORE, { recipient: m.MSB }))).status).toBe('APPLIED');
  expect(await history(OPERATOR, id, ['netzbetreiber'])).toEqual([
    [JAN, JUL, NB],
    [JUL, null, NB_2],
  ]);

  await send(handover(id, BEFORE, { withdrawn: true }));
  expect(await history(OPERATOR, id, ['netzbetreiber'])).toEqual([[JAN, null, NB]]);
});

test('its late withdrawal counts while the successor has not acted', async () => {
  const id = await handedOver({ actedOn: false });
  await send({ id, from: JUL, asOf: BEFORE, values: { marktlokation: { netzbetreiber: NB } } });
  expect(await history(OPERATOR, id, ['netzbetreiber'])).toEqual([[JAN, null, NB]]);
});

test('a withdrawal deletes the Paket-ID, and gets no warning for naming the next NB', async () => {
  const id = await handedOver({ actedOn: false });
  expect(await history(OPERATOR, id, ['paketId'], { from: JUL })).toEqual([[JUL, null, 'DEMOPAKET1']]);
  expect((await send(handover(id, BEFORE, { withdrawn: true }))).map(codesOf)).toEqual([[]]);
  expect(await history(OPERATOR, id, ['paketId'])).toEqual([[JAN, null, null]]);
});
