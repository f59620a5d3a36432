import { expect, onTestFinished, test } from 'vitest';
import { distribute } from '../../src/features/distribution/distribute.js';
import { openCursors } from '../../src/features/distribution/store/cursors.js';
import { freshIds, MSB, NB } from '../support/messages/index.js';
import { startTestHub } from '../support/server.js';
import { day, outboxOf, pushAll } from './client.js';

test('a backlog of several rounds tells of each object once, with its newest value', async () => {
  const hub = await startTestHub();
  onTestFinished(() => hub.close());
  await openCursors(hub.hub.database, [NB]);
  // More than two rounds of a hundred, with the two pushes of an SR in different ones.
  const srs = Array.from({ length: 110 }, () => freshIds().sr);
  for (const art of ['WETTBEWERBLICH', 'GRUNDZUSTAENDIG']) {
    const values = { messstellenbetreiber: MSB, msbEigenschaft: { art } };
    await Promise.all(
      srs.map((id) => pushAll(hub, [{ sender: NB, id, field: 'steuerbareRessource', from: day(1), values }])),
    );
  }

  await distribute({ ...hub.hub, settings: { ...hub.hub.settings, sendFor: [NB] } });

  const text = (await outboxOf(hub)).map(({ edifact }) => edifact).join('');
  expect([...text.matchAll(/LOC\+Z19\+(\w+)/g)].map(([, id]) => id).sort()).toEqual(srs.toSorted());
  // Z39 is the grundzuständiger MSB, and Z40 the wettbewerblicher.
  expect([...text.matchAll(/CAV\+Z91:\d+::(\w+)/g)].map(([, code]) => code)).toEqual(srs.map(() => 'Z39'));
});
