import { expect, test } from 'vitest';
import { BK_A, BK_B, LF_A, LF_B, NB, NB_2 } from '../support/messages/index.js';
import { PaperHub, periodsOf } from './paper-hub.js';
import { household, KUNDE, supply } from './stammdaten.js';

// The examples of the Anwendungshilfe Lieferantenwechsel 24 Stunden 1.7, chapter 6. LF1 is A, and LF2 is B.

/** Everyone knows the Ausgangssituation. */
function given(now: string, ...assignments: [from: string, values: object][]) {
  const { malo, said } = household('2026-01-01');
  const at = (from: string, values: object, sender = NB) => ({
    sender,
    id: malo,
    field: 'marktlokation',
    from,
    values,
  });
  const hub = new PaperHub(now);
  hub.push([...said, ...assignments.map(([from, values]) => at(from, values))], { alreadyCommunicated: true });
  return async (from: string, values: object, { sender = NB, pid = '55616' } = {}) => {
    const { sent } = await hub.push([at(from, values, sender)]).distribute(sender);
    const own = sent.filter(({ route }) => route.use.pid === pid);
    return Object.fromEntries(own.map((letter) => [letter.route.recipient, periodsOf(letter)]));
  };
}

const [LF1, LF2] = [supply(LF_A, BK_A), supply(LF_B, BK_B)];
const CHANGE = { spannungsebene: 'MITTELSPANNUNG' };

test('§6.1: a change from 14 May, and a new supplier from July', async () => {
  const change = given('2026-05-07T12:00', ['2026-07-01', LF2]);
  expect(await change('2026-05-14', CHANGE)).toEqual({
    [LF_A]: ['Z49 2026-05-08 2026-05-14', 'Z49 2026-05-14 2026-07-01', 'Z53 2026-07-01'],
    [LF_B]: ['Z53 2026-05-08 2026-07-01', 'Z49 2026-07-01'],
  });
});

test('§6.2: the first supplier returns in August', async () => {
  const change = given('2026-05-07T12:00', ['2026-07-01', LF2], ['2026-08-01', LF1]);
  expect(await change('2026-05-14', CHANGE)).toEqual({
    [LF_A]: ['Z49 2026-05-08 2026-05-14', 'Z49 2026-05-14 2026-07-01', 'Z53 2026-07-01 2026-08-01', 'Z49 2026-08-01'],
    [LF_B]: ['Z53 2026-05-08 2026-07-01', 'Z49 2026-07-01 2026-08-01', 'Z53 2026-08-01'],
  });
});

test('§6.3: a change into the past', async () => {
  const change = given('2026-05-07T12:00', ['2026-07-01', LF2]);
  expect(await change('2026-05-01', CHANGE)).toEqual({
    [LF_A]: ['Z49 2026-05-01 2026-07-01', 'Z53 2026-07-01'],
    [LF_B]: ['Z53 2026-05-08 2026-07-01', 'Z49 2026-07-01'],
  });
});

test('§6.4: the NB hands over on 1 January', async () => {
  const change = given('2026-12-07T12:00', ['2026-12-20', LF2], ['2027-01-01', { netzbetreiber: NB_2 }]);
  expect(await change('2026-12-15', CHANGE)).toEqual({
    [LF_A]: ['Z49 2026-12-08 2026-12-15', 'Z49 2026-12-15 2026-12-20', 'Z53 2026-12-20'],
    [LF_B]: ['Z53 2026-12-08 2026-12-20', 'Z49 2026-12-20 2027-01-01', 'Z53 2027-01-01'],
  });
});

test('§6.5.4: a supplier that is assigned from August tells the NB in May', async () => {
  const change = given('2026-05-07T12:00', ['2026-08-01', LF2]);
  expect(await change('2026-08-01', KUNDE, { sender: LF_B, pid: '55109' })).toEqual({
    [NB]: ['Z53 2026-05-08 2026-08-01', 'Z49 2026-08-01'],
  });
});
