import { describe, expect, test, vi } from 'vitest';
import { COMPILE_AFTER } from '../../src/api/server/compiled-queries.js';
import {
  bilanzierung,
  BK_A,
  BK_B,
  edifact,
  eic,
  freshIds,
  kundenDaten,
  LF_A,
  LF_B,
  LF_C,
  MSB,
  NB,
} from '../support/messages/index.js';
import { codesOf, jahresmenge, useMarket } from './market.js';

const m = useMarket();

const AT = 'query ($id: ID!, $at: Instant, $knownAt: Instant) { marktlokation(id: $id, at: $at, knownAt: $knownAt)';
const malo = async (fields: string, variables: object, as?) =>
  (await m.query(`${AT} { ${fields} } }`, variables, as)).marktlokation;
const idsOf = ({ nodes }) => nodes.map(({ lokationId }) => lokationId);

describe('time', () => {
  test.each(['UTC', 'America/Los_Angeles'])('a day begins at German midnight with the server in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    const { malo: id } = await m.house(jahresmenge(1).marktlokation);
    const days = ['2026-03-29', '2026-03-30', '2026-07-01', '2026-10-25', '2026-10-26'];
    for (const [index, day] of days.entries()) await m.state(id, day, jahresmenge(index + 2));
    const read = async (at) => {
      const { validFrom, veranschlagteJahresmenge } = await malo('validFrom veranschlagteJahresmenge { wert }', {
        id,
        at,
      });
      return [veranschlagteJahresmenge.wert, validFrom];
    };
    expect(await read('2026-03-29T23:59:59+02:00')).toEqual(['2', '2026-03-29T00:00:00+01:00']);
    expect(await read('2026-06-30T23:59:59+02:00')).toEqual(['3', '2026-03-30T00:00:00+02:00']);
    expect(await read('2026-07-01')).toEqual(['4', '2026-07-01T00:00:00+02:00']);
    expect(await read('2026-10-25T22:59:59Z')).toEqual(['5', '2026-10-25T00:00:00+02:00']);
    expect(await read('2026-10-25T23:00:00Z')).toEqual(['6', '2026-10-26T00:00:00+01:00']);
    vi.unstubAllEnvs();
  });

  test('DTM+Z25 at 22:00 UTC on 30 June is 1 July', async () => {
    const { malo: id } = freshIds();
    const timeline = [
      ['2026-06-01', { jahresmenge: 1000 }],
      ['2026-07-01', { jahresmenge: 2000 }],
    ] as const;
    const file = edifact(bilanzierung({ sender: NB, recipient: LF_A, sent: '2026-05-31', id, timeline }));
    expect(String(file)).toContain('DTM+Z25:202606302200?+00:303');
    await m.edifact(file);
    const read = async (at) =>
      (await malo('veranschlagteJahresmenge { wert }', { id, at }, m.a)).veranschlagteJahresmenge.wert;
    expect([await read('2026-06-30T23:59:59+02:00'), await read('2026-07-01')]).toEqual(['1000', '2000']);
  });

  test.each(['2026-02-30', '01.07.2026', '2026-07-01T00:00', '', 20260701])(
    '%j is refused with the accepted forms',
    async (at) => {
      const asVariable = await m.graphql(`${AT} { lokationId } }`, { id: '1', at });
      const asLiteral = await m.graphql(`{ marktlokation(id: "1", at: ${JSON.stringify(at)}) { lokationId } }`);
      for (const { status, errors } of [asVariable, asLiteral]) {
        expect(status).toBe(400);
        expect(errors![0]!.message).toContain(
          `${JSON.stringify(at)} is no Instant. Give a date (2026-07-01) or RFC 3339`,
        );
      }
    },
  );

  test('two changes from one date to different fields both hold, and knownAt shows each step', async () => {
    const { malo: id } = await m.house();
    const first = await m.state(id, '2026-07-01', jahresmenge('12345678901234.567'));
    await m.state(id, '2026-07-01', { marktlokation: { bilanzkreis: BK_A } });
    const fields = 'bilanzkreis veranschlagteJahresmenge { wert }';
    const veranschlagteJahresmenge = { wert: '12345678901234.567' };
    expect(await malo(fields, { id, at: '2026-07-01' })).toEqual({ bilanzkreis: BK_A, veranschlagteJahresmenge });
    expect(await malo(fields, { id, at: '2026-07-01', knownAt: first.recordedAt })).toEqual({
      bilanzkreis: null,
      veranschlagteJahresmenge,
    });
    expect(await malo(fields, { id, at: '2026-07-01', knownAt: '2020-01-01' })).toBeNull();
  });

  test('knownAt may be now, but not later', async () => {
    const { malo: id } = await m.house();
    expect(await malo('lokationId', { id, at: '2026-07-01', knownAt: new Date().toISOString() })).toEqual({
      lokationId: id,
    });
    expect(codesOf(await m.graphql(`${AT} { lokationId } }`, { id, knownAt: '2999-01-01' }))).toEqual([
      'BAD_USER_INPUT',
    ]);
  });
});

