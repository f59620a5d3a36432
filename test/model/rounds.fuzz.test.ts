// A batch is judged and previewed in rounds. These tests hold that against one fold for each statement.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween } from '../../src/domain/changes.js';
import { emptyState, foldWithinLimit } from '../../src/domain/fold/fold.js';
import { foldKeys, objectsOf } from '../../src/domain/fold/keys.js';
import { groupBy } from '../../src/domain/groups.js';
import { FOREVER } from '../../src/domain/period.js';
import { hasError } from '../../src/domain/problem.js';
import { objectsAfter, transitionsOf } from '../../src/domain/rounds/transitions.js';
import type { Claim, Statement } from '../../src/domain/statement.js';
import { OPERATOR, sliceAt, viewOf } from '../../src/domain/view.js';
import { Backlog } from '../../src/hub/commit/backlog.js';
import { ComponentFold } from '../../src/hub/commit/component-fold.js';
import { OBJEKTTYPEN } from '../../src/katalog/market.js';
import { stammdatenOf } from '../../src/katalog/stammdaten/index.js';
import { encodeState } from '../../src/store/state-codec.js';
import { fuzzOptions } from '../support/fuzz.js';
import * as m from '../support/messages/index.js';
import { block } from './arbitrary-block.js';
import { dateOf, DAYS, SUPPLIERS } from './history.js';

const INSTANTS = DAYS.map((day) => m.epoch(dateOf(day)));
const malo = (n) => ({ id: m.maloId(n + 1), objekttyp: 'MARKTLOKATION' }) as const;
const melo = (n) => ({ id: m.meloId(n + 1), objekttyp: 'MESSLOKATION' }) as const;
const nelo = { id: m.neloId(1), objekttyp: 'NETZLOKATION' } as const;
const from = (day) => ({ from: INSTANTS[day]!, until: FOREVER });
const values = (lokation, given, day = 0): Claim => ({
  kind: 'values',
  lokation,
  zeitscheiben: [{ ...from(day), values: given }],
});
const supplier = (n, party, day = 0): Claim => ({
  kind: 'supplierPush',
  lokation: malo(n),
  periods: [{ ...from(day), supplier: party }],
});
const flat = (n, day = 0): Claim => {
  const serving = [melo(n), nelo].map((object) => ({ ...object, serves: [malo(n).id] }));
  const strukturen = [{ positionen: [{ ...malo(n), serves: [] }, ...serving] }];
  return { kind: 'buendel', ...from(day), strukturen, complete: true, around: [malo(n)] };
};
const push = (sender, senderRolle, ...claims: Claim[]) =>
  ({
    origin: 'PUSH',
    sender,
    senderRolle,
    byOperator: !senderRolle,
    nachrichtendatum: INSTANTS[0]!,
    claims,
  }) as Statement;
const numbered = (statements: readonly Statement[], after = 0) =>
  statements.map((one, at) => ({
    ...one,
    id: after + at + 1,
    vorgangsnummer: one.claims[0]!.kind === 'request' ? one.vorgangsnummer : `V${after + at}`,
    lokationen: one.claims.flatMap(objectsOf),
  }));

/** Pushes by every role, with or without a right to them, and requests with their answers. */
const other = fc.tuple(fc.nat(11), fc.nat(4), fc.nat(3), fc.nat(5), fc.nat(9)).map(([kind, n, day, who, date]) => {
  const [lf, msb, nb] = [SUPPLIERS[who % SUPPLIERS.length]!, who % 2 ? m.MSB : m.MSB_2, who ? m.NB : m.NB_2];
  const as = (rolle) => (date % 3 ? rolle : undefined);
  const word = { effect: who % 2 ? 'start' : 'end', rolle: 'LF', party: m.LF_A, date: INSTANTS[day]! } as const;
  const asked = { sender: m.NB, vorgangsnummer: `R${n}` };
  const hint: Claim = { kind: 'hint', lokation: malo(n), supplier: lf, periods: [{ ...from(day), yours: date > 1 }] };
  const made = [
    push(nb, as('NB'), supplier(n, lf, day), values(malo(n), { bilanzkreis: `B${who}` }, day)),
    push(nb, as('NB'), values(malo(n), { energierichtung: who % 2 ? 'ERZEUGUNG' : 'VERBRAUCH' }, day)),
    push(nb, as('NB'), values(malo(n), { bilanzkreis: `B${who}` }, day)),
    push(nb, as('NB'), values(who % 3 ? melo(n) : malo(n), { messstellenbetreiber: date ? msb : nb }, day)),
    push(nb, as('NB'), flat(n, day)),
    push(lf, as('LF'), values(malo(n), { kundeDesLieferanten: { nachname: `K${date}` } }, day)),
    push(lf, as('LF'), values(nelo, { lieferantZahltBlindarbeit: date > 4 }, day)),
    push(msb, as('MSB'), values(melo(n), { zaehler: [{ geraetenummer: `Z${date}` }] }, day)),
    push(msb, as('MSB'), values(malo(n), { spannungsebene: 'HOCHSPANNUNG' }, day)),
    { ...push(nb, 'NB', hint), origin: 'UTILMD', recipient: lf },
    {
      ...push(m.NB, 'NB', { kind: 'request', lokation: malo(n), word }),
      ...asked,
      origin: 'UTILMD',
      recipient: m.LF_A,
    },
    { ...push(m.LF_A, 'LF', { kind: 'consent' }), origin: 'UTILMD', recipient: m.NB, refersTo: asked },
  ][kind] as Statement;
  return { ...made, nachrichtendatum: INSTANTS[0]! - date * 5 * 86_400_000 };
});

