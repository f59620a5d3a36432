import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { germanDay, isGermanMidnight } from '../../domain/time.js';
import { werktageBetween } from '../../domain/werktage.js';
import { formatDate, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';

/** The end of a Frist in words. Midnight is written as 24:00 of the last day. */
export function describeEnd(dueAt: string): string {
  const due = Date.parse(dueAt);
  return isGermanMidnight(due) ? `${formatDate(due - 1)} 24:00` : formatDateTime(due).slice(0, -3);
}

/** How much is left of a Frist. */
export function DueBadge({ dueAt }: { dueAt: string }): ReactNode {
  const [due, now] = [Date.parse(dueAt), Date.now()];
  const count = Math.abs(werktageBetween(germanDay(now), germanDay(due - 1)));
  const werktage = `${count} ${count === 1 ? 'Werktag' : 'Werktage'}`;
  const [color, label] =
    due <= now
      ? ['red', count > 0 ? t(`${werktage} überfällig`, `${werktage} overdue`) : t('Überfällig', 'Overdue')]
      : count > 0
        ? ['blue', t(`Noch ${werktage}`, `${werktage} left`)]
        : ['orange', t('Fällig', 'Due')];
  return (
    <Badge color={color} variant="dot">
      {label}
    </Badge>
  );
}

export function Due({ dueAt }: { dueAt: string }): ReactNode {
  return (
    <>
      <div className="id">{describeEnd(dueAt)}</div>
      <DueBadge dueAt={dueAt} />
    </>
  );
}
