import { expect, test } from 'vitest';
import { findSegments } from './find-segments.js';

const segments = [
  'IDE+24+1',
  'LOC+Z16+41373559241',
  'RFF+Z49::1',
  'DTM+Z25:202512312300?+00:303',
  'DTM+Z26:202606302200?+00:303',
  'RFF+Z49::2',
  'DTM+Z25:202606302200?+00:303',
  'SEQ+Z01+1',
  'QTY+31:2400:KWH',
  'SEQ+Z01+2',
  'QTY+31:2600:KWH',
  'CCI+++E03',
  'CAV+E06',
  'CCI+++Z83',
  'CAV+Z53',
  'NAD+Z09+++Alt:Anna::::Z01',
  'RFF+Z46:1',
  'NAD+Z09+++Neu:Nina::::Z01',
  'RFF+Z46:2',
];

function found(segmentgruppe, template, at) {
  const source = { segments: segments.map((text) => `${text}'`), headerSegments: ["UNB+UNOC:3'"] };
  const placement = { segmentgruppe, segmente: template ? [template] : [] };
  return findSegments(source, placement, '41373559241', Date.parse(at)).map((index) => segments[index]);
}

const [JUNE, JULY] = ['2026-06-30T23:59+02:00', '2026-07-01T00:00+02:00'];

test('of two Verwendungszeiträume, the one around the Stichtag speaks', () => {
  expect(found('SEQ+Z01', 'QTY+31:{wert}:{einheit}', JUNE)).toEqual(['QTY+31:2400:KWH']);
  expect(found('SEQ+Z01', 'QTY+31:{wert}:{einheit}', JULY)).toEqual(['QTY+31:2600:KWH']);
  expect(found('NAD+Z09', 'NAD++++{nachname}:{vorname}::::Z01', JULY)).toEqual(['NAD+Z09+++Neu:Nina::::Z01']);
});

test('a CAV counts only under its own CCI', () => {
  expect(found('SEQ+Z01', 'CCI+++Z83 > CAV+{}', JULY)).toEqual(['CAV+Z53']);
});

test('a value without a segment of its own points to its object and period', () => {
  expect(found(null, null, JULY)).toEqual(['LOC+Z16+41373559241', 'RFF+Z49::2', 'DTM+Z25:202606302200?+00:303']);
});