describe('one object', () => {
  test('a stranger, a wrong type and an ID that is none all give null', async () => {
    const { malo: id, melo } = await m.house();
    expect(await malo('lokationId', { id, at: '2026-07-01' }, m.b)).toBeNull();
    for (const other of [melo, '', 'a\0b', '\ud800', '*', 'x'.repeat(100_000)]) {
      expect(await malo('lokationId', { id: other, at: '2026-07-01' })).toBeNull();
    }
    const any = await m.query(
      'query ($id: ID!) { lokation(id: $id, at: "2026-07-01") { __typename } }',
      { id: melo },
      m.a,
    );
    expect(any.lokation).toEqual({ __typename: 'Messlokation' });
  });

  test('a datum inside a meter is read by the NB and withheld from the supplier', async () => {
    const { malo: id, melo, meter } = await m.house();
    await m.state(
      melo,
      '2026-01-01',
      { messlokation: { zaehler: [{ geraetenummer: meter, fernschaltung: true }] } },
      m.msb,
    );
    const read = async (as) =>
      (await malo('messlokationen { withheld zaehler { fernschaltung } }', { id, at: '2026-07-01' }, as))
        .messlokationen[0];
    expect((await read(m.nb)).zaehler).toEqual([{ fernschaltung: true }]);
    expect(await read(m.a)).toEqual({
      withheld: expect.arrayContaining(['zaehler.fernschaltung']),
      zaehler: [{ fernschaltung: null }],
    });
    expect(await read({ marktpartner: LF_A })).toEqual(await read(m.a));
  });

  test('a supplier learns neither Zuordnung nor name of its successor', async () => {
    const { malo: id } = await m.house();
    await m.state(id, '2026-07-01', { marktlokation: { lieferant: LF_B } });
    const fields = `zuordnungen(rolle: LF) { marktpartner { id } until basis provenance { sender { id } } }
      verantwortlichkeiten(path: "haushaltskunde") { verantwortlich { id } berechtigt { id } }`;
    const own = {
      marktpartner: { id: LF_A },
      until: '2026-07-01T00:00:00+02:00',
      basis: 'PUSH',
      provenance: { sender: { id: NB } },
    };
    expect(await malo(fields, { id, at: '2026-03-01' }, m.a)).toEqual({
      zuordnungen: [own],
      verantwortlichkeiten: [{ verantwortlich: [{ id: LF_A }], berechtigt: [{ id: NB }] }],
    });
    expect((await malo(fields, { id, at: '2026-03-01' }, m.nb)).zuordnungen).toEqual([
      own,
      { ...own, marktpartner: { id: LF_B }, until: null },
    ]);
  });

  test('a bundle names its departure from the Codeliste', async () => {
    const { malo: id, melo } = await m.house();
    const fields =
      'lokationsbuendel { problems { message } strukturen { standard { code } positionen { lokation { lokationId } } } }';
    const { lokationsbuendel } = await malo(fields, { id, at: '2026-03-01' }, m.nb);
    const positionen = [id, melo].map((lokationId) => ({ lokation: { lokationId } }));
    expect(lokationsbuendel).toEqual({
      problems: [],
      strukturen: [{ standard: { code: '9992000000026' }, positionen }],
    });
    const wrong = [
      { lokationId: id, objektcode: '9992000001016' },
      { lokationId: melo, objektcode: '9992000001090' },
    ];
    await m.state(id, '2026-07-01', {
      marktlokation: { lokationsbuendel: { strukturen: [{ code: '9992000000026', positionen: wrong }] } },
    });
    expect(JSON.stringify((await malo(fields, { id, at: '2026-07-01' }, m.nb)).lokationsbuendel.problems)).toContain(
      '9992000001090',
    );
  });
});

