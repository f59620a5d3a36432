import { addTo } from '../../domain/groups.js';
import { OPERATOR } from '../../domain/view.js';
import { encodeStatement } from '../../store/statement-codec.js';
import { findNumbers, numberKey, type UsedNumber, type VorgangNumber } from '../../store/write/find-numbers.js';
import { findPackedStatements, unpack, type PackedStatement } from '../../store/write/find-statements.js';
import type { Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import { DeviceCheck } from './device-check.js';
import type { Folding } from './folding.js';
import { inSnapshot } from './in-snapshot.js';
import { judge, type Journal } from './judge.js';
import { previewChanges } from './preview-changes.js';
import type { Receipt } from './receipt.js';
import type { Submission } from './submission.js';
import { receiptOf, type Verdict } from './verdict.js';

/** Beyond every real ID, so that a dry run's statements arrive last whatever is committed while it runs. */
const FIRST_ID = 2 ** 48;

type Remembered = PackedStatement & { hash: string; number: string };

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
    const { verdicts, foldings, lastVorgang } = await inSnapshot(this.hub, async (sql, { secret }) => {
      const journal: Journal = {
        secret,
        lastVorgang: this.lastVorgang,
        findNumbers: async (numbers) => [...this.ownNumbers(numbers), ...(await findNumbers(sql, numbers))],
        findStatements: async (keys, except) => [
          ...this.ownStatements(keys, except),
          ...(await findPackedStatements(sql, keys, except)).filter((packed) => this.mayUse(packed)),
        ],
      };
      const judgement = await judge(submissions, journal, this.hub.logger);
      await judgement.foldings.loadAll();
      return judgement;
    });
    this.lastVorgang = lastVorgang;
    const settled: Folding[] = [];
    await foldings.settleAll({ settled: (folding) => settled.push(folding) });
    const devices = new DeviceCheck();
    for (const { accepted, result } of settled) for (const verdict of accepted) devices.add(verdict, result!);
    await devices.finish(this.hub.database);
    for (const verdict of verdicts) this.remember(verdict);
    const changes = await previewChanges(settled, this.caller.reader, FIRST_ID);
    return verdicts.map((verdict) => ({ ...receiptOf(verdict, null), changes: changes.get(verdict) ?? [] }));
  }

  /** A dry run leaves no trace, so by trying assignments a caller could find out what waits for which party. */
  private mayUse(packed: PackedStatement): boolean {
    const { reader } = this.caller;
    if (packed.status !== 'HELD' || reader === OPERATOR) return true;
    const { sender, recipient } = unpack(packed).statement;
    return reader === sender || reader === recipient;
  }

  private remember({ statement, keys, status, lokationen, hash }: Verdict): void {
    if (!statement) return;
    const { id } = statement;
    const body = encodeStatement(statement, keys);
    const packed = { id, keys, body, status, lokationen: lokationen.join(), hash, number: numberKey(statement) };
    this.accepted.set(id, Buffer.from(JSON.stringify(packed)));
    // From the copy, because a string that was cut out of the file keeps its part of the file alive.
    const copy = this.recall(id);
    this.idByNumber.set(copy.number, id);
    for (const key of copy.keys) addTo(this.idsByKey, key, id);
  }

  private recall(id: number): Remembered {
    return JSON.parse(this.accepted.get(id)!.toString()) as Remembered;
  }

  private ownNumbers(numbers: readonly VorgangNumber[]): UsedNumber[] {
    return numbers.flatMap(({ sender, vorgangsnummer }) => {
      const id = this.idByNumber.get(numberKey({ sender, vorgangsnummer }));
      if (id === undefined) return [];
      const { hash, lokationen } = this.recall(id);
      return [{ sender, vorgangsnummer, hash, lokationen: lokationen.split(',').filter(Boolean), known: null }];
    });
  }

  private ownStatements(keys: readonly string[], except: readonly number[]): PackedStatement[] {
    const ids = new Set(keys.flatMap((key) => this.idsByKey.get(key) ?? []));
    for (const id of except) ids.delete(id);
    return [...ids].map((id) => this.recall(id));
  }
}
