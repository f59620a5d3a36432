import { describe, expect, test } from 'vitest';
import { inChunks } from '../../../../test/support/edifact.js';
import {
  interchange,
  JAN,
  JUL,
  LF,
  maloId,
  meloId,
  message,
  NB,
  NOW,
  readAll,
  readOne,
  SEP,
} from '../../../../test/support/utilmd-reader.js';
import { FOREVER } from '../../../domain/period.js';
import { readFile, rereadVorgang } from './read-file.js';

const MALO = maloId(1);
const ende = (nr: string, id = MALO) => [
  `IDE+24+${nr}`,
  `DTM+93:${JUL.text}`,
  'STS+7++ZC8+ZW4',
  `LOC+Z16+${id}`,
  'RFF+Z13:55037',
];
const change = (...periods: string[]) => ['STS+7++ZX6+ZW4', `LOC+Z16+${MALO}`, 'RFF+Z13:55616', ...periods];

describe('splitting', () => {
  test('every Vorgang of every message and interchange comes out, in order', async () => {
    const file =
      interchange(message([...ende('A'), ...ende('B')]), message(ende('C'), { type: 'UTILMD:D:11A:UN:S2.2' })) +
      interchange(message(ende('D')));
    const { problems, vorgaenge } = await readAll(inChunks(Buffer.from(file), 7));
    expect(problems).toEqual([]);
    expect(vorgaenge.map((each) => [each.vorgangsnummer, each.version, each.position])).toEqual([
      ['A', 'S2.1', 7],
      ['B', 'S2.1', 12],
      ['C', 'S2.2', 23],
      ['D', 'S2.1', 36],
    ]);
    expect(vorgaenge[1]!.statement).toMatchObject({
      origin: 'UTILMD',
      sender: NB,
      senderRolle: 'NB',
      recipient: LF,
      vorgangsnummer: 'B',
      pid: '55037',
      nachrichtendatum: Date.parse('2026-06-01T08:00:00Z'),
      lokationen: [{ id: MALO, objekttyp: 'MARKTLOKATION' }],
    });
  });

  test('a bad Vorgang does not stop its neighbours', async () => {
    const { vorgaenge } = await readAll(
      interchange(message([...ende('A'), ...ende('B', '123'), 'IDE+24', ...ende('C')])),
    );
    expect(vorgaenge.map(({ statement }) => statement?.vorgangsnummer)).toEqual(['A', undefined, undefined, 'C']);
  });

  test('nothing comes from an interchange with a wrong count', async () => {
    const { problems, vorgaenge } = await readAll(interchange(message(ende('A'))).replace('UNT+11', 'UNT+12'));
    expect(vorgaenge).toEqual([]);
    expect(problems).toMatchObject([{ code: 'UNT_COUNT_MISMATCH' }]);
  });

  test('one long message comes in small batches', async () => {
    const file = interchange(message(Array.from({ length: 5000 }, (_, n) => ende(`V${n}`)).flat()));
    const sizes = [];
    for await (const { vorgaenge } of readFile(file, { idCheck: 'strict', now: NOW })) sizes.push(vorgaenge.length);
    expect(sizes.reduce((a, b) => a + b)).toBe(5000);
    expect(Math.max(...sizes)).toBeLessThan(1000);
  });

  test('a Vorgang over the limit is refused without being kept', async () => {
    const long = [...ende('B'), ...Array(100).fill('FTX+ACB+++Text')];
    const { vorgaenge } = await readAll(interchange(message([...ende('A'), ...long, ...ende('C')])), {
      maxVorgangBytes: 500,
    });
    expect(vorgaenge.map(({ problems }) => problems.map(({ code }) => code))).toEqual([[], ['VORGANG_TOO_LARGE'], []]);
    expect(vorgaenge[1]).toMatchObject({ vorgangsnummer: 'B', pid: '55037', source: { text: "IDE+24+B'" } });
  });

  test("the entries of a MaBiS list have the list's PID, also when read again", async () => {
    const list = [
      'IDE+Z01+L1',
      `LOC+Z15+${meloId(9)}`,
      'RFF+Z13:55065',
      'IDE+24+E1',
      `LOC+Z16+${MALO}`,
      'IDE+24+E2',
      'LOC+Z16+none',
    ];
    const { vorgaenge } = await readAll(interchange(message(list)));
    expect(vorgaenge.map(({ vorgangsnummer, pid, lokationen }) => [vorgangsnummer, pid, lokationen.length])).toEqual([
      ['L1', '55065', 0],
      ['E1', '55065', 1],
      ['E2', '55065', 0],
    ]);
    expect(rereadVorgang(vorgaenge[1]!.source, { idCheck: 'strict' }).pid).toBe('55065');
  });
});

