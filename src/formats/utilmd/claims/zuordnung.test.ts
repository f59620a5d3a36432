import { describe, expect, test } from 'vitest';
import {
  interchange,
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
  readOne,
  SEP,
  trId,
} from '../../../../test/support/utilmd-reader.js';
import { FOREVER } from '../../../domain/period.js';

const malo = { id: maloId(1), objekttyp: 'MARKTLOKATION' };
const ruhend = { id: maloId(2), objekttyp: 'MARKTLOKATION' };
const tranche = { id: maloId(3), objekttyp: 'TRANCHE' };
const melo = { id: meloId(1), objekttyp: 'MESSLOKATION' };
const [Z16, Z22, Z21, Z17] = [
  `LOC+Z16+${malo.id}`,
  `LOC+Z22+${ruhend.id}`,
  `LOC+Z21+${tranche.id}`,
  `LOC+Z17+${melo.id}`,
];
const [BEGINN, ENDE, LIMIT] = [`DTM+92:${JUL.text}`, `DTM+93:${JUL.text}`, `DTM+93:${SEP.text}`];
const fromLf = { from: LF, to: NB };

const lf = (effect: string, reason: string, more = {}) => ({
  effect,
  rolle: 'LF',
  party: LF,
  date: JUL.at,
  reason,
  ...more,
});
const values = (lokation: object, stated: object) => ({
  kind: 'values',
  lokation,
  zeitscheiben: [{ from: JUL.at, until: FOREVER, values: stated }],
});

