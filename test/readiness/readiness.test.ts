import { afterAll, beforeAll, expect, test } from 'vitest';
import { day, outboxOf, pidsIn, pushAll } from '../distribution/client.js';
import { household, KUNDE, solarPark, supply, type Said } from '../distribution/stammdaten.js';
import { runCli } from '../support/cli.js';
import { BK_B, freshIds, LF_A, LF_B, MSB, NB, NB_2, REGELZONE } from '../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type As, type TestHub } from '../support/server.js';

let hub: TestHub;
beforeAll(async () => {
  hub = await startTestHub({ sendFor: [NB] });
});
afterAll(() => hub.close());

const FROM = '2026-01-01';
const GAP = 'objekttyp stammdatum code count lokationIds pruefidentifikatoren verantwortlich ofOtherParty columns';
const READINESS = `query ($sender: ID!, $at: Instant, $version: String) { readiness(sender: $sender, at: $at, version: $version) {
  version gaps { ${GAP} label { de } } remarks { code lokationIds ofOtherParty } laterVersions { version at gaps { ${GAP} } }
} }`;
const readiness = async (sender: string, more = {}, as?: As) =>
  (await hub.query(READINESS, { sender, ...more }, as)).readiness;
const about = (gaps: any[], id: string) => gaps.filter(({ lokationIds }) => lokationIds.includes(id));
const gapsOf = async (id: string, sender = NB, more = {}) =>
  about((await readiness(sender, more)).gaps, id).map((gap) => `${gap.stammdatum} ${gap.pruefidentifikatoren}`).sort(); // prettier-ignore

/** Loads a scene as known to all, with other values in the NB's part of the MaLo. */
async function load<Scene extends { malo: string; said: Said[] }>(scene: Scene, values: object = {}) {
  const isOfMalo = ({ id, sender }: Said) => id === scene.malo && sender === NB;
  const said = scene.said.map((one) => (isOfMalo(one) ? { ...one, values: { ...one.values, ...values } } : one));
  await pushAll(hub, said, { alreadyCommunicated: true });
  return scene;
}
const change = (id: string, from: string, values: object, alreadyCommunicated = false) =>
  pushAll(hub, [{ sender: NB, id, field: 'marktlokation', from, values }], { alreadyCommunicated });

let last = 0;
async function mend(gap: object, from: string, marktlokation: object, more = {}) {
  const mutation = `mutation ($input: MassChangeInput!) { report: pushStammdatenaenderungen(input: $input) { applied problems { code } } }`;
  const input = {
    reference: `R${++last}`,
    sender: NB,
    where: { gap },
    zeitscheiben: [{ from, marktlokation }],
    ...more,
  };
  return (await hub.query(mutation, { input })).report;
}
const valueOf = async (id: string, at: string, fields: string) =>
  (await hub.query(`{ marktlokation(id: "${id}", at: "${at}") { ${fields} } }`)).marktlokation;
const unsentOf = async (lokationId: string) =>
  (
    await hub.query(
      'query ($lokationId: ID) { unsentVorgaenge(filter: { lokationId: $lokationId }) { nodes { pruefidentifikator } } }',
      { lokationId },
    )
  ).unsentVorgaenge.nodes.map((one: any) => one.pruefidentifikator);
const command = (...args: string[]) =>
  runCli(['readiness', ...args], { env: { HUB_URL: hub.url, HUB_TOKEN: OPERATOR_TOKEN } });

test('a whole household has no gap for its NB, its supplier or its MSB', async () => {
  await load(household(FROM));
  for (const sender of [NB, LF_A, MSB]) expect(await readiness(sender)).toMatchObject({ gaps: [], remarks: [] });
  expect(await command()).toMatchObject({ code: 0, stdout: expect.stringContaining('no gap among 5 objects') });
});

