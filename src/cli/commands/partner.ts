import type { TableReport } from '../../features/partners/load-table.js';
import { nameOfFile } from '../../hub/change-sets/change-set.js';
import { readHubAddress } from '../common/client-settings.js';
import { withParameters } from '../common/download.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { readAnswer, refusal, type Answer } from '../common/hub-client.js';
import { findOneFile } from '../common/input-files.js';
import { counted, note, print, printable } from '../common/output.js';
import { upload } from '../common/upload.js';

interface Options {
  json?: boolean;
  dryRun?: boolean;
  reason?: string;
}

export async function load(path: string, { json, ...parameters }: Options): Promise<ExitCode> {
  const hub = readHubAddress();
  const target = withParameters('marktpartner', { name: path === '-' ? undefined : nameOfFile(path), ...parameters });
  const response = await upload(hub, target, 'text/csv', await findOneFile(path));
  const answer: Answer = await readAnswer(response);
  if (!('counts' in answer)) throw refusal(hub, response, answer);
  const report = answer as TableReport;
  const refused = response.statusCode !== 200;
  await print(`${json ? JSON.stringify(report) : describe(path, report, refused)}\n`);
  if (refused) note('Nothing was stored. Mend the table, and load all of it again.');
  else if (parameters.dryRun) note('This was a dry run: nothing was stored.');
  else if (report.changeSetId && !json) note(`Change set ${report.changeSetId}`);
  return refused ? EXIT.found : EXIT.ok;
}

function describe(path: string, { counts, problems, unlistedProblems }: TableReport, refused: boolean): string {
  const lines = problems.map(({ row, column, severity, code, message }) => {
    const place = [path, row && `row ${row}`, column && `column ${column}`].filter(Boolean).join(', ');
    return printable(`${place}: ${severity.toLowerCase()} ${code}: ${message}`);
  });
  if (unlistedProblems > 0) lines.push(`${counted(unlistedProblems, 'problem')} more.`);
  const outcome = `${counted(counts.created, 'partner')} created, ${counts.changed} changed, ${counts.unchanged} unchanged`;
  return [...lines, `${counted(counts.rows, 'row')}: ${refused ? 'refused' : outcome}.`].join('\n');
}