describe('Lieferbeginn', () => {
  test('a 55002 starts its recipient, and the other LOCs only inform', async () => {
    const read = await readOne([BEGINN, 'STS+7++E03+ZW7', Z16, Z17, 'LOC+Z18+E1', 'RFF+Z13:55002', 'RFF+TN:ASKED']);
    expect(read.claims).toEqual([{ kind: 'word', lokation: malo, word: lf('start', 'WECHSEL') }]);
    expect(read.statement).toMatchObject({
      lokationen: [malo, melo],
      refersTo: { sender: LF, vorgangsnummer: 'ASKED' },
    });
    expect(read.found).toEqual(['WARNING INVALID_ID 12']);
  });

  test('a limited Neuanlage has its end', async () => {
    const { claims } = await readOne([BEGINN, LIMIT, 'STS+7++E02+ZW7+E01', Z16, 'RFF+Z13:55602']);
    expect(claims).toEqual([
      { kind: 'word', lokation: malo, word: lf('start', 'EINZUG_NEUANLAGE', { until: SEP.at }) },
    ]);
  });

  test.each([
    ['its start', ['STS+7++E03', Z16, 'RFF+Z13:55002'], 'ERROR MISSING_SEGMENT 7'],
    ['its MaLo', [BEGINN, Z17, 'RFF+Z13:55002'], 'ERROR MISSING_SEGMENT 7'],
    ['an end after its start', [BEGINN, ENDE, Z16, 'RFF+Z13:55002'], 'ERROR INVALID_PERIOD 9'],
    ['the Tranche that it speaks of', [BEGINN, 'STS+7++E03+ZW2', Z16, 'RFF+Z13:55078'], 'ERROR MISSING_SEGMENT 7'],
    [
      'a Tranche other than its MaLo',
      [BEGINN, Z16, `LOC+Z21+${malo.id}`, 'RFF+Z13:55078'],
      'ERROR AMBIGUOUS_LOKATION 10',
    ],
  ])('a confirmation needs %s', async (_, body, problem) => {
    expect(await readOne(body)).toMatchObject({ found: [problem], claims: undefined });
  });

  test.each(['55078', '55603'])('a %s assigns the Tranche where it names one, else the producing MaLo', async (pid) => {
    const producing = values(malo, { energierichtung: 'ERZEUGUNG' });
    const word = lf('start', 'WECHSEL');
    expect((await readOne([BEGINN, 'STS+7++E03+ZW0', Z16, `RFF+Z13:${pid}`])).claims).toEqual([
      { kind: 'word', lokation: malo, word },
      producing,
    ]);
    expect((await readOne([BEGINN, 'STS+7++E03+ZW2', Z16, Z21, `RFF+Z13:${pid}`])).claims).toEqual([
      { kind: 'word', lokation: tranche, word },
      values(tranche, { marktlokation: malo.id }),
      producing,
    ]);
  });

  test.each(['55078', '55603', '55607'])('a %s gives the size of its Tranche', async (pid) => {
    const sized = (...group: string[]) =>
      readOne([BEGINN, 'STS+7++E03+ZW2', Z16, Z21, `RFF+Z13:${pid}`, 'SEQ+Z98', 'SEQ+Z15', ...group], { bgm: 'Z89' });
    const says = (size: object) => expect.arrayContaining([values(tranche, { marktlokation: malo.id, ...size })]);
    expect(await sized('QTY+11:33.50:P1', 'CCI+Z37++ZD1')).toMatchObject({
      found: [],
      claims: says({ tranchengroesse: '33.5', tranchenbasis: 'PROZENTUAL' }),
    });
    expect((await sized('CCI+Z37++ZD2')).claims).toEqual(
      says({ tranchengroesse: null, tranchenbasis: 'AUFTEILUNGSFAKTOR' }),
    );
    expect(await sized('QTY+11:120:P1', 'CCI+Z37++ZD1')).toMatchObject({
      found: [expect.stringContaining('INVALID_VALUE')],
      claims: says({}),
    });
  });

  test('an E/G is asked, and assigned without consent only by BGM+Z89', async () => {
    const body = [BEGINN, 'STS+7++Z36+ZW7', Z16, 'RFF+Z13:55013'];
    const claim = { lokation: malo, word: lf('start', 'EOG_EIN_AUSZUG') };
    expect((await readOne(body, { bgm: 'E01' })).claims).toEqual([{ kind: 'request', ...claim }]);
    expect((await readOne([...body, 'RFF+TN:OWN'], { bgm: 'Z89' })).statement).toMatchObject({
      claims: [{ kind: 'word', ...claim }],
      refersTo: { sender: NB, vorgangsnummer: 'OWN' },
    });
  });

  test('a 55607 asks for a Tranche', async () => {
    const { claims } = await readOne([BEGINN, 'STS+7++E03+ZX1', Z16, Z21, 'RFF+Z13:55607'], { bgm: 'E01' });
    expect(claims).toEqual([
      { kind: 'request', lokation: tranche, word: lf('start', 'WECHSEL'), consequences: { marktlokation: malo.id } },
    ]);
  });

  test.each(['55014', '55608'])('a %s consents with its own dates, and needs its request', async (pid) => {
    expect((await readOne([BEGINN, LIMIT, `RFF+Z13:${pid}`, 'RFF+TN:ASKED'], fromLf)).statement).toMatchObject({
      senderRolle: 'LF',
      claims: [{ kind: 'consent', date: JUL.at, until: SEP.at }],
      refersTo: { sender: NB, vorgangsnummer: 'ASKED' },
    });
    expect((await readOne([BEGINN, `RFF+Z13:${pid}`], fromLf)).found).toEqual(['ERROR MISSING_SEGMENT 7']);
  });
});