describe('what is not UTILMD Strom', () => {
  test.each([
    ['MSCONS:D:04B:UN:2.4c', 'UNSUPPORTED_MESSAGE_TYPE', 'MSCONS (meter readings)'],
    ['FOO', 'UNSUPPORTED_MESSAGE_TYPE', '"FOO"'],
    ['UTILMD:D:11A:UN:G1.0a', 'UNSUPPORTED_SPARTE', 'UTILMD Gas'],
    ['UTILMD:D:11A:UN:S1.1', 'UNSUPPORTED_VERSION', 'UTILMD Strom in version "S1.1"'],
    ['UTILMD:D:11A:UN:5.2e', 'UNSUPPORTED_VERSION', '"5.2e"'],
    ['UTILMD', 'UNSUPPORTED_VERSION', 'without a version'],
    ['IFTSTA:D:18A:UN:2.0g', 'NO_VORGANG', 'has no CNI'],
  ])('%s is refused by name, and the next message is read', async (type, code, words) => {
    const { problems, vorgaenge } = await readAll(interchange(message(ende('A'), { type }), message(ende('B'))));
    expect(problems).toEqual([{ code, severity: 'ERROR', segment: 2, message: expect.stringContaining(words) }]);
    expect(vorgaenge.map(({ vorgangsnummer }) => vorgangsnummer)).toEqual(['B']);
  });

  test('an endless header and endless refusals are cut short', async () => {
    const endless = await readAll(interchange(message([...Array(1000).fill('FTX+ACB+++Text'), ...ende('A')])));
    expect(endless).toMatchObject({ problems: [{ code: 'NO_VORGANG' }], vorgaenge: [] });
    const { problems } = await readAll(interchange(...Array(300).fill(message([], { type: 'MSCONS' }))));
    expect(problems).toHaveLength(101);
    expect(problems.at(-1)?.code).toBe('TOO_MANY_PROBLEMS');
  });

  test.each([
    ['44001', 'ERROR UNSUPPORTED_SPARTE 8'],
    ['11001', 'ERROR INVALID_PID 8'],
    ['21012', 'ERROR INVALID_PID 8'],
    ['5500', 'ERROR INVALID_PID 8'],
  ])('the PID %s is refused', async (pid, problem) => {
    expect((await readOne([`RFF+Z13:${pid}`])).found).toEqual([problem]);
  });

  test.each(['55999', '55001', '55003', '55075', '55156', '55043'])(
    'a %s has no claims, and a wrong ID only warns',
    async (pid) => {
      const { claims, found, lokationen } = await readOne(['LOC+Z16+50074561188', 'LOC+Z17+short', `RFF+Z13:${pid}`]);
      expect(claims).toEqual([]);
      expect(found).toEqual(['WARNING INVALID_ID 8', 'WARNING INVALID_ID 9']);
      expect(lokationen).toEqual([{ id: '50074561188', objekttyp: 'MARKTLOKATION' }]);
    },
  );

  test('a PID of S2.2 changes nothing in S2.1', async () => {
    expect(await readOne(['RFF+Z13:55693'])).toMatchObject({ claims: [], found: ['WARNING PID_NOT_IN_VERSION 7'] });
  });
});

describe('header and IDs', () => {
  const body = ende('').slice(1);

  test.each([
    [{ from: '99' }, 'ERROR INVALID_ID 5'],
    [{ to: '' }, 'ERROR INVALID_ID 6'],
    [{ date: '202602301200?+00:303' }, 'ERROR INVALID_DATE 4'],
    [{ date: '202606011200:203' }, 'ERROR INVALID_DATE 4'],
    [{ date: '202612021201?+00:303', type: 'UTILMD:D:11A:UN:S2.2' }, 'ERROR FUTURE_NACHRICHTENDATUM 4'],
  ])('%o refuses the Vorgang', async (envelope, problem) => {
    expect(await readOne(body, envelope)).toMatchObject({ found: [problem], claims: undefined, vorgangsnummer: 'V1' });
  });

  test('a Nachrichtendatum exactly a day ahead passes, and an offset is applied', async () => {
    expect(await readOne(body, { date: '202612021300?+01:303', type: 'UTILMD:D:11A:UN:S2.2' })).toMatchObject({
      found: [],
      nachrichtendatum: Date.parse('2026-12-02T12:00Z'),
    });
  });

  test('a missing sender is named', async () => {
    const { vorgaenge } = await readAll(interchange(message(ende('A'))).replace('NAD+MS', 'NAD+XX'));
    expect(vorgaenge[0]!.problems).toMatchObject([
      { code: 'MISSING_SEGMENT', segment: 2, message: expect.stringContaining('NAD+MS') },
    ]);
  });

  test('a wrong check digit refuses, or warns where that is set', async () => {
    const wrong = ende('', '50074561188').slice(1);
    expect(await readOne(wrong)).toMatchObject({ found: ['ERROR INVALID_ID 10'], claims: undefined });
    expect(await readOne(wrong, {}, { idCheck: 'warn' })).toMatchObject({
      found: ['WARNING INVALID_ID 10'],
      claims: [{ kind: 'word' }],
    });
  });

  test('two different MaLos where one is meant are refused', async () => {
    expect((await readOne([...body, `LOC+Z16+${maloId(2)}`])).found).toEqual(['ERROR AMBIGUOUS_LOKATION 12']);
  });

  test('of very many problems the error is kept', async () => {
    const noise = Array.from({ length: 80 }, (_, n) => `LOC+Z17+${n}`);
    const { problems, claims } = await readOne([...noise, ...ende('', 'x').slice(1)]);
    expect(claims).toBeUndefined();
    expect(problems).toHaveLength(51);
    expect(problems.filter(({ severity }) => severity === 'ERROR')).toMatchObject([{ segment: 90 }]);
  });
});

