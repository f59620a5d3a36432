import { warning, type Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { formatInstant } from '../../domain/time.js';
import type { Sql } from '../../store/sql.js';
import { findReceivedSinceAct } from './store/received.js';

/** How the details of a stop's change set begin, by which the next start finds it. */
export const STOPPED = 'stopped; ';

export function warningsOfStop(party: MpId): Problem[] {
  const message = `What ${party} receives from now on gets no CONTRL, APERAK or Rückmeldung from the hub, not after a new start either. Hold its files back until then, or have another system answer them.`;
  return [warning('NOT_ANSWERED', message)];
}

export async function warningsOfStart(sql: Sql, party: MpId): Promise<Problem[]> {
  const found = await findReceivedSinceAct(sql, party, STOPPED);
  if (!found?.count) return [];
  const message = `${party} has received ${found.count} ${found.count === 1 ? 'Vorgang' : 'Vorgänge'} since the stop at ${formatInstant(found.since)}, for which the hub has written no APERAK or Rückmeldung, and will write none. Find them with vorgaenge(filter: { recipient: "${party}" }), and answer them another way.`;
  return [warning('NOT_ANSWERED', message)];
}
