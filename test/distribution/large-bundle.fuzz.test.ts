// What is owed about a large bundle is worked out in stretches, and about a small one period by period. Both must agree.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fold } from '../../src/domain/fold/fold.js';
import { FOREVER } from '../../src/domain/period.js';
import type { Claim, Statement } from '../../src/domain/statement.js';
import { Told } from '../../src/domain/told/told.js';
import { OPERATOR } from '../../src/domain/view.js';
import { schiefstaendeOf } from '../../src/features/clearing/compare/schiefstaende.js';
import { indexEntriesOf } from '../../src/features/clearing/index-entries.js';
import { Planner } from '../../src/features/distribution/plan/plan.js';
import { sifted } from '../../src/features/distribution/plan/repeats.js';
import { tellsWholeBuendel } from '../../src/features/distribution/plan/route.js';
import { Truth } from '../../src/features/distribution/plan/truth.js';
import { fuzzOptions } from '../support/fuzz.js';
import * as m from '../support/messages/index.js';

const [INLINE, SHARED] = [Infinity, 0];
const [FLATS, DAYS] = [10, 24];
const dayAt = (n: number) => m.epoch(m.addDays('2026-05-01', n));
const maloOf = (n: number) => ({ id: m.maloId(n + 1), objekttyp: 'MARKTLOKATION' }) as const;

/** Flats that join, leave and are restated on many days, by messages to MSBs and by pushes. */
function blockOf(below: (n: number) => number): Statement[] {
  const period = () => {
    const day = below(DAYS);
    return { from: dayAt(day) + (below(25) ? 0 : 3_600_000), until: below(4) ? FOREVER : dayAt(day + 1 + below(9)) };
  };
  const struktur = (n: number) => {
    const serves = [maloOf(n).id];
    const upstream = below(5) ? {} : { vorgelagert: m.neloId(1) };
    const positionen = [
      { ...maloOf(n), serves: [], objektcode: m.OBJEKT.maloVerbrauch, ...upstream },
      { id: m.meloId(n + 1), objekttyp: 'MESSLOKATION', serves, objektcode: m.OBJEKT.meloVerbrauch },
      { id: m.neloId(below(12) ? 1 : 2), objekttyp: 'NETZLOKATION', serves, objektcode: m.OBJEKT.nelo },
    ] as const;
    return below(8) ? { code: m.STRUKTUR.standard, positionen } : { positionen };
  };
  const buendel = (flats: number[]): Claim => {
    return { kind: 'buendel', ...period(), strukturen: flats.map(struktur), complete: below(25) > 0, around: [] };
  };
  const values = (n: number, given: object, time = period()): Claim => {
    return { kind: 'values', lokation: maloOf(n), zeitscheiben: [{ ...time, values: given as never }] };
  };
  const all = Array.from({ length: FLATS }, (_, n) => n);
  const claims = [
    ...all.map((n) => values(n, { messstellenbetreiber: m.MSB }, { from: dayAt(below(3) ? 0 : n), until: FOREVER })),
    ...all.map((n) => buendel([n])),
    ...Array.from({ length: below(9) }, (): Claim => {
      const n = below(FLATS);
      return [
        () => buendel([n]),
        () => buendel(all),
        () => values(n, { messstellenbetreiber: below(2) ? m.MSB_2 : null }),
        () => values(n, { energierichtung: 'ERZEUGUNG' }),
        () => ({ kind: 'handover', lokation: maloOf(n), from: period().from, until: FOREVER, to: m.NB_2 }) as Claim,
      ][below(5)]!();
    }),
  ];
  const loaded = below(2) ? 0 : 2 * FLATS + below(3);
  return claims.map((claim, at): Statement => {
    const members = claim.kind === 'buendel' ? claim.strukturen.flatMap(({ positionen }) => positionen) : [];
    const communicated = at < loaded || below(15) === 0;
    const isMessage = !communicated && claim.kind === 'buendel' && below(4) > 0;
    return {
      id: at + 1,
      ...(isMessage
        ? { origin: 'UTILMD', pid: '55173', recipient: below(5) ? m.MSB : m.MSB_2 }
        : { origin: 'PUSH', ...(communicated && { communicated }) }),
      sender: m.NB,
      senderRolle: 'NB',
      byOperator: true,
      vorgangsnummer: `V${at}`,
      nachrichtendatum: dayAt(at - 60),
      lokationen: 'lokation' in claim ? [claim.lokation] : [...new Map(members.map((one) => [one.id, one])).values()],
      claims: [claim],
    };
  });
}

function resultsOf(statements: Statement[], now: number, form: number) {
  const { objects } = fold(statements, form);
  const planner = new Planner(objects, statements, now);
  const routes = planner.routes(m.NB).filter(({ use }) => tellsWholeBuendel(use));
  const owed = routes.flatMap((route) => planner.plan(route) ?? []);
  const [truth, told, refused] = [new Truth(objects), new Told(statements), new Told([])];
  const situation = { truth, told, refused, version: 'S2.1', now, sendFor: [m.NB], objectionsOn: () => [] } as const;
  const malos = [0, 1, 2].map((n) => maloOf(n).id);
  const listed = malos.flatMap((id) => schiefstaendeOf(id, situation, OPERATOR, ({ use }) => tellsWholeBuendel(use)));
  return {
    owed: owed.map(({ route, frame, problems }) => ({ id: route.subject.id, to: route.recipient, frame, problems })),
    kept: [...sifted(owed)].flatMap((one) => (one ? owed.indexOf(one) : [])),
    index: malos.flatMap((id) => indexEntriesOf(id, situation).map((entry) => JSON.stringify(entry))).sort(),
    listed: listed.map(({ route, ...rest }) => JSON.stringify([route.recipient, rest])),
  };
}

test('a bundle in a graph is owed, listed and indexed like one in its members’ states', () => {
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))), (seed) => {
      const below = (n: number) => Math.floor(((seed = (seed * 48_271) % (2 ** 31 - 1)) / (2 ** 31 - 1)) * n);
      const [statements, now] = [blockOf(below), dayAt(below(2 * DAYS) - 5)];
      const [inline, shared] = [INLINE, SHARED].map((form) => resultsOf(statements, now, form));
      if (JSON.stringify(shared) !== JSON.stringify(inline)) expect(shared).toEqual(inline);
      for (const { problems } of shared!.owed)
        for (const { code } of problems ?? [{ code: 'SENT' }]) outcomes.add(code);
    }),
    fuzzOptions(15),
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['SENT', 'TOO_MANY_PERIODS', 'NOT_MIDNIGHT']));
});