describe('Vorgänge', () => {
  const LIST = `query ($filter: VorgangFilter, $first: Int, $after: String) { vorgaenge(filter: $filter, first: $first, after: $after) {
    nodes { vorgangsnummer status segments headerSegments problems { code } } pageInfo { hasNextPage endCursor } } }`;

  test('only sender, recipient and operator see one, or find it named in provenance', async () => {
    const { malo: id } = await m.house();
    const sent = bilanzierung({ sender: NB, recipient: LF_A, sent: '2026-05-31', id, timeline: [['2026-06-01', {}]] });
    await m.edifact(edifact(sent));
    const filter = { lokationId: id, pruefidentifikator: '55126' };
    const seenBy = async (as) => (await m.query(LIST, { filter }, as)).vorgaenge.nodes;
    const [own] = await seenBy(m.nb);
    expect(own.segments).toEqual(sent.segments.map((segment) => `${segment}'`));
    expect(own.headerSegments[0]).toMatch(/^UNB/);
    expect(await seenBy(undefined)).toEqual([own]);
    expect(await seenBy(m.a)).toEqual([{ ...own, problems: null }]);
    expect(await seenBy(m.msb)).toEqual([]);

    const provenance = async (as) => {
      const found = await malo(
        'provenance { stammdatum sender { id } vorgangsnummer vorgang { status } }',
        { id, at: '2026-07-01' },
        as,
      );
      return found.provenance.find(({ stammdatum }) => stammdatum === 'prognosegrundlage');
    };
    expect(await provenance(m.a)).toMatchObject({
      sender: { id: NB },
      vorgangsnummer: sent.nr,
      vorgang: { status: 'APPLIED' },
    });
    expect(await provenance(m.msb)).toMatchObject({ sender: { id: NB }, vorgangsnummer: null, vorgang: null });
  });

  test('the held ones are listed newest first, page by page', async () => {
    const held = [1, 2].map(() =>
      kundenDaten({
        sender: LF_C,
        recipient: NB,
        sent: '2026-05-31',
        id: freshIds().malo,
        timeline: [['2026-06-01', {}]],
      }),
    );
    await m.edifact(edifact(...held));
    const filter = { status: 'HELD', sender: LF_C };
    const first = (await m.query(LIST, { filter, first: 1 })).vorgaenge;
    const second = (await m.query(LIST, { filter, first: 1, after: first.pageInfo.endCursor })).vorgaenge;
    expect([first, second].map(({ nodes, pageInfo }) => [nodes[0].vorgangsnummer, pageInfo.hasNextPage])).toEqual([
      [held[1]!.nr, true],
      [held[0]!.nr, false],
    ]);
    expect((await m.query(LIST, { filter: { vorgangsnummer: 'a\0b' } })).vorgaenge.nodes).toEqual([]);
  });

  test('a party cannot put a Vorgang in the list of another by naming it as sender', async () => {
    const { malo: id } = freshIds();
    const forged = bilanzierung({
      sender: NB,
      recipient: LF_A,
      sent: '2026-05-31',
      id,
      timeline: [['2026-06-01', {}]],
    });
    expect((await m.edifact(edifact(forged), m.b)).status).toBe(422);
    for (const as of [m.nb, m.a]) {
      expect((await m.query(LIST, { filter: { vorgangsnummer: forged.nr } }, as)).vorgaenge.nodes).toEqual([]);
    }
  });
});

