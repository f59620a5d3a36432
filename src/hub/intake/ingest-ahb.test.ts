import { rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ahbDirectory, ahbTable, headerSketch } from '../../../test/support/ahb-table.js';
import { openTestHub, type TestHub } from '../../../test/support/hub.js';
import { LF_A, LF_B, maloId, NB } from '../../../test/support/messages/index.js';
import { AhbTables } from '../../formats/utilmd/ahb/tables.js';
import { rebuild } from '../rebuild/rebuild.js';

const HEAD = 'STS {Muss} 9015=7 9013=ZX6';
const MALO = 'SG5 {Muss}\nLOC {Muss} 3227=Z16 3225{X [950]}\nSG6 {Muss}\nRFF {Muss} 1153=Z13 1154';
const directory = ahbDirectory({
  'S2.1/55110.json': ahbTable(`${headerSketch()}
    ${HEAD}
    FTX {Muss} 4451=ACB 4440
    ${MALO}
    SG6 {Muss}
    RFF {Muss} 1153=Z49 1153=Z53 1156
    DTM {Muss} 2005=Z25 2380 2379=303
    DTM {Muss [471]} 2005=Z26 2380 2379=303`),
  'S2.1/55136.json': ahbTable(`${headerSketch()}
    ${HEAD}
    STS {Muss [2011]} 9015=E01 9013 1131=E_0578{X [4]} 1131=E_0410{X [233]} 9012{X [44]}
    ${MALO}
    SG6 {Muss}
    RFF {Muss} 1153=TN 1154`),
});

let t: TestHub;
const ahb = { tables: new AhbTables(directory), mode: 'warn' as 'warn' | 'reject' };
beforeAll(async () => void (t = await openTestHub({ ahb })));
afterAll(async () => {
  await t.close();
  rmSync(directory, { recursive: true });
});

function file(sender: string, recipient: string, ...vorgaenge: string[]) {
  const body = `BGM+E03+1'DTM+137:202603011000?+00:303'NAD+MS+${sender}::293'NAD+MR+${recipient}::293'${vorgaenge.join('')}`;
  const count = body.split("'").length + 1;
  return `UNB+UNOC:3+${sender}:500+${recipient}:500+260301:1000+R'UNH+1+UTILMD:D:11A:UN:S2.1'${body}UNT+${count}+1'UNZ+1+R'`;
}

const REMARK = "FTX+ACB+++Hallo'";
const [MARCH, APRIL] = ['202602282300?+00:303', '202603312200?+00:303'];
const change = (nr: string, remark: string) =>
  `IDE+24+${nr}'STS+7++ZX6'${remark}LOC+Z16+${maloId(1)}'RFF+Z13:55110'` +
  `RFF+Z53::1'DTM+Z25:${MARCH}'DTM+Z26:${APRIL}'RFF+Z53::2'DTM+Z25:${APRIL}'`;

async function ingest(mode: typeof ahb.mode, input: string) {
  ahb.mode = mode;
  const { receipts } = await t.ingest(input);
  return receipts.map(({ status, problems }) => ({
    rejected: status === 'REJECTED',
    findings: problems.filter(({ code }) => code.startsWith('AHB_')).map(({ code, severity }) => `${severity} ${code}`),
  }));
}

test('a finding warns, and what was accepted so outlasts a stricter setting', async () => {
  const faulty = file(LF_A, NB, change('W1', ''));
  expect(await ingest('warn', faulty)).toEqual([{ rejected: false, findings: ['WARNING AHB_MISSING'] }]);
  ahb.mode = 'reject';
  const before = await t.dump();
  expect((await t.ingest(faulty)).statuses).toEqual(['DUPLICATE']);
  expect(await rebuild(t.hub)).toMatchObject({ vorgaenge: 1, changedStatements: 0, changedStatuses: 0, examples: [] });
  expect((await t.dump()).vorgang).toEqual(before.vorgang);
});

test('with reject, a finding refuses its own Vorgang only, and leaves its number free', async () => {
  expect(await ingest('reject', file(LF_A, NB, change('R1', ''), change('R2', REMARK)))).toEqual([
    { rejected: true, findings: ['ERROR AHB_MISSING'] },
    { rejected: false, findings: [] },
  ]);
  expect(await ingest('reject', file(LF_A, NB, change('R1', REMARK)))).toEqual([{ rejected: false, findings: [] }]);
});

test("an answer is held against its request, and against its recipient's role", async () => {
  await ingest('warn', file(LF_A, NB, change('Q1', REMARK)));
  const findings = async (sender: string, recipient: string, nr: string, ebd: string, ids: number[]) => {
    const answers = ids.map((id) => `STS+E01++A01:${ebd}::${id}'`).join('');
    const vorgang = `IDE+24+${nr}'STS+7++ZX6'${answers}LOC+Z16+${maloId(1)}'RFF+Z13:55136'RFF+TN:Q1'`;
    return (await ingest('warn', file(sender, recipient, vorgang)))[0]!.findings;
  };
  expect(await findings(NB, LF_A, 'A1', 'E_0578', [1, 2])).toEqual([]);
  expect(await findings(NB, LF_A, 'A2', 'E_0578', [1, 3])).toEqual(['WARNING AHB_MISSING', 'WARNING AHB_REFERENCE']);
  expect(await findings(NB, LF_A, 'A3', 'E_0410', [1, 2])).toEqual(['WARNING AHB_CODE', 'WARNING AHB_CODE']);
  // A third party learns nothing of the request, and of a stranger the hub knows no role.
  expect(await findings(LF_B, LF_A, 'A4', 'E_0578', [3])).toEqual([]);
  expect(await findings(NB, '9900000000999', 'A5', 'E_0410', [3])).toEqual([]);
});
