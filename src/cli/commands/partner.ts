import type { TableReport } from '../../features/partners/load-table.js';
import { noteOutcome, routeForFile } from '../common/change-set.js';
import { readHubAddress } from '../common/client-settings.js';
import { describeProblemAt } from '../common/describe.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { readAnswer, refusal, type Answer } from '../common/hub-client.js';
import { findOneFile } from '../common/input-files.js';
import { counted, printResult } from '../common/output.js';
import { upload } from '../common/upload.js';

interface Options {
  json?: boolean;
  dryRun?: boolean;
  reason?: string;
}

export async function load(path: string, { json, ...parameters }: Options): Promise<ExitCode> {
  const hub = readHubAddress();
  const target = routeForFile('marktpartner', path, parameters);
  const response = await upload(hub, target, 'text/csv', await findOneFile(path));
  const answer: Answer = await readAnswer(response);
  if (!('counts' in answer)) throw refusal(hub, response, answer);
  const report = answer as TableReport;
  const refused = response.statusCode !== 200;
  await printResult(report, json, () => describe(path, report, refused));
  const outcome = { dryRun: parameters.dryRun && !refused, refused, changeSetId: report.changeSetId, json };
  noteOutcome(outcome, 'Mend the table, and load all of it again.');
  return refused ? EXIT.found : EXIT.ok;
}

function describe(path: string, { counts, problems, unlistedProblems }: TableReport, refused: boolean): string[] {
  const lines = problems.map(({ row, column, ...problem }) =>
    describeProblemAt([path, row && `row ${row}`, column && `column ${column}`], problem),
  );
  if (unlistedProblems > 0) lines.push(`${counted(unlistedProblems, 'problem')} more.`);
  const outcome = `${counted(counts.created, 'partner')} created, ${counts.changed} changed, ${counts.unchanged} unchanged`;
  return [...lines, `${counted(counts.rows, 'row')}: ${refused ? 'refused' : outcome}.`];
}
