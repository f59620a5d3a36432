import { readFileSync } from 'node:fs';
import { parseSegment } from '../../src/edifact/parse-segment.js';
import { DEFAULT_SERVICE } from '../../src/edifact/service-string.js';
import type { SegmentDraft } from '../../src/edifact/write-interchange.js';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';

/** Every change of values, in each format version that has it. */
export const VALUE_CHANGES = [...CHANGE_PIDS.values()]
  .filter(({ kind }) => kind === 'values')
  .flatMap((change) => change.versions.map((version) => ({ ...change, version })));

/** Segments from their texts, which have no terminator, counted from 1. */
export const segmentsOf = (texts: readonly string[]) =>
  texts.map((text, index) => parseSegment(`${text}'`, DEFAULT_SERVICE, index + 1));

export const textOf = ({ tag, elements }: SegmentDraft) =>
  [tag, ...elements.map((components) => components.map((text) => text.replace(/[?+:']/g, '?$&')).join(':'))].join('+');

/** The rows of a file of tab-separated values, by the names in its first line. */
export function readTsv(path: string): Record<string, string>[] {
  const [names = [], ...rows] = readFileSync(path, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index] ?? ''])));
}
