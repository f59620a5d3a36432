import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readEdifact } from '../../../../test/support/edifact.js';
import { fuzzOptions } from '../../../../test/support/fuzz.js';
import { describeWithShared } from '../../../../test/support/shared.js';
import { interchange, JUL, maloId, message, readAll } from '../../../../test/support/utilmd-reader.js';
import { fold } from '../../../domain/fold/fold.js';
import { objectsOf } from '../../../domain/fold/keys.js';
import { hasFormOf } from '../../../domain/ids.js';
import { hasError } from '../../../domain/problem.js';
import { CHANGE_PIDS } from '../../../katalog/pids/change-pids.js';
import { ZUORDNUNG_PIDS } from '../../../katalog/pids/zuordnung-pids.js';
import { rereadVorgang } from './read-file.js';

const PIDS = [...CHANGE_PIDS.keys(), ...ZUORDNUNG_PIDS.keys()];
const ODD = [
  '',
  '0',
  '1',
  '2',
  '-1',
  '1e9',
  '9'.repeat(90),
  '__proto__',
  'constructor',
  'Z49',
  'Z53',
  'ZW5',
  'ZAP',
  'Z33',
  'Z22',
  '???:',
  'ü',
];
const NEIGHBOUR = ['IDE+24+NEIGHBOUR', `DTM+93:${JUL.text}`, `LOC+Z16+${maloId(1)}`, 'RFF+Z13:55037'];

/** The Vorgänge of all files in a directory, each as its segments after the IDE. */
async function corpusOf(directory: string) {
  const vorgaenge: string[][] = [];
  for (const name of readdirSync(directory).filter((each) => each.endsWith('.edi'))) {
    for (const { tag, text } of (await readEdifact(readFileSync(`${directory}/${name}`))).body) {
      if (tag === 'IDE') vorgaenge.push([]);
      else if (!/^(BGM|CTA|COM|DTM\+137|NAD\+M[SR])/.test(text)) vorgaenge.at(-1)?.push(text.slice(0, -1));
    }
  }
  return vorgaenge;
}

/** Damage that leaves the syntax whole, so that it reaches the mapper. */
function damaged(corpus: string[][]) {
  const pool = [...new Set(corpus.flat())];
  const edit = fc.tuple(fc.nat(5), fc.nat(), fc.nat(), fc.constantFrom(...ODD));
  return fc
    .tuple(fc.constantFrom(...corpus), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([original, edits]) => {
      let segments = [...original];
      for (const [kind, place, pick, odd] of edits) {
        const at = place % Math.max(segments.length, 1);
        const segment = segments[at] ?? 'FTX+ACB';
        if (kind === 0) segments.splice(at, 1);
        else if (kind === 1) segments.splice(pick % (segments.length + 1), 0, segment);
        else if (kind === 2) segments.splice(at, 0, pool[pick % pool.length]!);
        else if (kind === 3)
          segments = segments.map((each) =>
            each.startsWith('RFF+Z13') ? `RFF+Z13:${PIDS[pick % PIDS.length]}` : each,
          );
        else {
          const values = [...segment.matchAll(/(?<=[+:])(?:\?.|[^?+:])*/g)].filter(
            ({ index }) => segment[index - 2] !== '?',
          );
          const value = values[pick % values.length];
          if (value) segments[at] = segment.slice(0, value.index) + odd + segment.slice(value.index + value[0].length);
        }
      }
      return segments;
    });
}

async function neverBreaks(directory: string) {
  const envelope = fc.record({
    bgm: fc.constantFrom('E03', 'Z89', 'Z90'),
    type: fc.constantFrom('UTILMD:D:11A:UN:S2.1', 'UTILMD:D:11A:UN:S2.2'),
  });
  const outcomes = new Set<boolean>();
  const property = fc.asyncProperty(damaged(await corpusOf(directory)), envelope, async (segments, header) => {
    const { problems, vorgaenge } = await readAll(
      interchange(message(['IDE+24+V', ...segments, ...NEIGHBOUR], header)),
      { idCheck: 'warn' },
    );
    expect(problems).toEqual([]);
    expect(vorgaenge[1]?.statement?.claims).toHaveLength(1);

    const { statement, source, problems: found } = vorgaenge[0]!;
    outcomes.add(statement === undefined);
    expect(statement === undefined).toBe(hasError(found));
    expect(found.filter(({ segment, message: text }) => !segment || /undefined|NaN|\[object/.test(text))).toEqual([]);
    if (!statement) return;
    expect(statement.claims.flatMap(objectsOf).filter(({ id, objekttyp }) => !hasFormOf(id, objekttyp))).toEqual([]);
    expect(JSON.parse(JSON.stringify(statement))).toEqual(statement);
    expect(rereadVorgang(source, { idCheck: 'warn' }).statement).toEqual(statement);
    expect(() => fold([{ ...statement, id: 1, byOperator: true }]).problemsOf(1)).not.toThrow();
  });
  await fc.assert(property, fuzzOptions(1000));
  expect(outcomes.size).toBe(2);
}

test('a damaged Vorgang gives a sound statement or a located error, and spares its neighbour', { timeout: 0 }, () =>
  neverBreaks(fileURLToPath(new URL('../../../../seeds', import.meta.url))),
);

describeWithShared('messages', "a vendor's messages", (path) => {
  test('bear the same damage', { timeout: 0 }, () => neverBreaks(path));
});
