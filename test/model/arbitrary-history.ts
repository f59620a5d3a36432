// Histories with no regard for sense: strays, gaps and contradictions abound.
import fc from 'fast-check';
import { MSB, MSB_2, NB, NB_2 } from '../support/messages/index.js';
import { dated, DAYS, type Said, SUPPLIERS, type Technik } from './history.js';

export const day = fc.constantFrom(...DAYS);
export const supplier = fc.constantFrom(...SUPPLIERS);

export const period = fc
  .tuple(day, fc.option(day, { freq: 2 }))
  .map(([from, until]) => (until !== null && until > from ? { day: from, until } : { day: from }));

export const technik: fc.Arbitrary<Technik> = fc.record({
  spannungsebene: fc.constantFrom('NIEDERSPANNUNG', 'MITTELSPANNUNG'),
  msb: fc.constantFrom(MSB, MSB_2),
});

const days = <T>(data: fc.Arbitrary<T>) =>
  fc
    .uniqueArray(fc.tuple(day, fc.option(data, { freq: 3 })), {
      minLength: 1,
      maxLength: 3,
      selector: ([from]) => from,
    })
    .map((entries) => entries.toSorted(([a], [b]) => a - b));

/** A value that belongs to a supply shows whose it is: by its thousands, or by its first word. */
export const thousandsOf = (lf: string) => SUPPLIERS.indexOf(lf) + 1;
export const PUSHED_THOUSANDS = 9;

const saidOf = (lf: string): fc.Arbitrary<Said> =>
  fc.oneof(
    { weight: 3, arbitrary: period.map((span) => ({ kind: 'start' as const, lf, ...span })) },
    fc.record({ kind: fc.constant('end' as const), lf: fc.constant(lf), day }),
    fc.record({ kind: fc.constant('cancel' as const), lf: fc.constant(lf), day }),
    {
      weight: 3,
      arbitrary: days(
        fc.record({
          jahresmenge: fc.nat(9).map((n) => thousandsOf(lf) * 1000 + n),
          aggregation: fc.constantFrom('NB' as const, 'UENB' as const),
        }),
      ).map((entries) => ({ kind: 'balance' as const, lf, days: entries })),
    },
    days(technik).map((entries) => ({ kind: 'technik' as const, lf, days: entries })),
    {
      weight: 3,
      arbitrary: fc.record({
        kind: fc.constant('customer' as const),
        lf: fc.constant(lf),
        days: days(fc.nat(9).map((n) => `${lf} ${n}`)),
        to: fc.constantFrom(NB, NB_2, MSB),
      }),
    },
  );

const utilmd = fc.oneof(...SUPPLIERS.map(saidOf));

const jahresmengePush = fc
  .tuple(period, fc.nat(9))
  .map(([span, n]): Said => ({ kind: 'pushJahresmenge', ...span, jahresmenge: PUSHED_THOUSANDS * 1000 + n }));

export const supplierPush = fc
  .tuple(period, fc.option(supplier))
  .map(([span, lf]) => ({ kind: 'pushSupplier' as const, ...span, lf }));

const historyOf = (...others: fc.Arbitrary<Said>[]) =>
  fc
    .array(fc.record({ said: fc.oneof({ weight: 7, arbitrary: utilmd }, ...others), pause: fc.boolean() }), {
      minLength: 1,
      maxLength: 10,
      size: 'max',
    })
    .map(dated);

/** All that the naive model knows. */
export const modelledHistory = historyOf(jahresmengePush);

export const anyHistory = historyOf(jahresmengePush, supplierPush);

export const shuffled = <T>(steps: readonly T[]) => fc.shuffledSubarray([...steps], { minLength: steps.length });
