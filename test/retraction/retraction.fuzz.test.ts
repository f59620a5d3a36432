// Random traffic with switches, bundles and handovers, of which some is retracted on the way. A twin never gets that input.
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { deltasBetween } from '../../src/domain/deltas.js';
import { fold } from '../../src/domain/fold/fold.js';
import { foldKeys, isVorgangKey } from '../../src/domain/fold/keys.js';
import { ALWAYS } from '../../src/domain/period.js';
import { spanAt } from '../../src/domain/timeline.js';
import { sliceAt, slicesOf, viewOf, zuordnungenOf } from '../../src/domain/view.js';
import { retract } from '../../src/features/retraction/retract.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { newChangeSet } from '../../src/hub/change-sets/change-set.js';
import { commitsInOrder } from '../../src/hub/commit/commit-queue.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { findStates } from '../../src/store/read/find-states.js';
import { findStatements } from '../../src/store/write/find-statements.js';
import { dateOf, DAYS, SUPPLIERS } from '../model/history.js';
import { fuzzOptions } from '../support/fuzz.js';
import { openTestHub, type TestHub } from '../support/hub.js';
import { epoch, MSB, MSB_2, NB, NB_2, UENB } from '../support/messages/index.js';
import { batchesOf, callerOf, NB_3, submission, traffic } from '../waiting/arbitrary-traffic.js';

const READERS = ['*', NB, NB_2, NB_3, ...SUPPLIERS, MSB, MSB_2, UENB];
const INSTANTS = DAYS.map((day) => epoch(dateOf(day)));

let [t, twin]: TestHub[] = [];
beforeAll(async () => void ([t, twin] = await Promise.all([openTestHub(), openTestHub()])));
afterAll(() => Promise.all([t.close(), twin.close()]));

const statesIn = async ({ hub }: TestHub, ids: string[], knownAt?: number) =>
  (
    await findStates(
      hub.database,
      ids.map((id) => ({ id, knownAt })),
    )
  ).map(({ states }) => states);
const viewFor = (states, reader: string) => states && viewOf(states.known, states.today, reader);

/** All that each reader reads of each object, but the sources, whose numbers differ from hub to hub. */
const readsOf = (all) =>
  all.map((states) =>
    READERS.map((reader) => {
      const view = viewFor(states, reader);
      if (!view) return null;
      const slices = [...slicesOf(view, ALWAYS)].map(({ sources: _sources, ...slice }) => slice);
      return { reader, slices, zuordnungen: zuordnungenOf(view).map(({ source: _source, ...rest }) => rest) };
    }),
  );

/** A party reads for an earlier knownAt what it read then, as far as it still has those roles. */
function expectSamePast(then, now) {
  then.forEach((states, place) => {
    expect(now[place]?.known).toEqual(states?.known);
    for (const reader of READERS) {
      for (const at of INSTANTS) {
        const [was, is, today] = [states, now[place], now[place] && { ...now[place], known: now[place].today }].map(
          (one) => {
            const view = viewFor(one, reader);
            return view && sliceAt(view, at);
          },
        );
        if (is) expect(was.values).toMatchObject(is.values);
        if (was && (reader === '*' || `${was.withheld}` === `${today?.withheld}`))
          expect(is.values).toEqual(was.values);
      }
    }
  });
}

const retraction = fc.record({
  /** After how many percent of the batches it comes, and which of the Vorgänge so far it picks. */
  when: fc.oneof(fc.constant(100), fc.nat(100)),
  which: fc.oneof(fc.nat(2), fc.nat(99)),
  how: fc.constantFrom('set', 'set in steps', 'vorgang', 'by its sender', 'by its sender'),
});

