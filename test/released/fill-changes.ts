// Fills a release's hub with change sets of several kinds, and with the tokens and feeds through which they are made and read.
import { expect } from 'vitest';
import { WOHNUNG } from '../scenarios/demo-market.js';
import * as m from '../support/messages/index.js';
import type { clientOf } from '../support/server.js';
import { jahresmengePush } from './record.js';

export type Client = ReturnType<typeof clientOf>;

/** With their MeLos and their NeLo, these are more objects than a bundle has without a graph. */
export const FLATS = Array.from({ length: 8 }, (_, i) => ({ malo: m.maloId(100 + i), melo: m.meloId(100 + i) }));

export const renaming = (reference: string, strasse: string) => ({
  reference,
  reason: 'Ratsbeschluss 12/2026',
  sender: m.NB,
  changes: FLATS.slice(0, 2).map(({ malo }, i) => ({
    vorgangsnummer: `${reference}-${i}`,
    lokationId: malo,
    zeitscheiben: [{ from: '2026-12-01', marktlokation: { anschrift: { ...m.ADDRESS, strasse, land: 'DE' } } }],
  })),
});

export async function fillChanges(hub: Client, jwt: string) {
  const issue = async (input: string): Promise<string> =>
    (await hub.query(`mutation { createToken(input: { ${input} }) { token } }`)).createToken.token;
  const nb = `marktpartnerId: "${m.NB}", rolle: NB`;
  const scopedTokens = {
    clerk: await issue(`${nb}, label: "Netzbetrieb", scopes: [READ, PUSH]`),
    gateway: await issue(`marktpartnerId: "${m.LF_C}", rolle: LF, scopes: [INGEST]`),
    auditor: await issue('operator: true, label: "Revision", scopes: [READ]'),
    twoParties: await issue(`${nb}, furtherParties: [{ marktpartnerId: "${m.MSB}", rolle: MSB }]`),
  };
  const push = async (input: object, as: string) =>
    expect(await hub.push(input, as)).toMatchObject({ status: 'APPLIED' });

  const nelo = m.neloId(100);
  const strukturen = FLATS.map(({ malo, melo }) => ({
    struktur: 'STANDARD',
    mitglieder: [
      { rolle: 'NETZANSCHLUSS', lokationId: nelo },
      { rolle: 'HAUPTMESSUNG', lokationId: melo },
      { rolle: 'VERBRAUCH', lokationId: malo },
    ],
  }));
  const zeitscheiben = [{ from: '2026-11-01', netzlokation: { lokationsbuendel: { strukturen } } }];
  await push({ vorgangsnummer: 'BLOCK', lokationId: nelo, reason: 'Neubau', zeitscheiben }, scopedTokens.clerk);

  const { pushStammdatenaenderungen: renamed } = await hub.query(
    'mutation ($input: MassChangeInput!) { pushStammdatenaenderungen(input: $input) { applied changeSet { id } } }',
    { input: renaming('LINDEN', 'Lindenallee') },
    scopedTokens.clerk,
  );
  expect(renamed.applied).toBe(2);

  await push({ ...jahresmengePush('TYPO', '2026-12-01', '26000'), reason: 'Ablesung' }, jwt);
  const typo = `{ sender: "${m.NB}", vorgangsnummer: "TYPO" }`;
  const { retract } = await hub.query(
    `mutation { retract(input: { vorgang: ${typo}, reason: "Tippfehler" }) { applied } }`,
  );
  expect(retract.applied).toBe(1);

  // A supplier's word on a MaLo that it does not supply waits, and a rejected Vorgang counts against its quota.
  const stranger = { sender: m.LF_C, recipient: m.NB, sent: '2026-11-02T10:00', id: WOHNUNG.malo };
  await hub.edifact(m.edifact(m.kundenDaten({ ...stranger, timeline: [['2026-12-01', { kunde: m.CUSTOMER }]] })));
  const conflict = await hub.push(jahresmengePush('BLOCK', '2026-12-01', '1'), scopedTokens.clerk);
  expect(conflict.status).toBe('REJECTED');

  for (const filter of [
    'objekttypen: [MARKTLOKATION], stammdaten: ["bilanzkreis"], withDeltas: true',
    'requests: true',
  ]) {
    const { createWebhook } = await hub.query(
      `mutation { createWebhook(input: { url: "https://crm.example/hook", label: "crm", ${filter} }) { id } }`,
    );
    await hub.query(`mutation { updateWebhook(id: "${createWebhook.id}", paused: true) { id } }`);
  }
  const { events } = await hub.query('{ events(first: 3) { cursor } }', {}, scopedTokens.clerk);
  await hub.query(
    `mutation { acknowledgeEvents(consumer: "billing", cursor: "${events.cursor}") }`,
    {},
    scopedTokens.clerk,
  );
  return { scopedTokens, massChangeId: renamed.changeSet.id as string };
}
