import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { catalogueOf, type Catalogue } from '../../src/web/hub/catalogue.js';
import { describeDifference } from '../../src/web/hub/difference.js';
import { summaryOf, valueAt } from '../../src/web/hub/values.js';
import { draftOf } from '../../src/web/push/draft.js';
import { choicesOf, inputTypeAt, readForm, responsibleFor } from '../../src/web/push/form.js';
import { holderOf } from '../../src/web/push/rights.js';
import { freshIds, MSB, NB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { loadSeeds } from './seeds.js';

const ROW = '{ objekttyp path verantwortlich { rolle pruefidentifikatoren } berechtigt { rolle } }';
const RECEIPT = `{
  status problems { code severity message segment }
  changes { lokationId objekttyp from stammdaten differences { stammdatum before after } }
}`;

const FLAT = '10000000017';
const METER = 'DE00000000000DEMO0000000000000001';

let hub: TestHub;
let catalogue: Catalogue;

beforeAll(async () => {
  hub = await startTestHub();
  await loadSeeds(hub);
  const schema = buildClientSchema(await hub.query(getIntrospectionQuery()));
  catalogue = catalogueOf(schema, (await hub.query(`{ stammdaten ${ROW} }`)).stammdaten);
});
afterAll(() => hub.close());

const formOf = (values, more = {}) => ({
  sender: NB,
  from: '1.11.2026',
  until: '',
  overwrites: false,
  edits: Object.fromEntries(
    Object.entries(values).map(([path, edit]) => [path, edit === null ? { clears: true } : { edit }]),
  ),
  ...more,
});

async function preview(kind, id, form) {
  const { pushes, faults } = readForm(form, { id, kind, slices: [] });
  expect([...faults]).toEqual([]);
  const input = { ...pushes[0], vorgangsnummer: 'F1' };
  const push = `mutation ($input: StammdatenaenderungInput!) { push: pushStammdatenaenderung(input: $input, dryRun: true) ${RECEIPT} }`;
  return (await hub.query(push, { input })).push;
}

async function valuesOf(kind, id) {
  return (await hub.query(`{ lokation(id: "${id}", at: "2026-11-01") { ${kind.fragment} } }`)).lokation;
}

test.each([
  ['MARKTLOKATION', FLAT],
  ['MARKTLOKATION', '10000000041'],
  ['MESSLOKATION', METER],
  ['NETZLOKATION', 'E0000000027'],
  ['TECHNISCHE_RESSOURCE', 'D0000000036'],
  ['STEUERBARE_RESSOURCE', 'C0000000037'],
  ['TRANCHE', '20000000016'],
])('each value of the %s %s, sent as the form offers it, changes nothing', async (objekttyp, id) => {
  const kind = catalogue.get(objekttyp);
  const values = await valuesOf(kind, id);
  const stated = choicesOf(kind).filter((path) => valueAt(values, path) !== null);
  expect(stated.length).toBeGreaterThan(2);
  for (const path of stated) {
    const draft = draftOf(inputTypeAt(kind, path), valueAt(values, path));
    const { status, changes } = await preview(
      kind,
      id,
      formOf(
        { [path]: draft },
        {
          sender: holderOf(
            { id, kind, slices: [{ from: 0, until: Infinity, withheld: [], values }] },
            responsibleFor(kind, path)[0]!,
            '1.11.2026',
          ),
        },
      ),
    );
    expect({ path, status, changes }).toEqual({ path, status: 'APPLIED', changes: [] });
  }
});

test('a preview words each value as the Zeitstrahl does', async () => {
  const kind = catalogue.get('MARKTLOKATION');
  const values = await valuesOf(kind, FLAT);
  const paths = ['anschrift', 'bilanzkreis', 'spannungsebene', 'netznutzungspositionen', 'messstellenbetreiber'];
  const { changes } = await preview(kind, FLAT, formOf(Object.fromEntries(paths.map((path) => [path, null]))));
  const { differences } = changes.find(({ lokationId }) => lokationId === FLAT);
  const worded = (path) =>
    describeDifference(kind, path, differences.find(({ stammdatum }) => stammdatum === path).before);
  expect(worded('anschrift')).toBe('Musterweg 1, 00001 Musterstadt');
  for (const { path, type } of kind.stammdaten.filter(({ path }) => paths.includes(path))) {
    expect(worded(path)).toBe(summaryOf(values[path], type));
  }
});

test("a detail of a meter is worded with the meter's number", async () => {
  const kind = catalogue.get('MESSLOKATION');
  const zaehler = draftOf(inputTypeAt(kind, 'zaehler'), [{ geraetenummer: '1DEM0000000001', fernschaltung: true }]);
  const { changes } = await preview(kind, METER, formOf({ zaehler }, { sender: MSB }));
  const { after } = changes[0].differences.find(({ stammdatum }) => stammdatum === 'zaehler.fernschaltung');
  expect(describeDifference(kind, 'zaehler.fernschaltung', after)).toBe('1DEM0000000001: Ja');
});

test('a detail of a meter that is emptied in the form is cleared', async () => {
  const kind = catalogue.get('MESSLOKATION');
  const { melo } = freshIds();
  const push = (sender, messlokation) =>
    hub.push({ vorgangsnummer: 'M1', sender, lokationId: melo, zeitscheiben: [{ from: '2026-01-01', messlokation }] });
  await push(NB, { messstellenbetreiber: MSB });
  await push(MSB, { zaehler: [{ geraetenummer: 'Z1', fernschaltung: true }] });
  const zaehler = draftOf(inputTypeAt(kind, 'zaehler'), [{ geraetenummer: 'Z1' }]);
  const { changes } = await preview(kind, melo, formOf({ zaehler }, { sender: MSB }));
  expect(changes[0].differences).toEqual([{ stammdatum: 'zaehler.fernschaltung', before: '{"Z1":true}', after: null }]);
});

test('a field of a record that is emptied in the form is cleared without a warning', async () => {
  const kind = catalogue.get('MARKTLOKATION');
  const { anschrift } = await valuesOf(kind, FLAT);
  const draft = draftOf(inputTypeAt(kind, 'anschrift'), { ...anschrift, hausnummer: null });
  const { problems, changes } = await preview(kind, FLAT, formOf({ anschrift: draft }));
  expect([problems, JSON.parse(changes[0].differences[0].after).hausnummer]).toEqual([[], undefined]);
});

test('each fault is placed at its control, and an empty field clears nothing', () => {
  const values = { bilanzkreis: ' ', veranschlagteJahresmenge: { wert: '1.5', einheit: '' } };
  const form = formOf(values, { from: '01.07.2026', until: '30.06.2026', sender: '99' });
  const subject = { id: freshIds().malo, kind: catalogue.get('MARKTLOKATION')!, slices: [] };
  expect([...readForm(form, subject).faults.keys()].sort()).toEqual([
    'sender',
    'until',
    'values.bilanzkreis',
    'values.veranschlagteJahresmenge.einheit',
    'values.veranschlagteJahresmenge.wert',
  ]);
});
