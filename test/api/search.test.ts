// @module-tag both-databases
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { convert } from '../../src/hub/upgrade/convert.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { fuzzOptions } from '../support/fuzz.js';
import { freshIds, LF_A, LF_B } from '../support/messages/index.js';
import type { As } from '../support/server.js';
import { codesOf, useMarket } from './market.js';

const market = useMarket();
const FROM = '2026-01-01';
const SEARCH = `query ($text: String!, $at: Instant = "2026-03-01", $first: Int, $knownAt: Instant, $objekttypen: [Objekttyp!]) {
  search(text: $text, at: $at, first: $first, knownAt: $knownAt, objekttypen: $objekttypen) { hasMore nodes { lokationId } }
}`;

async function page(text: string, as: As = market.nb, more = {}) {
  const { nodes, hasMore } = (await market.query(SEARCH, { text, ...more }, as)).search;
  return { ids: nodes.map((node: any) => node.lokationId) as string[], hasMore };
}
const find = async (...given: Parameters<typeof page>) => (await page(...given)).ids;

/** `Musterweg|1|Musterstadt|EG` as an Anschrift. */
function anschrift(line: string) {
  const [strasse, hausnummer, ort = 'Musterstadt', zusatz] = line.split('|');
  return { strasse, hausnummer, ort, zusatz, postleitzahl: ort === 'Köln' ? '50667' : '10115', land: 'DE' };
}

async function malo(line: string, lieferant = LF_A, id = freshIds().malo) {
  await market.state(id, FROM, {
    marktlokation: { lieferant, energierichtung: 'VERBRAUCH', anschrift: anschrift(line) },
  });
  return id;
}

const customer = (id: string, nachname: string, more = {}, token = market.a, from = FROM) =>
  market.state(id, from, { marktlokation: { kundeDesLieferanten: { nachname }, ...more } }, token);

