import { setTimeout as sleep } from 'node:timers/promises';
import { addDays, epoch, localTime } from './messages/dates.js';

/** For tests whose today must be the hub's from their start to their end: lets a midnight pass that is about to come. */
export async function clearOfMidnight() {
  const left = epoch(addDays(localTime(), 1)) - Date.now();
  if (left < 45_000) await sleep(left + 100);
}
