import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { temporaryDirectory } from '../support/database.js';
import { bilanzierung, BK_A, KEINE_DATEN, LF_A, maloId, NB } from '../support/messages/index.js';

/** The NB tells supplier A of a Bilanzkreis from February until July. */
export const change = (n: number, { nr = `N${n}`, id = maloId(n), bilanzkreis = BK_A } = {}) =>
  bilanzierung({
    sender: NB,
    recipient: LF_A,
    sent: '2026-01-10T10:00',
    nr,
    id,
    timeline: [
      ['2026-02-01', { bilanzkreis }],
      ['2026-07-01', KEINE_DATEN],
    ],
  });

export const WRONG_CHECK_DIGIT = '50074561188';

export async function directoryWith(files: Record<string, string | Buffer>) {
  const directory = await temporaryDirectory();
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(directory, name)), { recursive: true });
    await writeFile(join(directory, name), content);
  }
  return directory;
}

export const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Exit code 2, nothing on stdout, and one line on stderr. */
export function expectFailure(result: { code: number | null; stdout: string; stderr: string }, message: RegExp) {
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(/^error: [^\n]+\n$/) });
  expect(result.stderr).toMatch(message);
}
