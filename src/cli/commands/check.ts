import { readFile, readOptionsOf } from '../../formats/utilmd/read/read-file.js';
import { describeSaid } from '../check/describe-said.js';
import { FileJudge, type CheckedReceipt } from '../check/file-judge.js';
import type { ExitCode } from '../common/failure.js';
import { findInputFiles } from '../common/input-files.js';
import { print } from '../common/output.js';
import { Report } from '../common/report.js';
import { readAhbSettings, readReaderSettings } from '../common/settings.js';
import { withRereadable } from '../common/spool.js';

interface CheckOptions {
  json?: boolean;
  quiet?: boolean;
  ahb?: string;
}

export async function check(paths: string[], { json, quiet, ahb: directory }: CheckOptions): Promise<ExitCode> {
  const settings = readReaderSettings();
  const ahbSettings = await readAhbSettings(directory);
  const report = new Report<CheckedReceipt>({
    json,
    // Nothing is applied or recorded here, so the text does not say so.
    label: (status) => (status === 'APPLIED' || status === 'RECORDED' ? 'OK' : status),
    details: quiet ? undefined : describeSaid,
  });
  for (const file of await findInputFiles(paths)) {
    const judge = new FileJudge();
    const ahb = ahbSettings && new (await import('../../formats/utilmd/read/ahb-check.js')).FileCheck(ahbSettings);
    report.begin(file.name);
    await withRereadable(file, settings.maxUploadBytes, async (input) => {
      for await (const batch of readFile(input, { ...readOptionsOf(settings), ahb })) {
        const receipts = batch.vorgaenge.map((vorgang) => judge.receiptOf(vorgang));
        await print(report.add(receipts, batch.problems));
      }
    });
    await print(report.end(ahb?.counts));
  }
  await print(report.summary());
  return report.exitCode;
}
