import { hasScope, type Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { shareOf } from '../../hub/pace.js';
import { Reading } from '../../hub/read/reading.js';
import { readDeliveries, type Delivery } from '../distribution/read-deliveries.js';
import type { Report } from './report.js';

export interface FirstDeliveries {
  deliveries: Delivery[];
  /** How many applied changes the list does not cover. */
  unplanned: number;
}

const RECEIPTS_PER_ROUND = 100;
/** One push may owe messages about each member of its bundle, so no further round begins after this many. */
const ENOUGH = 10_000;

/** Who is told of the changes whose receipts the report of a finished mass change has kept. */
export async function firstDeliveries(hub: Hub, caller: Caller, report: Report): Promise<FirstDeliveries> {
  const { applied, refused } = report.result!;
  const first: FirstDeliveries = { deliveries: [], unplanned: applied };
  if (refused || !hasScope(caller, 'READ')) return first;
  const reading = new Reading(hub, caller.reader, { share: shareOf(hub, caller.tokenId) });
  const receipts = report.receipts.filter(({ status }) => status !== 'REJECTED' && status !== 'DUPLICATE');
  try {
    for (let at = 0; at < receipts.length && first.deliveries.length < ENOUGH; at += RECEIPTS_PER_ROUND) {
      const round = receipts.slice(at, at + RECEIPTS_PER_ROUND);
      const found = await Promise.all(round.map((receipt) => readDeliveries(reading, receipt)));
      const known = found.filter((some) => some !== null);
      first.deliveries = first.deliveries.concat(known.flat());
      first.unplanned -= known.length;
    }
  } catch (err) {
    // The changes may be stored by now, and the answer must still say so.
    hub.logger.error({ err }, 'planning the deliveries of a mass change failed');
  }
  return first;
}
