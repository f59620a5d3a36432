import { expect, test } from 'vitest';
import { JAN, JUL, maloId, meloId, MSB, neloId, readOne, srId, trId } from '../../../../test/support/utilmd-reader.js';
import { FOREVER } from '../../../domain/period.js';

const [HAUS, PV, EINLIEGER, ANLAGE] = [maloId(1), maloId(2), maloId(3), maloId(4)];
const [HAUPT, ERZEUGUNG, NEBEN] = [meloId(1), meloId(2), meloId(3)];
const [NELO, TR, SR] = [neloId(1), trId(1), srId(1)];

const qualifiers = (id: string) =>
  id.length > 11 ? ['Z17', 'Z19'] : ({ E: ['Z18', 'Z32'], D: ['Z20', 'Z37'], C: ['Z19'] }[id[0]!] ?? ['Z16', 'Z18']);
const locs = (ids: string[], period = 1) => ids.map((id) => `LOC+${qualifiers(id)[0]}+${id}:::${period}`);
const struktur = (code: string, period = 1) => [`SEQ+Z78+${period}`, `RFF+Z31:999200000${code}`];
const place = (id: string, code: string, period = 1) => [
  `SEQ+Z58+${period}`,
  `RFF+${qualifiers(id)[1]}:${id}`,
  `RFF+Z33:999200000${code}`,
];
const head = (pid: string) => [`RFF+Z13:${pid}`, 'RFF+Z49::1', `DTM+Z25:${JAN.text}`];
const read = (body: string[]) => readOne(['STS+7++ZY2', ...body], { to: MSB });
const served = ({ positionen }: any) =>
  Object.fromEntries(positionen.map(({ id, serves }: any) => [id, serves.toSorted()]));
const kundenanlagen = (claims: any[]) =>
  Object.fromEntries(
    claims
      .filter(({ kind }) => kind === 'values')
      .map(({ lokation, zeitscheiben }) => [lokation.id, zeitscheiben[0].values.kundenanlage]),
  );

test('the Musterhaus: two structures behind one NeLo', async () => {
  const { claims, found, lokationen } = await read([
    ...locs([NELO, HAUS, PV, EINLIEGER, SR, HAUPT, ERZEUGUNG, NEBEN]),
    ...head('55173'),
    ...[struktur('0133:1'), struktur('0026:2'), place(NELO, '1256:1'), place(NELO, '1256:2')].flat(),
    ...[place(HAUPT, '1214:1'), place(ERZEUGUNG, '1090:1'), place(HAUS, '1016:1'), place(PV, '1115:1')].flat(),
    ...[place(NEBEN, '1032:2'), place(EINLIEGER, '1016:2')].flat(),
  ]);
  expect(found).toEqual([]);
  expect(lokationen).toHaveLength(8);
  expect(claims![0]).toMatchObject({
    kind: 'buendel',
    from: JAN.at,
    until: FOREVER,
    complete: true,
    around: [],
    strukturen: [{ code: '9992000000133' }, { code: '9992000000026' }],
  });
  expect(claims![0].strukturen.map(served)).toEqual([
    { [NELO]: [HAUS, PV], [HAUPT]: [HAUS, PV], [ERZEUGUNG]: [PV], [HAUS]: [], [PV]: [], [SR]: [] },
    { [NELO]: [EINLIEGER], [NEBEN]: [EINLIEGER], [EINLIEGER]: [] },
  ]);
});

test("all that a 55175 lists serves the supplier's MaLo, and what it leaves out is not missed", async () => {
  const { claims, found } = await read([
    ...locs([EINLIEGER, TR, SR, NEBEN]),
    ...head('55175'),
    ...[
      struktur('0068'),
      place(EINLIEGER, '1107'),
      [`RFF+Z34:${NEBEN}`],
      place(NEBEN, '1082'),
      place(TR, '1149'),
      [`RFF+Z16:${EINLIEGER}`],
    ].flat(),
  ]);
  expect(found).toEqual([]);
  expect(claims![0]).toMatchObject({ complete: false, around: [{ id: EINLIEGER, objekttyp: 'MARKTLOKATION' }] });
  expect(claims![0].strukturen[0].positionen[0]).toMatchObject({ objektcode: '9992000001107', vorgelagert: NEBEN });
  expect(served(claims![0].strukturen[0])).toEqual({
    [EINLIEGER]: [],
    [NEBEN]: [EINLIEGER],
    [TR]: [EINLIEGER],
    [SR]: [EINLIEGER],
  });
});

test('without a standard structure the LOCs are the bundle', async () => {
  const { claims, found } = await read([
    ...locs([NELO, HAUS, PV, HAUPT, NEBEN]),
    ...head('55173'),
    'SEQ+Z78+1',
    'RFF+Z39',
  ]);
  expect(found).toEqual([]);
  expect(claims![0].strukturen[0].code).toBeUndefined();
  expect(served(claims![0].strukturen[0])).toEqual({
    [NELO]: [HAUS, PV],
    [HAUS]: [],
    [PV]: [],
    [HAUPT]: [],
    [NEBEN]: [],
  });
});