describe('an address', () => {
  // The worse hits get the lower IDs, so that no order comes about by itself.
  const LINES = [
    'Musterweg|10',
    'Musterweg|1a',
    'Musterweg|1|Musterstadt|2. OG links',
    'Musterweg|1|Musterstadt|1. OG',
    'Musterweg|1|Musterstadt|EG',
    'Musterweg|1|Altdorf',
    'Alte Hauptstraße|5',
    'Hauptstraße|5|Köln',
    'Hauptstr.|5|München',
    'Hauptstraße|7',
    'Hauptstraße|7 a - c',
    'Hauptstraße|12-16',
    'Ring|31',
    'Ring|3 1/2',
    'Ring|3',
    'Straße 3|70',
    'Straße 70|3',
    'Straße des 17. Juni|135',
    'Karl-Marx-Straße|13',
    'Karl-Marx-Straße|1-3',
    'St.-Anna-Platz|2|Sankt Augustin|Whg. 12',
  ];
  const lines = new Map<string, string>();
  beforeAll(async () => {
    for (const line of LINES) lines.set(await malo(line), line);
  });
  const FLATS = LINES.slice(2, 5);
  const NUMBER_ONE = [...FLATS, 'Musterweg|1|Altdorf', 'Musterweg|1a', 'Musterweg|10'];
  const FIVES = ['Hauptstraße|5|Köln', 'Hauptstr.|5|München', 'Alte Hauptstraße|5'];

  test.each<[string, string[]]>([
    ['Musterweg 1', NUMBER_ONE],
    ['musterweg1', NUMBER_ONE],
    ['1 Musterw', NUMBER_ONE],
    ['Musterstadt, Musterweg 1', [...FLATS, 'Musterweg|1a', 'Musterweg|10']],
    ['Musterweg 1 A', ['Musterweg|1a']],
    ['Musterweg Nr. 1 EG, Musterstadt', ['Musterweg|1|Musterstadt|EG', 'Musterweg|1a', 'Musterweg|10']],
    ['Musterweg Nr. 1 EG Altdorf', ['Musterweg|1|Altdorf']],
    ['Musterweg 1, 1. OG', ['Musterweg|1|Musterstadt|1. OG', 'Musterweg|1|Altdorf', 'Musterweg|1a', 'Musterweg|10']],
    ['Hauptstr.5', FIVES],
    ['Haupt Straße 5', FIVES],
    ['HAUPTSTRASSE Hausnr. 5', FIVES],
    ['Hauptstraße 5, München', ['Hauptstr.|5|München']],
    ['muenchen haupt-str 5', ['Hauptstr.|5|München']],
    ['Mu\u0308nchen', ['Hauptstr.|5|München']],
    ['50667 Koln', ['Hauptstraße|5|Köln']],
    ['Hauptstraße 5, Hamburg', []],
    ['Hauptstraße 7a-c', ['Hauptstraße|7 a - c']],
    ['Hauptstraße 7a–7c', ['Hauptstraße|7 a - c']],
    ['Hauptstraße 7b', ['Hauptstraße|7 a - c']],
    ['Hauptstraße 7', ['Hauptstraße|7', 'Hauptstraße|7 a - c']],
    ['Hauptstraße 14', ['Hauptstraße|12-16']],
    ['Hauptstraße 12 bis 16', ['Hauptstraße|12-16']],
    ['Hauptstraße 13', []],
    ['Hauptstraße 506', []],
    ['Hauptstraße 5066', ['Hauptstraße|5|Köln']],
    ['Ring 3 1/2', ['Ring|3 1/2']],
    ['Ring 3½', ['Ring|3 1/2']],
    ['Ring 3', ['Ring|3', 'Ring|3 1/2', 'Ring|31']],
    ['Straße 70 3', ['Straße 70|3', 'Straße 3|70']],
    ['Str. des 17. Juni 135', ['Straße des 17. Juni|135']],
    ['karlmarxstr 1-3', ['Karl-Marx-Straße|1-3']],
    ['Sankt-Anna-Platz 02 Wohnung 12, St. Augustin', ['St.-Anna-Platz|2|Sankt Augustin|Whg. 12']],
    ['Hauptstraße 5 Whg. 3, D-50667 Köln, Deutschland', ['Hauptstraße|5|Köln']],
    ['Hauptstraße 5 d 50667', []],
    ['Hauptstraße 5 Dr', []],
    ['Marx 13', ['Karl-Marx-Straße|13']],
    ["Ring' | !3:* \\ \0", ['Ring|3', 'Ring|3 1/2', 'Ring|31']],
  ])('%j', async (text, expected) => {
    expect((await find(text)).map((id) => lines.get(id))).toEqual(expected);
  });

  test('`hasMore` tells of hits beyond `first`', async () => {
    expect(await page('Ring 3', market.nb, { first: 2 })).toMatchObject({ ids: { length: 2 }, hasMore: true });
    expect(await page('Ring 3', market.nb, { first: 3 })).toMatchObject({ ids: { length: 3 }, hasMore: false });
  });
});

test('an ID, a meter, a customer and a Kundennummer find their objects, alone and together', async () => {
  const { malo: id, melo } = await market.house({ anschrift: anschrift('Am Anger|2') });
  await market.state(melo, FROM, { messlokation: { zaehler: [{ geraetenummer: '1ESY1160778899' }] } }, market.msb);
  await customer(id, 'Müller-Lüdenscheidt', { kundennummer: 'K-470011' });
  const typed = (whole: string, gap: string) => whole.replace(/.{4}/g, `$&${gap}`).toLowerCase();
  for (const as of [market.nb, market.a]) {
    for (const text of [
      id,
      typed(id, ' '),
      typed(id, '.'),
      `MaLo-ID ${id}`,
      id.slice(0, 10),
      `Anger ${id.slice(0, 9)}`,
    ])
      expect(await find(text, as), text).toEqual([id]);
    for (const text of [
      'Frau Mueller',
      'ludensch muller',
      'K-470011',
      'Kundennr. 470011',
      'k4700',
      'Müller 1ESY1160778899',
    ])
      expect(await find(text, as), text).toEqual([id]);
    for (const text of ['1ESY1160778899', '1 ESY 1160 7788 99', 'Zähler 1160778899', '1esy11607'])
      expect(await find(text, as), text).toEqual([melo, id]);
    expect(await find(typed(melo, ' '), as)).toEqual([melo]);
    expect(await find('Schmidt 1ESY1160778899', as)).toEqual([]);
    expect(await find('1esy11607', as, { objekttypen: ['MARKTLOKATION'] })).toEqual([id]);
  }
  for (const text of [id, melo, 'Müller', '1ESY1160778899']) expect(await find(text, market.b)).toEqual([]);
  // The MSB reads the customer of the MaLo, but neither its address nor the Kundennummer.
  expect(await find('Müller', market.msb)).toEqual([id]);
  for (const text of ['Müller Anger', 'K-470011']) expect(await find(text, market.msb)).toEqual([]);
});

