// The deltas of events for every path and in both forms of a bundle, without a database. hub.fuzz.test.ts shows them through the API.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween } from '../../src/domain/changes.js';
import { eventDeltasUnder, eventViewsOf } from '../../src/domain/event-deltas.js';
import { emptyState, fold } from '../../src/domain/fold/fold.js';
import type { ObjectState } from '../../src/domain/state.js';
import { during, union } from '../../src/domain/timeline.js';
import { OPERATOR, viewOf } from '../../src/domain/view.js';
import { ALWAYS } from '../../src/domain/period.js';
import { fuzzOptions } from '../support/fuzz.js';
import { epoch, NB_2 } from '../support/messages/index.js';
import { block } from './arbitrary-block.js';
import { dateOf, DAYS, READERS } from './history.js';
import { readerKey } from './in-memory.js';

const INSTANTS = DAYS.map((day) => epoch(dateOf(day)));
const [INLINE, SHARED] = [Infinity, 0];

test('however late each event is read, its deltas lead to the newest view', () =>
  fc.assert(
    fc.property(block, fc.gen(), (statements, generate) => {
      // A commit may leave out statements that an earlier one had, as a retraction does, and may change the bundle's form.
      const commits: ReadonlyMap<string, ObjectState>[] = [new Map()];
      for (let n = 1; n <= 5; n++) {
        const dropped = generate(fc.subarray<(typeof statements)[0]>, statements, { maxLength: 2 });
        const known = statements.slice(0, Math.ceil((statements.length * n) / 4)).filter((s) => !dropped.includes(s));
        const { objects } = fold(known, generate(fc.boolean) ? INLINE : SHARED);
        const vanished = [...commits.at(-1)!].map(([id, { objekttyp }]) => [id, emptyState(id, objekttyp)]);
        commits.push(new Map([...vanished, ...objects] as [string, ObjectState][]));
      }

      for (const reader of [...READERS, NB_2].map(readerKey)) {
        const copy = {};
        const put = (into: object, id: string, path: string, period, value: unknown) => {
          for (const at of INSTANTS.filter((one) => period.from <= one && one < period.until))
            into[`${id} ${path} ${at}`] = value ?? undefined;
        };
        for (let n = 1, readAt = 1; n < commits.length; n++) {
          readAt = generate(fc.integer, { min: Math.max(n, readAt), max: commits.length - 1 });
          const today = commits[readAt]!;
          const presenceOf = (id: string) =>
            reader === OPERATOR ? [ALWAYS] : union(today.get(id)?.grants[reader] ?? []);
          for (const [id, after] of commits[n]!) {
            const before = commits[n - 1]!.get(id);
            const [event] = changesBetween(before, after, [reader]);
            const views = eventViewsOf([before, after], today.get(id)!, reader);
            for (const path of event?.stammdaten ?? []) {
              for (const delta of eventDeltasUnder(path, views, event!, presenceOf)) {
                put(copy, id, path, delta, delta.after);
                const shown = JSON.stringify([delta.before, delta.after]);
                // A value is shown only for a time in which its own object, and each that it names, is the reader's today.
                for (const other of shown === '[null,null]' ? [] : today.keys()) {
                  if (other !== id && !shown.replace(/"vorgelagert":"\w+"/g, '').includes(`"${other}"`)) continue;
                  expect(during(presenceOf(other), delta)).toEqual([{ from: delta.from, until: delta.until }]);
                }
              }
            }
          }
        }
        const expected = {};
        for (const [id, state] of commits.at(-1)!) {
          const view = viewOf(state, state, reader);
          for (const path of view?.paths ?? [])
            for (const entry of view!.track(path)) put(expected, id, path, entry, entry.value);
        }
        expect(copy).toEqual(expected);
      }
    }),
    fuzzOptions(15),
  ));