describe('Lieferende', () => {
  test('a 55037 ends and a 55038 cancels', async () => {
    expect((await readOne([ENDE, 'STS+7++ZC8+ZW3', Z21, 'RFF+Z13:55037'])).claims).toEqual([
      { kind: 'word', lokation: tranche, word: lf('end', 'BEENDIGUNG_DER_ZUORDNUNG') },
    ]);
    expect((await readOne([BEGINN, 'STS+7++ZH0+ZW4', Z16, 'RFF+Z13:55038'])).claims).toEqual([
      { kind: 'word', lokation: malo, word: lf('cancel', 'AUFHEBUNG_WEGEN_FRUEHERER_ANMELDUNG') },
    ]);
  });

  test('an Abmeldung asks for an end or, by its reason, a cancellation; its answer has the matching date', async () => {
    expect((await readOne([ENDE, 'STS+7++E01+ZW4', Z16, 'RFF+Z13:55004'], fromLf)).claims).toEqual([
      { kind: 'request', lokation: malo, word: lf('end', 'EIN_AUSZUG') },
    ]);
    expect((await readOne([BEGINN, 'STS+7++ZH2+ZW4', Z16, 'RFF+Z13:55004'], fromLf)).claims).toEqual([
      { kind: 'request', lokation: malo, word: lf('cancel', 'AUFHEBUNG_WEGEN_VERTRAGSAUFHEBUNG') },
    ]);
    const answer = (reason: string) => readOne([BEGINN, LIMIT, `STS+7++${reason}`, 'RFF+Z13:55005', 'RFF+TN:A']);
    expect((await answer('E01')).claims).toEqual([{ kind: 'consent', date: SEP.at }]);
    expect((await answer('ZH2')).claims).toEqual([{ kind: 'consent', date: JUL.at }]);
  });

  test('a Stilllegung takes effect on the end of the supply, not on the removal of the meter', async () => {
    const body = [ENDE, `DTM+206:${SEP.text}`, 'STS+7++Z33+ZW4', Z16, 'RFF+Z13:55007'];
    const claim = { lokation: malo, word: lf('end', 'STILLLEGUNG') };
    expect((await readOne(body, { bgm: 'E02' })).claims).toEqual([
      { kind: 'request', ...claim, consequences: { status: 'STILLGELEGT' } },
    ]);
    expect((await readOne(body, { bgm: 'Z90' })).claims).toEqual([
      { kind: 'word', ...claim },
      values(malo, { status: 'STILLGELEGT' }),
    ]);
  });

  test.each(['55010', '55011', '55016', '55017', '55036', '55006', '55009', '55024'])(
    'a %s ends nothing',
    async (pid) => {
      expect((await readOne([ENDE, 'STS+7++E03', Z16, `RFF+Z13:${pid}`, 'RFF+TN:A'])).statement).toMatchObject({
        claims: [],
        refersTo: { vorgangsnummer: 'A' },
      });
    },
  );

  test('a 55241 consents only with the code A01', async () => {
    expect((await readOne([ENDE, 'STS+7++E03', Z16, 'RFF+Z13:55240'], { bgm: 'E44' })).claims).toMatchObject([
      { kind: 'request' },
    ]);
    const answer = (code: string) =>
      readOne([ENDE, `STS+E01++${code}:E_0511`, Z16, 'RFF+Z13:55241', 'RFF+TN:A'], fromLf);
    expect((await answer('A01')).claims).toEqual([{ kind: 'consent', date: JUL.at }]);
    expect((await answer('A99')).claims).toEqual([]);
  });

  test("a Stornierung refers to its sender's own Vorgang, and its answer to the Stornierung", async () => {
    expect((await readOne(['STS+7++E05', 'RFF+Z13:55022', 'RFF+ACW:A'], fromLf)).statement).toMatchObject({
      claims: [{ kind: 'withdrawal' }],
      refersTo: { sender: LF, vorgangsnummer: 'A' },
    });
    expect((await readOne(['STS+7++E05', 'RFF+Z13:55023', 'RFF+TN:S'])).statement).toMatchObject({
      claims: [{ kind: 'consent' }],
      refersTo: { sender: LF, vorgangsnummer: 'S' },
    });
  });
});

describe('Kundenanlage', () => {
  test('a 55002 with ZAP makes MaLos ruhend, and keeps a running supply', async () => {
    const second = { ...ruhend, id: maloId(4) };
    const { claims } = await readOne([BEGINN, 'STS+7++E03+ZAP', Z16, Z22, `LOC+Z22+${second.id}`, 'RFF+Z13:55002']);
    expect(claims).toEqual([
      { kind: 'word', lokation: malo, word: lf('start', 'WECHSEL', { keepsExisting: true }) },
      values(ruhend, { kundenanlage: malo.id }),
      values(second, { kundenanlage: malo.id }),
    ]);
  });

  test('a MaLo cannot rest in itself', async () => {
    expect((await readOne([BEGINN, 'STS+7++E03+ZAP', Z16, `LOC+Z22+${malo.id}`, 'RFF+Z13:55002'])).found).toEqual([
      'ERROR AMBIGUOUS_LOKATION 11',
    ]);
  });

  test('an Abmeldung with ZAP releases the ruhende MaLo, and leaves the Kundenanlage alone', async () => {
    const { claims } = await readOne([ENDE, 'STS+7++E01+ZAP', Z16, Z22, 'RFF+Z13:55004'], fromLf);
    expect(claims).toEqual([
      { kind: 'request', lokation: ruhend, word: lf('end', 'EIN_AUSZUG'), consequences: { kundenanlage: null } },
    ]);
  });

  test('the NB shuts a ruhende MaLo down', async () => {
    const { claims } = await readOne([ENDE, 'STS+7++Z33+ZAP', Z22, 'RFF+Z13:55007'], { bgm: 'Z90' });
    expect(claims![1]).toEqual(values(ruhend, { kundenanlage: null, status: 'STILLGELEGT' }));
  });
});

