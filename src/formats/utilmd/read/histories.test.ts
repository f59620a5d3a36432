import { expect, test } from 'vitest';
import {
  interchange,
  JAN,
  JUL,
  LF,
  maloId,
  meloId,
  message,
  MSB,
  NB,
  neloId,
  OTHER,
  readAll,
  SEP,
  type Envelope,
} from '../../../../test/support/utilmd-reader.js';
import { fold } from '../../../domain/fold/fold.js';
import { OPERATOR, sliceAt, viewOf } from '../../../domain/view.js';

const [MALO, ANLAGE, NEIGHBOUR] = [maloId(1), maloId(2), maloId(3)];
const [MELO, SUB_MELO, NELO] = [meloId(1), meloId(2), neloId(1)];
const fromLf = { from: LF, to: NB };

type Sent = [segments: string[], envelope?: Envelope];
type Look = (id: string, at: { at: number }, reader?: string) => Record<string, unknown> | undefined;

const orders = <T>(items: T[]): T[][] =>
  items.length < 2 ? [items] : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/** The Vorgänge are V1, V2 and so on, sent a day apart. The claims that they are read as must hold in any order of arrival. */
async function inEveryOrder(history: Sent[], check: (look: Look) => void) {
  const messages = history.map(([segments, envelope], n) => {
    const opener = envelope?.type ? 'CNI+1' : `IDE+24+V${n + 1}`;
    return message([opener, ...segments], { date: `2026010${n + 1}0800?+00:303`, ...envelope });
  });
  const { vorgaenge } = await readAll(messages.map((one) => interchange(one)).join(''));
  expect(vorgaenge.map(({ problems }) => problems)).toEqual(history.map(() => []));
  for (const order of orders(vorgaenge)) {
    const { objects } = fold(order.map(({ statement }, n) => ({ ...statement!, id: n + 1, byOperator: true })));
    check((id, { at }, reader = OPERATOR) => {
      const state = objects.get(id);
      const view = state && viewOf(state, state, reader);
      return view && sliceAt(view, at)?.values;
    });
  }
}

const beginn = (id: string, from: { text: string }, to: string): Sent => [
  [`DTM+92:${from.text}`, 'STS+7++E03+ZW7', `LOC+Z16+${id}`, 'RFF+Z13:55002'],
  { to },
];
const ruhend: Sent = [
  [`DTM+92:${JUL.text}`, 'STS+7++E03+ZAP', `LOC+Z16+${ANLAGE}`, `LOC+Z22+${MALO}`, 'RFF+Z13:55002'],
];
const abmeldung = (reason: string, loc: string): Sent => [
  [`DTM+93:${SEP.text}`, `STS+7++${reason}`, loc, 'RFF+Z13:55004'],
  fromLf,
];
const bestaetigung = (of: string): Sent => [[`DTM+93:${SEP.text}`, 'RFF+Z13:55005', `RFF+TN:${of}`]];

test('a MaLo rests in a Kundenanlage until it is released, and its old supplier does not come back', () =>
  inEveryOrder(
    [beginn(MALO, JAN, OTHER), ruhend, abmeldung('E01+ZAP', `LOC+Z22+${MALO}`), bestaetigung('V3')],
    (look) => {
      expect(look(MALO, JAN)).toMatchObject({ lieferant: OTHER, status: 'AKTIV' });
      expect(look(MALO, JUL)).toMatchObject({ lieferant: LF, status: 'RUHEND', kundenanlage: ANLAGE });
      expect(look(ANLAGE, JUL, LF)).toMatchObject({ ruhendeMarktlokationen: [MALO] });
      expect(look(MALO, SEP)).toEqual({ netzbetreiber: NB, status: 'AKTIV' });
      expect(look(ANLAGE, SEP)).toMatchObject({ lieferant: LF });
    },
  ));

