import { idsIn } from '../../domain/buendel/positions.js';
import { BUENDEL } from '../../domain/edges.js';
import type { Buendel, ObjectState } from '../../domain/state.js';
import type { Sql } from '../../store/sql.js';
import type { Plan } from './plan.js';
import { mentionsIn, namesIn, type Mention } from './scope.js';
import { findStateVersions } from './store/states.js';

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
  for (const lokationId of neighboursOf(today)) {
    const state = (await findStateVersions(sql, lokationId)).at(-1)?.state;
    for (const mention of state ? mentionsIn(state).filter(isNamed) : []) remaining.push({ ...mention, lokationId });
  }
  return remaining;
}

function neighboursOf({ id, tracks }: ObjectState): Set<string> {
  const strukturen = (tracks[BUENDEL] ?? []).flatMap(({ value }) => (value as Buendel).strukturen);
  return new Set(idsIn(strukturen).filter((other) => other !== id));
}
