import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FOREVER } from '../domain/period.js';
import { OBJEKTTYPEN } from '../katalog/market.js';
import { decodeEvents, encodeEvents } from './event-codec.js';
import { decodeKeys, decodeStatement, encodeStatement } from './statement-codec.js';
import { decodeState, encodeState } from './state-codec.js';

const options = { seed: 1, numRuns: 100 };
const plain = (value) => JSON.parse(JSON.stringify(value));
const path = fc.constantFrom('bilanzkreis', 'anschrift', 'obisDaten.lf');
const party = fc.constantFrom('9900000000011', '9900000000103');
const objekttyp = fc.constantFrom(...OBJEKTTYPEN);

/** Few distinct instants, so that tracks often share a period. */
const timeline = (fields) =>
  fc
    .tuple(fc.subarray([-FOREVER, -3_600_000, 0, 1, 7_200_000, FOREVER], { minLength: 2 }), fc.infiniteStream(fields))
    .map(([bounds, stream]) => bounds.slice(1).map((until, i) => ({ from: bounds[i], until, ...stream.next().value })));
const tracks = fc.dictionary(path, timeline(fc.record({ value: fc.jsonValue({ maxDepth: 1 }), source: fc.nat(2) })));
const grant = fc.record(
  { funktionen: fc.subarray(['NB', 'MSB']), sees: fc.array(fc.string()), throughTranche: fc.constant(true) },
  { requiredKeys: ['funktionen'] },
);
const zuordnung = fc.record(
  { rolle: fc.constant('LF'), party, basis: fc.constant('PUSH'), source: fc.nat(), endReason: fc.string() },
  { requiredKeys: ['rolle', 'party', 'basis', 'source'] },
);

test('a state comes back as it was', () => {
  const required = {
    id: fc.string(),
    objekttyp,
    since: fc.nat(),
    tracks,
    grants: fc.dictionary(party, timeline(grant)),
    zuordnungen: timeline(zuordnung),
  };
  const states = fc.record(
    { ...required, supplies: fc.dictionary(party, tracks), partialBuendel: timeline(fc.constant({})) },
    { requiredKeys: Object.keys(required) },
  );
  fc.assert(
    fc.property(states.map(plain), (state) => void expect(decodeState(state.id, encodeState(state))).toEqual(state)),
    options,
  );
});

test('a statement comes back as it was, and its first line has its fold keys', () => {
  const lokation = fc.record({ id: fc.constantFrom('10000000017', '10000000025', 'E1688117482'), objekttyp });
  const values = fc.option(fc.dictionary(path, fc.jsonValue({ maxDepth: 1 })));
  const zeitscheiben = timeline(fc.record({ values, supplier: party }, { requiredKeys: ['values'] }));
  const claim = fc.oneof(
    fc.record({ kind: fc.constant('values'), lokation, zeitscheiben }),
    fc.record({
      kind: fc.constant('hint'),
      lokation,
      supplier: party,
      periods: timeline(fc.record({ yours: fc.boolean() })),
    }),
    fc.record({ kind: fc.constant('handover'), lokation, to: party, from: fc.nat(), until: fc.constant(FOREVER) }),
  );
  const required = {
    id: fc.nat(),
    origin: fc.constantFrom('UTILMD', 'PUSH'),
    sender: party,
    byOperator: fc.boolean(),
    vorgangsnummer: fc.string({ unit: fc.constantFrom('1', '\n', '"') }),
    nachrichtendatum: fc.constantFrom(60_000, 3_600_000),
    lokationen: fc.array(lokation),
    claims: fc.array(claim),
  };
  const optional = {
    senderRolle: fc.constant('NB'),
    recipient: party,
    pid: fc.constant('55126'),
    refersTo: fc.record({ sender: party, vorgangsnummer: fc.string() }),
    communicated: fc.constant(true),
    keineDaten: timeline(fc.constant({})),
  };
  const statements = fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) });
  fc.assert(
    fc.property(statements.map(plain), (statement) => {
      const body = encodeStatement(statement);
      expect(decodeStatement(statement.id, body)).toEqual(statement);
      expect(decodeKeys(body)).toEqual([...new Set(statement.claims.map((one) => one.lokation.id))]);
    }),
    options,
  );
});

test('a bundle comes back as it was, and names a structure only when it joins', () => {
  const flats = ['A', 'B', 'C', 'D'].map((id) => ({ positionen: [{ id: `MALO-${id}`, objekttyp: 'MARKTLOKATION' }] }));
  const value = fc.record({ strukturen: fc.subarray(flats, { minLength: 1 }) });
  fc.assert(
    fc.property(timeline(fc.record({ value, source: fc.nat(2) })), (track) => {
      const rest = { id: 'X', objekttyp: 'NETZLOKATION', since: 0, grants: {}, zuordnungen: [] } as const;
      const state = { ...rest, tracks: { lokationsbuendel: track } };
      const before = plain(state);
      const body = encodeState(state);
      expect([plain(state), decodeState('X', body)]).toEqual([before, before]);
      expect(encodeState(decodeState('X', body))).toBe(body);
      const joined = track.flatMap(({ value }, n) =>
        value.strukturen.filter((one) => !track[n - 1]?.value.strukturen.includes(one)),
      );
      expect(body.match(/MALO-/g)).toHaveLength(joined.length);
    }),
    options,
  );
});

test('events come back in their order', () => {
  const events = fc.array(
    fc.record({ lokationId: fc.string(), objekttyp, from: fc.nat(), stammdaten: fc.array(path) }),
  );
  fc.assert(
    fc.property(events.map(plain), (all) => void expect(decodeEvents(encodeEvents(all))).toEqual(all)),
    options,
  );
});

test('a statement about many objects comes back too, with those that are no fold key', () => {
  const lokationen = Array.from({ length: 100 }, (_, n) => ({ id: String(n), objekttyp: 'MARKTLOKATION' as const }));
  const claims = lokationen.slice(10).map((lokation) => ({ kind: 'values' as const, lokation, zeitscheiben: [] }));
  const head = { id: 1, origin: 'PUSH' as const, sender: 'NB', byOperator: true, vorgangsnummer: 'V' };
  const statement = { ...head, nachrichtendatum: 0, lokationen, claims };
  expect(decodeStatement(1, encodeStatement(statement))).toEqual(statement);
});