/** A block's statements and the others, mixed. The first is a push, so that each is judged by those before it alone. */
const street = fc
  .tuple(block, fc.array(fc.tuple(other, fc.nat(40)), { minLength: 10, maxLength: 30 }), fc.boolean())
  .map(([base, others, handsOver]) => {
    const all = base.filter(({ claims }) => handsOver || claims[0]!.kind !== 'handover');
    for (const [statement, place] of others) all.splice(place, 0, statement);
    const statements = numbered([push(m.NB, 'NB', supplier(0, m.LF_A)), ...all]);
    return [...groupBy(statements, ({ vorgangsnummer }) => vorgangsnummer).values()].map(([first]) => first!);
  });

/** A push that neither merges nor sets a condition, and so enters a fold as it is. */
const UNCONDITIONAL = { widen: (footprint) => footprint, resolve: () => undefined } as never;

function inRounds(batches: Statement[][], maxBuendelObjects = 1_000) {
  const logger = { error: ({ err }) => expect.unreachable(err.stack) };
  const hub = { logger, settings: { maxBuendelObjects } } as never;
  const fold = new ComponentFold({ keys: [], stored: [] }, new Backlog({ max: 1_000, waiting: [], recorded: [] }), hub);
  const verdicts: object[] = [];
  let before = 0;
  for (const batch of batches) {
    before = fold.folds;
    for (const statement of batch) {
      const submission = { origin: statement.origin, parsed: { problems: [], lokationen: [] } } as never;
      const pending = statement.origin === 'PUSH' ? UNCONDITIONAL : undefined;
      fold.add({ submission, hash: '', keys: foldKeys(statement) }, statement, pending);
    }
    while (!fold.settled)
      for (const [, { id, status, problems }] of fold.foldOnce()) verdicts.push({ id, status, problems });
  }
  return { verdicts, fold, folds: fold.folds - before };
}

function oneByOne(statements: readonly Statement[], maxObjects = 1_000) {
  const accepted: Statement[] = [];
  const verdicts = statements.map((statement) => {
    const { id } = statement;
    const result = foldWithinLimit(accepted, [statement], maxObjects);
    if (!result) return { id, status: 'REJECTED', problems: [expect.objectContaining({ code: 'BUENDEL_TOO_LARGE' })] };
    const problems = result.problemsOf(id);
    if (!hasError(problems)) accepted.push(statement);
    return { id, status: hasError(problems) ? 'REJECTED' : result.statusOf(id), problems };
  });
  return { verdicts, accepted };
}

const encoded = (objects) => [...objects.values()].map((state) => encodeState(state));

const seen = (objects, reader) =>
  objects.flatMap(({ before, after }) =>
    changesBetween(before, after, [reader]).map((change) => {
      const slices = [before, after].map((state) => {
        const view = state && viewOf(state, state, reader);
        const slice = view && sliceAt(view, change.from);
        return slice && change.stammdaten.map((path) => [slice.values[path], slice.sources[path]]);
      });
      return { id: after.id, ...change, slices };
    }),
  );

function previewed(earlier: Statement[], added: Statement[], reader) {
  const steps = [...transitionsOf(earlier, added, reader, objectsAfter(earlier), objectsAfter([...earlier, ...added]))];
  const changes = new Map(steps.flatMap((step) => (step ? [[step.statement, seen(step.objects, reader)]] : [])));
  return { changes: added.map((statement) => changes.get(statement)), folds: steps.length - changes.size };
}

