import type { IncomingMessage } from 'node:http';
import { JSONParser } from '@streamparser/json';
import { error, type Problem } from '../../domain/problem.js';
import { faultOfNotes, nameOfFile } from '../../hub/change-sets/change-set.js';
import { readHubAddress } from '../common/client-settings.js';
import { describeFailure, type ExitCode } from '../common/failure.js';
import { connectionLost, readAnswer, refusal, type HubAddress } from '../common/hub-client.js';
import { findInputFiles } from '../common/input-files.js';
import { carryOnIfPipeCloses, note, print } from '../common/output.js';
import { Progress } from '../common/progress.js';
import { Report, type ShownReceipt } from '../common/report.js';
import { upload } from '../common/upload.js';

interface ReportPart {
  receipts: ShownReceipt[];
  problems: Problem[];
}

interface Options {
  json?: boolean;
  dryRun?: boolean;
  name?: string;
  reason?: string;
}

export async function ingest(paths: string[], options: Options): Promise<ExitCode> {
  const fault = faultOfNotes(options);
  if (fault) throw new Error(`--${fault}`);
  const hub = readHubAddress();
  const files = await findInputFiles(paths);
  carryOnIfPipeCloses();
  const report = new Report({ json: options.json });
  const progress = new Progress(files.reduce((sum, { size = 0 }) => sum + size, 0));
  let done = 0;
  try {
    for (const [index, file] of files.entries()) {
      const onProgress = (sent: number): void => {
        const activity = sent === file.size ? 'the hub is reading' : 'sending';
        progress.update(done + sent, `${index + 1}/${files.length} ${activity} ${file.name}`);
      };
      try {
        const response = await upload(hub, pathFor(file.name, options), 'application/edifact', file, onProgress);
        report.begin(file.name);
        for await (const part of readReport(hub, response))
          await progress.print(report.add(part.receipts, part.problems));
        await progress.print(report.end());
      } catch (cause) {
        throw new Error(`${describeFailure(cause)} Stopped at ${file.name}; sending files again is safe.`);
      }
      done += file.size ?? 0;
    }
  } finally {
    progress.stop();
  }
  await print(report.summary());
  if (options.dryRun) note('This was a dry run: nothing was stored.');
  return report.exitCode;
}

function pathFor(file: string, { dryRun, name = file === '-' ? '' : nameOfFile(file), reason }: Options): string {
  const given = { ...(dryRun && { dryRun: 'true' }), ...(name && { name }), ...(reason && { reason }) };
  return `edifact?${new URLSearchParams(given)}`;
}

/** The report of a large file has millions of receipts, so it is parsed as it comes. */
async function* readReport(hub: HubAddress, response: IncomingMessage): AsyncGenerator<ReportPart> {
  if (response.statusCode === 413) {
    const answer = await readAnswer(response);
    const message =
      (answer.problems ?? answer.errors)?.[0]?.message ?? 'A proxy refused the file for its size. Split it.';
    return yield { receipts: [], problems: [error('FILE_TOO_LARGE', message)] };
  }
  if (response.statusCode !== 200 && response.statusCode !== 422) {
    throw refusal(hub, response, await readAnswer(response));
  }
  let part: ReportPart = { receipts: [], problems: [] };
  let isReport = false;
  const parser = new JSONParser({ paths: ['$.receipts', '$.receipts.*', '$.problems.*'], keepStack: false });
  parser.onValue = ({ value, stack, parent }) => {
    if (stack.length === 1) isReport = true;
    else if (stack[1]?.key === 'problems') part.problems.push(value as unknown as Problem);
    else part.receipts.push(value as unknown as ShownReceipt);
    // The parser would keep every item, for the list that is asked for as a whole.
    if (Array.isArray(parent)) parent.length = 0;
  };
  try {
    for await (const chunk of response as AsyncIterable<Buffer>) {
      parser.write(chunk);
      yield part;
      part = { receipts: [], problems: [] };
    }
  } catch (cause) {
    throw (cause as NodeJS.ErrnoException).code === 'ECONNRESET' ? connectionLost(hub) : refusal(hub, response, {});
  }
  if (!isReport || !parser.isEnded) throw refusal(hub, response, {});
}