describe('MSB', () => {
  const toMsb = { to: MSB, bgm: 'E02' };
  const word = (lokation: object, effect: string, more = {}) => ({
    kind: 'word',
    lokation,
    word: { effect, rolle: 'MSB', party: MSB, date: JUL.at, ...more },
  });
  const iftsta = async (...body: string[]) =>
    (await readAll(interchange(message(body, { to: MSB, bgm: 'Z09', type: 'IFTSTA:D:18A:UN:2.0g' })))).vorgaenge;
  const status = (n: number, pid: string) => [
    `CNI+${n}`,
    `LOC+172+${melo.id}`,
    'STS+Z10+Z14',
    `RFF+Z13:${pid}`,
    `DTM+293:${JUL.text}`,
  ];

  test('a 21012 starts the new MSB, and a 21007 only informs', async () => {
    const [done, planned] = await iftsta(...status(1, '21012'), 'RFF+ACW:THEIRS', 'RFF+ADY:3', ...status(2, '21007'));
    expect(done!.statement).toMatchObject({
      vorgangsnummer: 'DOC1/1',
      claims: [word(melo, 'start')],
      refersTo: { sender: MSB, vorgangsnummer: 'THEIRS/3' },
    });
    expect(planned!.statement).toMatchObject({ vorgangsnummer: 'DOC1/2', claims: [], lokationen: [melo] });
  });

  test('a 21018 ends its recipient and starts the gMSB', async () => {
    const [read] = await iftsta(...status(1, '21018'), `NAD+DEB+${OTHER}::293`);
    expect(read!.statement?.claims).toEqual([word(melo, 'end'), word(melo, 'start', { party: OTHER })]);
  });

  test('a 55611 ends the MSB for a Stilllegung, or cancels a future one', async () => {
    expect((await readOne([ENDE, 'STS+7++ZC8', Z17, 'RFF+Z13:55611'], toMsb)).claims).toEqual([
      word(melo, 'end', { reason: 'BEENDIGUNG_DER_ZUORDNUNG' }),
      values(melo, { status: 'STILLGELEGT' }),
    ]);
    expect((await readOne([BEGINN, 'STS+7++ZH1', Z16, 'RFF+Z13:55611'], toMsb)).claims).toEqual([
      word(malo, 'cancel', { reason: 'AUFHEBUNG_WEGEN_STILLLEGUNG' }),
    ]);
  });

  test('a 55052 is firm only for a cancellation, or where the MeLo closes and the MaLo stays', async () => {
    const nelo = { id: neloId(1), objekttyp: 'NETZLOKATION' };
    const read = async (...head: string[]) =>
      (await readOne([...head, `LOC+Z18+${nelo.id}`, `LOC+Z20+${trId(1)}`, Z17, 'RFF+Z13:55052'], toMsb)).claims;
    expect(await read(ENDE, 'STS+7++E03')).toEqual([]);
    expect(await read('STS+7++Z33+ZZB')).toEqual([]);
    const reason = 'STILLLEGUNG';
    expect(await read(ENDE, 'STS+7++Z33+ZZC')).toEqual([
      word(nelo, 'end', { reason }),
      word(melo, 'end', { reason }),
      values(melo, { status: 'STILLGELEGT' }),
    ]);
    expect(await read(BEGINN, 'STS+7++ZG9')).toMatchObject([word(nelo, 'cancel'), word(melo, 'cancel')]);
  });
});