test('after a retraction every party reads what it would read had that input never come, and the past stays', async () => {
  const seen = { compared: 0, changed: 0, byParty: 0, refused: 0, STARTS_COUNTING: 0, STOPS_COUNTING: 0 };
  const retractions = fc.array(retraction, { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(traffic, retractions, async (happenings, planned) => {
    const start = (await t.rows('select last_vorgang from head'))[0].last_vorgang;
    const batches = await Promise.all(
      batchesOf(happenings).map((batch) => Promise.all(batch.map((one) => submission(one.sent, one.byOperator)))),
    );
    const ids = [...new Set(batches.flat().flatMap(({ parsed }) => foldKeys(parsed.statement!)))].filter(
      (key) => !isVorgangKey(key),
    );
    let live: any[] = [];

    async function takeBack({ which, how }) {
      const picked = live[which % live.length];
      const { sender, vorgangsnummer } = picked.parsed;
      const input = {
        reason: 'Test',
        ...(how.startsWith('set') ? { changeSetId: picked.changeSet.id } : { vorgang: { sender, vorgangsnummer } }),
      };
      const caller = how === 'by its sender' ? callerOf(sender) : OPERATOR_CALLER;
      const oneCommit = how === 'set in steps' ? { objects: 0, vorgaenge: 0 } : undefined;
      const [{ known }] = await t.rows('select known from head');
      const before = await statesIn(t, ids);
      const trial = await retract(t.hub, caller, input, { dryRun: true });
      const report = await retract(t.hub, caller, input, { oneCommit });
      expect([report.applied, report.rejected, report.problems]).toEqual([
        trial.applied,
        trial.rejected,
        trial.problems,
      ]);
      const after = await statesIn(t, ids);
      if (report.rejected > 0) {
        expect([how, after]).toEqual(['by its sender', before]);
        return void seen.refused++;
      }
      live = live.filter((one) => (how.startsWith('set') ? one.changeSet !== picked.changeSet : one !== picked));
      for (const { code } of report.problems) seen[code]++;
      expectSamePast(before, await statesIn(t, ids, known));

      const changes = trial.receipts.flatMap((receipt) => receipt.changes!);
      if (changes.length > 0) seen.changed++;
      if (caller.kind === 'party') seen.byParty++;
      ids.forEach((id, place) => {
        const shown = changes.find(({ lokationId }) => lokationId === id)?.deltas ?? [];
        const real = deltasBetween(viewFor(before[place], '*'), viewFor(after[place], '*'));
        if (caller.kind === 'operator') return expect(shown).toEqual(real);
        const own = viewFor(before[place], sender)?.access ?? [];
        for (const { stammdatum, from, until } of shown.filter((delta) => delta.stammdatum !== 'netzbetreiber'))
          for (const at of [from, Math.min(until, Number.MAX_SAFE_INTEGER) - 1])
            expect(spanAt<any>(own, at)?.lens.reach.has(stammdatum)).toBe(true);
        // All days of the traffic are over, so an NB that has handed an object on can no longer change it.
        const nbs =
          before[place]?.today.zuordnungen.filter(({ rolle }) => rolle === 'NB').map(({ party }) => party) ?? [];
        if (nbs.includes(sender) && nbs.at(-1) !== sender) expect(real).toEqual([]);
      });
    }

    for (const [place, batch] of batches.entries()) {
      const changeSet = newChangeSet(OPERATOR_CALLER, { kind: 'FILE' });
      const submissions = batch.map((one) => ({ ...one, changeSet }));
      const receipts = await commitsInOrder(t.hub)(submissions);
      live.push(...submissions.filter((_, at) => receipts[at]!.status !== 'REJECTED'));
      for (const one of planned)
        if (Math.floor(((batches.length - 1) * one.when) / 100) === place && live.length > 0) await takeBack(one);
    }

    const reads = readsOf(await statesIn(t, ids));
    const journal = await t.rows(`select id from vorgang where id > $1 and status <> 'REJECTED'`, start);
    const left = await findStatements(
      t.hub.database,
      journal.map(({ id }) => id),
    );
    const folded = fold(left.map(({ statement }) => statement));
    expect(left.map(({ status }) => status)).toEqual(left.map(({ statement }) => folded.statusOf(statement.id)));
    expect(left).toHaveLength(live.length);
    expect(reads).toEqual(
      readsOf(ids.map((id) => folded.objects.get(id)).map((known) => known && { known, today: known })),
    );

    // A push that was accepted only thanks to the retracted input stays in the journal, while the twin rejects it.
    if (live.length > 0 && (await commitsInOrder(twin.hub)(live)).some(({ status }) => status === 'REJECTED')) return;
    expect(reads).toEqual(readsOf(await statesIn(twin, ids)));
    seen.compared++;
  });
  await fc.assert(property, fuzzOptions(25));
  if (process.env.FUZZ_SCALE) console.log(seen);
  expect(Object.entries(seen).filter(([, count]) => count === 0)).toEqual([]);
  expect((await rebuild(t.hub, { verify: true })).examples).toEqual([]);
}, 600_000);
