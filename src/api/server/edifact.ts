import type { FastifyReply, FastifyRequest } from 'fastify';
import { error, hasError } from '../../domain/problem.js';
import { type Caller } from '../../hub/caller.js';
import { newChangeSet, type Notes } from '../../hub/change-sets/change-set.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { ingest } from '../../hub/intake/ingest.js';
import type { IngestReport, Receipt } from '../../hub/receipt.js';
import { refusalFor, statusOf } from '../errors.js';
import { problemJson, receiptJson } from '../types/report-json.js';
import { admit, searchOf } from './admit.js';
import { receive } from './receive.js';
import { Spool } from './spool.js';
import { JSON_TYPE, sendStream } from './stream.js';
import { Transfer } from './transfer.js';

/** Gathers the receipts of a file, and then gives the fields of the report that say who is told of them. */
export type DeliveriesOfFile = (hub: Hub, caller: Caller) => { add(receipt: Receipt): void; json(): Promise<object> };

/** How many times the limit of an upload its report may take. Four bytes can be a Vorgang, whose receipt has hundreds. */
const REPORT_TO_UPLOAD = 10;

/**
 * POST /edifact. The status depends on the last Vorgang and must come first, so the receipts wait in a spool, like the
 * upload. Whatever goes wrong, the answer is a report with all receipts given so far.
 */
export async function postEdifact(
  request: FastifyRequest,
  reply: FastifyReply,
  deliveriesOf: DeliveriesOfFile,
): Promise<void> {
  const { hub } = reply.server;
  const upload = new Spool();
  const report = new Report();
  try {
    try {
      const caller = await admit(reply, { POST: [['INGEST', 'INGEST_RECEIVED']] }, { forSeveral: true });
      const { dryRun, deliveries, ...notes } = readParameters(searchOf(request));
      const told = deliveries ? deliveriesOf(hub, caller) : undefined;
      const changeSet = newChangeSet(caller, { kind: 'FILE', ...notes });
      const transfer = Transfer.begin(reply, caller, 'uploads');
      await receive(reply, upload, 'Split it into smaller interchanges.');
      const maxReportBytes = REPORT_TO_UPLOAD * hub.settings.maxUploadBytes;
      for await (const part of transfer.workOn(upload, (input) => ingest(hub, caller, input, { dryRun, changeSet }))) {
        await report.add(part);
        for (const receipt of part.receipts) told?.add(receipt);
        if (report.size <= maxReportBytes) continue;
        const message = `The hub stopped, as the receipts are larger than the limit of ${maxReportBytes} bytes. Mend what they name, or split the file.`;
        throw new HubError('REPORT_TOO_LARGE', message);
      }
      log(hub, caller, upload, report, dryRun);
      report.told = await told?.json();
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
  told: object | undefined;
  private status = 200;
  private readonly receipts = new Spool();
  private readonly problems = new Spool();

  get size(): number {
    return this.receipts.size + this.problems.size;
  }

  async add({ receipts, problems }: IngestReport): Promise<void> {
    for (const { status } of receipts) this.counts[status] = (this.counts[status] ?? 0) + 1;
    if (problems.some(({ code }) => code === 'FILE_TOO_LARGE')) this.status = 413;
    else if (this.status === 200 && (this.counts.REJECTED || hasError(problems))) this.status = 422;
    await append(this.receipts, receipts.map(receiptJson)).finally(() =>
      append(this.problems, problems.map(problemJson)),
    );
  }

  async fail(refusal: HubError): Promise<void> {
    // On a full disk the problem stays in memory, and is sent all the same.
    await this.add({ receipts: [], problems: [error(refusal.code, refusal.message)] }).catch(() => {});
    this.status = statusOf(refusal);
  }

  async send(reply: FastifyReply): Promise<void> {
    const { receipts, problems } = this;
    const told = this.told ? `,${JSON.stringify(this.told).slice(1, -1)}` : '';
    const [head, middle, end] = ['{"receipts":[', '],"problems":[', `]${told}}\n`];
    const length = Buffer.byteLength(head + middle + end) + this.size;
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
function readParameters(search: string): Notes & { dryRun: boolean; deliveries: boolean } {
  const read: ReturnType<typeof readParameters> = { dryRun: false, deliveries: false };
  for (const [name, value] of new URLSearchParams(search)) {
    if ((name === 'dryRun' || name === 'deliveries') && (value === 'true' || value === 'false'))
      read[name] ||= value === 'true';
    else if ((name === 'name' || name === 'reason') && !(name in read)) read[name] = value;
    else {
      const given = JSON.stringify(`${name}=${value}`.slice(0, 60));
      throw new HubError(
        'BAD_REQUEST',
        `${given} is no parameter of /edifact, which takes dryRun=true or dryRun=false, the same for deliveries, one name and one reason.`,
      );
    }
  }
  return read;
}

function log(hub: Hub, { tokenId }: Caller, upload: Spool, { counts }: Report, dryRun: boolean): void {
  hub.logger.info({ tokenId, bytes: upload.size, dryRun, receipts: counts }, 'file ingested');
}
