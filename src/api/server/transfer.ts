import type { FastifyReply } from 'fastify';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import { perHub } from '../../hub/hub.js';
import { shareOf, type Share } from '../../hub/pace.js';
import { FairSemaphore } from '../../hub/semaphore.js';
import { clientLeft } from '../errors.js';
import type { Spool } from './spool.js';
import { endIfStalled } from './stall.js';

type Kind = 'uploads' | 'exports';

/** A larger file, or a packed one, may keep the hub busy for long. */
const SMALL_FILE_BYTES = 256 * 1024;
/** The bytes between two looks at whether a file is still wanted. Packed, they may hold a thousand times as many. */
const STEP_BYTES = 16 * 1024;

const sharedBy = perHub(({ settings }) => ({
  open: new Set<Transfer>(),
  // Small files have turns of their own, so that they never wait for a large one. Several of them share a commit.
  smallFiles: new FairSemaphore(8, 4),
  largeFiles: new FairSemaphore(settings.maxLargeFiles, 1),
  // The JSON for a long list takes half of a small heap.
  largeLists: new FairSemaphore(1, 1),
  exportPieces: new FairSemaphore(4, 1),
}));

/**
 * One upload or export, from its token to the end of its answer. An open one costs little. The memory and time go into
 * working on it, for which it waits its turn.
 */
export class Transfer {
  private readonly unwanted = new AbortController();
  private readonly shared: ReturnType<typeof sharedBy>;
  private readonly share: Share;

  private constructor(
    private readonly reply: FastifyReply,
    private readonly caller: Caller,
    private readonly kind: Kind,
  ) {
    this.shared = sharedBy(reply.server.hub);
    this.share = shareOf(reply.server.hub, caller.tokenId);
  }

  /** Throws if the token or the process has its limit open. */
  static begin(reply: FastifyReply, caller: Caller, kind: Kind): Transfer {
    const transfer = new Transfer(reply, caller, kind);
    transfer.requirePlace();
    endIfStalled(reply);
    transfer.shared.open.add(transfer);
    if (reply.raw.destroyed) transfer.end();
    else reply.raw.once('close', () => transfer.end());
    return transfer;
  }

  /** Runs `work` on an upload in its turn. The work ends early if the client leaves or the hub shuts down. */
  async *workOn<Part>(
    upload: Spool,
    work: (input: () => AsyncGenerator<Buffer>) => AsyncIterable<Part>,
    isLast: (part: Part) => boolean = () => false,
    isLongWork = false,
  ): AsyncGenerator<Part> {
    const large = isLongWork || (await isLarge(upload));
    const endTurn = await this.take(large ? this.shared.largeFiles : this.shared.smallFiles);
    try {
      for await (const part of work(() => this.read(upload))) {
        yield part;
        if (isLast(part)) continue;
        if (large) await this.share.turn();
        this.requireWanted();
      }
    } finally {
      endTurn();
    }
  }

  /** Runs `work`, which holds the request for a list in memory. */
  async holding(request: Spool, work: () => Promise<void>): Promise<void> {
    const endTurn = (await isLarge(request)) ? await this.take(this.shared.largeLists) : undefined;
    await work().finally(endTurn);
  }

  /** The pieces of an export, each made in a turn of its own, so that a client which reads slowly holds none. */
  async *inTurns<Piece>(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
    let endTurn: (() => void) | undefined = await this.take(this.shared.exportPieces);
    try {
      for await (const piece of pieces) {
        endTurn();
        endTurn = undefined;
        yield piece;
        await this.share.turn();
        endTurn = await this.take(this.shared.exportPieces);
      }
    } finally {
      endTurn?.();
    }
  }

  private end(): void {
    this.shared.open.delete(this);
    this.unwanted.abort(clientLeft());
  }

  private take(turns: FairSemaphore): Promise<() => void> {
    return turns.take(this.caller.tokenId, this.unwanted.signal);
  }

  private async *read(upload: Spool): AsyncGenerator<Buffer> {
    for await (const bytes of upload.read()) {
      for (let at = 0; at < bytes.length; at += STEP_BYTES) {
        if (upload.size > STEP_BYTES) await this.share.run(() => {});
        this.requireWanted();
        yield bytes.subarray(at, at + STEP_BYTES);
      }
    }
  }

  private requireWanted(): void {
    if (!this.unwanted.signal.aborted && !this.reply.server.drainDeadline.aborted) return;
    throw new HubError('UNAVAILABLE', 'The hub stopped before the end of the file. Send all of it again.');
  }

  private requirePlace(): void {
    const { maxUploads, maxExports, maxTransfers } = this.reply.server.hub.settings;
    const { open } = this.shared;
    const own = [...open].filter(({ caller }) => caller.tokenId === this.caller.tokenId);
    const max = this.kind === 'uploads' ? maxUploads : maxExports;
    if (own.filter(({ kind }) => kind === this.kind).length >= max) {
      const message = `This token has its limit of ${max} ${this.kind} running. Try again when one has ended.`;
      throw new HubError('TOO_MANY_TRANSFERS', message);
    }
    // Half of the places are kept for tokens that have none, so that a few tokens cannot shut out all others.
    if (open.size >= (own.length > 0 ? maxTransfers / 2 : maxTransfers)) {
      const message = `The hub is busy with ${open.size} uploads and exports. Try again shortly, one at a time.`;
      throw new HubError('TOO_MANY_TRANSFERS', message);
    }
  }
}

async function isLarge(upload: Spool): Promise<boolean> {
  if (upload.size > SMALL_FILE_BYTES) return true;
  const { value: start } = await upload.read().next();
  return start?.[0] === 0x1f || start?.toString('latin1', 0, 2) === 'PK';
}
