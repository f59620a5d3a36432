import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LF_C, NB, NB_2 } from '../support/messages/index.js';
import type { SmallHub } from './hub.js';
import { stalledPost } from './stalling.js';

const unb = (to: string, n: number, more = '') => `UNB+UNOC:3+${LF_C}:500+${to}:500+261101:1200+F${n}${more}'`;
const UNH = "UNH+1+UTILMD:D:11A:UN:S2.2'";
const times = <T>(count: number, make: (n: number) => T) => Array.from({ length: count }, (_, n) => make(n));
const TABLE = `mabis/clearingliste.edi?art=CLEARINGLISTE_DZR&absender=${NB}&empfaenger=${LF_C}&monat=2026-11&anfrage=A&version=1&zaehlpunkt=DE${'0'.repeat(31)}`;

export function cases(hub: () => SmallHub) {
  async function post(path: string, body: string | Buffer, token: string, type = 'text/csv') {
    const headers = { authorization: `Bearer ${token}`, 'content-type': type };
    const response = await fetch(`${hub().url}/${path}`, { method: 'POST', headers, body });
    return { status: response.status, ...((await response.json()) as any) };
  }

  test('each of many broken interchanges gets its CONTRL, a hundred in a commit', async () => {
    const file = times(250, (n) => `${unb(NB_2, n)}${UNH}UNT+9+1'UNZ+1+F${n}'`).join('');
    expect((await hub().edifact(file)).problems).toHaveLength(250);
    const { outbox } = await hub().query(
      `{ outbox(first: 1000, filter: { recipient: "${LF_C}", type: "CONTRL" }) { nodes { reference edifact } } }`,
    );
    expect(outbox.nodes.map(({ edifact }) => /UCI\+(\w+)/.exec(edifact)![1])).toEqual(times(250, (n) => `F${n}`));
    expect(outbox.nodes[0].edifact).toContain('UCM+1+UTILMD:D:11A:UN:S2.2+4+29+UNT');
    // A reference begins with its commit.
    expect(new Set(outbox.nodes.map(({ reference }) => reference.slice(0, 9))).size).toBe(3);
  });

  test('envelopes of thousands of elements are not kept', async () => {
    const file = times(400, (n) => `${unb(NB, n, '+'.repeat(16_000))}${UNH}UNT+9+1'UNZ+1+F${n}'`).join('');
    expect((await hub().edifact(gzipSync(file))).problems).toHaveLength(400);
  });

  test('ingestUtilmd stops where its report would outgrow the heap', async () => {
    const count = 300_000;
    const file = `${unb(NB, 0)}${UNH}${"IDE'".repeat(count)}UNT+${count + 2}+1'UNZ+1+F0'`;
    const mutation = 'mutation ($file: String!) { ingestUtilmd(edifact: $file, dryRun: true) { problems { code } } }';
    expect((await hub().query(mutation, { file })).ingestUtilmd.problems).toEqual([{ code: 'REPORT_TOO_LARGE' }]);
  });

  test('a CSV row of nothing but delimiters is refused as too long', async () => {
    const file = gzipSync(`lokationId;lieferant\n${';'.repeat(30_000_000)}\n`, { level: 1 });
    const { problems } = await post('csv?at=2026-01-01', file, await hub().token(NB, 'NB'));
    expect(problems).toMatchObject([{ code: 'BROKEN_CSV', row: 2, message: expect.stringContaining('longer than') }]);
  });

  test('of 200 stalled uploads a token keeps 64, which hold back no other and are freed when it leaves', async () => {
    const [token, other] = [await hub().token(NB, 'NB'), await hub().token(NB, 'NB')];
    const uploads = times(200, (n) => stalledPost(`${hub().url}/${n % 2 ? 'csv' : 'edifact'}`, token));
    await expect.poll(() => uploads.filter(({ status }) => status === 429).length, { timeout: 30_000 }).toBe(136);
    expect((await hub().edifact('', token)).problems).toMatchObject([{ code: 'TOO_MANY_TRANSFERS' }]);
    expect((await hub().edifact('', other)).problems).toMatchObject([{ code: 'EMPTY_FILE' }]);
    for (const upload of uploads) upload.leave();
    await expect.poll(async () => (await hub().edifact('', token)).status, { timeout: 30_000 }).toBe(422);
  });

  test('of 30 exports a token keeps 16, whatever their route', async () => {
    const token = await hub().token(LF_C, 'LF', { readOnly: true });
    const lists = times(30, () => stalledPost(`${hub().url}/mabis/liste.csv`, token));
    await expect.poll(() => lists.filter(({ status }) => status === 429).length, { timeout: 30_000 }).toBe(14);
    for (const path of ['csv', 'bo4e']) {
      const response = await fetch(`${hub().url}/${path}`, { headers: { authorization: `Bearer ${token}` } });
      expect([response.status, await response.text()]).toEqual([429, expect.stringContaining('16 exports')]);
    }
  });

  test('a read-only token cannot send a large MaBiS table, packed or not, or JSON that swells', async () => {
    const token = await hub().token(NB, 'NB', { readOnly: true });
    const tooLarge = { errors: [{ message: expect.stringContaining('HUB_MAX_READ_ONLY_TABLE_BYTES') }] };
    const announced = stalledPost(`${hub().url}/${TABLE}`, token, { bytes: 2 ** 29, type: 'text/csv' });
    expect(await announced.answer()).toMatchObject(tooLarge);
    expect(await post(TABLE, gzipSync(Buffer.alloc(2 ** 25 + 1, '\n'), { level: 1 }), token)).toMatchObject(tooLarge);
    expect(await post('mabis/abgleich.csv', `[${'{},'.repeat(6e6)}0]`, token, 'application/json')).toMatchObject({
      status: 413,
      errors: [{ message: expect.stringContaining('values') }],
    });
  });
}
