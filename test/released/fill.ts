// Fills a release's demo hub, over HTTP, with something for each of its tables.
import { readPage } from '../docs/manual.js';
import { HAUS, WOHNUNG } from '../scenarios/demo-market.js';
import * as m from '../support/messages/index.js';
import { aktivierung, BIKO, clearingzeile, lieferantenclearingliste, zaehlpunktId } from '../support/messages/mabis.js';
import { clientOf, OPERATOR_TOKEN } from '../support/server.js';
import { fillChanges, type Client } from './fill-changes.js';
import { fillMarket } from './fill-market.js';
import { jahresmengePush } from './record.js';

export type Filled = Awaited<ReturnType<typeof fill>>;

export const DZR_TABLE = /^zaehlpunkt;summenzeitreihe[^`]+/m.exec(readPage('docs/mabis.md').text)![0];

/** The MaLos of the inputs that 0.1.0 took wrongly. */
export const MISTAKEN = {
  testInterchange: m.maloId(81),
  forgedEnvelope: m.maloId(82),
  endIn9999: m.maloId(83),
  claimedByAnother: m.maloId(84),
  lowerCaseLand: m.maloId(85),
};

/** `jwt` signs in the NB. */
export async function fill(url: string, jwt: string) {
  const hub = clientOf(url);
  const { events } = await hub.query('{ events(first: 1000) { nodes { recordedAt } } }');
  const knownAts: string[] = [events.nodes[0].recordedAt];
  const tokens: Record<string, string> = { operator: OPERATOR_TOKEN };
  for (const party of [m.NB, m.NB_2, m.LF_A, m.LF_B, m.LF_C, m.MSB] as const)
    tokens[party] = await hub.token(party, m.ROLLEN[party]);
  const readOnlyToken = await hub.token(m.LF_A, 'LF', { readOnly: true });
  const { createToken: revoked } = await hub.query(
    `mutation { createToken(input: { marktpartnerId: "${m.LF_A}", rolle: LF }) { id token } }`,
  );
  await hub.query(`mutation { revokeToken(id: "${revoked.id}") }`);
  const { createWebhook } = await hub.query(
    'mutation { createWebhook(input: { url: "https://billing.example/hook", label: "billing" }) { id } }',
  );
  await hub.query(`mutation { updateWebhook(id: "${createWebhook.id}", paused: true) { id } }`);

  const cursors: Record<string, string> = {};
  for (const [party, token] of Object.entries(tokens))
    cursors[party] = (await hub.query('{ cursor }', {}, token)).cursor;

  const [file] = /^UNB\+[^`]+/m.exec(readPage('docs/mabis.md').text)!;
  knownAts.push((await hub.edifact(file)).receipts[0].recordedAt);
  const sum = { id: zaehlpunktId(2), date: '2026-01-01', summenzeitreihe: 'Z97' };
  await hub.edifact(m.edifact(aktivierung({ sender: m.NB, recipient: BIKO, sent: '2025-12-15T09:00', ...sum })));
  const header = { sender: m.NB, recipient: m.LF_A, sent: '2026-12-01T10:00', nr: 'LISTE1' };
  await hub.edifact(
    lieferantenclearingliste({ ...header, zaehlpunkt: zaehlpunktId(1), monat: '2026-11' }, [
      clearingzeile({ id: HAUS.waermepumpe.malo, from: '2026-11-01', until: '2026-12-01', jahresmenge: 1 }),
    ]),
  );

  const table = `lokationId;netzbetreiber;spannungsebene\n${m.maloId(80)};${m.NB};MITTELSPANNUNG\n`;
  const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
  await (await fetch(`${url}/csv?at=2026-07-01`, { method: 'POST', headers, body: table })).text();
  await fillObis(hub);
  await fillMistaken(hub);
  const changes = await fillChanges(hub, jwt);
  await fillMarket(hub);
  knownAts.push((await hub.push(jahresmengePush('RELEASED', '2027-01-01', '3100'))).recordedAt);

  const expected =
    '{ from: "2026-09-01", marktlokation: { veranschlagteJahresmenge: { wert: "4200", einheit: KWH } } }';
  await hub.query(
    `mutation { raiseAnfrage(input: { lokationId: "${WOHNUNG.malo}", erwartet: [${expected}] }) { id } }`,
    {},
    tokens[m.LF_B],
  );
  await hub.query(`mutation {
    erasePersonalData(input: { lokationId: "${WOHNUNG.malo}", from: "2026-01-01", until: "2026-07-01", reference: "DS-17" }) { vorgaenge }
  }`);
  const handover = { sender: m.NB, recipient: m.LF_B, sent: '2026-12-02T10:00', id: HAUS.haushalt };
  const { receipts } = await hub.edifact(
    m.edifact(m.netzbetreiberwechsel({ ...handover, date: '2027-07-01', to: m.NB_2 })),
  );
  knownAts.push(receipts[0].recordedAt);

  // Asking for the outbox lets distribution catch up.
  const { outbox } = await hub.query('{ outbox(first: 1) { nodes { fileName } } }');
  const fileName: string = outbox.nodes[0].fileName;
  const pages = await firstPages(hub);
  const { vorgangEvents } = await hub.query('{ vorgangEvents(first: 3) { cursor } }');
  const vorgangCursor: string = vorgangEvents.cursor;
  const revokedToken: string = revoked.token;
  return {
    tokens,
    readOnlyToken,
    revokedToken,
    cursors,
    knownAts,
    file,
    table,
    fileName,
    listennummer: header.nr,
    pages,
    vorgangCursor,
    ...changes,
  };
}