test('a filter narrows the hits before the page is cut, by what the reader may read', async () => {
  const ids = [await malo('Siebgasse|1'), await malo('Siebgasse|2'), await malo('Siebgasse|3', LF_B)];
  const query = `query ($filter: LokationFilter) {
    search(text: "Siebgasse", at: "2026-03-01", first: 1, filter: $filter) { hasMore nodes { lokationId } }
  }`;
  const filtered = async (filter: object, as = market.nb) => (await market.query(query, { filter }, as)).search;
  expect(await filtered({ lieferant: LF_B })).toEqual({ hasMore: false, nodes: [{ lokationId: ids[2] }] });
  expect(await filtered({ lieferant: LF_A, ort: 'musterstadt', isEmpty: ['messlokationen'] })).toMatchObject({
    hasMore: true,
  });
  expect((await filtered({ lieferant: LF_B }, market.a)).nodes).toEqual([]);
  await expect(filtered({ isEmpty: ['unbekannt'] })).rejects.toThrow('filter.isEmpty');
});

test('a search follows `at` and `knownAt`, a switch, a retraction and an erasure', async () => {
  const id = await malo('Wechselgasse|4');
  const { recordedAt: knownAt } = await customer(id, 'Vormieter');
  const { vorgangsnummer } = await customer(id, 'Tippfehler');
  expect([await find('Vormieter'), await find('Tippfehler')]).toEqual([[], [id]]);
  expect(await find('Vormieter', market.a, { knownAt })).toEqual([id]);

  const retract = 'mutation ($input: RetractInput!) { retract(input: $input) { applied } }';
  await market.query(retract, { input: { vorgang: { sender: LF_A, vorgangsnummer }, reason: 'A slip' } });
  expect([await find('Vormieter'), await find('Tippfehler')]).toEqual([[id], []]);

  await market.state(id, '2026-07-01', { marktlokation: { lieferant: LF_B } });
  const august = { at: '2026-08-01' };
  expect([await find('Wechselgasse', market.a, august), await find('Wechselgasse', market.b, august)]).toEqual([
    [],
    [id],
  ]);
  const input = { marktpartnerId: LF_B, rolle: 'LF', furtherParties: [{ marktpartnerId: LF_A, rolle: 'LF' }] };
  const { createToken } = await market.query(
    'mutation ($input: TokenInput!) { createToken(input: $input) { token } }',
    { input },
  );
  for (const text of ['Wechselgasse', id]) {
    expect([await find(text, createToken.token), await find(text, createToken.token, august)]).toEqual([[id], [id]]);
  }
  expect([await find('Vormieter', market.b), await find('Vormieter', market.b, august)]).toEqual([[], []]);

  const keys = async () =>
    JSON.stringify(await market.hub.database.query('select keys from search where object = $1', [id]));
  expect(await keys()).toMatch(/tippfehler.*vormieter/);
  const erase = 'mutation ($input: ErasureInput!) { erasePersonalData(input: $input) { vorgaenge } }';
  await market.query(erase, { input: { lokationId: id, from: FROM, stammdaten: ['kundeDesLieferanten'] } });
  expect(await keys()).not.toMatch(/tippfehler|vormieter/);
  expect([await find('Vormieter', market.nb, { knownAt }), await find('Wechselgasse', market.a)]).toEqual([[], [id]]);
});

test('the conversion indexes the states of all commits, and `rebuild` mends a lost row', async () => {
  const { hub } = market;
  const id = await malo('Umbauweg|1');
  const { recordedAt: knownAt } = await customer(id, 'Ehemals');
  await customer(id, 'Heutig');
  await hub.database.query(`delete from search; insert into conversion (name) values ('search')`);
  await convert(hub);
  expect([await find('Ehemals', market.a, { knownAt }), await find('Heutig', market.a)]).toEqual([[id], [id]]);
  await hub.database.query('delete from search where object = $1', [id]);
  expect(await rebuild(hub)).toMatchObject({ changedObjects: 1 });
  expect(await find('Heutig', market.a)).toEqual([id]);
});

