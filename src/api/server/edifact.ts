import type { FastifyReply, FastifyRequest } from 'fastify';
import { error, hasError } from '../../domain/problem.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { ingest } from '../../hub/intake/ingest.js';
import type { IngestReport } from '../../hub/receipt.js';
import { refusalFor, statusOf } from '../errors.js';
import { problemJson, receiptJson } from '../types/report-json.js';
import { admit, searchOf } from './admit.js';
import { receive } from './receive.js';
import { Spool } from './spool.js';
import { JSON_TYPE, sendStream } from './stream.js';

/**
 * POST /edifact. The status depends on the last Vorgang and must come first, so the receipts wait in a spool, like the
 * upload. Whatever goes wrong, the answer is a report with all receipts given so far.
 */
export async function postEdifact(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { hub, drainDeadline } = reply.server;
  const upload = new Spool();
  const report = new Report();
  try {
    try {
      const caller = await admit(reply, 'POST');
      requireWriter(caller);
      const dryRun = readDryRun(searchOf(request));
      await receive(reply, upload, 'Split it into smaller interchanges.');
      for await (const part of ingest(hub, caller, () => upload.read(), { dryRun })) {
        await report.add(part);
        if (drainDeadline.aborted || reply.raw.destroyed) {
          throw new HubError('UNAVAILABLE', 'The hub stopped before the end of the file. Send all of it again.');
        }
      }
      log(hub, caller, upload, report, dryRun);
    } catch (thrown) {
      await report.fail(refusalFor(thrown, hub.logger));
    }
    await report.send(reply);
  } finally {
    await Promise.all([upload.close(), report.close()]);
  }
}

class Report {
  readonly counts: Record<string, number> = {};
  private status = 200;
  private readonly receipts = new Spool();
  private readonly problems = new Spool();

  async add({ receipts, problems }: IngestReport): Promise<void> {
    for (const { status } of receipts) this.counts[status] = (this.counts[status] ?? 0) + 1;
    if (problems.some(({ code }) => code === 'FILE_TOO_LARGE')) this.status = 413;
    else if (this.status === 200 && (this.counts.REJECTED || hasError(problems))) this.status = 422;
    await append(this.receipts, receipts.map(receiptJson));
    await append(this.problems, problems.map(problemJson));
  }

  async fail(refusal: HubError): Promise<void> {
    await this.add({ receipts: [], problems: [error(refusal.code, refusal.message)] });
    this.status = statusOf(refusal);
  }

  async send(reply: FastifyReply): Promise<void> {
    const { receipts, problems } = this;
    const [head, middle, end] = ['{"receipts":[', '],"problems":[', ']}\n'];
    const length = (head + middle + end).length + receipts.size + problems.size;
    reply.code(this.status).type(JSON_TYPE).header('content-length', length);
    async function* text(): AsyncGenerator<string | Buffer> {
      yield head;
      yield* receipts.read();
      yield middle;
      yield* problems.read();
      yield end;
    }
    // A client that has left loses nothing: sending the file again gives DUPLICATE for what is stored.
    await sendStream(reply, text());
  }

  async close(): Promise<void> {
    await Promise.all([this.receipts.close(), this.problems.close()]);
  }
}

async function append(list: Spool, items: readonly object[]): Promise<void> {
  if (items.length > 0) await list.write(Buffer.from((list.size > 0 ? ',' : '') + JSON.stringify(items).slice(1, -1)));
}

/** The query string is read strictly, because a dry run with a typing error would be a real one. */
function readDryRun(search: string): boolean {
  let dryRun = false;
  for (const [name, value] of new URLSearchParams(search)) {
    if (name !== 'dryRun' || (value !== 'true' && value !== 'false')) {
      const given = JSON.stringify(`${name}=${value}`.slice(0, 60));
      throw new HubError(
        'BAD_REQUEST',
        `${given} is no parameter of /edifact, which takes dryRun=true or dryRun=false.`,
      );
    }
    dryRun ||= value === 'true';
  }
  return dryRun;
}

function log(hub: Hub, { tokenId }: Caller, upload: Spool, { counts }: Report, dryRun: boolean): void {
  hub.logger.info({ tokenId, bytes: upload.size, dryRun, receipts: counts }, 'file ingested');
}
