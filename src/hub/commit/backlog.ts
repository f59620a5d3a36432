import { isVorgangKey } from '../../domain/fold/keys.js';
import { error, type Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import { pairKey, type Count } from '../../store/write/waits.js';
import type { Component } from './components.js';

/** The most Vorgänge without effect that a sender may have on an object, and how many the journal has already. */
export interface StoredBacklog {
  max: number;
  waiting: readonly Count[];
  recorded: readonly Count[];
}

/** How many Vorgänge without effect each sender has on each object, while one batch adds to them. */
export class Backlog {
  private readonly held: Map<string, number>;
  /** Only a sender that never had a role at the object has an entry. */
  private readonly recorded: Map<string, number>;
  private readonly counted = new Set<Component | Statement>();

  constructor(readonly stored: StoredBacklog) {
    const { waiting, recorded } = stored;
    this.held = new Map(waiting.map((one) => [pairKey(one), one.count]));
    this.recorded = new Map(recorded.map((one) => [pairKey(one), one.count]));
  }

  /** Counts a component's statements that are held without waiting, such as those of a former NB. */
  countJoined(component: Component, stored: readonly StoredStatement[]): void {
    if (this.counted.has(component)) return;
    this.counted.add(component);
    stored.forEach(({ statement: { sender }, status, waits }, at) => {
      if (status !== 'HELD') return;
      const waiting = new Set(waits.map(([key]) => key));
      for (const key of component.stored[at]!.keys) if (!waiting.has(key)) increment(this.held, { key, sender });
    });
  }

  /** Counts a statement that is held or waits under these keys, or gives the reason to reject it. */
  admitHeld(statement: Statement, keys: readonly string[]): Problem | undefined {
    const advice = 'Send the assignment or the request that they wait for first, and then this one again.';
    return this.admit(statement, keys, this.held, advice);
  }

  /** Like `admitHeld`, for a statement that by its kind is in no fold. */
  admitRecorded(statement: Statement): Problem | undefined {
    const { sender, lokationen } = statement;
    const keys = lokationen.map(({ id }) => id).filter((key) => this.recorded.has(pairKey({ key, sender })));
    return this.admit(statement, keys, this.recorded, 'It can send more once it has a role there.');
  }

  private admit(
    statement: Statement,
    keys: readonly string[],
    counts: Map<string, number>,
    advice: string,
  ): Problem | undefined {
    const { sender, origin } = statement;
    if (keys.length === 0 || origin !== 'UTILMD' || this.counted.has(statement)) return undefined;
    const full = keys.find((key) => (counts.get(pairKey({ key, sender })) ?? 0) >= this.stored.max);
    if (full !== undefined) {
      const subject = isVorgangKey(full) ? 'the Vorgang that this one refers to' : full;
      const message = `${sender} has sent ${this.stored.max} Vorgänge about ${subject} that have no effect there, and the hub keeps no more (HUB_MAX_HELD_PER_OBJECT). ${advice}`;
      return error('TOO_MANY_HELD', message);
    }
    this.counted.add(statement);
    for (const key of new Set(keys)) increment(counts, { key, sender });
    return undefined;
  }
}

function increment(counts: Map<string, number>, pair: Omit<Count, 'count'>): void {
  const key = pairKey(pair);
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
