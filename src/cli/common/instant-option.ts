import type { Instant } from '../../domain/period.js';
import { INSTANT_FORMS, parseInstant } from '../../domain/time.js';

export function instantOption(option: string, text: string): Instant {
  const instant = parseInstant(text);
  if (instant === undefined) throw new Error(`${option} is ${JSON.stringify(text)}, but must be ${INSTANT_FORMS}.`);
  return instant;
}
