import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { builtPackage, runCli, shippedCliPath, startCli, startProcess } from '../support/cli.js';
import { BK_A, BK_B, edifact, LF_B, maloId } from '../support/messages/index.js';
import { change, directoryWith, expectFailure, jsonLines, WRONG_CHECK_DIGIT } from './fixtures.js';

let cwd: string;
beforeAll(async () => {
  cwd = await directoryWith({
    'good.edi': edifact(change(1)),
    'mixed.edi': edifact(change(1), change(2, { id: WRONG_CHECK_DIGIT }), change(1), change(1, { bilanzkreis: BK_B })),
    'many.edi': edifact(...Array.from({ length: 1000 }, (_, n) => change(n))),
    'in/10.txt.gz': gzipSync(edifact(change(1))),
    'in/9/scan.pdf': '%PDF-1.7',
    'in/README.md': '# July',
    'in/.DS_Store': '',
    'nothing/.keep': '',
  });
});

test('--json gives the report of a file, with what each Vorgang says', async () => {
  const { code, stdout, stderr } = await runCli(['check', 'good.edi', '--json'], { cwd });
  const zeitscheiben = [
    {
      from: '2026-02-01T00:00:00+01:00',
      until: '2026-07-01T00:00:00+02:00',
      values: expect.objectContaining({ bilanzkreis: BK_A, aggregationsverantwortung: 'NB' }),
    },
    { from: '2026-07-01T00:00:00+02:00', until: null, values: null },
  ];
  const receipt = {
    vorgangsnummer: 'N1',
    pruefidentifikator: '55126',
    lokationIds: [maloId(1)],
    status: 'APPLIED',
    recordedAt: null,
    problems: [],
    statements: [{ lokationId: maloId(1), zeitscheiben }],
    zuordnungen: [],
  };
  expect(jsonLines(stdout)).toEqual([{ file: 'good.edi', receipts: [receipt], problems: [] }]);
  expect([code, stderr]).toEqual([0, '']);
});

test('the text shows values, assignments and bundles', async () => {
  const { code, stdout } = await runCli(['check', 'good.edi', `${await builtPackage()}/seeds`], { cwd });
  expect(stdout).toContain(`good.edi\n  OK  Vorgang N1  PID 55126  ${maloId(1)}\n`);
  expect(stdout).toContain(`${maloId(1)} from 2026-02-01 until 2026-07-01\n`);
  expect(stdout).toContain(`bilanzkreis: ${BK_A}\n`);
  expect(stdout).toContain(`${maloId(1)} from 2026-07-01: keine Daten\n`);
  expect(stdout).toContain(`10000000017: LF ${LF_B} starts on 2026-07-01\n`);
  expect(stdout).toContain('code: 9992000000026\n');
  expect(code).toBe(0);
});

test('HUB_MAX_SEGMENT_LENGTH moves the limit of a segment', async () => {
  const vorgang = change(1);
  const input = edifact({ ...vorgang, segments: vorgang.segments.toSpliced(1, 0, `FTX+ACB+++${'x'.repeat(20_000)}`) });
  const reportWith = async (env) => jsonLines((await runCli(['check', '--json', '-'], { input, env })).stdout)[0];
  expect(await reportWith({})).toMatchObject({ receipts: [], problems: [{ code: 'SEGMENT_TOO_LONG' }] });
  expect(await reportWith({ HUB_MAX_SEGMENT_LENGTH: '20011' })).toMatchObject({ receipts: [{ status: 'APPLIED' }] });
  const { problems } = await reportWith({ HUB_MAX_SEGMENT_LENGTH: '20010' });
  expect(problems).toMatchObject([{ code: 'SEGMENT_TOO_LONG', message: expect.stringContaining('20010') }]);
});

test('each Vorgang stands alone, a number is used once, and an error is exit code 1', async () => {
  const { code, stdout } = await runCli(['check', '--quiet', 'mixed.edi'], { cwd });
  expect(stdout).toMatch(new RegExp(`error INVALID_ID at segment \\d+: .*${WRONG_CHECK_DIGIT}`));
  expect(stdout).toMatch(/error DUPLICATE_VORGANGSNUMMER at segment \d+: .*"N1"/);
  expect(stdout).toContain('4 Vorgänge: 1 OK, 2 REJECTED, 1 DUPLICATE\n');
  expect(stdout).not.toContain('bilanzkreis');
  expect(code).toBe(1);
});

