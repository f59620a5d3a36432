// Fills a release's hub with its partners, and with what the supplier switch keeps.
import { expect } from 'vitest';
import { partin } from '../partners/partin.js';
import { WOHNUNG } from '../scenarios/demo-market.js';
import * as m from '../support/messages/index.js';
import { BKV } from '../support/messages/mabis.js';
import type { Client } from './fill-changes.js';

/** What begins on this day lies ahead of every replay. */
const FAR_AHEAD = '2060-01-01';

export async function fillMarket(hub: Client) {
  const mutate = async (field: string) => Object.values<any>(await hub.query(`mutation { ${field} }`))[0];

  await hub.edifact(partin());
  const kontakte = '[{ zustaendigkeit: "Bilanzierung", email: "bkv@demo.example" }]';
  await mutate(`setMarktpartner(input: { id: "${BKV}", name: "Demo-BKV", rolle: BKV, kontakte: ${kontakte} }) { id }`);
  await mutate(`setSender(input: { id: "${m.LF_A}", sending: true }) { id }`);
  await mutate(`setStandingAnswers(input: {
    party: "${m.LF_A}", keepRefusals: true, answers: [{ ebd: "E_0624", step: "90", answer: false }]
    details: [{ ebd: "E_0615", bilanzkreis: "${m.BK_A}", versorgungsart: GRUNDVERSORGUNG }]
  }) { party }`);

  // The hub sends for both sides, so this is a supplier's own request and an entry of the NB's work list.
  const anmeldung = await mutate(`sendAnmeldung(input: {
    sender: "${m.LF_A}", vorgangsnummer: "ORDER-1", lokationId: "${m.maloId(120)}", netzbetreiber: "${m.NB}"
    from: "${FAR_AHEAD}", grund: WECHSEL, bilanzkreis: "${m.BK_A}", haushaltskunde: true
    kundeDesLieferanten: { nachname: "Muster", vorname: "Erika" }
    korrespondenzanschriftKundeDesLieferanten: {
      anschrift: { strasse: "Musterweg", hausnummer: "1", postleitzahl: "00001", ort: "Musterstadt", land: "DE" }
    }
  }) { outcome problems { message } }`);
  expect(anmeldung).toMatchObject({ outcome: 'SENT' });
  await mutate(`answerRequest(
    request: { sender: "${m.LF_C}", vorgangsnummer: "DEMO0602" }, details: { keepBillingData: true }
  ) { status }`);

  // A message has room for only one such year, so the hub notes to tell of this one on the day before.
  const zeitscheiben = [{ from: FAR_AHEAD, marktlokation: { naechsteNetznutzungsabrechnung: 2061 } }];
  await hub.push({ vorgangsnummer: 'LATER', sender: m.NB, lokationId: WOHNUNG.malo, zeitscheiben });

  const area = `{ lieferant: "${m.LF_B}", bilanzkreis: "${m.BK_B}", from: "2026-01-01" }`;
  await mutate(`setGrundversorger(netzbetreiber: "${m.NB}", areas: [${area}]) { lieferant }`);
  const supply = { sender: m.NB, recipient: m.LF_C, sent: '2026-11-02T10:00', id: m.maloId(121) };
  await hub.edifact(m.edifact(m.bestaetigung({ ...supply, date: '2026-12-01', until: FAR_AHEAD })));

  // Neither the recording nor the replay runs the work that would call this address.
  const partner = `party: "${m.NB}", partner: "${m.LF_C}", url: "https://lieferant.example", token: "demo"`;
  await mutate(`setMaloIdentPartner(input: { ${partner} })`);
  const asker = await hub.token(m.LF_C, 'LF');
  for (const id of [WOHNUNG.malo, m.maloId(999)])
    await hub.query(
      `mutation { identifyMarktlokation(netzbetreiber: "${m.NB}", criteria: {
      at: "2026-07-01", energierichtung: VERBRAUCH, marktlokation: "${id}"
    }) { id } }`,
      {},
      asker,
    );
  await mutate(`declareZuordnungsermaechtigungenComplete(netzbetreiber: "${m.NB}", complete: true)`);
}