describe('portfolios', () => {
  const PAGE = `query ($filter: MarktlokationFilter, $at: Instant = "2026-08-01", $first: Int, $after: String) {
    marktlokationen(filter: $filter, at: $at, first: $first, after: $after) { totalCount nodes { lokationId } pageInfo { hasNextPage endCursor } } }`;
  const find = async (filter, as?, more = {}) => (await m.query(PAGE, { filter, ...more }, as)).marktlokationen;

  test('each filter finds its object', async () => {
    const [bilanzkreis, bilanzierungsgebiet] = [eic('11XFILTER'), eic('11YFILTER')];
    const anschrift = { strasse: 'Filterstraße', hausnummer: '7', postleitzahl: '00077', ort: 'Musterstadt' };
    const { malo: id, melo, meter } = await m.house({ lieferant: LF_C, bilanzkreis, bilanzierungsgebiet, anschrift });
    const filters = [
      { lieferant: LF_C },
      { bilanzkreis },
      { bilanzierungsgebiet, netzbetreiber: NB },
      { postleitzahl: '00077', strasse: 'filter-str.' },
      { geraetenummer: meter, messstellenbetreiber: MSB },
    ];
    for (const filter of filters)
      for (const as of [undefined, m.nb]) expect(idsOf(await find(filter, as))).toEqual([id]);
    for (const filter of filters) expect(await find(filter, m.a)).toMatchObject({ totalCount: 0, nodes: [] });
    const all = await m.query(
      'query ($filter: LokationFilter) { lokationen(filter: $filter, at: "2026-08-01") { nodes { lokationId } } }',
      { filter: { geraetenummer: meter } },
    );
    expect(idsOf(all.lokationen)).toEqual([id, melo]);
  });

  test('a filter does not tell the MSB the Bilanzkreis, nor a supplier that of its predecessor', async () => {
    const bilanzkreis = eic('11XSECRET');
    const { malo: id } = await m.house({ bilanzkreis });
    await m.state(id, '2026-07-01', { marktlokation: { lieferant: LF_B } });
    const march = { at: '2026-03-01' };
    expect(idsOf(await find({ bilanzkreis }, m.a, march))).toEqual([id]);
    expect((await find({ bilanzkreis }, m.msb, march)).totalCount).toBe(0);
    expect((await find({ lieferant: LF_A }, m.b, march)).totalCount).toBe(0);
    expect((await find({ bilanzkreis }, m.b)).totalCount).toBe(0);
  });

  test('a null, an empty text and a NUL never mean all rows', async () => {
    expect(codesOf(await m.graphql(PAGE, { filter: { lieferant: null } }))).toEqual(['BAD_USER_INPUT']);
    for (const filter of [{ lieferant: '' }, { lieferant: '*' }, { bilanzkreis: 'a\0b' }, { strasse: '%' }]) {
      expect((await find(filter)).totalCount).toBe(0);
    }
  });

  test('pages show one moment, and their cursors no object that was passed over', async () => {
    const filter = { bilanzierungsgebiet: eic('11YPAGES') };
    const ids: string[] = [];
    for (let n = 0; n < 5; n++) ids.push((await m.house(filter)).malo);
    for (const id of [ids[1]!, ids[2]!]) await m.state(id, '2026-01-01', { marktlokation: { lieferant: LF_B } });
    const first = await find(filter, m.a, { first: 1 });
    expect(first).toMatchObject({ totalCount: 3, nodes: [{ lokationId: ids[0] }], pageInfo: { hasNextPage: true } });
    expect(Buffer.from(first.pageInfo.endCursor, 'base64url').toString()).not.toMatch(
      new RegExp(ids.slice(1).join('|')),
    );
    await m.house(filter);
    const rest = await find(filter, m.a, { after: first.pageInfo.endCursor, at: null });
    expect([idsOf(rest), rest.totalCount, rest.pageInfo.hasNextPage]).toEqual([ids.slice(3), 3, false]);
    for (const after of ['', 'nonsense', Buffer.from('["portfolio",0,1e30,""]').toString('base64url')]) {
      expect(codesOf(await m.graphql(PAGE, { after }))).toEqual(['BAD_USER_INPUT']);
    }
  });

  test('small pages of slices add up to the one large page', async () => {
    const { malo: id } = await m.house();
    await m.state(id, '2026-11-05', { until: '2026-11-20', marktlokation: { lieferant: LF_B, bilanzkreis: BK_B } });
    const all = async (field: string, first: number) => {
      const nodes: any[] = [];
      for (let after = null, more = true; more;) {
        const { page } = await m.query(
          `query ($after: String) { page: ${field}, first: ${first}, after: $after) { nodes { lokationId at validUntil } pageInfo { hasNextPage endCursor } } }`,
          { after },
        );
        nodes.push(...page.nodes);
        ({ endCursor: after, hasNextPage: more } = page.pageInfo);
      }
      return nodes;
    };
    const november = 'zeitscheiben(from: "2026-11-01", until: "2026-12-01"';
    const slices = await all(november, 1000);
    expect(await all(november, 2)).toEqual(slices);
    const days = (nodes) => nodes.filter(({ lokationId }) => lokationId === id).map(({ at }) => at.slice(0, 10));
    expect(days(slices)).toEqual(['2026-11-01', '2026-11-05', '2026-11-20']);
    expect(days(await all(`zeitstrahl(id: "${id}"`, 1))).toEqual(['2026-01-01', '2026-11-05', '2026-11-20']);
  });
});

