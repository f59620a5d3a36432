// What is asked about change sets, tokens, partners and the supplier switch. No call asks for a status that lapses with time.
import { HAUS, WOHNUNG } from '../scenarios/demo-market.js';
import * as m from '../support/messages/index.js';
import { BKV } from '../support/messages/mabis.js';
import { bearer, get, graphql, JSON_BODY, OPERATOR, post, type Call } from './call.js';
import { FLATS, renaming } from './fill-changes.js';
import { filterOf, type Filled } from './fill.js';

const CHANGE_SET = `{
  id kind name reason about recordedAt retractedAt submittedBy { via tokenId label subject marktpartner { id } }
  counts { total applied held recorded rejected } progress { done total finished }
}`;
const DELTAS =
  '{ cursor ... on StammdatenEvent { lokationId kind periods { from until } deltas { stammdatum from until before after } } }';

const LISTS = {
  changeSets: CHANGE_SET,
  marktpartnerListe:
    '{ id name rolle kontakte { zustaendigkeit name email } partin { version validFrom bankverbindungen { iban } } }',
  requests: '{ sender { id } recipient { id } vorgangsnummer kind lokationId dueAt }',
  ownRequests: '{ vorgangsnummer kind lokationId date dueAt code }',
  supplierGaps: '{ lokationId from until netzbetreiber { id } }',
  maloIdents: '{ id asker netzbetreiber at given lokationId code outgoing createdAt }',
};

export function featureReads({ tokens, scopedTokens, knownAts, massChangeId, pages, vorgangCursor }: Filled): Call[] {
  const { clerk, auditor, twoParties } = scopedTokens;
  const known = `at: "2026-12-01", knownAt: "${knownAts.at(-1)}"`;
  const queries = {
    'a mass change': `changeSet(id: "${massChangeId}") { vorgaenge { nodes { vorgangsnummer status } } }`,
    'what was retracted': `vorgaenge(filter: { retracted: true }) { nodes { vorgangsnummer retractedAt changeSet ${CHANGE_SET} retraction { reason } } }`,
    'the journal from a cursor': `vorgangEvents(after: "${vorgangCursor}", first: 5) { cursor nodes { cursor vorgang { vorgangsnummer } } }`,
    'the outbox from a cursor': `outbox(after: "${pages.outbox}", first: 1) { nodes { fileName } }`,
    scopes: 'tokens { id label scopes furtherParties { marktpartnerId rolle } } operatorTokens { id label scopes }',
    'the filters of webhooks': 'webhooks { id state cursor objekttypen stammdaten withDeltas requests }',
    'its own parties': 'senders { id sending stored }',
    'standing answers': `standingAnswers(party: "${m.LF_A}") { keepRefusals answers { ebd step answer } details { ebd bilanzkreis versorgungsart } }`,
    Grundversorger: `grundversorger(netzbetreiber: "${m.NB}") { lieferant bilanzkreis from }`,
    'MaLo-Ident partners': 'maloIdentPartners { party partner url }',
    'a complete register': `zuordnungsermaechtigungenComplete(netzbetreiber: "${m.NB}")`,
    'a large bundle': `marktlokation(id: "${FLATS[0]!.malo}", ${known}) { lokationsbuendel { strukturen { struktur positionen { rolle lokation { lokationId } } } } }`,
    'a search': `search(text: "Lindenallee", ${known}) { nodes { lokationId } }`,
    'a summary': `portfolioSummary(objekttyp: MARKTLOKATION, groupBy: [lieferant], ${known}) { count keys { field value } }`,
  };
  return [
    ...Object.entries(queries).map(([name, query]) => graphql(`the operator reads ${name}`, `{ ${query} }`)),
    ...Object.entries(LISTS).flatMap(([list, fields]) => [
      graphql(`the operator lists ${list}`, `{ ${list}(first: 100 ${filterOf(list)}) { nodes ${fields} } }`),
      graphql(
        `the operator resumes ${list}`,
        `{ ${list}(first: 1, after: "${pages[list]}" ${filterOf(list)}) { nodes ${fields} } }`,
      ),
    ]),
    ...Object.entries({ clerk, auditor, twoParties }).map(([name, token]) =>
      graphql(
        `the token ${name} reads itself and a MaLo`,
        `{ viewer { operator scopes parties { marktpartnerId rolle } } marktlokation(id: "${WOHNUNG.malo}", ${known}) { bilanzkreis } }`,
        bearer(token),
      ),
    ),
    graphql(
      'a consumer resumes',
      `{ consumers { name cursor } events(consumer: "billing", first: 3) { nodes ${DELTAS} } }`,
      bearer(clerk),
    ),
    graphql(
      'a supplier reads its deltas',
      `{ events(first: 100, stammdaten: ["veranschlagteJahresmenge"]) { nodes ${DELTAS} } }`,
      bearer(tokens[m.LF_B]!),
    ),
  ];
}

export function featureRoutes({ vorgangCursor }: Filled): Call[] {
  return [
    {
      ...post('a subscription to the journal resumes', '/graphql', ''),
      method: 'SOCKET',
      body: `subscription { vorgangRecorded(after: "${vorgangCursor}") { cursor vorgang { vorgangsnummer } } }`,
    },
    // These answers grow with the catalogue and with the format versions.
    ...['/csv/template', '/csv/columns', `/readiness?sender=${m.NB}&at=2026-12-01`].map((path): Call => ({
      ...get(path),
      withoutBody: true,
    })),
  ];
}

export function featureWrites({ scopedTokens: { clerk, gateway } }: Filled): Call[] {
  const massChange = (name: string, input: object) =>
    post(name, '/push', JSON.stringify(input), { ...bearer(clerk), ...JSON_BODY });
  const register = [
    'BKV;Lieferant;Bilanzkreis;Bilanzierungsgebiet;Zeitreihentyp;gültig ab',
    `${BKV};${m.LF_B};${m.BK_B};${m.BILANZIERUNGSGEBIET};SLS;01.01.2027`,
  ];
  const bo4e = { _typ: 'MARKTLOKATION', marktlokationsId: m.maloId(92), sparte: 'STROM', netzebene: 'NSP' };
  const ident = {
    identificationDateTime: '2026-06-30T22:00:00Z',
    energyDirection: 'consumption',
    identificationParameterId: { maloId: HAUS.haushalt },
  };
  return [
    massChange('a mass change that the release has taken', renaming('LINDEN', 'Lindenallee')),
    massChange('a new mass change', renaming('EICHEN', 'Eichenweg')),
    post('a table of partners', '/marktpartner', `MP-ID;Name;Rolle\n${m.MSB_2};Zweiter Demo-MSB;MSB\n`),
    post('a register', `/zuordnungsermaechtigungen?netzbetreiber=${m.NB}`, register.join('\n')),
    post('an object in BO4E', `/bo4e?at=2026-07-01&netzbetreiber=${m.NB}`, JSON.stringify(bo4e), {
      ...OPERATOR,
      ...JSON_BODY,
    }),
    post('a MaLo-Ident request', `/ident/${m.NB}/maloId/request/v1`, JSON.stringify(ident), {
      ...bearer(gateway),
      ...JSON_BODY,
      transactionId: '00000000-0000-4000-8000-000000000001',
      creationDateTime: '2026-06-20T10:00:00Z',
    }),
  ];
}