test('each statement gets the verdict that it gets alone after those before it', () => {
  fc.assert(
    fc.property(street, fc.nat(30), (statements, cut) => {
      const expected = oneByOne(statements);
      const { verdicts, fold } = inRounds([statements.slice(0, cut), statements.slice(cut)]);
      expect(verdicts).toEqual(expected.verdicts);
      expect(encoded(fold.result!.objects)).toEqual(encoded(objectsAfter(expected.accepted)));
    }),
    fuzzOptions(15),
  );
});

test('each statement is previewed with the changes that it makes alone after those before it', () => {
  fc.assert(
    fc.property(street, fc.constantFrom(OPERATOR, OPERATOR, m.NB, m.NB_2, m.LF_A, m.MSB), (statements, reader) => {
      const { accepted } = oneByOne(statements);
      let before = objectsAfter([]);
      const expected = accepted.map((_, at) => {
        const [old, after] = [before, objectsAfter(accepted.slice(0, at + 1))];
        const objects = [...new Set([...after.keys(), ...old.keys()])].map((id) => ({
          before: old.get(id),
          after: after.get(id) ?? emptyState(id, old.get(id)!.objekttyp),
        }));
        before = after;
        return seen(objects, reader);
      });
      expect(previewed([], accepted, reader).changes).toEqual(expected);
    }),
    fuzzOptions(10),
  );
});

test('no Stammdatum has a weiterer MSB as its Verantwortlicher, which footprints rely on', () => {
  const all = OBJEKTTYPEN.flatMap((objekttyp) => [...stammdatenOf(objekttyp)]);
  expect(all.filter(({ verantwortlich }) => verantwortlich.includes('WEITERER_MSB'))).toEqual([]);
});

const row = (n, nb = m.NB) => [
  push(nb, undefined, supplier(n, m.LF_A), values(malo(n), { bilanzkreis: 'B' })),
  push(nb, undefined, flat(n)),
  push(nb, undefined, values(melo(n), { messstellenbetreiber: m.MSB })),
];
const customer = (n, lf) => push(lf, 'LF', values(malo(n), { kundeDesLieferanten: { nachname: 'Muster' } }));
const each = (flats, make) => Array.from({ length: flats }, (_, n) => make(n)).flat() as Statement[];
const loaded = (flats) =>
  numbered([...each(flats, row), push(m.LF_A, 'LF', values(nelo, { lieferantZahltBlindarbeit: true }))]);

test.each([
  ['new values', (n) => push(m.NB, 'NB', values(malo(n), { bilanzkreis: 'C' })), 1],
  ['new suppliers', (n) => push(m.NB, 'NB', supplier(n, m.LF_B, 1)), 1],
  ['a supplier with no role', (n) => customer(n, m.LF_B), 1],
  ['every other row rejected', (n) => customer(n, n % 2 ? m.LF_A : m.LF_B), 2],
  ['a foreign NB', (n) => row(n, m.NB_2), 3],
  // A round that both accepts and rejects takes a second fold, against which the next pushes are resolved.
  ['new flats between rejected rows', (n) => [...row(n + 100), ...row(n, m.NB_2)], 6],
])('a table of %s takes a fixed number of folds', (_, make, most) => {
  for (const rows of [12, 24]) {
    const stored = loaded(rows);
    expect(inRounds([stored, numbered(each(rows, make), stored.length)]).folds).toBeLessThanOrEqual(most);
  }
});

test('a first load and a preview take a fixed number of folds', () => {
  const stored = loaded(30);
  expect(inRounds([stored]).folds).toBeLessThanOrEqual(4);
  const edit = (n) => push(m.NB, 'NB', values(malo(n), { bilanzkreis: 'C' }));
  const { changes, folds } = previewed(stored, numbered(each(30, edit), stored.length), m.NB);
  expect(changes.map((own) => own.map(({ id }) => id))).toEqual(each(30, (n) => [[malo(n).id]]));
  expect(folds).toBe(1);
});

test('the push that crosses the size limit is rejected, and none before it', () => {
  const statements = numbered(each(14, row));
  const { verdicts } = oneByOne(statements, 21);
  expect(verdicts.filter(({ status }) => status === 'REJECTED')).toHaveLength(4);
  expect(inRounds([statements], 21).verdicts).toEqual(verdicts);
});
