// What partners are told after a retraction.
import { expect, test } from 'vitest';
import type { Owed } from '../../src/features/distribution/plan/plan.js';
import { expectAhbConform } from '../support/ahb.js';
import { BK_B, LF_A, LF_B, MSB, MSB_2, NB, NB_2, UENB } from '../support/messages/index.js';
import { describeWithShared } from '../support/shared.js';
import { nameOf, PaperHub, periodsOf, type Letter } from './paper-hub.js';
import { AWKWARD, household, supply } from './stammdaten.js';

const NOW = '2026-11-06T12:00';
const written: Letter[] = [];

const textOf = (sent: Letter[], name: string) => sent.find((one) => nameOf(one) === name)!.bytes.toString('latin1');
const listed = (unsent: Owed[]) =>
  [...new Set(unsent.map((one) => `${nameOf(one)} ${one.problems!.map(({ code }) => code).join()}`))].sort();

async function corrected(hub: PaperHub, sender = NB, count = 1) {
  const wrong = await hub.distribute(sender);
  const { sent, unsent } = await hub.retract(count).distribute(sender);
  const again = await hub.distribute(sender);
  expect([again.sent, listed(again.unsent)], 'the next round').toEqual([[], listed(unsent)]);
  written.push(...sent);
  return { wrong: wrong.sent, sent, unsent, hub };
}

/** Everyone knows the household since January, without the Stammdatum `lacking`. Then a push is sent and retracted. */
function mistake(from: string, values: (home: ReturnType<typeof household>) => object, lacking = '', sender = NB) {
  const home = household('2026-01-01');
  const known = home.said.map((one) => ({ ...one, values: { ...one.values, [lacking]: undefined } }));
  known.push({ ...known[4]!, values: { paketId: 'P1' } });
  const said = { sender, id: home.malo, field: 'marktlokation', from, values: values(home) };
  return corrected(new PaperHub(NOW).load(known).push([said]), sender);
}

test('the old value goes to exactly those who were told the wrong one', async () => {
  const { wrong, sent, unsent } = await mistake('2026-12-01', () => ({ spannungsebene: 'MITTELSPANNUNG' }));
  const all = [`55613 ${UENB}`, `55616 ${LF_A}`, `55628 ${MSB}`, `55628 ${MSB_2}`];
  expect([wrong.map(nameOf).sort(), sent.map(nameOf).sort(), unsent]).toEqual([all, all, []]);
  for (const one of sent) expect(periodsOf(one)).toEqual(['Z49 2026-11-07']);
  expect(textOf(sent, `55616 ${LF_A}`)).toContain("CCI+++E03'CAV+E06'");
});

test('a supplier that is not assigned after all gets "Keine Daten", and the old one its data', async () => {
  const { sent, unsent } = await mistake('2026-12-01', () => supply(LF_B, BK_B));
  const periods = (party: string) => [
    ...new Set(sent.filter(({ route }) => route.recipient === party).flatMap(periodsOf)),
  ];
  expect([periods(LF_A), periods(LF_B), unsent]).toEqual([['Z49 2026-11-07'], ['Z53 2026-11-07'], []]);
});

test('a value that was only added is emptied again', async () => {
  const { wrong, sent, unsent } = await mistake('2026-10-01', () => ({ verbrauchsaufteilung: '12.5' }));
  expect([textOf(wrong, `55218 ${LF_A}`), unsent]).toEqual([expect.stringContaining('12.5'), []]);
  expect(sent.map(periodsOf)).toEqual([['Z49 2026-10-01']]);
  expect(textOf(sent, `55218 ${LF_A}`)).not.toContain('12.5');
});

test('a handover is withdrawn, and listed where its day has come', async () => {
  const handover = () => ({ netzbetreiber: NB_2 });
  const ahead = await mistake('2027-01-01', handover);
  expect(periodsOf(ahead.sent.find((one) => nameOf(one) === `55691 ${LF_A}`)!)).toEqual(['Z53 2027-01-01']);
  expect(listed(ahead.unsent)).toEqual([`55690 ${NB_2} NOT_CORRECTABLE`]);
  expect(listed((await mistake('2026-11-01', handover)).unsent)).toContain(`55691 ${LF_A} NOT_CORRECTABLE`);
});

