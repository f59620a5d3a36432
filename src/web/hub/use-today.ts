import { useInterval, useWindowEvent } from '@mantine/hooks';
import { useState } from 'react';
import type { Instant } from '../../domain/period.js';
import { addDays } from '../../domain/time.js';

const startOfToday = (): Instant => addDays(Date.now(), 0);

/** The start of the German day, which moves on at midnight. The clock is read often, as one long timer is late after a laptop's sleep. */
export function useToday(): Instant {
  const [today, setToday] = useState(startOfToday);
  const look = (): void => setToday(startOfToday());
  useInterval(look, 10_000, { autoInvoke: true });
  useWindowEvent('focus', look);
  return today;
}
