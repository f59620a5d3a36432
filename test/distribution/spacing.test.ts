// Of two Vorgänge with one Nachrichtendatum, the later arrival wins. So they must not share one.
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { readHubOptions } from '../../src/cli/common/settings.js';
import { epoch, LF_A, NB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { day, inputOf, outboxOf, pushAll } from './client.js';
import { household } from './stammdaten.js';

const NOON = epoch(`${day(2)}T12:00`);

let hub: TestHub;
beforeAll(async () => {
  const { outboxSpacing } = readHubOptions({ HUB_OUTBOX_SPACING: 'on' });
  hub = await startTestHub({ sendFor: [NB], outboxSpacing, background: { distribution: false } });
});
afterAll(async () => {
  vi.useRealTimers();
  await hub.close();
});

test('further changes in the minute of a Vorgang wait for the next one, and go as one', async () => {
  const [first, other] = [household(day(-200)), household(day(-200))];
  await pushAll(hub, [...first.said, ...other.said], { alreadyCommunicated: true });
  vi.useFakeTimers({ toFake: ['Date'], now: NOON, shouldAdvanceTime: true });
  const menge = (id: string, wert: string) => {
    const values = { veranschlagteJahresmenge: { wert, einheit: 'KWH' } };
    return { sender: NB, id, field: 'marktlokation', from: day(30), values };
  };
  /** Each 55126 about a MaLo, as the minute of its Nachrichtendatum and its last Jahresmenge. */
  const told = async (lokationId: string) =>
    (await outboxOf(hub, { lokationId, recipient: LF_A, pruefidentifikator: '55126' })).map(({ edifact }) => [
      /DTM\+137:\d{10}(\d\d)/.exec(edifact)![1],
      [...edifact.matchAll(/QTY\+31:(\d+)/g)].at(-1)![1],
    ]);

  await pushAll(hub, [menge(first.malo, '1111')]);
  expect(await told(first.malo)).toEqual([['00', '1111']]);
  await pushAll(hub, [menge(first.malo, '2222'), menge(other.malo, '4444')]);
  const push = `mutation ($input: StammdatenaenderungInput!) {
    receipt: pushStammdatenaenderung(input: $input) { deliveries { keptBackUntil } }
  }`;
  const { deliveries } = (await hub.query(push, { input: inputOf(menge(first.malo, '3333')) })).receipt;
  expect([...new Set(deliveries.map((one: any) => Date.parse(one.keptBackUntil)))]).toEqual([NOON + 60_000]);
  expect([await told(first.malo), await told(other.malo)]).toEqual([[['00', '1111']], [['00', '4444']]]);

  vi.setSystemTime(NOON + 60_000);
  expect(await told(first.malo)).toEqual([
    ['00', '1111'],
    ['01', '3333'],
  ]);
});
