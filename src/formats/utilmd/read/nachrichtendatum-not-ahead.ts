import type { Instant } from '../../../domain/period.js';
import { error, type Problem } from '../../../domain/problem.js';
import { DAY, formatInstant } from '../../../domain/time.js';
import type { Header } from '../header.js';
import { findSegment } from '../segments.js';

/** The newest Nachrichtendatum wins, so one in the future would block every correction until then. */
export function nachrichtendatumNotAhead({ nachrichtendatum, segments }: Header, now: Instant): Problem[] {
  if (nachrichtendatum === undefined || nachrichtendatum <= now + DAY) return [];
  const message = `The Nachrichtendatum ${formatInstant(nachrichtendatum)} is more than a day ahead. Give the time at which the message was written.`;
  return [error('FUTURE_NACHRICHTENDATUM', message, findSegment(segments, 'DTM', '137')?.position)];
}
