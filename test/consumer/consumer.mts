// .ci/package compiles and runs this in a project of its own, in which the package is installed.
import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import * as library from 'stammdaten-hub';
import { component, readEdifact, writeInterchange, type Segment } from 'stammdaten-hub/edifact';
import { readUtilmd, type Vorgang } from 'stammdaten-hub/utilmd';

assert.equal(library.readEdifact, readEdifact);
assert.equal(library.readUtilmd, readUtilmd);

const party = { id: '9900000000011', qualifier: '500' };
const { bytes } = writeInterchange({
  sender: party,
  recipient: party,
  reference: '1',
  preparedAt: new Date(),
  messages: [
    { reference: '1', type: ['ORDERS', 'D', '09B', 'UN'], segments: [{ tag: 'FTX', elements: [["O'Müller+"]] }] },
  ],
});
const file = await readEdifact(bytes);
const segments: Segment[] = [];
for await (const segment of file.segments()) segments.push(segment);
assert.deepEqual(file.problems, []);
assert.equal(segments.map(({ tag }) => tag).join(' '), 'UNB UNH FTX UNT UNZ');
assert.equal(component(segments[2]!, 0), "O'Müller+");

const vorgaenge: Vorgang[] = [];
for await (const batch of readUtilmd(() => createReadStream('node_modules/stammdaten-hub/seeds/01-move-in.edi'))) {
  assert.deepEqual(batch.problems, []);
  vorgaenge.push(...batch.vorgaenge);
}
const confirmation = vorgaenge.find(({ pruefidentifikator }) => pruefidentifikator === '55002');
assert.equal(confirmation?.zuordnungen[0]?.party, '9900000000103');
const bilanzierung = vorgaenge.find(({ pruefidentifikator }) => pruefidentifikator === '55126');
assert.equal(bilanzierung?.statements[0]?.zeitscheiben.at(-1)?.values?.bilanzkreis, '11XDEMO-A------D');

// @ts-expect-error If the types were lost, this would compile.
readUtilmd(bytes, { idCheck: 'off' });
