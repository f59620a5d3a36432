import { FIRST_TRIED_ID } from '../../domain/claimed.js';
import { addTo } from '../../domain/groups.js';
import { readsFor, type Reader } from '../../domain/reader.js';
import { OPERATOR } from '../../domain/view.js';
import type { VorgangStatus } from '../../store/entities/vorgang.js';
import { numberKey, type UsedNumber, type VorgangNumber } from '../../store/write/find-numbers.js';
import { unpack, type PackedStatement, type StatementSource } from '../../store/write/find-statements.js';
import { narrowedTo, type Caller } from '../caller.js';
import type { ComponentFold } from '../commit/component-fold.js';
import { DeviceCheck } from '../commit/device-check.js';
import { judge } from '../commit/judge.js';
import { journalIn, load, type Journal } from '../commit/load.js';
import type { Hub } from '../hub.js';
import { inSnapshot } from '../in-snapshot.js';
import type { Change, Receipt, WriteOptions } from '../receipt.js';
import type { Submission } from '../submission.js';
import { receiptOf, withWarnings, type Verdict } from '../verdict.js';
import { previewChanges } from './preview-changes.js';

/** Only a statement that the dry run has accepted itself has a hash and a number. */
type Remembered = PackedStatement & { hash?: string; number?: string };

/** Texts by key, outside of memory. A dry run that has one keeps only its first `IN_MEMORY` statements in memory. */
export interface Overflow {
  add(key: string, text: string): void;
  get(key: string): string[];
}

const IN_MEMORY = 1_000;

/** Judges batch after batch as a commit does, on top of the journal and of what it has accepted itself. */
export class DryRun {
  private lastVorgang = FIRST_TRIED_ID - 1;
  /** The accepted and the woken statements by journal ID, as JSON in buffers, which lie outside the heap. */
  private readonly accepted = new Map<number, Buffer>();
  private readonly idByNumber = new Map<string, number>();
  private readonly idsByKey = new Map<string, number[]>();

  constructor(
    private readonly hub: Hub,
    private readonly caller: Caller,
    private readonly options: WriteOptions = {},
    private readonly overflow?: Overflow,
  ) {}

  async try(submissions: readonly Submission[]): Promise<Receipt[]> {
    const loaded = await inSnapshot(this.hub, (sql, { secret, known, now }) => {
      const stored = journalIn(sql, secret, this.lastVorgang, Math.max(known, now));
      const journal: Journal = {
        ...stored,
        findNumbers: async (numbers) => [...this.ownNumbers(numbers), ...(await stored.findNumbers(numbers))],
        ...this.tried(stored),
        // Only pushes are judged by states. A preview compares folds, as the states lack what the dry run has accepted.
        findStates: submissions.some(({ origin }) => origin === 'PUSH') ? stored.findStates : async () => new Map(),
      };
      return load(journal, submissions, this.hub.settings.maxHeldPerObject);
    });
    const folds: ComponentFold[] = [];
    const devices = new DeviceCheck();
    const judged = await judge(loaded, this.hub, (fold, result) => {
      folds.push(fold);
      for (const verdict of fold.accepted) devices.add(verdict, result);
    });
    const verdicts = withWarnings(judged, await devices.findWarnings(this.hub.database));
    for (const verdict of verdicts) this.remember(verdict);
    // A commit would have joined those that now count. The next batch must find them under all their keys.
    for (const { component } of folds) for (const packed of component.stored) if (packed.waits) this.keep(packed);
    const previews = new Map<Reader, Map<number | undefined, Change[]>>();
    const shown = (this.options.preview ?? true) ? folds : [];
    for (const reader of new Set(submissions.map((one) => this.readerOf(one))))
      if (reader) previews.set(reader, await previewChanges(shown, reader, this.hub.settings.maxFileMemoryBytes));
    return verdicts.map((verdict) => {
      const changes = previews.get(this.readerOf(verdict.submission)!);
      return {
        ...receiptOf(verdict, null),
        recordedAt: null,
        changes: changes && (changes.get(verdict.id) ?? []),
        tried: this.tried,
      };
    });
  }