test('a Lieferbeginn of its own releases a ruhende MaLo', () =>
  inEveryOrder([ruhend, beginn(MALO, SEP, OTHER)], (look) => {
    expect(look(MALO, SEP)).toEqual({ netzbetreiber: NB, status: 'AKTIV', lieferant: OTHER });
    expect(look(MALO, SEP, LF)).toBeUndefined();
  }));

test('a confirmed Stilllegung ends the supply, and the MaLo stays', () =>
  inEveryOrder([beginn(MALO, JAN, LF), abmeldung('Z33+ZW4', `LOC+Z16+${MALO}`), bestaetigung('V2')], (look) => {
    expect(look(MALO, JUL)).toMatchObject({ lieferant: LF, status: 'AKTIV' });
    expect(look(MALO, SEP)).toEqual({ netzbetreiber: NB, status: 'STILLGELEGT' });
  }));

test('an Abmeldung that was withdrawn ends nothing, though it is confirmed', () => {
  const stornierung: Sent[] = [[['RFF+Z13:55022', 'RFF+ACW:V2'], fromLf], [['RFF+Z13:55023', 'RFF+TN:V3']]];
  return inEveryOrder(
    [beginn(MALO, JAN, LF), abmeldung('E01+ZW4', `LOC+Z16+${MALO}`), ...stornierung, bestaetigung('V2')],
    (look) => {
      expect(look(MALO, SEP)).toMatchObject({ lieferant: LF });
    },
  );
});

test('the MSB changes with the IFTSTA, and ends with the Stilllegung', () => {
  const stammdaten = [
    `LOC+Z17+${MELO}`,
    'RFF+Z13:55632',
    'RFF+Z49::1',
    `DTM+Z25:${JAN.text}`,
    'SEQ+Z18+1',
    'CCI+++ZB3',
    `CAV+Z91:${OTHER}`,
  ];
  const history: Sent[] = [
    [stammdaten, { to: OTHER }],
    [[`LOC+172+${MELO}`, 'RFF+Z13:21012', `DTM+293:${JUL.text}`], { to: MSB, type: 'IFTSTA:D:18A:UN:2.0g' }],
    [[`DTM+93:${SEP.text}`, 'STS+7++ZC8', `LOC+Z17+${MELO}`, 'RFF+Z13:55611'], { to: MSB }],
  ];
  return inEveryOrder(history, (look) => {
    expect([JAN, JUL, SEP].map((at) => look(MELO, at)?.messstellenbetreiber)).toEqual([OTHER, MSB, undefined]);
    expect(look(MELO, SEP)).toMatchObject({ status: 'STILLGELEGT' });
  });
});

test('behind one NeLo, each supplier reads its own meter only', () => {
  const members = [
    ['Z18', 'Z32', NELO, 1256],
    ['Z16', 'Z18', MALO, 1016],
    ['Z16', 'Z18', NEIGHBOUR, 1107],
    ['Z17', 'Z19', MELO, 1032],
    ['Z17', 'Z19', SUB_MELO, 1082],
  ];
  const buendel = [
    ...members.map(([loc, , id]) => `LOC+${loc}+${id}:::1`),
    'RFF+Z13:55173',
    'RFF+Z49::1',
    `DTM+Z25:${JAN.text}`,
    'SEQ+Z78+1',
    'RFF+Z31:9992000000068',
    ...members.flatMap(([, rff, id, code]) => ['SEQ+Z58+1', `RFF+${rff}:${id}`, `RFF+Z33:999200000${code}`]),
  ];
  return inEveryOrder([beginn(MALO, JAN, LF), beginn(NEIGHBOUR, JAN, OTHER), [buendel, { to: MSB }]], (look) => {
    const readBy = (reader: string) => [NELO, MALO, NEIGHBOUR, MELO, SUB_MELO].filter((id) => look(id, JUL, reader));
    expect(readBy(LF)).toEqual([NELO, MALO, MELO]);
    expect(readBy(OTHER)).toEqual([NELO, NEIGHBOUR, SUB_MELO]);
  });
});
