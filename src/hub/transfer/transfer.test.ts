import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createEmbeddedDatabase } from '../../../test/support/database.js';
import { maloPush, openTestHub } from '../../../test/support/hub.js';
import * as m from '../../../test/support/messages/index.js';
import { BK_B, edifact, freshIds, LF_A, NB } from '../../../test/support/messages/index.js';
import { setMarktpartner } from '../../features/partners/set-partners.js';
import { finishTable, insertRows } from '../../store/transfer/rows.js';
import { describeTables } from '../../store/transfer/tables.js';
import { OPERATOR_CALLER } from '../caller.js';
import { listConsumers, placeOfConsumer } from '../feed/consumers.js';
import { rebuild } from '../rebuild/rebuild.js';
import { authenticate } from '../tokens/authenticate.js';
import { createToken } from '../tokens/create-token.js';
import { exportHub } from './export-hub.js';
import { importHub } from './import-hub.js';

const { malo } = freshIds();
const header = { sender: NB, recipient: LF_A, sent: '2025-12-01T10:00', id: malo };
const anschrift = { ...m.ADDRESS, strasse: `O'Neill-"Straße" \\ {1,2}` };
const file = edifact(m.maloDaten({ ...header, timeline: [['2026-01-01', { anschrift }]] }));

let source, target, token, lines;
beforeAll(async () => {
  source = await openTestHub({}, await createEmbeddedDatabase());
  target = await openTestHub();
  await source.ingest(file);
  await source.push(maloPush(malo, { bilanzkreis: BK_B }));
  await source.push(maloPush(malo, { regelzone: 'a\0\ud800\u2028' }));
  ({ token } = await createToken(source.hub, OPERATOR_CALLER, { marktpartnerId: LF_A, rolle: 'LF' }));
  await placeOfConsumer(source.hub, OPERATOR_CALLER, 'billing', { reader: '*', known: 0, n: 0 });
  let text = '';
  await exportHub(source.hub, async (more) => void (text += more));
  lines = text.split('\n');
});
afterAll(async () => {
  await Promise.all([source.close(), target.close()]);
  await source.created.drop();
});

test.each([
  ['is empty', () => [], 'NOT_AN_EXPORT'],
  ['is UTILMD', () => file.toString().split('\n'), 'NOT_AN_EXPORT'],
  ['comes from another release', () => lines.with(0, lines[0].replace('"schema":"', '$&Old')), 'OTHER_SCHEMA'],
  ['is cut off', () => lines.slice(0, -3), 'DAMAGED_EXPORT'],
  ['is cut inside a line', () => [...lines.slice(0, 2), lines[2].slice(0, 9)], 'DAMAGED_EXPORT'],
  ['has a changed value', () => lines.map((line) => line.replace('Musterstadt', 'Musterdorf')), 'DAMAGED_EXPORT'],
  ['has a row twice', () => lines.toSpliced(2, 0, lines[2]), 'DAMAGED_EXPORT'],
  ['goes on after its end', () => [...lines, ...lines], 'DAMAGED_EXPORT'],
])('a file that %s is refused and leaves the hub as it was', async (_, damage, code) => {
  const before = await target.dump();
  await expect(importHub(target.hub, damage())).rejects.toMatchObject({ code });
  expect(await target.dump()).toEqual(before);
});

test('an embedded hub moves with its history, feeds, tokens and used numbers, and works on', async () => {
  await importHub(target.hub, lines);
  expect(await target.dump()).toEqual(await source.dump());
  expect(await authenticate(target.hub, token)).toMatchObject({ marktpartnerId: LF_A });
  expect(await listConsumers(target.hub, OPERATOR_CALLER)).toMatchObject([{ name: 'billing', pending: 2 }]);
  expect((await target.ingest(file)).statuses).toEqual(['DUPLICATE']);
  expect(await target.push(maloPush(malo, { bilanzkreis: null }))).toMatchObject({ status: 'APPLIED' });
  expect(await rebuild(target.hub, { verify: true })).toMatchObject({ vorgaenge: 3, examples: [] });
});

test('a hub that is in use takes no import', async () => {
  await expect(importHub(source.hub, lines)).rejects.toMatchObject({ code: 'HUB_NOT_EMPTY' });
});

test('nor does one that holds only a market partner', async () => {
  const other = await openTestHub();
  onTestFinished(() => other.close());
  await setMarktpartner(other.hub, OPERATOR_CALLER, { id: LF_A, name: 'Muster Strom', rolle: 'LF' });
  await expect(importHub(other.hub, lines)).rejects.toMatchObject({ code: 'HUB_NOT_EMPTY' });
});

test('a later table may have foreign keys, sequences and generated columns', async () => {
  await target.rows('create table z (id bigint generated always as identity primary key, at timestamptz)');
  await target.rows('create table a (z bigint references z, twice bigint generated always as (z * 2) stored)');
  const later = { dataSource: { entityMetadatas: [{ tableName: 'a' }, { tableName: 'z' }] } };
  const sql = target.hub.database;
  const [z, a] = await describeTables(sql, later);
  await insertRows(sql, z, [['2026-01-01 00:00:00+01', '7']]);
  await insertRows(sql, a, [['7']]);
  await finishTable(sql, z);
  expect(await target.rows('insert into z default values returning id')).toEqual([{ id: 8 }]);
  expect(await target.rows('select * from a')).toEqual([{ z: 7, twice: 14 }]);
});
