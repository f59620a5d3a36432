import { groupBy } from '../../domain/groups.js';
import type { MpId, Statement } from '../../domain/statement.js';
import { awaitedIn, EVERYONE, type Awaited } from '../../domain/waiting/awaited.js';
import type { Sql } from '../../store/sql.js';
import {
  findJoined,
  findWaiting,
  unpack,
  type PackedStatement,
  type Queue,
  type StatementSource,
} from '../../store/write/find-statements.js';
import { forEachPaced } from '../pace.js';
import { loadComponents, type Component } from './components.js';

export interface Awake {
  components: ReadonlyMap<string, Component>;
  /** The queue of each key under which any statement waits. */
  queues: ReadonlyMap<string, Queue>;
}

export function statementsIn(sql: Sql): StatementSource {
  return {
    findJoined: (keys, except) => findJoined(sql, keys, except),
    findWaiting: (queues, except) => findWaiting(sql, queues, except),
  };
}

/** Whether statements may wait for this party. */
export function isInQueue(party: MpId, queue: Queue | undefined): boolean {
  return queue !== undefined && queue.first <= party && party <= queue.last;
}

/** Tells which parties' waiting statements may count in a component. `places` are the indexes of its seeds. */
export type Awaiting = (stored: readonly Statement[], places: readonly number[]) => Awaited;

/** The seeds' components, with the waiting statements that may count in them: by default, of all parties that ever had a say. */
export async function loadAwake(
  source: StatementSource,
  seeds: readonly (readonly string[])[],
  awaiting: Awaiting = (stored) => awaitedIn(stored),
): Promise<Awake> {
  const queues = new Map<string, Queue>();
  const called = new Set<string>();
  /** The size of each component when it was last examined. */
  const examined = new Map<Component, number>();
  const loadedWaiting = new Set<number>();

  async function find(keys: string[], except: number[]): Promise<PackedStatement[]> {
    const joined = await source.findJoined(keys, except);
    for (const queue of joined.queues) queues.set(queue.key, queue);
    return joined.statements;
  }

  async function wake(components: ReadonlyMap<string, Component>): Promise<PackedStatement[]> {
    if (queues.size === 0) return [];
    const places = groupBy(seeds.keys(), (place) => components.get(seeds[place]![0]!));
    const calls: Queue[] = [];
    const call = (queue: Queue): void => {
      const name = `${queue.first} ${queue.last} ${queue.key}`;
      if (!called.has(name)) calls.push(queue);
      called.add(name);
    };
    const byComponent = groupBy(queues.values(), ({ key }) => components.get(key)!);
    await forEachPaced(byComponent, ([component, own]) => {
      const size = component.keys.length + component.stored.length;
      if (examined.get(component) === size) return;
      examined.set(component, size);
      for (const { id, waits } of component.stored) if (waits) loadedWaiting.add(id);
      const stored = component.stored.map((packed) => unpack(packed).statement);
      const awaited = awaiting(stored, places.get(component) ?? []);
      for (const queue of own) {
        const parties = awaited(queue.key);
        if (parties === EVERYONE) call(queue);
        else for (const party of parties) if (isInQueue(party, queue)) call({ ...queue, first: party, last: party });
      }
    });
    return calls.length > 0 ? source.findWaiting(calls, [...loadedWaiting]) : [];
  }

  return { components: await loadComponents(seeds, find, wake), queues };
}
