// @module-tag both-databases
import { afterAll, beforeAll, expect, test } from 'vitest';
import { maloPush, openTestHub } from '../../../test/support/hub.js';
import * as m from '../../../test/support/messages/index.js';
import { BK_A, BK_B, edifact, freshIds, LF_A, MSB, NB } from '../../../test/support/messages/index.js';
import { rebuild } from './rebuild.js';

const toA = { sender: NB, recipient: LF_A, sent: '2025-12-01T10:00' };
const from2026 = (data = {}) => [['2026-01-01', data]];
const bilanz = (id) => m.bilanzierung({ ...toA, id, timeline: from2026() });
const CLEAN = { changedStatements: 0, changedStatuses: 0, changedObjects: 0, unreadable: 0, examples: [] };
const { malo, melo } = freshIds();
const first = bilanz(malo);

let t;
beforeAll(async () => {
  t = await openTestHub({ idCheck: 'warn' });
  const fromA = { sender: LF_A, recipient: NB, sent: '2025-12-05T10:00', id: malo };
  const request = m.abmeldung({ ...fromA, date: '2026-10-01' });
  const strukturen = [m.standardStruktur({ malo, melo })];
  await t.ingest(edifact(first, m.zustimmung(request, { sent: '2025-12-06T10:00' }), bilanz('50074561188')));
  // They put the rest of the component on a later page.
  await t.ingest(edifact(...Array.from({ length: 110 }, () => bilanz(freshIds().malo))));
  await t.ingest(
    edifact(
      request,
      m.kundenDaten({ ...fromA, timeline: from2026() }),
      m.buendelAnMsb({ ...toA, recipient: MSB, timeline: from2026({ strukturen }) }),
      m.ablehnung(request, { sent: '2025-12-07T10:00' }),
      bilanz('1'),
    ),
  );
  await t.push(maloPush(malo, { spannungsebene: 'MITTELSPANNUNG' }));
});
afterAll(() => t.close());

/** `verify` must find the damage and leave it; `rebuild` must mend it. */
async function expectMended(found) {
  const damaged = await t.dump();
  expect(await rebuild(t.hub, { verify: true })).toMatchObject(found);
  expect(await t.dump()).toEqual(damaged);
  expect(await rebuild(t.hub)).toMatchObject(found);
  expect(await rebuild(t.hub, { verify: true })).toMatchObject(CLEAN);
}

test('on a sound hub it folds each object once and changes nothing', async () => {
  const before = await t.dump();
  expect(await rebuild(t.hub)).toEqual({ ...CLEAN, vorgaenge: 118, objects: 113 });
  expect(await t.dump()).toEqual(before);
});

test('what an older release misread is mended by a new commit with events, and the past stays', async () => {
  await t.rows(
    'update vorgang set statement = replace(statement, $1, $2) where vorgangsnummer = $3',
    BK_A,
    BK_B,
    first.nr,
  );
  await t.rows('update state set body = replace(body, $1, $2) where object = $3', BK_A, BK_B, malo);
  const [{ known }] = await t.rows('select known from head');
  await expectMended({ changedStatements: 1, changedObjects: 1 });
  expect(await t.values(malo)).toMatchObject({ bilanzkreis: BK_A });
  expect(await t.values(malo, '2026-06-01', known)).toMatchObject({ bilanzkreis: BK_B });
  const events = (await t.events(LF_A, malo)).filter((event) => event.known > known);
  expect(events).toMatchObject([{ stammdaten: ['bilanzkreis'] }]);
});

test('an object that came from a misread ID loses its state', async () => {
  const [right, wrong] = [freshIds().malo, freshIds().malo];
  await t.ingest(edifact(bilanz(wrong)));
  await t.rows('update vorgang set source = replace(source, $1, $2)', wrong, right);
  await expectMended({ changedStatements: 1, changedObjects: 2 });
  expect(await t.values(wrong)).toBeUndefined();
  expect(await t.values(right)).toMatchObject({ bilanzkreis: BK_A });
});

test('a wrong status and lost index entries are mended', async () => {
  await t.rows(`update vorgang set status = 'HELD' where vorgangsnummer = $1`, first.nr);
  await t.rows('delete from access where object = $1', melo);
  await t.rows('delete from term where object = $1', malo);
  await expectMended({ changedStatuses: 1, changedObjects: 2 });
});

test('lost links and states come back from the journal alone', async () => {
  const states = [await t.state(malo), await t.state(melo)];
  await t.rows('truncate link, state');
  await rebuild(t.hub);
  expect([await t.state(malo), await t.state(melo)]).toEqual(states);
  expect(await rebuild(t.hub, { verify: true })).toMatchObject(CLEAN);
});

test('it finds nothing amiss while the same objects are being written', async () => {
  const writes = Array.from({ length: 20 }, (_, n) => ({ wert: String(n), einheit: 'KWH' }));
  const writing = (async () => {
    for (const veranschlagteJahresmenge of writes) await t.push(maloPush(malo, { veranschlagteJahresmenge }));
  })();
  expect(await rebuild(t.hub)).toMatchObject(CLEAN);
  await writing;
  expect((await t.values(malo)).veranschlagteJahresmenge.wert).toBe('19');
});

test('a Vorgang that can no longer be read is reported and stays in force', async () => {
  await t.rows(`update vorgang set source = 'IDE+24' where vorgangsnummer = $1`, first.nr);
  const report = await rebuild(t.hub);
  expect(report).toMatchObject({ ...CLEAN, unreadable: 1, examples: [expect.stringContaining(first.nr)] });
});