test('S2.2 makes technischeEinrichtungen Muss, which blocks the 55616 of a consuming MaLo with an S2.1 history', async () => {
  const { malo } = await load(household(FROM), { technischeEinrichtungen: null });
  await load(solarPark(FROM, false));
  const gap = { stammdatum: 'technischeEinrichtungen', pruefidentifikatoren: ['55616'], lokationIds: [malo] };
  expect(await readiness(NB, { at: '2026-09-01' })).toMatchObject({
    version: 'S2.1',
    gaps: [],
    laterVersions: [{ version: 'S2.2', at: '2026-10-01T00:00:00+02:00', gaps: [gap] }],
  });
  expect(await readiness(NB, { at: '2026-09-01', version: 'S2.2' })).toMatchObject({
    gaps: [
      {
        ...gap,
        label: { de: expect.stringMatching(/^[Tt]echnische Einrichtungen/) },
        columns: ['technischeEinrichtungen.vorhanden'],
      },
    ],
    laterVersions: [],
  });
  const [before, after] = await Promise.all([command('--at', '2026-09-01'), command('--at', '2026-10-01')]);
  expect(before).toMatchObject({ code: 0, stdout: expect.stringContaining('From 2026-10-01, S2.2 adds 1 gap') });
  expect(after).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Columns: technischeEinrichtungen.vorhanden'),
  });

  const values = { technischeEinrichtungen: { vorhanden: false } };
  expect(await mend({ stammdatum: gap.stammdatum }, day(1), values)).toEqual({ applied: 1, problems: [] });
  expect((await readiness(NB)).gaps).toEqual([]);
  expect(pidsIn((await outboxOf(hub, { lokationId: malo }))[0]!.edifact)).toEqual(['55616']);
});

test('all gaps of an object come at once, and one call mends a field of a record without touching the rest', async () => {
  const anschrift = { strasse: 'Lückenweg', postleitzahl: '00001', ort: 'Musterstadt' };
  const { malo } = await load(household(FROM), { anschrift, regelzone: null, umspannung: 'HOCH_ZU_MITTELSPANNUNG' });
  expect(await gapsOf(malo)).toEqual(['anschrift.land 55616', 'regelzone 55126', 'umspannung 55613,55616,55628']);
  const known = { alreadyCommunicated: true };
  await mend({ stammdatum: 'anschrift.land' }, FROM, { anschrift: { land: 'DE' } }, known);
  await mend({ stammdatum: 'regelzone' }, FROM, { regelzone: REGELZONE }, known);
  await mend({ stammdatum: 'umspannung', code: 'NOT_ALLOWED' }, FROM, { umspannung: null }, known);
  expect(await valueOf(malo, FROM, 'anschrift { strasse land }')).toEqual({
    anschrift: { strasse: 'Lückenweg', land: 'DE' },
  });
  expect((await readiness(NB)).gaps).toEqual([]);
  expect(await outboxOf(hub, { lokationId: malo })).toEqual([]);
  expect((await mend({ stammdatum: 'regelzone' }, FROM, { regelzone: REGELZONE })).problems).toEqual([
    { code: 'NO_MATCH' },
  ]);
});

test("a planned supply has gaps of its own, and mending them leaves today's supply alone", async () => {
  const { malo } = await load(household(FROM));
  await change(malo, day(30), { ...supply(LF_B, BK_B), veranschlagteJahresmenge: undefined }, true);
  expect(await gapsOf(malo)).toEqual(['veranschlagteJahresmenge 55126,55613,55628']);
  const menge = { veranschlagteJahresmenge: { wert: '1000', einheit: 'KWH' } };
  await mend({ stammdatum: 'veranschlagteJahresmenge' }, FROM, menge);
  const mengeOn = async (at: string) =>
    (await valueOf(malo, at, 'veranschlagteJahresmenge { wert }')).veranschlagteJahresmenge.wert;
  expect([await mengeOn(day(29)), await mengeOn(day(30))]).toEqual(['3500', '1000']);
  expect(await gapsOf(malo)).toEqual([]);
});

test('a flaw in the past is a gap only while a Vorgang that is owed begins there', async () => {
  const { malo } = await load(household(FROM), { regelzone: null });
  await change(malo, day(0), { regelzone: REGELZONE });
  expect([await gapsOf(malo), await unsentOf(malo)]).toEqual([[], []]);
  await change(malo, day(-20), { bilanzkreis: BK_B });
  expect([await gapsOf(malo), await unsentOf(malo)]).toEqual([['regelzone 55126'], ['55126']]);
  await mend({ stammdatum: 'regelzone' }, FROM, { regelzone: REGELZONE });
  expect([await gapsOf(malo), await unsentOf(malo)]).toEqual([[], []]);
});

