// What is asked of a release while it is recorded. Every call names its dates, so its answer does not depend on the day.
import { getNamedType, isAbstractType, isLeafType, isRequiredArgument, type GraphQLSchema } from 'graphql';
import { HAUS, WOHNUNG } from '../scenarios/demo-market.js';
import * as m from '../support/messages/index.js';
import { BIKO, BKV, zaehlpunktId } from '../support/messages/mabis.js';
import { bearer, get, graphql, JSON_BODY, OPERATOR, post, type Call } from './call.js';
import { featureReads, featureRoutes, featureWrites } from './feature-calls.js';
import { DZR_TABLE, type Filled } from './fill.js';
import { jahresmengePush } from './record.js';

const TYPES = {
  MARKTLOKATION: 'Marktlokation',
  MESSLOKATION: 'Messlokation',
  NETZLOKATION: 'Netzlokation',
  TECHNISCHE_RESSOURCE: 'TechnischeRessource',
  STEUERBARE_RESSOURCE: 'SteuerbareRessource',
  TRANCHE: 'Tranche',
};

/** These follow from the catalogue or the clock, or repeat what another call asks. */
const NOT_ASKED = [
  'withheld',
  'verantwortlichkeiten',
  'bo4e',
  'zeitstrahl',
  'vorgang',
  'standard',
  'problems',
  'changeSet',
];

/** Every field of a type, down to the IDs of the objects that it links to. */
function allFields(type: any): string {
  const fields = Object.values<any>(type.getFields())
    .filter(({ name, args }) => !NOT_ASKED.includes(name) && !args.some(isRequiredArgument))
    .map(({ name, type }) => {
      const named = getNamedType(type)!;
      if (isLeafType(named)) return name;
      if (named.name === 'Marktpartner') return `${name} { id }`;
      const isLokation = isAbstractType(named) || Object.values(TYPES).includes(named.name);
      return `${name} ${isLokation ? '{ lokationId }' : allFields(named)}`;
    });
  return `{ ${fields.join(' ')} }`;
}

export function callsFor(schema: GraphQLSchema, filled: Filled): Call[] {
  return [
    ...storedData(schema, filled),
    ...featureReads(filled),
    ...routes(filled),
    ...featureRoutes(filled),
    ...refusals(filled).map((call): Call => ({ ...call, refused: true })),
    ...[...writes(filled), ...featureWrites(filled)].map((call): Call => ({ ...call, writes: true })),
  ];
}

/** All that each party reads, as known at each moment, and its feed from its start and from a cursor. */
function storedData(schema: GraphQLSchema, { tokens, knownAts, cursors }: Filled): Call[] {
  const events = (after: string) => `{ events(first: 1000 ${after}) {
    cursor nodes { __typename cursor recordedAt ... on StammdatenEvent { lokationId from stammdaten } }
  } }`;
  const byParty = Object.entries(tokens).flatMap(([party, token]) => [
    ...knownAts.flatMap((knownAt, moment) =>
      Object.entries(TYPES).map(([objekttyp, type]) => {
        const page = `zeitscheiben(objekttyp: ${objekttyp}, from: "2025-01-01", knownAt: "${knownAt}", first: 60)`;
        const query = `{ ${page} { nodes { ... on ${type} ${allFields(schema.getType(type))} } } }`;
        return graphql(`${party} reads each ${type} at moment ${moment}`, query, bearer(token));
      }),
    ),
    graphql(`${party} reads its feed`, events(''), bearer(token)),
    graphql(`${party} resumes its feed`, events(`after: "${cursors[party]}"`), bearer(token)),
    graphql(
      `${party} reads its Vorgänge`,
      `
        {
          vorgaenge(first: 500, knownAt: "${knownAts.at(-1)}") {
            nodes {
              sender {
                id
              }
              recipient {
                id
              }
              vorgangsnummer
              pruefidentifikator
              status
              origin
              recordedAt
              lokationIds
              segments
              push
              problems {
                code
                severity
              }
            }
          }
        }
      `,
      bearer(token),
    ),
  ]);
  const lists = {
    outbox: '{ outbox(first: 500) { nodes { reference fileName edifact } } }',
    unsent: '{ unsentVorgaenge { nodes { lokationId pruefidentifikator recipient { id } problems { code } } } }',
    tokens: '{ tokens { id marktpartnerId rolle readOnly } }',
    webhooks: '{ webhooks { id url label } }',
    erasures: '{ erasures { nodes { id lokationId reference } } }',
    Anfragen: '{ anfragen { nodes { id status verantwortlicher { id } } } }',
    'MaBiS-Zählpunkte': '{ mabisZaehlpunkte(at: "2026-04-01") { nodes { aktiv zeitreihentyp bilanzkreis } } }',
  };
  return [...byParty, ...Object.entries(lists).map(([name, query]) => graphql(`the operator lists ${name}`, query))];
}

