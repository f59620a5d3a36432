import fc from 'fast-check';
import { BK_A, BK_B, BK_C, LF_A, LF_B, MSB, MSB_2, NB } from '../support/messages/index.js';
import { day } from './client.js';
import { AWKWARD, supply, type household, type Said } from './stammdaten.js';

/** Few enough for eight periods. */
export const DAYS = [-60, -20, 0, 1, 10, 30];

type Home = ReturnType<typeof household>;
type Change = (home: Home, n: number) => [id: string, field: string, values: object];

const onMalo = (values: (n: number) => object): Change => ({ malo }, n) => [malo, 'marktlokation', values(n)]; // prettier-ignore
const place = (lokationId: string, code?: number) => ({ lokationId, objektcode: code && `999200000${code}` });

const CHANGES: Record<string, Change> = {
  toA: onMalo(() => supply(LF_A, BK_A)),
  toB: onMalo(() => supply(LF_B, BK_B)),
  toNobody: onMalo(() => ({ lieferant: null })),
  bilanzkreis: onMalo((n) => ({ bilanzkreis: [BK_A, BK_B, BK_C][n] })),
  spannungsebene: onMalo((n) => ({ spannungsebene: ['NIEDERSPANNUNG', 'MITTELSPANNUNG', 'HOCHSPANNUNG'][n] })),
  aufteilung: onMalo((n) => ({ verbrauchsaufteilung: [null, '12.5', '40'][n] })),
  kunde: onMalo((n) => ({ kundeDesNetzbetreibers: { ...AWKWARD, titel: `Nr. ${n}` } })),
  aggregation: onMalo((n) => ({ aggregationsverantwortung: n ? 'NB' : 'UENB' })),
  msb: ({ melo }, n) => [melo, 'messlokation', { messstellenbetreiber: n ? MSB_2 : MSB }],
  leistung: ({ tr }, n) => [
    tr,
    'technischeRessource',
    { nennleistungAufnahme: { wert: String(n + 5), einheit: 'KW' } },
  ],
  buendel: ({ malo, melo, nelo, tr, sr }, n) => {
    const positionen = [
      place(malo, 1016),
      place(melo, 1032),
      place(tr, 1024),
      place(sr),
      ...(n ? [] : [place(nelo, 1256)]),
    ];
    return [malo, 'marktlokation', { lokationsbuendel: { strukturen: [{ code: '9992000000026', positionen }] } }];
  },
};

export const step = fc.record({
  change: fc.constantFrom(...Object.keys(CHANGES), 'toA', 'toB'),
  n: fc.nat(2),
  from: fc.nat(DAYS.length - 1),
  length: fc.option(fc.integer({ min: 1, max: 2 })),
  deliver: fc.boolean(),
});

type Step = typeof step extends fc.Arbitrary<infer One> ? One : never;

/** What the NB says of a household in one step. */
export function saidIn(home: Home, { change, n, from, length }: Step): Said {
  const [id, field, values] = CHANGES[change]!(home, n);
  const end = length === null ? undefined : DAYS[from + length];
  return { sender: NB, id, field, values, from: day(DAYS[from]!), until: end === undefined ? undefined : day(end) };
}
