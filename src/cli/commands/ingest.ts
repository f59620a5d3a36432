import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { JSONParser } from '@streamparser/json';
import { error, type Problem } from '../../domain/problem.js';
import { describeFailure, type ExitCode } from '../failure.js';
import { connectionLost, post, readAnswer, refusal, type HubAddress } from '../hub-client.js';
import { findInputFiles, type InputFile } from '../input-files.js';
import { carryOnIfPipeCloses, note, print } from '../output.js';
import { Progress } from '../progress.js';
import { Report, type ShownReceipt } from '../report.js';
import { readHubAddress } from '../settings.js';

interface ReportPart {
  receipts: ShownReceipt[];
  problems: Problem[];
}

const MAX_ATTEMPTS = 10;

export async function ingest(paths: string[], options: { json?: boolean; dryRun?: boolean }): Promise<ExitCode> {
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
        const response = await upload(hub, file, options.dryRun ?? false, onProgress);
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

/** Waits and tries again while the hub says that it is busy. */
async function upload(
  hub: HubAddress,
  file: InputFile,
  dryRun: boolean,
  onProgress: (sent: number) => void,
): Promise<IncomingMessage> {
  const headers = { 'content-type': 'application/edifact', ...(file.size && { 'content-length': file.size }) };
  for (let attempt = 1; ; attempt++) {
    const body = Readable.from(counting(file, onProgress), { objectMode: false });
    const response = await post(hub, dryRun ? 'edifact?dryRun=true' : 'edifact', headers, body);
    if (response.statusCode !== 429 || file.size === undefined || attempt === MAX_ATTEMPTS) return response;
    response.resume();
    await sleep(1000 * (Number(response.headers['retry-after']) || 1));
  }
}

async function* counting(file: InputFile, onProgress: (sent: number) => void): AsyncGenerator<Buffer> {
  const changed = (): Error => new Error('The file changed while it was being sent.');
  let sent = 0;
  for await (const chunk of file.open() as AsyncIterable<Buffer>) {
    if ((sent += chunk.length) > (file.size ?? Infinity)) throw changed();
    yield chunk;
    onProgress(sent);
  }
  // The hub would wait for the bytes that were announced.
  if (sent < (file.size ?? 0)) throw changed();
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
