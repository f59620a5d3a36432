import { BUENDEL } from '../../domain/edges.js';
import type { ObjectState } from '../../domain/state.js';
import { namedUnder } from '../../domain/view-buendel.js';
import { OPERATOR, viewOf } from '../../domain/view.js';
import { findStates } from '../../store/read/find-states.js';
import type { Sql } from '../../store/sql.js';
import type { Plan } from './plan.js';
import { mentionsIn, namesIn, type Mention } from './scope.js';

export interface Remaining extends Mention {
  lokationId: string;
}

/** What the operator may have meant too: what also holds outside the period, and an erased name in another place. */
export async function findRemaining(sql: Sql, { scope, taken, versions }: Plan): Promise<Remaining[]> {
  const today = versions.at(-1)?.state;
  if (!today) return [];
  const names = namesIn(taken);
  const isNamed = ({ details }: Mention): boolean => names.has(details.name ?? '');
  const own = new Set([...scope.kept(), ...scope.staying().filter(isNamed)]);
  const remaining = [...own].map((mention) => ({ ...mention, lokationId: today.id }));
  for (const state of await findNeighbours(sql, today.id)) {
    for (const mention of mentionsIn(state).filter(isNamed)) remaining.push({ ...mention, lokationId: state.id });
  }
  return remaining;
}

/** The newest states of all that ever share a bundle with an object. */
async function findNeighbours(sql: Sql, lokationId: string): Promise<ObjectState[]> {
  const newest = async (ids: string[]): Promise<ObjectState[]> =>
    (
      await findStates(
        sql,
        ids.map((id) => ({ id, knownAt: undefined })),
      )
    ).flatMap(({ states }) => states?.known ?? []);
  const [state] = await newest([lokationId]);
  const view = state && viewOf(state, state, OPERATOR);
  return view ? newest([...namedUnder(view, BUENDEL).keys()].filter((id) => id !== lokationId)) : [];
}
