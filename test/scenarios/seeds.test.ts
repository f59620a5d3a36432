import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { expectAhbConform } from '../support/ahb.js';
import { BK_A, BK_B, BK_C, LF_A, LF_B, LF_C, MSB, NB, ROLLEN } from '../support/messages/index.js';
import { describeWithShared } from '../support/shared.js';
import { HAUS, SEED_FILES, SOLARPARK, WOHNUNG } from './demo-market.js';
import { useMarket } from './market.js';
import { JAN, JUL, OCT } from './openings.js';

const seed = (name: string) => fileURLToPath(new URL(`../../seeds/${name}`, import.meta.url));
const NAMES = readdirSync(seed(''))
  .filter((name) => name.endsWith('.edi'))
  .toSorted();
const MARCH = '2026-03-01';

const { hub, read, history } = useMarket();
const reports: { receipts: any[]; problems: unknown[] }[] = [];

beforeAll(async () => {
  for (const name of NAMES) reports.push(await hub().edifact(readFileSync(seed(name))));
});

test('the files are those that demo-market.ts describes', async () => {
  for (const { name, text } of SEED_FILES) await expect(text).toMatchFileSnapshot(seed(name));
  expect(NAMES).toEqual(SEED_FILES.map(({ name }) => name));
});

describeWithShared('ahb', 'against the AHB', () => {
  test.for(NAMES)('%s conforms', (name) => expectAhbConform(readFileSync(seed(name))));
});

test('they load without a problem, and nothing is held', () => {
  const receipts = reports.flatMap((report) => report.receipts);
  expect([...reports, ...receipts].flatMap(({ problems }) => problems)).toEqual([]);
  expect(new Set(receipts.map(({ status }) => status))).toEqual(new Set(['APPLIED', 'RECORDED']));
});

test('the flat switches its supplier in July, and the correction changes March but not what was known before', async () => {
  const fields = ['lieferant', 'bilanzkreis', 'veranschlagteJahresmenge'];
  const ofB = [JUL, null, LF_B, BK_B, '2600'];
  expect(await history(NB, WOHNUNG.malo, fields)).toEqual([
    [JAN, MARCH, LF_A, BK_A, '2400'],
    [MARCH, JUL, LF_A, BK_A, '2900'],
    ofB,
  ]);
  expect(await history(LF_B, WOHNUNG.malo, fields)).toEqual([ofB]);
  const knownAt = reports[NAMES.indexOf('05-late-correction.edi') - 1]!.receipts.at(-1).recordedAt;
  expect(await history(LF_A, WOHNUNG.malo, fields, { knownAt })).toEqual([[JAN, JUL, LF_A, BK_A, '2400']]);
  expect(await read(LF_B, WOHNUNG.melo, JUL, ['zaehler'])).toEqual([['1DEM0000000001']]);
});

test('the house has a heat pump and a PV plant, each with its own supplier', async () => {
  const { nelo, melo, haushalt, waermepumpe, pv } = HAUS;
  expect(await read(MSB, nelo, MARCH, ['marktlokationen', 'lokationsbuendel { problems { code } }'])).toEqual([
    [haushalt, waermepumpe.malo, pv.malo],
    [],
  ]);
  expect(
    await read(LF_A, waermepumpe.tr, MARCH, ['nennleistungAufnahme', 'steuerbareRessource', 'marktlokationen']),
  ).toEqual(['6.5', waermepumpe.sr, [waermepumpe.malo]]);
  expect(await read(LF_A, waermepumpe.melo, MARCH, ['zaehler'])).toEqual([['1DEM0000000003']]);
  expect(await read(LF_C, pv.tr, MARCH, ['nennleistungAbgabe', 'marktlokationen'])).toEqual(['9.8', [pv.malo]]);
  expect(await read(LF_B, haushalt, MARCH, ['messlokationen', 'technischeRessourcen', 'kundeDesLieferanten'])).toEqual([
    [melo],
    [],
    'Beispiel',
  ]);
  expect(await read(LF_B, waermepumpe.malo, MARCH, ['lieferant'])).toBeNull();
});

test('the solar park is sold in two Tranchen', async () => {
  const { malo, tranchen } = SOLARPARK;
  expect(
    await read(NB, malo, OCT, ['energierichtung', 'lieferant', 'tranchen { lieferant { id } bilanzkreis }']),
  ).toEqual([
    'ERZEUGUNG',
    null,
    [
      { lieferant: LF_B, bilanzkreis: BK_B },
      { lieferant: LF_C, bilanzkreis: BK_C },
    ],
  ]);
  expect(await read(LF_C, malo, OCT, ['tranchen', 'spannungsebene'])).toEqual([[tranchen[1]], 'MITTELSPANNUNG']);
});

test('demo.json names these parties and objects, and first those that hold its MaLo', async () => {
  const { parties, marktlokation, at, examples } = JSON.parse(readFileSync(seed('demo.json'), 'utf8'));
  const first = (rolle: string) => parties.find((party: any) => party.rolle === rolle).id;
  expect(ROLLEN).toMatchObject(Object.fromEntries(parties.map(({ id, rolle }: any) => [id, rolle])));
  expect(await history(first('LF'), marktlokation, ['netzbetreiber'])).toEqual([[at, null, first('NB')]]);
  for (const example of examples) expect(await read(NB, example.id, example.at, ['lokationId'])).toEqual([example.id]);
});
