import { pushAll } from '../distribution/client.js';
import { household, KUNDE } from '../distribution/stammdaten.js';
import { LF_A, NB } from '../support/messages/index.js';
import type { TestHub } from '../support/server.js';
import { ofNb, SINCE } from './requests.js';

/** Stores a household whose supply by A has ended on `date`, and gives its MaLo. */
export async function leftHousehold(hub: TestHub, date: string) {
  const { malo, said } = household(SINCE);
  const ofKunde = { sender: LF_A, id: malo, field: 'marktlokation', from: SINCE, values: KUNDE };
  const end = ofNb(malo, 'marktlokation', { lieferant: null }, date);
  await pushAll(hub, [...said.filter(({ sender }) => sender === NB), ofKunde, end], { alreadyCommunicated: true });
  return malo;
}
