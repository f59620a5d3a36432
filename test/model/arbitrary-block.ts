// Random statements about a block of flats, with all that connects objects: whole and partial bundles that join and
// split, references, Tranchen, a Kundenanlage, suppliers, MSBs and handovers. They are made as claims, so that they reach
// what few messages would say.
import fc from 'fast-check';
import { REFERENCES } from '../../src/domain/fold/keys.js';
import { FOREVER } from '../../src/domain/period.js';
import type { Claim, LokationRef, Statement } from '../../src/domain/statement.js';
import * as m from '../support/messages/index.js';
import { dateOf, DAYS, SUPPLIERS } from './history.js';

const some = (count: number, objekttyp: LokationRef['objekttyp'], idOf: (n: number) => string) =>
  Array.from({ length: count }, (_, n): LokationRef => ({ id: idOf(n + 1), objekttyp }));
const MALOS = some(5, 'MARKTLOKATION', m.maloId);
const MELOS = some(5, 'MESSLOKATION', m.meloId);
const NELOS = some(2, 'NETZLOKATION', m.neloId);
const TRS = some(2, 'TECHNISCHE_RESSOURCE', m.trId);
const TRANCHEN = some(2, 'TRANCHE', m.trancheId);
const ALL = [...MALOS, ...MELOS, ...NELOS, ...TRS, ...TRANCHEN, ...some(1, 'STEUERBARE_RESSOURCE', m.srId)];
const INSTANTS = DAYS.map((day) => m.epoch(dateOf(day)));

/** `below(n)` draws a whole number under n. */
function blockOf(below: (n: number) => number, length: number): Statement[] {
  const pick = <T>(items: readonly T[]) => items[below(items.length)]!;
  const period = () => {
    const day = below(INSTANTS.length);
    return { from: INSTANTS[day]!, until: (below(3) === 0 && INSTANTS[day + 1 + below(3)]) || FOREVER };
  };
  const struktur = (flats: number[], others: number[]) => {
    const malos = flats.map((n) => MALOS[n]!);
    const serving = new Set([
      ...flats.map((n) => (below(6) ? MELOS[n]! : pick(MELOS))),
      ...(below(4) ? [NELOS[below(5) ? 0 : 1]!] : []),
      ...(below(5) ? [] : [pick([...TRS, ...NELOS, ...MELOS])]),
    ]);
    const served = () => [...flats.filter(() => below(5)), ...others.filter(() => !below(6))].map((n) => MALOS[n]!.id);
    const positionen = [...malos, ...serving].map((object) => ({
      ...object,
      serves: object.objekttyp === 'MARKTLOKATION' ? [] : served(),
      ...(below(6) === 0 && { vorgelagert: pick([...MELOS, ...NELOS]).id }),
    }));
    return below(4) ? { code: m.STRUKTUR.standard, positionen } : { positionen };
  };
  const flats = (most: number) => [...new Set(Array.from({ length: 1 + below(most) }, () => below(MALOS.length)))];
  const values = (lokation: LokationRef, given: object): Claim => ({
    kind: 'values',
    lokation,
    zeitscheiben: [{ ...period(), values: given as never }],
  });
  const said: Claim[] = [];
  const whole = (): Claim => {
    const [all, size] = [flats(6), 1 + below(2)];
    const parts = all.flatMap((_, at) => (at % size ? [] : [all.slice(at, at + size)]));
    const strukturen = parts.map((own) =>
      struktur(
        own,
        all.filter((n) => !own.includes(n)),
      ),
    );
    return { kind: 'buendel', ...period(), strukturen, complete: true, around: [] };
  };
  const part = (): Claim => {
    const own = flats(2);
    const around = own.map((n) => MALOS[n]!);
    return { kind: 'buendel', ...period(), strukturen: [struktur(own, [])], complete: false, around };
  };
  const supply = (): Claim => {
    const { from: date, until } = period();
    const word = { effect: below(5) ? 'start' : 'end', rolle: 'LF', party: pick(SUPPLIERS), date } as const;
    return {
      kind: 'word',
      lokation: pick([...MALOS, ...MALOS, ...TRANCHEN]),
      word: until < FOREVER ? { ...word, until } : word,
    };
  };
  const makers: (() => Claim)[] = [
    whole,
    whole,
    part,
    part,
    part,
    supply,
    supply,
    supply,
    supply,
    () => ({ ...pick(said.length > 0 ? said : [part()]), ...period() }),
    () => ({ kind: 'buendel', ...period(), strukturen: [], complete: true, around: [pick([...MALOS, ...NELOS])] }),
    () => values(pick([...MELOS, ...NELOS]), { messstellenbetreiber: pick([m.MSB, m.MSB_2, null]) }),
    () => values(pick(MALOS), { uebertragungsnetzbetreiber: m.UENB, prognosegrundlage: 'WERTE' }),
    () => values(pick(NELOS), { lieferantZahltBlindarbeit: below(2) === 0 }),
    () => {
      const lokation = pick([...TRANCHEN, ...TRS, MALOS[0]!, MALOS[1]!]);
      const { path, to } = pick(REFERENCES[lokation.objekttyp]);
      return values(lokation, { [path]: below(5) ? pick(ALL.filter(({ objekttyp }) => objekttyp === to)).id : null });
    },
    () => (below(2) ? supply() : { kind: 'handover', lokation: pick(MALOS), ...period(), until: FOREVER, to: m.NB_2 }),
  ];
  return Array.from({ length }, (_, at): Statement => {
    const claim = pick(makers)();
    if (claim.kind === 'buendel') said.push(claim);
    const bySupplier = claim.kind === 'values' && 'lieferantZahltBlindarbeit' in claim.zeitscheiben[0]!.values!;
    return {
      id: at + 1,
      origin: below(5) ? 'UTILMD' : 'PUSH',
      sender: bySupplier ? pick(SUPPLIERS) : at > 8 && below(8) === 0 ? m.NB_2 : m.NB,
      senderRolle: bySupplier ? 'LF' : 'NB',
      byOperator: below(2) === 0,
      vorgangsnummer: `V${at}`,
      // Mostly in order and before the first day, but some come late and some after a handover.
      nachrichtendatum: below(8) ? INSTANTS[0]! - (60 - at - below(6)) * 86_400_000 : pick(INSTANTS),
      lokationen: 'lokation' in claim ? [claim.lokation] : [],
      claims: [claim],
    };
  });
}

export const block = fc
  .tuple(fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))), fc.integer({ min: 2, max: 30 }))
  .map(([seed, length]) =>
    blockOf((n) => Math.floor(((seed = (seed * 48_271) % (2 ** 31 - 1)) / (2 ** 31 - 1)) * n), length),
  );
