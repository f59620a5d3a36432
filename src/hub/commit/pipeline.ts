import type { BatchSize } from '../batch-size.js';
import type { Hub } from '../hub.js';
import type { Receipt } from '../receipt.js';
import { FairSemaphore } from '../semaphore.js';
import type { Submission } from '../submission.js';
import { Draft } from './draft.js';
import type { Gate } from './gate.js';

/** The batches under way at once: one is loaded, one waits to be decided, one is decided and one stored. */
export const PIPELINE_DEPTH = 4;
/** After this many outdated drafts a batch is decided under the lock, so that others cannot hold it off for ever. */
const MAX_DRAFTS = 3;
/** After a commit of another process, drafts would be in vain for as long as that process writes. */
const DRAFTLESS_MS = 1_000;
/** The fewest journal IDs that a draft leaves free while others write. */
const MIN_ROOM = 100;

interface PlaceInFile {
  /** The commit of the batch before, which has entered already. If it fails, this batch is not stored either. */
  before?: Promise<unknown>;
  size?: BatchSize;
}

/** A batch in the pipeline, as the one behind it sees it. Neither promise rejects. */
interface Ahead {
  /** Settles once the batch's footprint and journal IDs are fixed. */
  placed: Promise<unknown>;
  ended: Promise<unknown>;
}

/**
 * Commits the batches that would hold the lock for long, in their order. Each is loaded and decided as a draft, while the
 * database stores the ones before it. Under the lock it is only checked and stored.
 */
export class Pipeline {
  private readonly places = new FairSemaphore(PIPELINE_DEPTH, PIPELINE_DEPTH);
  private newest: Ahead = { placed: Promise.resolve(), ended: Promise.resolve() };
  /** The drafts that have their journal IDs, but are not stored. */
  private readonly unstored = new Set<Draft>();
  /** Whether a draft was given up, so that the IDs of those behind it may be taken. */
  private disturbed = false;
  private draftlessUntil = 0;
  /** The last journal ID that the pipeline has stored. */
  private lastOwnId = 0;
  /** About how many journal IDs others have lately taken between two batches. */
  private takenByOthers = 0;

  constructor(
    private readonly hub: Hub,
    private readonly gate: Gate,
  ) {}

  commit(submissions: readonly Submission[], file: PlaceInFile = {}): Promise<Receipt[]> {
    return this.places.during(submissions[0]?.tokenId, () => this.enter(submissions, file));
  }

  private enter(submissions: readonly Submission[], { before, size }: PlaceInFile): Promise<Receipt[]> {
    const ahead = this.newest;
    const draft = new Draft(this.hub, submissions);
    const placed = this.prepare(draft, ahead);
    const stored = (async () => {
      try {
        const drafting = await placed;
        await drafting?.decided;
        if (drafting) size?.noteComponent(draft.largestComponent);
        await ahead.ended;
        await before;
        return drafting ? await this.store(draft) : await this.gate.pass((writer) => writer.submit(submissions));
      } finally {
        this.unstored.delete(draft);
        draft.close();
      }
    })();
    this.newest = { placed: afterAll(ahead.placed, placed), ended: afterAll(ahead.ended, stored) };
    return stored;
  }

  /** Loads the batch and begins to decide it. Undefined: it gets no draft. */
  private async prepare(draft: Draft, ahead: Ahead): Promise<{ decided: Promise<void> } | undefined> {
    if (performance.now() < this.draftlessUntil) return undefined;
    await draft.load();
    await ahead.placed;
    if (this.disturbed || !draft.defer([...this.unstored].map(({ reach }) => reach))) {
      await ahead.ended;
      this.disturbed = false;
      if (draft.overtaken) await draft.load();
    }
    const decided = draft.decide(Math.max(0, ...[...this.unstored].map(({ ids }) => ids.last)), this.room);
    this.unstored.add(draft);
    return { decided };
  }

  private async store(draft: Draft): Promise<Receipt[]> {
    for (let drafts = 1; ; drafts++) {
      const receipts = await this.gate.pass(async (writer) => {
        const validity = draft.validityAt(writer.head);
        if (validity === 'unknown') this.draftlessUntil = performance.now() + DRAFTLESS_MS;
        else {
          const taken = writer.lastVorgang - Math.max(draft.snapshot.lastVorgang, this.lastOwnId);
          this.takenByOthers = Math.max(taken, Math.floor(this.takenByOthers * 0.9));
        }
        const decided = validity === 'holds' ? await draft.complete(writer.sql, writer.head) : undefined;
        if (!decided) this.disturbed = true;
        if (!decided && validity !== 'unknown' && drafts < MAX_DRAFTS) return undefined;
        const stored = await (decided ? writer.store(decided) : writer.submit(draft.submissions));
        this.lastOwnId = stored.findLast(({ journalId }) => journalId !== undefined)?.journalId ?? this.lastOwnId;
        return stored;
      });
      if (receipts) return receipts;
      await draft.load();
      await draft.decide(0, this.room * 2 ** drafts);
    }
  }

  /** The journal IDs that a draft leaves free before its own, for what is committed while it is decided. */
  private get room(): number {
    return this.takenByOthers > 0 || this.gate.hasCompany ? MIN_ROOM + 2 * this.takenByOthers : 0;
  }
}

/** Keeps no result, so that a chain of these holds no memory. */
async function afterAll(...promises: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(promises);
}