function routes({ tokens, cursors, fileName, listennummer }: Filled): Call[] {
  const lookUp = `{ marktlokation(id: "${WOHNUNG.malo}", at: "2026-07-01") { bilanzkreis } }`;
  const nachrichtendatum = '2026-12-01T08:00:00Z';
  const list = { monat: '2026-11', nummer: 'L1', nachrichtendatum, anfrage: 'ORDERS1' };
  const series = { zaehlpunkt: zaehlpunktId(1), version: '20261201080000+00' };
  const stored = { absender: m.NB, listennummer };
  const dzr = { ...list, ...series, art: 'CLEARINGLISTE_DZR', absender: BIKO, empfaenger: m.NB };
  const mabis = {
    'lieferantenclearingliste.edi': {
      ...list,
      ...series,
      lieferant: m.LF_A,
      absender: m.NB,
      mengen: [{ lokationId: HAUS.waermepumpe.malo, kwh: '250' }],
      profilversionen: [{ code: 'H0', version: '20260101000000+00' }],
    },
    'lieferantenclearingliste.csv': { lieferant: m.LF_A, monat: '2026-11' },
    'bilanzkreiszuordnungsliste.edi': { ...list, absender: m.NB, empfaenger: BKV, bilanzkreis: m.BK_A },
    'bilanzkreiszuordnungsliste.csv': { bilanzkreis: m.BK_A, monat: '2026-11' },
    'korrekturliste.edi': { ...stored, nummer: 'K1', nachrichtendatum },
    'abgleich.csv': stored,
    'liste.csv': stored,
    'clearingliste.edi': { ...dzr, csv: DZR_TABLE },
    'ohne-zuordnungsermaechtigung.csv': { monat: '2026-11', lieferant: m.LF_A },
    'bilanzkreistreue.edi': { marktlokation: WOHNUNG.malo, from: '2026-12-02', nachrichtendatum },
  };
  return [
    ...['/healthz', '/readyz', '/metrics'].map((path) => get(path, {})),
    { ...get('/healthz', {}, 'HEAD /healthz'), method: 'HEAD' },
    get(`/graphql?query=${encodeURIComponent(lookUp)}`, OPERATOR, 'GET /graphql'),
    graphql('the operator reads as a party', lookUp, { ...OPERATOR, 'x-marktpartner': m.LF_A }),
    graphql('a client asks for the newer media type', lookUp, {
      ...OPERATOR,
      accept: 'application/graphql-response+json',
    }),
    {
      ...post('a subscription resumes', '/graphql', '', bearer(tokens[m.LF_B]!)),
      method: 'SOCKET',
      body: `subscription { stammdatenChanged(after: "${cursors[m.LF_B]}") { cursor lokationId from stammdaten } }`,
    },
    get('/csv?at=2026-07-01&objekttyp=MARKTLOKATION', bearer(tokens[m.LF_B]!)),
    get(`/csv?at=01.07.2026&lieferant=${m.LF_A}&objekttyp=MARKTLOKATION&columns=bilanzkreis`),
    get(`/bo4e?id=${HAUS.haushalt}&at=2026-07-01`),
    get('/bo4e?at=2026-07-01&objekttyp=NETZLOKATION'),
    get(`/outbox/${fileName}`, OPERATOR, 'GET /outbox/NAME'),
    ...Object.entries(mabis).map(([name, fields]) =>
      post(`POST /mabis/${name}`, `/mabis/${name}`, JSON.stringify(fields), { ...OPERATOR, ...JSON_BODY }),
    ),
    post(
      'POST /mabis/clearingliste.edi with a table',
      `/mabis/clearingliste.edi?${new URLSearchParams(dzr)}`,
      DZR_TABLE,
      {
        ...OPERATOR,
        'content-type': 'text/csv',
      },
    ),
  ];
}

