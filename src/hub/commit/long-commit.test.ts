import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { OPERATOR_CALLER, type Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import { Semaphore } from '../semaphore.js';
import { longCommit } from './long-commit.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const party = (marktpartnerId: string, tokenId = marktpartnerId): Caller => {
  return { kind: 'party', marktpartnerId, rolle: 'NB', reader: marktpartnerId, readOnly: false, tokenId };
};
const [A, B] = [party('9900000000011'), party('9900000000028')];

/** The seconds at which commits that are all sent at once get the lock. Each holds it for its seconds, and then fails. */
async function starts(...commits: [Caller, number][]): Promise<number[]> {
  const [hub, lock, began] = [{} as Hub, new Semaphore(1), performance.now()];
  const seconds: number[] = [];
  const ends = Promise.allSettled(
    commits.map(([caller, held], index) =>
      longCommit(hub, caller, (onLocked) =>
        lock.during(async () => {
          onLocked();
          seconds[index] = (performance.now() - began) / 1000;
          await new Promise((resolve) => setTimeout(resolve, held * 1000));
          throw new Error('It has taken too long.');
        }),
      ),
    ),
  );
  await vi.runAllTimersAsync();
  await ends;
  return seconds;
}

test('a party that repeats a long commit, with any of its tokens, leaves the lock free for as long', async () => {
  expect(await starts([A, 120], [party('9900000000011', 'second'), 120], [A, 120])).toEqual([0, 240, 480]);
});

test("another party waits for only one of them, and that wait does not lengthen the party's own rest", async () => {
  expect(await starts([A, 120], [A, 120], [B, 5], [B, 5])).toEqual([0, 240, 120, 130]);
});

test("short commits, and the operator's, follow each other at once", async () => {
  expect(await starts([A, 1], [A, 1])).toEqual([0, 1]);
  expect(await starts([OPERATOR_CALLER, 120], [OPERATOR_CALLER, 120])).toEqual([0, 120]);
});
