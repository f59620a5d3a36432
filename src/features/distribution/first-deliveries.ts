import { hasScope, type Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { shareOf } from '../../hub/pace.js';
import { Reading } from '../../hub/read/reading.js';
import { mayCauseDeliveries, readDeliveries, type Cause, type Delivery } from './read-deliveries.js';

/** Who is told of the first changes of an upload. */
export interface WhoIsTold {
  deliveries: Delivery[];
  /** The number of accepted changes that `deliveries` does not cover. */
  unplanned: number;
}

/** The most changes of one upload that are planned. Planning one folds its bundle twice, so a large file would take hours. */
const MAX_PLANNED = 1_000;
const RECEIPTS_PER_ROUND = 100;
/** One change may owe messages about each member of its bundle, so no further round begins after this many deliveries. */
const ENOUGH = 10_000;

/** Keeps the first receipts of an upload, so that their deliveries can be planned once the whole upload is judged. */
export class FirstDeliveries<R extends Cause = Cause> {
  private readonly receipts: R[] = [];
  private passedOver = 0;

  constructor(
    private readonly hub: Hub,
    private readonly caller: Caller,
    private readonly maxPlanned = MAX_PLANNED,
  ) {}

  add(receipt: R): void {
    if (!mayCauseDeliveries(receipt)) return;
    if (this.receipts.length < this.maxPlanned) this.receipts.push(receipt);
    else this.passedOver++;
  }

  /** `isStored` picks the receipts that count, where the upload drops accepted changes along with a rejected one. */
  async read(isStored: (receipt: R) => boolean = () => true): Promise<WhoIsTold> {
    const { hub, caller } = this;
    const receipts = this.receipts.filter(isStored);
    const told: WhoIsTold = { deliveries: [], unplanned: receipts.length + this.passedOver };
    if (!hasScope(caller, 'READ')) return told;
    const reading = new Reading(hub, caller.reader, { share: shareOf(hub, caller.tokenId) });
    try {
      for (let at = 0; at < receipts.length && told.deliveries.length < ENOUGH; at += RECEIPTS_PER_ROUND) {
        const round = receipts.slice(at, at + RECEIPTS_PER_ROUND);
        const found = await Promise.all(round.map((receipt) => readDeliveries(reading, receipt)));
        const known = found.filter((some) => some !== null);
        told.deliveries = told.deliveries.concat(known.flat());
        told.unplanned -= known.length;
      }
    } catch (err) {
      // The changes may be stored by now, and the answer must still say so.
      hub.logger.error({ err }, 'planning the deliveries of an upload failed');
    }
    return told;
  }
}

/** A refused upload stores no change, and so owes no message. */
export const NOBODY_IS_TOLD: WhoIsTold = { deliveries: [], unplanned: 0 };