describe('statements', () => {
  /** Webhooks, tokens, senders, the index of Schiefstände and whether a bulk load runs are looked at on timers of their own. */
  const ON_TIMERS = /\b(webhook|token|own_party|schiefstand_cursor|as recent)\b/;

  async function statementsFor(work: () => Promise<unknown>) {
    const spy = vi.spyOn(m.hub.database, 'query');
    await work();
    const { length } = spy.mock.calls.filter(
      ([statement]) => typeof statement !== 'string' && !ON_TIMERS.test(statement.text),
    );
    spy.mockRestore();
    return length;
  }

  test('a look-up takes one, however many objects it names', async () => {
    const houses = [await m.house(), await m.house()];
    const fields = houses.map(
      ({ malo: id }, n) => `m${n}: marktlokation(id: "${id}", at: "2026-07-01") { lieferant { id } }`,
    );
    expect(await statementsFor(() => m.query(`{ ${fields.join(' ')} }`, {}, m.a))).toBe(1);
  });

  test('a page of 100 takes as many as a page of 1', async () => {
    const filter = { bilanzierungsgebiet: eic('11YMANY') };
    await Promise.all(Array.from({ length: 100 }, () => m.house(filter)));
    const page = async (first: number) => {
      const { marktlokationen } = await m.query(
        `query ($filter: MarktlokationFilter) { marktlokationen(filter: $filter, at: "2026-07-01", first: ${first}) { nodes {
        provenance { vorgangsnummer } messlokationen { zaehler { geraetenummer } } lokationsbuendel { strukturen { positionen { lokation { lokationId } } } } } } }`,
        { filter },
        m.a,
      );
      expect(marktlokationen.nodes.filter(({ messlokationen }) => messlokationen[0].zaehler)).toHaveLength(first);
    };
    expect(await statementsFor(() => page(100))).toBe(await statementsFor(() => page(1)));
  });
});

test('the V/B table, the structures and the caller are queries', async () => {
  const data = await m.query(
    `{ viewer { operator marktpartner { id } rolle } lokationsbuendelstrukturen { code }
    stammdaten(objekttyp: MARKTLOKATION, path: "haushaltskunde") { verantwortlich { rolle pruefidentifikatoren } berechtigt { rolle pruefidentifikatoren } } }`,
    {},
    m.a,
  );
  expect(data.viewer).toEqual({ operator: false, marktpartner: { id: LF_A }, rolle: 'LF' });
  expect(data.lokationsbuendelstrukturen).toHaveLength(15);
  expect(data.stammdaten).toEqual([
    {
      verantwortlich: [{ rolle: 'LF', pruefidentifikatoren: ['55109'] }],
      berechtigt: [{ rolle: 'NB', pruefidentifikatoren: ['55137'] }],
    },
  ]);
});

test('a list passes over what its reader has lost, and has it again once it is regained', async () => {
  const bilanzierungsgebiet = eic('11YDEMO-LOST');
  const { malo: id } = await m.house({ bilanzierungsgebiet });
  const supply = (from, lieferant) => m.state(id, from, { marktlokation: { lieferant } });
  const list = `query ($at: Instant, $knownAt: Instant, $filter: MarktlokationFilter) {
    marktlokationen(at: $at, knownAt: $knownAt, filter: $filter, first: 1000) { nodes { lokationId } } }`;
  const has = async (as, at, more = {}) =>
    (await m.query(list, { at, ...more }, as)).marktlokationen.nodes.some(({ lokationId }) => lokationId === id);

  const { recordedAt: knownAt } = await supply('2026-07-01', LF_B);
  expect([await has(m.a, '2026-06-30'), await has(m.a, '2026-07-01'), await has(m.b, '2026-07-01')]).toEqual([
    true,
    false,
    true,
  ]);
  await supply('2026-07-01', LF_A);
  expect([await has(m.a, '2026-07-01'), await has(m.a, '2026-07-01', { filter: { bilanzierungsgebiet } })]).toEqual([
    true,
    true,
  ]);
  // The NB still finds whose it was thought to be, and B no longer does.
  const then = { knownAt, filter: { lieferant: LF_B } };
  expect([await has(m.nb, '2026-07-01', then), await has(m.b, '2026-07-01', then)]).toEqual([true, false]);
});

test('a Verwendung reads as purposes and as a code, whichever was stated, in a compiled query too', async () => {
  const { malo: id } = await m.house();
  const stated = {
    verwendungNb: { code: 'V01' },
    verwendung: { code: 'V02' },
    verwendungUenb: { zwecke: ['KEINE_DATENLIEFERUNG'] },
  };
  const obisDaten = { lf: [{ obisKennzahl: '1-1:1.9.0', ...stated }] };
  await m.state(id, '2026-01-01', { marktlokation: { obisDaten } }, m.msb);
  const uses = Object.keys(stated).map((field) => `${field} { code zwecke }`);
  for (let n = 0; n <= COMPILE_AFTER; n++) {
    expect((await malo(`obisDaten { lf { ${uses.join(' ')} } }`, { id }, m.a)).obisDaten.lf).toEqual([
      {
        verwendungNb: { code: 'V01', zwecke: ['NETZNUTZUNGSABRECHNUNG'] },
        verwendung: { code: 'V02', zwecke: null },
        verwendungUenb: { code: 'V15', zwecke: ['KEINE_DATENLIEFERUNG'] },
      },
    ]);
  }
});
