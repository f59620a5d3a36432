import { z } from 'zod';
import { readsFor } from '../../domain/reader.js';
import { OPERATOR } from '../../domain/view.js';
import { Cursors, inRounds, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import type { Reading } from '../../hub/read/reading.js';
import { sendersOf } from '../../hub/senders.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import { awaitDistribution } from './read-unsent.js';
import { findCursors } from './store/cursors.js';
import { findKeptBack } from './store/kept-back.js';

const CURSORS = new Cursors('list of what is kept back', z.tuple([z.int().nonnegative()]));

/** The Vorgänge and pushes that the delay keeps from distribution, oldest first. A party sees those that it sent or received. */
export async function readKeptBack(
  reading: Reading,
  request: PageRequest & { lokationId: string | undefined },
): Promise<Page<VorgangHeader>> {
  const { hub, reader } = reading;
  const senders = hub.settings.outboxDelayMs ? sendersOf(hub).filter((party) => readsFor(reader, party)) : [];
  if (senders.length > 0) await awaitDistribution(hub, reader);
  const horizon = Math.min(...(await findCursors(hub.database, senders)).map((cursor) => cursor.horizon));
  const party = reader === OPERATOR ? undefined : reader;
  return inRounds(reading, request, async (round) => {
    const after = Math.max(horizon, round.after === undefined ? 0 : CURSORS.read(round.after)[0]);
    const query = { after, party, object: request.lokationId, limit: round.first + 1 };
    const ids = after === Infinity ? [] : await findKeptBack(hub.database, query);
    return pageOf(await findVorgangHeaders(hub.database, ids), round, ({ id }) => CURSORS.write([id]));
  });
}
