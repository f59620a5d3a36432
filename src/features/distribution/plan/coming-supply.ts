// After a Zuordnung, the new supplier's Stammdatenänderung goes no earlier than 19:00 on the last Werktag before the
// supply's start (GPKE Teil 2, 2.1.2 step 21, 2.2.2 step 10 and 2.3.2.2 step 9). Until then, that supply is "coming".
import { flatMap } from '../../../domain/groups.js';
import type { Instant } from '../../../domain/period.js';
import type { Zuordnung } from '../../../domain/state.js';
import { germanDay, startOfGermanDay } from '../../../domain/time.js';
import { spanAt } from '../../../domain/timeline.js';
import type { Told } from '../../../domain/told/told.js';
import { addWerktage, atGermanHour } from '../../../domain/werktage.js';
import { suppliedAround } from './confirmations.js';
import type { Route } from './route.js';
import { stretchesHeldOn } from './told-on-route.js';
import type { Truth } from './truth.js';

const EARLIEST_HOUR = 19;

/** The earliest instant at which a supplier may tell of a supply with this start. */
export function eveningBefore(start: Instant): Instant {
  return atGermanHour(addWerktage(germanDay(start), -1), EARLIEST_HOUR);
}

/** The earliest start whose `eveningBefore` is still ahead. */
export function firstComingStart(now: Instant): Instant {
  const today = germanDay(now);
  return startOfGermanDay(addWerktage(now < atGermanHour(today, EARLIEST_HOUR) ? today - 1 : today, 1) + 1);
}

/** The start of the coming supply for which a Vorgang must wait, if `first` is the first instant that it has to tell of. */
export function comingStart(route: Route, first: Instant, truth: Truth, told: Told, now: Instant): Instant | undefined {
  const { use, subject, sender } = route;
  if (use.sender !== 'LF' || first <= now) return undefined;
  // A NeLo or a TR may serve several supplies of one supplier, and waits only if all of them do.
  const supplies = flatMap(suppliedAround(subject, sender, truth), (id) => truth.objects.get(id)?.zuordnungen ?? [])
    .filter(({ party, rolle, basis }) => party === sender && rolle === 'LF' && basis !== 'KUNDENANLAGE')
    .filter(({ from, until }) => from <= first && first < until);
  const isComing = ({ basis, from }: Zuordnung): boolean => basis === 'CONFIRMATION' && eveningBefore(from) > now;
  if (supplies.length === 0 || !supplies.every(isComing)) return undefined;

  // We assume that a recipient which has been told of the supply early, other than by the Anmeldung, is corrected at once.
  const held = spanAt(stretchesHeldOn(route, told), first);
  if (held?.data && !told.confirmations.has(held.by))
    if (supplies.some(({ from, source }) => held.from >= from && held.by.id > source)) return undefined;
  return Math.min(...supplies.map(({ from }) => from));
}