test('a Muss datum that is gone is listed', async () => {
  const { unsent } = await mistake('2026-01-01', () => ({ spannungsebene: 'MITTELSPANNUNG' }), 'spannungsebene');
  expect(listed(unsent)).toContain(`55616 ${LF_A} MISSING_MUSS`);
});

test('so is a value that a Vorgang cannot clear, until the right one is pushed', async () => {
  const values = {
    hausverwalter: { name: AWKWARD, anschrift: household('2026-01-01').said[4]!.values.anschlussnehmer.anschrift },
  };
  const { hub, unsent } = await mistake('2026-12-01', () => values);
  expect(listed(unsent)).toContain(`55616 ${LF_A} NOT_CORRECTABLE`);
  expect(unsent[0]!.problems![0]!.message).toContain('hausverwalter from 2026-12-01');
  const said = { sender: NB, id: unsent[0]!.route.subject.id, field: 'marktlokation', from: '2026-12-01', values };
  const afterGap = await corrected(hub.push([{ ...said, values: { lieferant: null } }]));
  expect(listed(afterGap.unsent), '"Keine Daten" erases nothing').toContain(`55616 ${LF_A} NOT_CORRECTABLE`);
  hub.push([said]);
  expect((await hub.distribute(NB)).unsent).toEqual([]);
});

test('so are a bundle and an order of which nothing is left', async () => {
  const bundle = await mistake('2026-01-01', ({ said }) => ({ lokationsbuendel: said[4]!.values.lokationsbuendel }), 'lokationsbuendel'); // prettier-ignore
  expect(listed(bundle.unsent)).toEqual(
    expect.arrayContaining([`55173 ${MSB} NOT_CORRECTABLE`, `55175 ${LF_A} MISSING_MUSS`]),
  );
  const order = await mistake('2026-12-01', ({ said }) => ({ bestellteObisDaten: said[8]!.values.bestellteObisDaten }), 'bestellteObisDaten', MSB); // prettier-ignore
  expect(listed(order.unsent)).toEqual([`55553 ${LF_A} NOT_CORRECTABLE`]);
});

test('of objects that are gone, each Vorgang is taken back by "Keine Daten", or listed', async () => {
  const load = household('2026-01-01').said.filter(({ sender }) => sender === NB);
  const { wrong, sent, unsent } = await corrected(new PaperHub(NOW).push(load), NB, load.length);
  const about = (all: Owed[]) => all.map((one) => `${nameOf(one)} ${one.route.subject.id}`).sort();
  expect(about([...sent, ...unsent])).toEqual(about(wrong));
  expect([...new Set(sent.flatMap(periodsOf))]).toEqual(['Z53 2026-01-01']);
  expect(listed(unsent)).toEqual(
    [`55173 ${MSB}`, `55173 ${MSB_2}`, `55175 ${LF_A}`, `55613 ${UENB}`].map((name) => `${name} NOT_CORRECTABLE`),
  );
});

test('what a retracted push had marked as communicated is owed again', async () => {
  const { malo: id, said } = household('2026-01-01');
  const change = [{ sender: NB, id, field: 'marktlokation', from: '2026-12-01', values: { bilanzkreis: BK_B } }];
  const hub = new PaperHub(NOW).load(said).push(change).push(change, { alreadyCommunicated: true });
  const { wrong, sent } = await corrected(hub);
  expect([wrong, sent.map(nameOf).sort()]).toEqual([[], [`55126 ${LF_A}`, `55613 ${UENB}`]]);
});

describeWithShared('ahb', 'against the AHB', () => {
  test('all corrections conform', async () => {
    expect(written.length).toBeGreaterThan(20);
    for (const { bytes } of written) await expectAhbConform(bytes);
  });
});
