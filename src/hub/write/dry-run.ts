import { foldKeys } from '../../domain/fold/keys.js';
import type { UsedNumber } from '../../store/write/find-numbers.js';
import { findNumbers } from '../../store/write/find-numbers.js';
import { findStatements, type StoredStatement } from '../../store/write/find-statements.js';
import type { Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import { settleAll } from './folding.js';
import { inSnapshot } from './in-snapshot.js';
import { judge, numberKey, type Journal } from './judge.js';
import { previewChanges } from './preview-changes.js';
import type { Receipt } from './receipt.js';
import type { Submission } from './submission.js';
import { receiptOf, type Verdict } from './verdict.js';

/** Beyond every real ID, so that a dry run's statements arrive last whatever is committed while it runs. */
const FIRST_ID = 2 ** 48;

type Remembered = StoredStatement & { hash: string };

/** Judges batch after batch as the write path does, on top of the journal and of what it has accepted itself. */
export class DryRun {
  private lastVorgang = FIRST_ID - 1;
  /** As JSON in buffers, which lie outside the heap. */
  private readonly accepted = new Map<number, Buffer>();
  private readonly idByNumber = new Map<string, number>();
  private readonly idsByKey = new Map<string, number[]>();

  constructor(
    private readonly hub: Hub,
    private readonly caller: Caller,
  ) {}

  async try(submissions: readonly Submission[]): Promise<Receipt[]> {
    const { verdicts, foldings, lastVorgang } = await inSnapshot(this.hub, (sql, { secret }) => {
      const journal: Journal = {
        secret,
        lastVorgang: this.lastVorgang,
        findNumbers: async (numbers) => [...this.ownNumbers(numbers), ...(await findNumbers(sql, numbers))],
        findStatements: async (keys, except) => [
          ...this.ownStatements(keys, except),
          ...(await findStatements(sql, keys, except)),
        ],
      };
      return judge(submissions, journal, this.hub.logger);
    });
    this.lastVorgang = lastVorgang;
    await settleAll(foldings);
    for (const verdict of verdicts) this.remember(verdict);
    const changes = await previewChanges(foldings, this.caller.reader, FIRST_ID);
    return verdicts.map((verdict) => ({ ...receiptOf(verdict, null), changes: changes.get(verdict) ?? [] }));
  }

  private remember({ statement, status, lokationen, hash }: Verdict): void {
    if (!statement) return;
    this.accepted.set(statement.id, Buffer.from(JSON.stringify({ statement, status, lokationen, hash })));
    // From the copy, because a string that was cut out of the file keeps its part of the file alive.
    const copy = this.recall(statement.id).statement;
    this.idByNumber.set(numberKey(copy), copy.id);
    for (const key of foldKeys(copy)) {
      if (!this.idsByKey.get(key)?.push(copy.id)) this.idsByKey.set(key, [copy.id]);
    }
  }

  private recall(id: number): Remembered {
    return JSON.parse(this.accepted.get(id)!.toString()) as Remembered;
  }

  private ownNumbers(numbers: readonly Pick<UsedNumber, 'sender' | 'vorgangsnummer'>[]): UsedNumber[] {
    return numbers.flatMap(({ sender, vorgangsnummer }) => {
      const id = this.idByNumber.get(numberKey({ sender, vorgangsnummer }));
      if (id === undefined) return [];
      const { hash, lokationen } = this.recall(id);
      return [{ sender, vorgangsnummer, hash, lokationen: [...lokationen], known: null }];
    });
  }

  private ownStatements(keys: readonly string[], except: readonly number[]): StoredStatement[] {
    const ids = new Set(keys.flatMap((key) => this.idsByKey.get(key) ?? []));
    for (const id of except) ids.delete(id);
    return [...ids].map((id) => this.recall(id));
  }
}