/** A request leaves the open ones as time passes, so the work list is asked for with each status. */
export const filterOf = (list: string) =>
  list === 'requests' ? 'filter: { status: [NEW, WAITING, NEEDS_PERSON, ANSWERED, LAPSED, WITHDRAWN, RETRACTED] }' : '';

/** The cursor behind the first entry of each list. Asking for a list also lets its index catch up. */
async function firstPages(hub: Client) {
  const pages: Record<string, string> = {};
  for (const list of [
    'changeSets',
    'marktpartnerListe',
    'requests',
    'ownRequests',
    'supplierGaps',
    'maloIdents',
    'schiefstaende',
    'outbox',
  ]) {
    const answer = await hub.query(`{ ${list}(first: 1 ${filterOf(list)}) { pageInfo { endCursor } } }`);
    pages[list] = answer[list].pageInfo.endCursor;
  }
  return pages;
}

/** OBIS data in each format version, received and written. */
async function fillObis(hub: Client) {
  const obis = (recipient: string, id: string, sent: string, from: string) =>
    m.obisAnLf({ sender: m.MSB, recipient, sent, id, timeline: [[from, {}]] });
  const inS22 = obis(m.LF_A, HAUS.waermepumpe.malo, '2026-11-02T10:00', '2026-11-03');
  const segments = inS22.segments.slice(0, inS22.segments.indexOf('SEQ+Z02+1') + 1);
  segments.push('PIA+5+1-1?:1.9.0:SRW++:V02:Z16', 'CCI+++ZE4', 'CAV+ZD9');
  await hub.edifact(m.edifact(obis(m.LF_B, HAUS.haushalt, '2026-04-01T10:00', '2026-04-02'), { ...inS22, segments }));
  const lf = [{ obisKennzahl: '1-1:1.9.0', wertegranularitaet: 'JAEHRLICH', verwendung: { code: 'V02' } }];
  await hub.push({
    vorgangsnummer: 'OBIS',
    sender: m.MSB,
    lokationId: WOHNUNG.malo,
    zeitscheiben: [{ from: '2026-08-01', marktlokation: { turnusablesung: { monat: 3, tag: 1 }, obisDaten: { lf } } }],
  });
}

async function fillMistaken(hub: Client) {
  const supply = { sender: m.NB, recipient: m.LF_C, sent: '2026-11-02T10:00', date: '2026-12-01' };
  const confirmation = (id: string, more = {}) => m.interchange([m.bestaetigung({ ...supply, id, ...more })]);
  await hub.edifact(confirmation(MISTAKEN.testInterchange).replace(/^UNB.*(?=')/m, '$&++++++1'));
  await hub.edifact(confirmation(MISTAKEN.forgedEnvelope).replace(`${m.NB}:500`, `${m.NB_2}:500`));
  await hub.edifact(
    confirmation(MISTAKEN.endIn9999, { until: '2027-01-01' }).replace('DTM+93:202612312300', 'DTM+93:999912312300'),
  );
  const customer = { ...supply, sender: m.LF_C, recipient: m.NB, id: MISTAKEN.claimedByAnother };
  await hub.edifact(m.edifact(m.kundenDaten({ ...customer, timeline: [['2026-12-01', { kunde: m.CUSTOMER }]] })));
  await hub.edifact(confirmation(MISTAKEN.claimedByAnother, { sender: m.NB_2, sent: '2026-11-02T11:00' }));
  await hub.push({
    vorgangsnummer: 'LAND',
    sender: m.NB,
    lokationId: MISTAKEN.lowerCaseLand,
    zeitscheiben: [{ from: '2026-12-01', marktlokation: { anschrift: { ...m.ADDRESS, land: 'de' } } }],
  });
}
