import { describe, expect, test } from 'vitest';
import {
  interchange,
  JAN,
  maloId,
  meloId,
  message,
  neloId,
  readAll,
  readOne,
  srId,
} from '../../../test/support/utilmd-reader.js';
import { FOREVER } from '../../domain/period.js';

const MALO = `LOC+Z16+${maloId(1)}`;

describe.each([
  '999912312300?+00:303',
  '999912302300?+00:303',
  '999912310000?+14:303',
  '999912312359?+01:303',
  '99991231235959?+00:304',
  '99991231:102',
])('an end on %s', (end) => {
  test('leaves a supply unlimited', async () => {
    const { claims, found } = await readOne([`DTM+92:${JAN.text}`, `DTM+93:${end}`, MALO, 'RFF+Z13:55002']);
    expect(found).toEqual([]);
    expect(claims![0].word).toMatchObject({ effect: 'start', date: JAN.at });
    expect(claims![0].word).not.toHaveProperty('until');
  });

  test('leaves a Verwendungszeitraum open, with no "Keine Daten" after it', async () => {
    const periods = ['RFF+Z49::1', `DTM+Z25:${JAN.text}`, `DTM+Z26:${end}`, 'RFF+Z53::2', `DTM+Z25:${end}`];
    const { claims, found } = await readOne([MALO, 'RFF+Z13:55126', ...periods]);
    expect(found).toEqual([]);
    expect(claims![0].zeitscheiben).toMatchObject([{ from: JAN.at, until: FOREVER }]);
  });

  test.each(['55037', '55611'])('ends nothing in a %s, which is warned of', async (pid) => {
    const { claims, found } = await readOne([`DTM+93:${end}`, 'STS+7++Z33', MALO, `RFF+Z13:${pid}`]);
    expect([claims, found]).toEqual([[], ['WARNING OPEN_END 8']]);
  });

  test('is refused as a start', async () => {
    expect((await readOne([`DTM+92:${end}`, MALO, 'RFF+Z13:55002'])).found).toEqual(['ERROR INVALID_DATE 8']);
  });
});

describe('a Meldepunkt', () => {
  async function read(pid: string, id: string) {
    const body = ['CNI+1', `LOC+172+${id}`, `RFF+Z13:${pid}`, `DTM+293:${JAN.text}`];
    return (await readAll(interchange(message(body, { type: 'IFTSTA:D:18A:UN:2.1' })))).vorgaenge[0]!;
  }

  test.each(['21025', '21027', '21033'])('of a %s may be a MaLo, MeLo, NeLo or SR', async (pid) => {
    const ids = {
      MARKTLOKATION: maloId(1),
      MESSLOKATION: meloId(1),
      NETZLOKATION: neloId(1),
      STEUERBARE_RESSOURCE: srId(1),
    };
    for (const [objekttyp, id] of Object.entries(ids))
      expect(await read(pid, id)).toMatchObject({ problems: [], lokationen: [{ id, objekttyp }] });
  });

  test('is still checked by its check digit', async () => {
    const { problems } = await read('21033', 'E0000000020');
    expect(problems).toMatchObject([{ severity: 'WARNING', message: expect.stringContaining('NeLo-ID') }]);
  });

  test('of a change of MSB is no NeLo', async () => {
    expect((await read('21012', neloId(1))).problems).toMatchObject([{ severity: 'ERROR', code: 'INVALID_ID' }]);
  });
});