test('each period has its own members, and "Keine Daten" has no bundle', async () => {
  const standard = (melo: string, period: number) =>
    [struktur('0026', period), place(HAUS, '1016', period), place(melo, '1032', period)].flat();
  const periods = (quality: string) => [
    ...head('55173'),
    `DTM+Z26:${JUL.text}`,
    `RFF+${quality}::2`,
    `DTM+Z25:${JUL.text}`,
  ];
  const both = await read([
    ...locs([HAUS, HAUPT]),
    ...locs([HAUS, NEBEN], 2),
    ...periods('Z49'),
    ...standard(HAUPT, 1),
    ...standard(NEBEN, 2),
  ]);
  expect(both.found).toEqual([]);
  expect(both.claims!.slice(0, 2).map(({ from, strukturen }) => [from, Object.keys(served(strukturen[0]))])).toEqual([
    [JAN.at, [HAUS, HAUPT]],
    [JUL.at, [HAUS, NEBEN]],
  ]);
  const ended = await read([...locs([HAUS, HAUPT]), ...periods('Z53'), ...standard(HAUPT, 1)]);
  expect(ended.claims!.filter(({ kind }) => kind === 'buendel')).toMatchObject([{ from: JAN.at, until: JUL.at }]);
});

test.each(['55173', '55175'])(
  'in a %s the ruhende MaLo has the object code, and its meter serves the Kundenanlage too',
  async (pid) => {
    const { claims, found } = await read([
      ...locs([ANLAGE, HAUPT]),
      `LOC+Z22+${HAUS}:::1`,
      ...head(pid),
      ...struktur('0026'),
      ...place(HAUS, '1016'),
      ...place(HAUPT, '1032'),
    ]);
    expect(found).toEqual([]);
    expect(served(claims![0].strukturen[0])).toEqual({ [HAUS]: [], [HAUPT]: [HAUS, ANLAGE], [ANLAGE]: [] });
    expect(kundenanlagen(claims!)).toEqual({ [HAUS]: ANLAGE, [ANLAGE]: null });
  },
);

test('among several MaLos the Kundenanlage is the one without a code', async () => {
  const members = [...locs([PV, ANLAGE, HAUPT]), `LOC+Z22+${HAUS}:::1`, ...head('55173')];
  const { claims } = await read([
    ...members,
    ...[struktur('0042'), place(HAUS, '1016'), place(PV, '1066'), place(HAUPT, '1214')].flat(),
  ]);
  expect(kundenanlagen(claims!)).toEqual({ [HAUS]: ANLAGE, [ANLAGE]: null, [PV]: null });
  const unclear = await read([...members, 'SEQ+Z78+1', 'RFF+Z39']);
  expect(unclear.found).toEqual(['WARNING UNKNOWN_KUNDENANLAGE 12']);
  expect(kundenanlagen(unclear.claims!)).not.toHaveProperty(HAUS);
});

test('a 55690 gives the bundle, and its market partners only inform', async () => {
  const { claims, found } = await read([
    ...locs([HAUS]),
    `LOC+Z21+${PV}:::1`,
    ...head('55690'),
    ...struktur('0018'),
    ...place(HAUS, '1016'),
    'SEQ+Z98+1',
    'CCI+++ZB3',
    `CAV+Z91:${MSB}`,
  ]);
  expect(found).toEqual([]);
  expect(claims).toMatchObject([
    { complete: true, strukturen: [{ positionen: [{ id: HAUS }] }] },
    { zeitscheiben: [{ values: { kundenanlage: null } }] },
  ]);
});

const sound = [...struktur('0026'), ...place(HAUS, '1016'), ...place(HAUPT, '1032')];
test.each([
  [
    'a departure from the Codeliste',
    [...struktur('0026'), ...place(HAUS, '1016')],
    ['WARNING BUENDEL_MISSING_OBJEKTCODE 12', 'WARNING BUENDEL_WRONG_COUNT 12'],
  ],
  ['no structure', [], ['WARNING BUENDEL_MISSING_STRUCTURE 12']],
  ['a member without a LOC', [...sound, ...place(TR, '1024')], ['WARNING BUENDEL_UNLISTED_MEMBER 23']],
  [
    'such a member with a wrong ID',
    [...sound, ...place('D1', '1024')],
    ['WARNING BUENDEL_UNLISTED_MEMBER 23', 'ERROR INVALID_ID 23'],
  ],
  ['a group of another period', [...sound, ...place(TR, '1024', 2)], ['ERROR UNKNOWN_ZEITRAUM 22']],
  ['a foreign group', [...sound, 'SEQ+Z01+1'], ['WARNING UNMAPPED_SEGMENT 22']],
  ['a foreign segment', [...sound, 'CCI+++ZB3'], ['WARNING UNMAPPED_SEGMENT 22']],
  ['a MaLo from elsewhere', [...sound, `RFF+Z16:${PV}`], ['WARNING UNMAPPED_SEGMENT 22']],
])('%s is reported', async (_, groups, problems) => {
  expect((await read([...locs([HAUS, HAUPT]), ...head('55173'), ...groups])).found).toEqual(problems);
});

test('a bundle needs a MaLo', async () => {
  expect((await read([...locs([HAUPT]), ...head('55173'), ...struktur('0026')])).found).toEqual([
    'ERROR MISSING_SEGMENT 11',
  ]);
});
