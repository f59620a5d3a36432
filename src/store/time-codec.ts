import { FOREVER, type Instant } from '../domain/period.js';
import { HOUR } from '../domain/time.js';

/** Whole hours as their count, which is short and quick to print; null for FOREVER; any other instant in brackets. */
export type Time = number | null | [Instant];

export function toTime(instant: Instant): Time {
  if (instant === FOREVER) return null;
  const hours = (instant / HOUR) | 0;
  return hours * HOUR === instant ? hours : [instant];
}

export function toInstant(time: Time): Instant {
  return time === null ? FOREVER : typeof time === 'number' ? time * HOUR : time[0];
}