function refusals({ readOnlyToken, revokedToken, scopedTokens }: Filled): Call[] {
  const viewer = '{ viewer { operator } }';
  return [
    ...['/graphql', '/edifact', '/csv', '/mabis/liste.csv'].map((path) =>
      post(`${path} without a token`, path, '{}', {}),
    ),
    ...['/bo4e', '/outbox/NONE'].map((path) => get(path, {}, `${path} without a token`)),
    ...['/graphql', '/edifact', '/csv', '/bo4e', '/outbox/NONE', '/mabis/liste.csv', '/healthz'].map((path) => {
      return { ...get(path, OPERATOR, `DELETE ${path}`), method: 'DELETE' };
    }),
    ...['/edifact', '/csv'].flatMap((path) => [
      post(`${path} with a read-only token`, path, 'x', bearer(readOnlyToken)),
      post(`${path} with a mistyped parameter`, `${path}?dryrun=true`, 'x'),
      post(`${path} with a form`, path, 'x', { ...OPERATOR, 'content-type': 'multipart/form-data; boundary=x' }),
      post(`${path} with a file of another kind`, path, '%PDF-1.7\n'),
    ]),
    ...['/push', '/marktpartner', '/zuordnungsermaechtigungen', '/bo4e', '/maloId/request/v1'].flatMap((path) => [
      post(`POST ${path} without a token`, path, '{}', {}),
      post(`POST ${path} without its scope`, path, '{}', bearer(scopedTokens.auditor)),
    ]),
    ...['Positive', 'Negative'].map((kind) =>
      post(
        `a ${kind} MaLo-Ident answer without its headers`,
        `/maloId/dataForMarketLocation${kind}/v1`,
        '{}',
        bearer(scopedTokens.gateway),
      ),
    ),
    graphql(
      'a token that may only submit files',
      '{ marktlokationen { nodes { lokationId } } }',
      bearer(scopedTokens.gateway),
    ),
    graphql('a revoked token', viewer, bearer(revokedToken)),
    graphql('a query that does not parse', '{'),
    graphql('a field that does not exist', '{ nothing }'),
    post('a body that is no JSON', '/graphql', '{', { ...OPERATOR, ...JSON_BODY }),
    post('a query as plain text', '/graphql', viewer, { ...OPERATOR, 'content-type': 'text/plain' }),
    ...['/nowhere.txt', '/outbox/NONE', `/bo4e?id=${m.maloId(999)}&at=2026-07-01`].map((path) => get(path)),
  ];
}

function writes({ tokens, file, table }: Filled): Call[] {
  const push = (name: string, input: object) =>
    graphql(
      name,
      'mutation ($input: StammdatenaenderungInput!) { pushStammdatenaenderung(input: $input) { status lokationIds } }',
      bearer(tokens[m.NB]!),
      { input },
    );
  const confirmed = { sender: m.NB, recipient: m.LF_C, sent: '2026-11-02T10:00', id: m.maloId(90), date: '2026-12-01' };
  const fresh = m.edifact(m.bestaetigung(confirmed)).toString('latin1');
  const freshTable = `lokationId;netzbetreiber;spannungsebene\n${m.maloId(91)};${m.NB};NIEDERSPANNUNG\n`;
  const asCurlSends = { ...OPERATOR, 'content-type': 'application/x-www-form-urlencoded' };
  return [
    post('a dry run of a file', '/edifact?dryRun=true', fresh),
    post('a new file', '/edifact', fresh, asCurlSends),
    post('a file that the release has taken', '/edifact', file),
    { ...post('a file that is cut off', '/edifact', fresh.slice(0, -30)), refused: true },
    post('a dry run of a table', '/csv?at=2026-07-01&dryRun=true', freshTable),
    post('a new table', '/csv?at=2026-07-01&progress=true', freshTable, asCurlSends),
    post('a table that the release has taken', '/csv?at=2026-07-01', table),
    push('a push that the release has taken', jahresmengePush('RELEASED', '2027-01-01', '3100')),
    push('a new push', jahresmengePush('TODAY', '2027-06-01', '3300')),
    graphql(
      'the new push beside the stored values',
      `{ zeitstrahl(id: "${WOHNUNG.malo}") { nodes { validFrom ... on Marktlokation { veranschlagteJahresmenge { wert } } } } }`,
    ),
  ];
}
