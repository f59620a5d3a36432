import { foldKeys } from '../domain/fold/keys.js';
import type { Claim, LokationRef, Statement, Values } from '../domain/statement.js';
import { OBJEKTTYPEN } from '../katalog/market.js';
import { toInstant, toTime, type Time } from './time-codec.js';

/** An object by its place among the fold keys, or else by its ID; and the place of its type. */
type Ref = [id: number | string, objekttyp: number];

/** A stored claim. Values and hints, which nearly every Vorgang has, are packed; the others stand as they are. */
type PackedClaim =
  | ['v', Ref, [from: Time, until: Time, Values | null, supplier?: string][]]
  | ['h', Ref, [from: Time, until: Time, yours: boolean][], supplier: string]
  | Claim;

/** The place of an ID among the fold keys, or -1. */
type PlaceOf = (id: string) => number;

type Seldom = Pick<Statement, 'refersTo' | 'communicated' | 'keineDaten'>;

type Packed = [
  Statement['origin'],
  sender: string,
  Statement['senderRolle'] | null,
  recipient: string | null,
  byOperator: boolean,
  vorgangsnummer: string,
  pid: string | null,
  nachrichtendatum: Time,
  lokationen: Ref[],
  claims: PackedClaim[],
  seldom?: Seldom,
];

/**
 * Encodes a statement as two lines of JSON: its fold keys, and all the rest but its ID. The search for a component
 * reads only the first, so that a statement takes up little memory until it is folded.
 */
export function encodeStatement(
  statement: Omit<Statement, 'id'>,
  keys: readonly string[] = foldKeys(statement),
): string {
  const { refersTo, communicated, keineDaten } = statement;
  const placeOf = placesIn(keys);
  const packed: Packed = [
    statement.origin,
    statement.sender,
    statement.senderRolle ?? null,
    statement.recipient ?? null,
    statement.byOperator,
    statement.vorgangsnummer,
    statement.pid ?? null,
    toTime(statement.nachrichtendatum),
    statement.lokationen.map((lokation) => packRef(lokation, placeOf)),
    statement.claims.map((claim) => packClaim(claim, placeOf)),
  ];
  if (refersTo || communicated || keineDaten) packed.push({ refersTo, communicated, keineDaten });
  return `${JSON.stringify(keys)}\n${JSON.stringify(packed)}`;
}

export function decodeKeys(body: string): string[] {
  return JSON.parse(body.slice(0, body.indexOf('\n'))) as string[];
}

export function decodeStatement(id: number, body: string, keys: readonly string[] = decodeKeys(body)): Statement {
  const packed = JSON.parse(body.slice(body.indexOf('\n'))) as Packed;
  const seldom = packed[10];
  return {
    id,
    origin: packed[0],
    sender: packed[1],
    senderRolle: packed[2] ?? undefined,
    recipient: packed[3] ?? undefined,
    byOperator: packed[4],
    vorgangsnummer: packed[5],
    pid: packed[6] ?? undefined,
    nachrichtendatum: toInstant(packed[7]),
    refersTo: seldom?.refersTo,
    lokationen: packed[8].map((ref) => unpackRef(ref, keys)),
    claims: packed[9].map((claim) => unpackClaim(claim, keys)),
    communicated: seldom?.communicated,
    keineDaten: seldom?.keineDaten,
  };
}

function placesIn(keys: readonly string[]): PlaceOf {
  const places = new Map(keys.map((key, place) => [key, place]));
  return (id) => places.get(id) ?? -1;
}

function packRef({ id, objekttyp }: LokationRef, placeOf: PlaceOf): Ref {
  const place = placeOf(id);
  return [place < 0 ? id : place, OBJEKTTYPEN.indexOf(objekttyp)];
}

function unpackRef(ref: Ref, keys: readonly string[]): LokationRef {
  const id = ref[0];
  return { id: typeof id === 'number' ? keys[id]! : id, objekttyp: OBJEKTTYPEN[ref[1]]! };
}

function packClaim(claim: Claim, placeOf: PlaceOf): PackedClaim {
  if (claim.kind === 'hint') {
    const ref = packRef(claim.lokation, placeOf);
    return [
      'h',
      ref,
      claim.periods.map(({ from, until, yours }) => [toTime(from), toTime(until), yours]),
      claim.supplier,
    ];
  }
  if (claim.kind !== 'values') return claim;
  return [
    'v',
    packRef(claim.lokation, placeOf),
    claim.zeitscheiben.map(({ from, until, values, supplier }) =>
      supplier === undefined ? [toTime(from), toTime(until), values] : [toTime(from), toTime(until), values, supplier],
    ),
  ];
}

function unpackClaim(claim: PackedClaim, keys: readonly string[]): Claim {
  if (!Array.isArray(claim)) return claim;
  const lokation = unpackRef(claim[1], keys);
  if (claim[0] === 'h') {
    const periods = claim[2].map((one) => ({ from: toInstant(one[0]), until: toInstant(one[1]), yours: one[2] }));
    return { kind: 'hint', lokation, supplier: claim[3], periods };
  }
  const zeitscheiben = claim[2].map((one) => {
    return { from: toInstant(one[0]), until: toInstant(one[1]), values: one[2], supplier: one[3] };
  });
  return { kind: 'values', lokation, zeitscheiben };
}
