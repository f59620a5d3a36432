// @module-tag both-databases
// Each file beside this one holds the names of one release, and a hub that it stored. None of them ever changes.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { buildSchema, findBreakingChanges } from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { importHub } from '../../src/hub/transfer/import-hub.js';
import { outboxOf } from '../distribution/client.js';
import { HAUS, WOHNUNG } from '../scenarios/demo-market.js';
import { BK_A, BK_B, LF_A, LF_B } from '../support/messages/index.js';
import { printSdl } from '../support/schema.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { ACTOR, jahresmengePush, NO_DIFFERENCE, promisedNames, recordRelease, type Release } from './record.js';

const here = import.meta.dirname;
const { RECORD_RELEASE } = process.env;
if (RECORD_RELEASE) {
  writeFileSync(join(here, `${RECORD_RELEASE}.json.gz`), gzipSync(JSON.stringify(await recordRelease())), {
    flag: 'wx',
  });
}

describe.each(readdirSync(here).filter((name) => name.endsWith('.json.gz')))('the release %s', (name) => {
  const release: Release = JSON.parse(gunzipSync(readFileSync(join(here, name))).toString());
  const isFirst = name === '0.1.0.json.gz';
  let hub: TestHub;
  beforeAll(async () => {
    hub = await startTestHub();
    await importHub(hub.hub, release.exported.split('\n'));
  });
  afterAll(() => hub.close());

  async function flat(at: string, knownAt?: string, as?: string) {
    const query = `query ($id: ID!, $at: Instant, $knownAt: Instant) {
      marktlokation(id: $id, at: $at, knownAt: $knownAt) { lieferant { id } bilanzkreis veranschlagteJahresmenge { wert } }
    }`;
    const { marktlokation: malo } = await hub.query(query, { id: WOHNUNG.malo, at, knownAt }, as);
    return malo && [malo.lieferant.id, malo.bilanzkreis, malo.veranschlagteJahresmenge.wert];
  }

  test('has no operation that fails today', () => {
    expect(findBreakingChanges(buildSchema(release.schema), buildSchema(printSdl()))).toEqual([]);
  });

  test('has no command, flag, setting or export that is gone, and no migration that was edited', () => {
    const today = new Set(promisedNames());
    expect(release.names.filter((one) => !today.has(one))).toEqual([]);
  });

  test('keeps the story of seeds/README.md, now and as known before its push', async () => {
    expect(await flat('2026-02-01')).toEqual([LF_A, BK_A, '2400']);
    expect(await flat('2026-04-01')).toEqual([LF_A, BK_A, '2900']);
    expect(await flat('2027-01-01')).toEqual([LF_B, BK_B, '3100']);
    expect(await flat('2027-01-01', release.knownAt)).toEqual([LF_B, BK_B, '2600']);
  });

  test('keeps the links of a bundle and the objects of MaBiS', async () => {
    const found = await hub.query(`{
      technischeRessource(id: "${HAUS.waermepumpe.tr}", at: "2026-04-01") { steuerbareRessource { lokationId } }
      mabisZaehlpunkte(at: "2026-04-01") { nodes { aktiv zeitreihentyp bilanzkreis } }
    }`);
    expect(found).toEqual({
      technischeRessource: { steuerbareRessource: { lokationId: HAUS.waermepumpe.sr } },
      mabisZaehlpunkte: { nodes: [{ aktiv: true, zeitreihentyp: 'SLS', bilanzkreis: BK_A }] },
    });
  });

  test("keeps a supplier's token, its rights and its place in the feed", async () => {
    expect(await flat('2026-04-01', undefined, release.token)).toBeNull();
    expect(await flat('2026-08-01', undefined, release.token)).toEqual([LF_B, BK_B, '2600']);
    const query = `query ($after: Cursor) {
      events(after: $after, first: 1) { nodes { ... on StammdatenEvent { lokationId stammdaten kind deltas { from before after } } } }
    }`;
    const { events } = await hub.query(query, { after: release.cursor }, release.token);
    const [before, after] = ['2600', '3100'].map((wert) => expect.stringContaining(`"wert":"${wert}"`));
    const deltas = [{ from: '2027-01-01T00:00:00+01:00', before, after }];
    expect(events.nodes).toEqual([
      { lokationId: WOHNUNG.malo, stammdaten: ['veranschlagteJahresmenge'], kind: 'CHANGED', deltas },
    ]);
  });

  test(isFirst ? 'has no actor, and says so' : 'keeps its actors', async () => {
    const { vorgaenge, changeSets } = await hub.query(
      `{ vorgaenge { nodes { origin changeSet ${ACTOR} noChangeSet } } changeSets { nodes ${ACTOR} } }`,
    );
    expect(changeSets.nodes).toEqual(isFirst ? [] : release.changeSets);
    const pushed = isFirst
      ? { changeSet: null, noChangeSet: 'NOT_RECORDED' }
      : { changeSet: release.changeSets[0], noChangeSet: null };
    expect(vorgaenge.nodes).toContainEqual({ origin: 'PUSH', ...pushed });
    expect(vorgaenge.nodes).toContainEqual({ origin: 'HUB', changeSet: null, noChangeSet: 'WRITTEN_BY_HUB' });
  });

  test('keeps its outbox', async () => {
    expect(release.outbox.map(({ edifact }) => edifact).join('')).toContain('QTY+31:3100:KWH');
    expect(await outboxOf(hub)).toEqual(release.outbox);
  });

  test('knows its Vorgänge again', async () => {
    expect((await hub.edifact(release.file)).receipts).toMatchObject([{ status: 'DUPLICATE' }]);
    expect(await hub.push(jahresmengePush('RELEASED', '2027-01-01', '3100'))).toMatchObject({ status: 'DUPLICATE' });
  });

  test('folds its statements with a new one, and can read all its sources again', async () => {
    expect(await hub.push(jahresmengePush('TODAY', '2027-06-01', '3300'))).toMatchObject({ status: 'APPLIED' });
    expect(await flat('2026-04-01')).toEqual([LF_A, BK_A, '2900']);
    expect(await flat('2027-05-31')).toEqual([LF_B, BK_B, '3100']);
    expect(await flat('2027-06-01')).toEqual([LF_B, BK_B, '3300']);
    // The two Anmeldungen of 0.1.0 are now read with their customers.
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject({
      ...NO_DIFFERENCE,
      changedStatements: isFirst ? 2 : 0,
    });
  });
});