  /** Whose view a receipt's changes show. Of several MP-IDs it is the one that acts, and without READ nobody's. */
  private readerOf({ parsed, withoutRead }: Submission): Reader | undefined {
    const { caller } = this;
    if (withoutRead) return undefined;
    if (caller.kind === 'operator') return caller.reader;
    return (narrowedTo(caller, parsed.sender) ?? narrowedTo(caller, parsed.recipient) ?? caller).marktpartnerId;
  }

  private readonly tried = (stored: StatementSource): StatementSource => ({
    findJoined: async (keys, except) => {
      const { statements, queues } = await stored.findJoined(keys, except);
      return { statements: [...this.ownStatements(keys, except), ...this.usable(statements)], queues };
    },
    findWaiting: async (queues, except) => this.usable(await stored.findWaiting(queues, except)),
  });

  /** A dry run leaves no trace, so by trying Zuordnungen a caller could find out what waits for which party. */
  private usable(statements: readonly PackedStatement[]): PackedStatement[] {
    const { reader } = this.caller;
    return statements.filter((packed) => {
      if (packed.status !== 'HELD' || reader === OPERATOR) return true;
      const { sender, recipient } = unpack(packed).statement;
      return readsFor(reader, sender) || readsFor(reader, recipient);
    });
  }

  private remember({ id, statement, keys, body, status, lokationen, hash }: Verdict): void {
    if (id === undefined) return;
    this.lastVorgang = id;
    if (!statement) return;
    const packed = {
      id,
      keys,
      body: body!,
      status: status as VorgangStatus,
      lokationen: lokationen.join(),
      waits: null,
    };
    this.keep({ ...packed, hash, number: numberKey(statement) });
  }

  private keep(packed: Remembered): void {
    const { id } = packed;
    if (this.accepted.has(id)) return;
    if (this.overflow && this.accepted.size >= IN_MEMORY) {
      if (this.overflow.get(`#${id}`).length > 0) return;
      this.overflow.add(`#${id}`, JSON.stringify(packed));
      for (const key of [...packed.keys, ...(packed.number ? [packed.number] : [])]) this.overflow.add(key, String(id));
      return;
    }
    this.accepted.set(id, Buffer.from(JSON.stringify(packed)));
    // The keys are taken from the copy, because a string that was cut out of the file keeps its part of the file alive.
    const copy = this.recall(id);
    if (copy.number) this.idByNumber.set(copy.number, id);
    for (const key of copy.keys) addTo(this.idsByKey, key, id);
  }

  private recall(id: number): Remembered {
    return JSON.parse(this.accepted.get(id)?.toString() ?? this.overflow!.get(`#${id}`)[0]!) as Remembered;
  }

  private overflowed(keyOrNumber: string): number[] {
    return this.overflow?.get(keyOrNumber).map(Number) ?? [];
  }

  private ownNumbers(numbers: readonly VorgangNumber[]): UsedNumber[] {
    return numbers.flatMap(({ sender, vorgangsnummer }) => {
      const number = numberKey({ sender, vorgangsnummer });
      const id = this.idByNumber.get(number) ?? this.overflowed(number)[0];
      if (id === undefined) return [];
      const { hash, lokationen } = this.recall(id);
      return [{ sender, vorgangsnummer, hash: hash!, lokationen: lokationen.split(',').filter(Boolean), known: null }];
    });
  }

  private ownStatements(keys: readonly string[], except: readonly number[]): PackedStatement[] {
    const ids = new Set(keys.flatMap((key) => [...(this.idsByKey.get(key) ?? []), ...this.overflowed(key)]));
    for (const id of except) ids.delete(id);
    return [...ids].map((id) => this.recall(id));
  }
}