test('an object with more words than a row of the index holds is stored and found', async () => {
  const id = await malo('Wortweg|1');
  const word = (n: number) => `w${n.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[Number(digit)]!)}x`;
  const zeitscheiben = Array.from({ length: 30 }, (_, n) => ({
    from: `${2030 + n}-01-01`,
    until: `${2031 + n}-01-01`,
    marktlokation: {
      anschrift: anschrift(
        `Wortweg|1|Musterstadt|${Array.from({ length: 28 }, (__, k) => word(n * 28 + k)).join(' ')}`,
      ),
    },
  }));
  expect((await market.push({ vorgangsnummer: 'WORDS', lokationId: id, zeitscheiben }, market.nb)).status).toBe(
    'APPLIED',
  );
  expect(await market.hub.database.query('select keys from search where object = $1', [id])).toEqual([
    { keys: expect.stringContaining("'*'") },
  ]);
  expect(await find(`Wortweg ${word(29 * 28)}`, market.a, { at: '2059-06-01' })).toEqual([id]);
});

test.each([
  [{ text: ' ,. ' }, /no letter and no digit/],
  [{ text: 'x'.repeat(201) }, /limit of 200/],
  [{ text: '1 '.repeat(41) }, /limit of 40/],
  [{ text: 'Ring', objekttypen: [] }, /objekttypen is empty/],
])('%j is refused', async (variables, message) => {
  const answer = await market.graphql(SEARCH, variables);
  expect(codesOf(answer)).toEqual(['BAD_USER_INPUT']);
  expect(answer.errors![0]!.message).toMatch(message);
});

test("a supplier's hits and their order do not depend on what it may not read", async () => {
  const names = fc.constantFrom('Geheim', 'Geheimrat', 'Offen');
  const numbers = fc.constantFrom('1', '1a', '10');
  const person = fc.record({ name: names, number: numbers });
  const PLACES = ['other supplier', 'earlier tenant', 'own MeLo'] as const;
  const secrets = fc.array(fc.tuple(fc.constantFrom(...PLACES), person), { minLength: 4, maxLength: 6 });
  let run = 0;
  const property = fc.asyncProperty(fc.array(person, { minLength: 2, maxLength: 3 }), secrets, async (own, hidden) => {
    const street = `Probe${'x'.repeat(++run)}weg`;
    const lowerIds = hidden.map(() => freshIds().malo);
    const houses: Awaited<ReturnType<typeof market.house>>[] = [];
    for (const { name, number } of own) {
      houses.push(await market.house({ anschrift: anschrift(`${street}|${number}`) }));
      await customer(houses.at(-1)!.malo, name, {}, market.a, '2026-02-01');
    }
    const texts = [
      `${street} Geheim`,
      `${street} 1`,
      'Geheim',
      `${houses[0]!.meter} Geheim`,
      `${houses[0]!.melo} Geheim`,
    ];
    const answers = () => Promise.all(texts.flatMap((text) => [1, 20].map((first) => page(text, market.a, { first }))));
    const before = await answers();
    expect(before[3]!.ids).toHaveLength(own.length);

    for (const [at, [place, { name, number }]] of hidden.entries()) {
      const house = houses[at % houses.length]!;
      const address = `${street}|${number}`;
      if (place === 'other supplier') await customer(await malo(address, LF_B, lowerIds[at]), name, {}, market.b);
      else if (place === 'own MeLo') {
        const messlokation = { anschrift: anschrift(address), kundeDesMessstellenbetreibers: { nachname: name } };
        await market.state(house.melo, FROM, { messlokation }, market.msb);
      } else {
        const marktlokation = { lieferant: LF_B, anschrift: anschrift(`Geheimweg|${number}`) };
        const zeitscheiben = [{ from: '2025-01-01', until: FROM, marktlokation }];
        const input = { vorgangsnummer: `EARLIER${run}-${at}`, lokationId: house.malo, zeitscheiben };
        expect((await market.push(input, market.nb)).status).toBe('APPLIED');
      }
    }
    expect(await answers()).toEqual(before);
  });
  await fc.assert(property, fuzzOptions(3));
});