test('it reads a pipe, and heeds the settings of the reader but no others', async () => {
  const input = edifact(change(2, { id: WRONG_CHECK_DIGIT }));
  const lenient = await runCli(['check', '--json', '-'], { input, env: { HUB_ID_CHECK: 'warn', PORT: 'x' } });
  expect(jsonLines(lenient.stdout)).toMatchObject([{ receipts: [{ problems: [{ severity: 'WARNING' }] }] }]);
  const limited = await runCli(['check', '--json', '-'], { input, env: { HUB_MAX_UPLOAD_BYTES: '100' } });
  expect(jsonLines(limited.stdout)).toMatchObject([{ receipts: [], problems: [{ code: 'FILE_TOO_LARGE' }] }]);
  expect([lenient.code, limited.code]).toEqual([0, 1]);
});

test('a directory is read in the order of its names, and a bad file does not stop the rest', async () => {
  const { code, stdout, stderr } = await runCli(['check', '--json', 'in', 'many.edi'], { cwd });
  expect(jsonLines(stdout)).toMatchObject([
    { file: 'in/9/scan.pdf', receipts: [], problems: [{ code: 'NOT_EDIFACT' }] },
    { file: 'in/10.txt.gz', receipts: [{ status: 'APPLIED' }] },
    { file: 'many.edi', receipts: { length: 1000 } },
  ]);
  expect([code, stderr]).toEqual([1, 'Skipped in/README.md, which is no market file.\n']);
});

test.each([
  [['check', 'good.edi', 'gone.edi'], /Cannot read gone.edi: no such file or directory/],
  [['check', 'nothing'], /holds no files/],
  [['check'], /missing required argument/],
  [['check', '--jsno', 'good.edi'], /Did you mean --json/],
  [['srve'], /Did you mean serve/],
])('%j fails with one line', async (args, message) => {
  expectFailure(await runCli(args, { cwd }), message);
});

test('help is no failure', async () => {
  expect(await runCli(['check', '--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('--json') });
});

test('a closed pipe is quiet', async () => {
  const check = await startCli(['check', 'many.edi'], { cwd });
  check.child.stdout.destroy();
  expect(await check.ended).toMatchObject({ code: 141, stderr: '' });
});

test('it loads neither database nor server', async () => {
  // The shipped command, as the bundle's files do not tell what is in them.
  const args = [await shippedCliPath(), 'check', 'good.edi'];
  const { stderr } = await startProcess(process.execPath, args, { cwd, env: { NODE_DEBUG: 'esm' } }).ended;
  expect(stderr).toContain('utilmd/read/read-file.js');
  expect(stderr.match(/node_modules\/(pg|typeorm|graphql|pino|ws|@apollo|@electric-sql)\//g)).toBeNull();
});

test('one line of 100 MB with one message is read in a heap of 32 MB', async () => {
  const edifactAt = pathToFileURL(`${await builtPackage()}/dist/src/edifact/`);
  const script = `
    import { surveyEdifact } from '${edifactAt}survey.js';
    import { readSegments } from '${edifactAt}read-segments.js';
    const megabyte = Buffer.from(("FTX+ACB+++" + "x".repeat(89) + "'").repeat(10_000));
    const input = () => [Buffer.from("UNB+UNOC:3+A+B++R'UNH+M+X'"), ...Array(100).fill(megabyte), Buffer.from("UNT+1000002+M'UNZ+1+R'")];
    let count = 0;
    for await (const { segments } of readSegments(input, await surveyEdifact(input))) count += segments.length;
    console.log(count);`;
  const reader = startProcess(process.execPath, ['--max-old-space-size=32', '--input-type=module', '-e', script]);
  expect(await reader.ended).toEqual({ code: 0, stdout: '1000004\n', stderr: '' });
});