describe('Verwendungszeiträume', () => {
  const period = (rff: string, from: { text: string }, until?: { text: string }) => [
    `RFF+${rff}`,
    `DTM+Z25:${from.text}`,
    ...(until ? [`DTM+Z26:${until.text}`] : []),
  ];

  test('are half-open from German midnight, and "Keine Daten" has no values', async () => {
    const { claims, found } = await readOne(change(...period('Z49::1', JAN, JUL), ...period('Z53::2', JUL)));
    expect(found).toEqual([]);
    expect(claims![0].zeitscheiben).toMatchObject([
      { from: JAN.at, until: JUL.at, values: { energierichtung: 'VERBRAUCH' } },
      { from: JUL.at, until: FOREVER, values: null },
    ]);
  });

  test.each([
    ['none', [], 'ERROR MISSING_SEGMENT 7'],
    ['only those of an answer', period('Z48::1', JAN), 'ERROR MISSING_SEGMENT 7'],
    ['no start', ['RFF+Z49::1'], 'ERROR MISSING_SEGMENT 11'],
    ['a start that is no date', period('Z49::1', { text: '20261301?+00:303' }), 'ERROR INVALID_DATE 12'],
    ['an end before the start', period('Z49::1', JUL, JAN), 'ERROR INVALID_PERIOD 11'],
    ['an empty one', period('Z49::1', JUL, JUL), 'ERROR INVALID_PERIOD 11'],
    ['one ID twice', [...period('Z49::1', JAN, JUL), ...period('Z49::1', JUL)], 'ERROR INVALID_PERIOD 14'],
    ['an overlap', [...period('Z49::1', JAN, SEP), ...period('Z53::2', JUL)], 'ERROR OVERLAPPING_PERIODS 14'],
    [
      'an open one before another',
      [...period('Z49::1', JAN), ...period('Z53::2', JUL)],
      'ERROR OVERLAPPING_PERIODS 13',
    ],
    ['a gap', [...period('Z49::1', JAN, JUL), ...period('Z53::2', SEP)], 'WARNING PERIOD_GAP 14'],
    ['midnight in UTC', period('Z49::1', { text: '202607010000?+00:303' }), 'WARNING NOT_MIDNIGHT 12'],
    ["winter's hour in summer", period('Z49::1', { text: '202606302300?+00:303' }), 'WARNING NOT_MIDNIGHT 12'],
    ['too many', Array(101).fill(period('Z49::1', JAN)).flat(), 'ERROR TOO_MANY_PERIODS 211'],
  ])('%s', async (_, periods, problem) => {
    const { found, statement } = await readOne(change(...periods));
    expect(found).toEqual([problem]);
    expect(statement === undefined).toBe(problem.startsWith('ERROR'));
  });
});

describe('content', () => {
  const contentOf = async (file: string) => (await readAll(file)).vorgaenge[0]!.content;
  const body = [...ende('A'), "FTX+ACB+++O?'Neill", 'QTY+Z43:11.5:KWT'];
  const plain = interchange(message(body));

  test('is the same however the Vorgang is written and whenever it is sent', async () => {
    const content = await contentOf(plain);
    const otherSeparators = plain
      .replace("UNA:+.? '", '')
      .replace(/\?.|[:+']/g, (match) => match[1] ?? { ':': '|', '+': '*', "'": '~' }[match]!)
      .replace('11.5', '11,5');
    expect(await contentOf(`UNA|*,! ~${otherSeparators}`)).toBe(content);
    expect(await contentOf(plain.replace("ZW4'", "ZW4:++'").replace('ACB', 'A?CB'))).toBe(content);
    expect(await contentOf(interchange(message(body, { date: '202607010800?+00:303' })))).toBe(content);
  });

  test('differs with the recipient and with any value', async () => {
    const content = await contentOf(plain);
    expect(await contentOf(interchange(message(body, { to: '9900000000009' })))).not.toBe(content);
    expect(await contentOf(plain.replace('11.5', '11.6'))).not.toBe(content);
  });
});