test("what a Tranche's Vorgang lacks of its MaLo is a gap of the MaLo", async () => {
  const { malo, tranche } = await load(solarPark(FROM, true), { bilanzierungsgebiet: null });
  expect([await gapsOf(malo), await gapsOf(tranche)]).toEqual([['bilanzierungsgebiet 55672,55674'], []]);
});

test('MaLos without a supplier or a bundle, and bundles that depart from their structure, stand apart', async () => {
  const ids = [freshIds().malo, freshIds().malo, freshIds().malo].sort();
  const say = (id: string, values: object): Said => ({ sender: NB_2, id, field: 'marktlokation', from: FROM, values });
  const alone = {
    strukturen: [{ code: '9992000000026', positionen: [{ lokationId: ids[2], objektcode: '9992000001016' }] }],
  };
  await pushAll(
    hub,
    ids.map((id) => say(id, id === ids[2] ? { lokationsbuendel: alone } : { status: 'AKTIV' })),
  );
  expect(await readiness(NB_2)).toMatchObject({
    gaps: [],
    remarks: [
      { code: 'NO_ENERGIERICHTUNG', lokationIds: ids },
      { code: 'NO_LIEFERANT', lokationIds: ids, ofOtherParty: false },
      { code: 'NO_BUENDEL', lokationIds: ids.slice(0, 2) },
      { code: 'BUENDEL_WRONG_COUNT', lokationIds: [ids[2]] },
    ],
  });
  const page = `query ($after: ID) { gapLokationIds(sender: "${NB_2}", objekttyp: MARKTLOKATION,
    gap: { stammdatum: "lieferant", code: "NO_LIEFERANT" }, first: 2, after: $after) }`;
  expect((await hub.query(page)).gapLokationIds).toEqual(ids.slice(0, 2));
  expect((await hub.query(page, { after: ids[1] })).gapLokationIds).toEqual([ids[2]]);
});

test('a supplier asks for itself alone', async () => {
  const { malo } = freshIds();
  await change(malo, FROM, { lieferant: LF_A }, true);
  const values = { ...KUNDE, haushaltskunde: undefined };
  await pushAll(hub, [{ sender: LF_A, id: malo, field: 'marktlokation', from: FROM, values }]);
  const token = await hub.token(LF_A, 'LF');
  expect(about((await readiness(LF_A, {}, token)).gaps, malo)).toMatchObject([
    { stammdatum: 'haushaltskunde', pruefidentifikatoren: ['55109'], verantwortlich: 'LF', ofOtherParty: false },
  ]);
  expect(about((await readiness(LF_A, {}, token)).remarks, malo)).toMatchObject([
    { code: 'NO_ENERGIERICHTUNG', ofOtherParty: true },
    { code: 'NO_BUENDEL', ofOtherParty: true },
  ]);
  await expect(readiness(NB, {}, token)).rejects.toThrow(/Only the operator and \d+ itself/);
  await expect(readiness(NB, { version: 'S9' })).rejects.toThrow(/S2.1 or S2.2/);
});

test("a handover needs its paketId, which is mended in the old NB's time", async () => {
  const { malo } = await load(household(FROM));
  await change(malo, day(60), { netzbetreiber: NB_2 });
  expect(await gapsOf(malo)).toEqual(['paketId 55690,55691']);
  expect(await mend({ stammdatum: 'paketId' }, FROM, { paketId: 'P1' })).toMatchObject({ applied: 1 });
  expect([await gapsOf(malo), await unsentOf(malo)]).toEqual([[], []]);
});

test("a recipient that a supplier may not know of does not shape the supplier's answer", async () => {
  const { malo, melo } = freshIds();
  const token = await hub.token(LF_B, 'LF');
  const strukturen = [{ positionen: [{ lokationId: malo }, { lokationId: melo }] }];
  await change(malo, FROM, { lieferant: LF_B, lokationsbuendel: { strukturen } }, true);
  const before = await readiness(LF_B, {}, token);
  const { malo: neighbour, melo: itsMelo } = freshIds();
  const both = [...strukturen, { positionen: [{ lokationId: neighbour }, { lokationId: itsMelo }] }];
  await change(neighbour, FROM, { messstellenbetreiber: MSB, lokationsbuendel: { strukturen: both } }, true);
  expect(await gapsOf(malo, LF_B)).toContain('kundeDesLieferanten 55109,55110');
  expect(await readiness(LF_B, {}, token)).toEqual(before);
});
