import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/app.js';
import { loadSeeds } from '../console/seeds.js';
import { fuzzOptions } from '../support/fuzz.js';
import { BK_A, BK_B, freshIds, LF_A, LF_B, MSB, NB, NB_2, UENB } from '../support/messages/index.js';
import { clientOf, OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { codesOf, jahresmenge, useMarket } from './market.js';

const m = useMarket();

// From seeds/README.md.
const DEMO = ['10000000017', '10000000025', '10000000033', '10000000041', '10000000059'];
const READERS = [undefined, NB, LF_A, LF_B, MSB, UENB];
const as = (reader?: string) => (reader ? { marktpartner: reader } : undefined);
const idsOf = ({ nodes }) => nodes.map(({ lokationId }) => lokationId);

const AT = '2026-02-01';
let anna, bert, bare, beforeCustomers;
beforeAll(async () => {
  await loadSeeds(m);
  const place = (strasse, hausnummer, ort) => ({ anschrift: { strasse, hausnummer, ort, postleitzahl: '00088' } });
  anna = await m.house({
    ...place('Mühlenstraße', '7 a-c', 'Köln'),
    ...jahresmenge('0.1').marktlokation,
    bilanzkreis: BK_A,
  });
  bert = await m.house({ ...place('Ring', '3 1/2', 'KOELN'), ...jahresmenge('9007199254740993.2').marktlokation });
  bare = freshIds();
  const stated = await m.state(bare.malo, '2026-01-15', { marktlokation: place('Ring', undefined, 'Bonn') });
  beforeCustomers = stated.recordedAt;
  const customer = (vorname, nachname) => ({ marktlokation: { kundeDesLieferanten: { vorname, nachname } } });
  await m.state(anna.malo, '2026-01-01', customer('Anna', 'Müller-Groß'), m.a);
  await m.state(bert.malo, '2026-01-01', customer('Bert', 'Müller'), m.a);
  await m.state(bert.malo, '2026-01-01', { marktlokation: { kundennummer: 'K-4711' } }, m.a);
  await m.state(anna.malo, '2026-04-01', { marktlokation: place('Mühlenstraße', '9', 'Köln') });
  await m.state(bert.malo, '2026-03-01', {
    marktlokation: { lieferant: LF_B, bilanzkreis: BK_B, ...jahresmenge(5).marktlokation },
  });
  await m.state(bare.malo, '2026-05-01', { marktlokation: { status: 'STILLGELEGT' } });
  await m.state(anna.melo, '2026-03-10', { messlokation: { zaehler: [{ geraetenummer: 'NEW 1' }] } }, m.msb);
});

const PORTFOLIO = `query ($filter: MarktlokationFilter, $at: Instant, $knownAt: Instant, $after: String, $first: Int) {
  marktlokationen(filter: $filter, at: $at, knownAt: $knownAt, after: $after, first: $first) {
    nodes { lokationId } pageInfo { hasNextPage endCursor } }
}`;
const SLICES = `query ($filter: LokationFilter, $after: String, $first: Int) {
  zeitscheiben(objekttyp: MARKTLOKATION, filter: $filter, from: "2026-01-01", after: $after, first: $first) {
    nodes { lokationId validFrom } pageInfo { hasNextPage endCursor } }
}`;
const SUMMARY = `query ($filter: LokationFilter, $groupBy: [SummaryField!], $at: Instant, $months: MonthsInput, $knownAt: Instant) {
  portfolioSummary(filter: $filter, groupBy: $groupBy, at: $at, months: $months, knownAt: $knownAt) {
    month keys { value withheld } count sums { stammdatum wert einheit empty withheld } }
}`;

/** All nodes of a query, in pages of two. */
async function paged(query: string, variables: object, reader?: string) {
  const nodes: any[] = [];
  for (let after; ;) {
    const [page] = Object.values<any>(await m.query(query, { ...variables, first: 2, after }, as(reader)));
    nodes.push(...page.nodes);
    if (!page.pageInfo.hasNextPage) return { nodes };
    after = page.pageInfo.endCursor;
  }
}
const found = async (filter: object, more = {}) =>
  idsOf(await paged(PORTFOLIO, { filter: { postleitzahl: '00088', ...filter }, at: AT, ...more }));

describe('filters', () => {
  test('match a text however it is spelled, and nothing that only resembles it', async () => {
    for (const filter of [
      { ort: 'koeln', strasse: 'MUEHLEN-STR.' },
      { hausnummer: 'Nr. 7A – C' },
      { kunde: 'mueller gross, ANNA' },
      { lokationIds: [` ${anna.malo} `, anna.malo, DEMO[0]] },
    ])
      expect(await found(filter), JSON.stringify(filter)).toEqual([anna.malo]);
    // Without a postcode, the index of the free-text search gives the candidates.
    for (const reader of [undefined, NB, LF_A]) {
      const filter = { kunde: 'GROSS Mueller', ort: 'Koeln' };
      expect(idsOf(await paged(PORTFOLIO, { filter, at: AT }, reader))).toEqual([anna.malo]);
    }
    expect(idsOf(await paged(PORTFOLIO, { filter: { kundennummer: 'k-47 11' }, at: AT }))).toEqual([bert.malo]);
    expect(idsOf(await paged(PORTFOLIO, { filter: { kunde: 'Bert' }, at: '2026-03-01' }, LF_B))).toEqual([]);
    expect(await found({ hausnummer: '3½' })).toEqual([bert.malo]);
    expect(await found({ kunde: 'Müller' })).toEqual([anna.malo, bert.malo]);
    for (const filter of [{ hausnummer: '31/2' }, { hausnummer: '7' }, { kunde: 'Müll' }, { kunde: 'Bert Groß' }])
      expect(await found(filter), JSON.stringify(filter)).toEqual([]);
    expect(await found({ kunde: 'Müller' }, { knownAt: beforeCustomers })).toEqual([]);
  });

  test('find the meters that lack a field', async () => {
    const melos = async (filter) => {
      const query = 'query ($filter: MesslokationFilter) { messlokationen(filter: $filter) { nodes { lokationId } } }';
      return idsOf((await m.query(query, { filter: { lokationIds: [anna.melo], ...filter } })).messlokationen);
    };
    expect(await melos({ isEmpty: ['zaehler.fernschaltung'], isNotEmpty: ['zaehler'] })).toEqual([anna.melo]);
    expect(await melos({ isEmpty: ['zaehler.geraetenummer'] })).toEqual([]);
  });

  test('give the slices of a MaLo in which its MeLo has a meter', async () => {
    const starts = async (geraetenummer) =>
      (await paged(SLICES, { filter: { geraetenummer } })).nodes.map(({ validFrom }) => validFrom.slice(0, 10));
    expect(await starts(anna.meter)).toEqual(['2026-01-01']);
    expect(await starts('new1')).toEqual(['2026-01-01', '2026-04-01']);
  });

  test.each([
    [{ lokationIds: [DEMO[0], '1000000001'] }, 'filter.lokationIds[1]: "1000000001" is no MaLo-ID'],
    [{ lokationIds: ['10000000018'] }, '10000000018 has the check digit 8'],
    [{ lokationIds: Array(10_001).fill(DEMO[0]) }, 'the limit is 10000'],
    [{ lokationIds: [] }, 'filter.lokationIds is an empty list'],
    [{ isEmpty: ['Jahresmenge'] }, 'Did you mean "veranschlagteJahresmenge"'],
    [{ isNotEmpty: ['anschrift.hausnumer'] }, 'Did you mean "anschrift.hausnummer"'],
    [{ isEmpty: ['zaehler'] }, 'belongs to MESSLOKATION'],
    [{ kunde: ' - ' }, 'filter.kunde is " - "'],
  ])('refuse what can never match: %#', async (filter, message) => {
    for (const query of [PORTFOLIO, SLICES, SUMMARY]) {
      const result = await m.graphql(query, { filter });
      expect([codesOf(result), result.errors![0]!.message]).toEqual([
        ['BAD_USER_INPUT'],
        expect.stringContaining(message),
      ]);
    }
  });

  test('that match seldom are refused at the deadline, and give no short page', async () => {
    const server = await startServer(m.hub, { port: 0, limits: { maxOperationSeconds: 0 } });
    onTestFinished(() => server.close());
    for (const query of [PORTFOLIO, SLICES, SUMMARY]) {
      const result = await clientOf(server.url).graphql(query, { filter: { hausnummer: '999' } });
      expect([codesOf(result), result.data ?? null]).toEqual([['DEADLINE_EXCEEDED'], null]);
    }
  });

  test('select for a mass change', async () => {
    const change = (marktlokationen) =>
      m.graphql(
        `
          mutation ($input: MassChangeInput!) {
            pushStammdatenaenderungen(input: $input, dryRun: true) {
              receipts {
                lokationIds
              }
              problems { code message }
            }
          }
        `,
        {
          input: {
            reference: 'gap',
            where: { at: AT, marktlokationen },
            zeitscheiben: [{ from: AT, marktlokation: { spannungsebene: 'MITTELSPANNUNG' } }],
          },
        },
        m.nb,
      );
    const { data } = await change({ ort: 'bonn', isEmpty: ['spannungsebene'] });
    expect(data.pushStammdatenaenderungen.receipts).toEqual([{ lokationIds: [bare.malo] }]);
    const listed = await change({ lokationIds: [` ${bare.malo}`, '51238696781'] });
    expect(listed.data.pushStammdatenaenderungen.problems.filter(({ code }) => code === 'NOT_SELECTED')).toEqual([
      { code: 'NOT_SELECTED', message: expect.stringContaining('51238696781') },
    ]);
    for (const wrong of [{ lokationIds: ['4711'] }, { isEmpty: [] }])
      expect(codesOf(await change(wrong))).toEqual(['BAD_USER_INPUT']);
  });
});

describe('summaries', () => {
  const summary = async (variables, reader?) =>
    (await m.query(SUMMARY, { filter: { postleitzahl: '00088' }, ...variables }, as(reader))).portfolioSummary;
  const menge = { stammdatum: 'veranschlagteJahresmenge', einheit: 'KWH' };

  test('sum exactly, and take the spellings of a town for one', async () => {
    expect(await summary({ at: AT, groupBy: ['ort'] })).toMatchObject([
      { month: null, keys: [{ value: 'Bonn' }], count: 1, sums: [{ ...menge, wert: null, empty: 1, withheld: 0 }] },
      { keys: [{ value: 'Köln' }], count: 2, sums: [{ ...menge, wert: '9007199254740993.3', empty: 0 }] },
    ]);
  });

  test('count a month on its first day', async () => {
    const counts = async (variables, reader?) =>
      (await summary({ months: { first: '2025-12', last: '2026-04' }, ...variables }, reader)).map(
        ({ count }) => count,
      );
    expect(await counts({})).toEqual([0, 2, 3, 3, 3]);
    expect(await counts({}, LF_A)).toEqual([0, 2, 2, 1, 1]);
    expect(await counts({ filter: { geraetenummer: 'NEW1' } })).toEqual([0, 0, 0, 0, 1]);
    expect(await counts({ filter: { kunde: 'Müller' }, knownAt: beforeCustomers })).toEqual([0, 0, 0, 0, 0]);
  });

  test.each([
    [{ months: { first: '2026-01', last: '2036-01' } }, 'limit of 120 months'],
    [{ months: { first: '2026-02', last: '2026-01' } }, 'Swap them'],
    [{ months: { first: '01.2026', last: '2026-01' } }, 'months.first: "01.2026" is no month'],
    [{ months: { first: '2026-01', last: '2026-01' }, at: AT }, 'both at and months'],
    [{ groupBy: ['geraetenummer'] }, 'has no geraetenummer of its own'],
  ])('refuse %j', async (variables, message) => {
    expect((await m.graphql(SUMMARY, variables)).errors![0]!.message).toContain(message);
  });

  test("span the MP-IDs of a firm's token, and need no right to write", async () => {
    const furtherParties = [{ marktpartnerId: LF_B, rolle: 'LF' }];
    const input = { marktpartnerId: LF_A, rolle: 'LF', furtherParties, readOnly: true };
    const mutation = 'mutation ($input: TokenInput!) { createToken(input: $input) { token } }';
    const { token } = (await m.query(mutation, { input })).createToken;
    const asked = { filter: { ort: 'Köln' }, groupBy: ['lieferant'], at: '2026-03-01' };
    expect((await m.query(SUMMARY, asked, token)).portfolioSummary).toMatchObject([
      { keys: [{ value: LF_A }], count: 1, sums: [{ wert: '0.1' }] },
      { keys: [{ value: LF_B }], count: 1, sums: [{ wert: '5' }] },
    ]);
  });

  test('are refused beyond the limit of groups', async () => {
    const rows = Array.from({ length: 84 }, (_, n) => `${freshIds().malo};00099;${n + 1}\n`);
    await load(
      m,
      `lokationId;anschrift.postleitzahl;anschrift.hausnummer\n${rows.join('')}`,
      `at=2030-01-01&netzbetreiber=${NB_2}`,
    );
    const many = { filter: { postleitzahl: '00099' }, groupBy: ['hausnummer'] };
    const result = await m.graphql(SUMMARY, { ...many, months: { first: '2030-01', last: '2039-12' } });
    expect(codesOf(result)).toEqual(['TOO_MANY_GROUPS']);
  });
});

test("filters and summaries agree with a naive pass over each party's own look-ups", async () => {
  const ids = [...DEMO, anna.malo, bert.malo, bare.malo].sort();
  const days = ['2026-02-01', '2026-07-01', '2026-11-01'];
  const fields = `lokationId status energierichtung lieferant { id } bilanzkreis anschrift { ort hausnummer }
    veranschlagteJahresmenge { wert } kundeDesLieferanten { nachname } tranchen { lokationId } messlokationen { lokationId } withheld`;
  const lookUps = `query ($at: Instant) { ${ids.map((id, n) => `m${n}: marktlokation(id: "${id}", at: $at) { ${fields} }`)} }`;
  const seen = new Map<string, any[]>();
  for (const reader of READERS) {
    for (const at of days)
      seen.set(`${reader} ${at}`, Object.values(await m.query(lookUps, { at }, as(reader))).filter(Boolean));
  }
  const isWithheld = (malo, name) =>
    malo.withheld.includes(name === 'messlokationen' ? 'lokationsbuendel' : name.split('.')[0]);
  const valueOf = (malo, name) => name.split('.').reduce((value, step) => value?.[step], malo) ?? null;
  const isFilled = (malo, name) => [valueOf(malo, name) ?? []].flat().length > 0;
  const PATHS = {
    status: 'status',
    energierichtung: 'energierichtung',
    lieferant: 'lieferant.id',
    bilanzkreis: 'bilanzkreis',
    hausnummer: 'anschrift.hausnummer',
  };
  const names = [
    'lieferant',
    'bilanzkreis',
    'anschrift.hausnummer',
    'kundeDesLieferanten',
    'tranchen',
    'messlokationen',
  ];
  const name = fc.constantFrom(...names).map((one) => [one]);
  const condition = fc.oneof(
    fc.record({ status: fc.constantFrom('AKTIV', 'STILLGELEGT') }),
    fc.record({ energierichtung: fc.constantFrom('VERBRAUCH', 'ERZEUGUNG') }),
    fc.record({ lieferant: fc.constantFrom(LF_A, LF_B) }),
    fc.record({ bilanzkreis: fc.constantFrom(BK_A, BK_B) }),
    fc.record({ hausnummer: fc.constantFrom('1', '9') }),
    fc.record({ lokationIds: fc.subarray(ids, { minLength: 1 }) }),
    { arbitrary: fc.record({ isEmpty: name }), weight: 4 },
    { arbitrary: fc.record({ isNotEmpty: name }), weight: 2 },
  );
  const meets = (malo, field, wanted) => {
    if (field === 'lokationIds') return wanted.includes(malo.lokationId);
    if (field === 'isEmpty') return !isFilled(malo, wanted[0]) && !isWithheld(malo, wanted[0]);
    return field === 'isNotEmpty' ? isFilled(malo, wanted[0]) : valueOf(malo, PATHS[field]) === wanted;
  };
  const tenths = (wert: string) => BigInt(wert.includes('.') ? wert.replace('.', '') : `${wert}0`);
  const met = { matches: 0, withheldKeys: 0, withheldAmounts: 0 };

  const property = fc.asyncProperty(
    fc.constantFrom(...READERS),
    fc.constantFrom(...days),
    fc.array(condition, { maxLength: 2 }).map((all) => Object.assign({}, ...all)),
    fc.subarray(Object.keys(PATHS), { minLength: 1, maxLength: 2 }),
    async (reader, at, filter, groupBy) => {
      const malos = seen
        .get(`${reader} ${at}`)!
        .filter((malo) => Object.entries(filter).every(([field, wanted]) => meets(malo, field, wanted)));
      expect(idsOf(await paged(PORTFOLIO, { filter, at }, reader))).toEqual(malos.map((malo) => malo.lokationId));

      const expected = {};
      for (const malo of malos) {
        const keys = groupBy.map((field) => ({
          value: valueOf(malo, PATHS[field]),
          withheld: isWithheld(malo, PATHS[field]),
        }));
        const group = (expected[JSON.stringify(keys)] ??= { count: 0, tenths: 0n, empty: 0, withheld: 0 });
        const [amount, hidden] = [malo.veranschlagteJahresmenge, isWithheld(malo, 'veranschlagteJahresmenge')];
        group.count++;
        if (amount) group.tenths += tenths(amount.wert);
        else group[hidden ? 'withheld' : 'empty']++;
        met.matches++;
        met.withheldAmounts += Number(hidden);
        met.withheldKeys += Number(keys.some(({ withheld }) => withheld));
      }
      const months = { first: '2026-01', last: '2026-12' };
      const groups = (await m.query(SUMMARY, { filter, groupBy, months }, as(reader))).portfolioSummary
        .filter(({ month }) => at.startsWith(month))
        .map(({ keys, count, sums: [{ wert, empty, withheld }] }) => [
          JSON.stringify(keys),
          { count, tenths: tenths(wert ?? '0'), empty, withheld },
        ]);
      expect(Object.fromEntries(groups)).toEqual(expected);
    },
  );
  await fc.assert(property, fuzzOptions(80));
  expect(Math.min(...Object.values(met))).toBeGreaterThan(0);
});

async function download(hub: TestHub, path: string, marktpartner?: string) {
  const headers = {
    authorization: `Bearer ${OPERATOR_TOKEN}`,
    ...(marktpartner && { 'x-marktpartner': marktpartner }),
  };
  const response = await fetch(hub.url + path, { headers });
  return { status: response.status, text: await response.text() };
}

async function load(hub: TestHub, body: string, query = '') {
  const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
  const report: any = await (await fetch(`${hub.url}/csv?${query}`, { method: 'POST', headers, body })).json();
  expect(report.problems.filter(({ severity }) => severity === 'ERROR')).toEqual([]);
  return report;
}

describe('exports', () => {
  const rowsOf = async (query: string, reader?: string) =>
    parse((await download(m, `/csv?${query}`, reader)).text, { delimiter: ';', bom: true, from: 2 });

  test('take the filters', async () => {
    const query = `at=${AT}&lokationIds=${anna.malo},${bert.malo},${anna.melo}&isEmpty=bilanzkreis&status=aktiv&ort=Köln`;
    expect((await rowsOf(query)).map(([id]) => id)).toEqual([bert.malo]);
    expect(JSON.parse((await download(m, `/bo4e?${query}`)).text)).toMatchObject([{ marktlokationsId: bert.malo }]);
  });

  test.each([
    ['/csv?status=an', 'is none of AKTIV'],
    ['/bo4e?lokationIds=10000000017,5.12E10', 'lokationIds[1]'],
    ['/csv?at=2026-01-01&until=2026-02-01', 'Give either at'],
    ['/csv?from=2026-02-01&until=2026-02-01', 'until must lie after from'],
  ])('%s is refused', async (path, message) => {
    expect(await download(m, path)).toEqual({ status: 400, text: expect.stringContaining(message) });
  });

  test('give a row for each slice in a period, and one for neighbours that agree in the columns', async () => {
    const query = 'objekttyp=MARKTLOKATION&ort=Köln&columns=lieferant';
    const row = (id, from, until, lieferant) => [id, 'MARKTLOKATION', from, from, until, lieferant];
    expect(await rowsOf(`${query}&from=${AT}`)).toEqual([
      row(anna.malo, AT, '', LF_A),
      row(bert.malo, AT, '2026-03-01', LF_A),
      row(bert.malo, '2026-03-01', '', LF_B),
    ]);
    expect(await rowsOf(`${query}&until=01.06.2026`, LF_A)).toEqual([
      row(anna.malo, '2026-01-01', '2026-06-01', LF_A),
      row(bert.malo, '2026-01-01', '2026-03-01', LF_A),
    ]);
  });

  test.each([
    'from=2026-01-01',
    'from=2026-02-10&until=2026-11-01',
    'until=2027-01-01&objekttyp=MARKTLOKATION&columns=netzbetreiber,anschrift.strasse',
  ])('of slices change nothing when they come back, and fill an empty hub alike: %s', async (query) => {
    const path = `/csv?netzbetreiber=${NB}&${query}`;
    const { text } = await download(m, path);
    const rows = text.trim().split('\r\n').length - 1;
    expect(rows).toBeGreaterThan(5);
    expect(await load(m, text)).toMatchObject({ counts: { rows, applied: 0, duplicate: rows }, problems: [] });
    const empty = await startTestHub();
    onTestFinished(() => empty.close());
    await load(empty, text);
    expect((await download(empty, path)).text).toBe(text);
  });

  test('of slices across a change of NB fill an empty hub once that is pushed', async () => {
    const { malo } = await m.house();
    const handover = { marktlokation: { netzbetreiber: NB_2 } };
    await m.state(malo, '2026-06-01', handover);
    const path = `/csv?from=2026-01-01&lokationIds=${malo}&columns=netzbetreiber,lieferant,spannungsebene`;
    const { text } = await download(m, path);
    const empty = await startTestHub();
    onTestFinished(() => empty.close());
    const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
    const refused = await (await fetch(`${empty.url}/csv`, { method: 'POST', headers, body: text })).text();
    expect(refused).toMatch(new RegExp(`NO_HANDOVER.*to ${NB_2} on 2026-06-01.*with the sender ${NB}, and load`));
    const zeitscheiben = [{ from: '2026-06-01', ...handover }];
    await empty.push({ vorgangsnummer: 'handover', sender: NB, lokationId: malo, zeitscheiben });
    await load(empty, text);
    expect((await download(empty, path)).text).toBe(text);
  });
});
