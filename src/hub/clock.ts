import type { Instant } from '../domain/period.js';
import { formatInstant, MINUTE, startOfMinute } from '../domain/time.js';
import type { Head } from '../store/head.js';
import type { Sql } from '../store/sql.js';
import { findDatesAhead } from '../store/write/find-dates-ahead.js';
import { perHub, type Hub } from './hub.js';
import type { Submission } from './submission.js';

/** A receipt waits this long at most for its `recordedAt`. A commit that is further ahead shows that a clock has jumped. */
export const MAX_CLOCK_WAIT_MS = 1_000;

/** How far the clock of this process may be ahead of the database's. */
const MAX_SKEW_MS = 5 * MINUTE;
/** A push whose Nachrichtendatum is younger than this counts as dated by the hub's clock. A long CSV load dates all rows by its start. */
const RECENT_MS = 60 * MINUTE;
const WARN_EVERY_MS = 10 * MINUTE;

const warningsOf = perHub(() => new Map<string, number>());

export function warnIfClockIsBehind(hub: Hub, known: Instant, now: Instant): void {
  if (known - now <= MAX_CLOCK_WAIT_MS) return;
  const times = { recordedAt: formatInstant(known), clock: formatInstant(now) };
  warn(hub, times, "the database's clock is behind the newest commit, so recordedAt stays ahead of it until then");
}

/**
 * Keeps a wrong clock from blocking corrections, as the newest Nachrichtendatum wins. No push is dated after its commit.
 * And once the clock has been set back, a new push is dated no earlier than what its objects got while it was ahead.
 * Stored dates stay as they are, since the hub cannot know which of the two times was the wrong one.
 */
export async function withPushesInOrder(
  hub: Hub,
  sql: Sql,
  { known, now }: Head,
  submissions: readonly Submission[],
): Promise<readonly Submission[]> {
  const pushes = submissions.flatMap(({ origin, parsed }) => (origin === 'PUSH' && parsed.statement) || []);
  if (pushes.length === 0) return submissions;
  const objects = (): string[] => pushes.flatMap(({ lokationen }) => lokationen.map(({ id }) => id));
  const ahead = known - now > MAX_CLOCK_WAIT_MS ? await findDatesAhead(sql, objects(), now) : undefined;
  const latest = Math.max(known, now);
  return submissions.map((submission) => {
    const { origin, parsed } = submission;
    const { statement } = parsed;
    if (origin !== 'PUSH' || !statement || statement.nachrichtendatum < now - RECENT_MS) return submission;
    let nachrichtendatum = statement.nachrichtendatum;
    if (nachrichtendatum > latest + MAX_SKEW_MS) {
      const times = { hub: formatInstant(nachrichtendatum), database: formatInstant(now) };
      warn(hub, times, "the hub's clock is ahead of the database's, so pushes are dated by the database's");
      nachrichtendatum = startOfMinute(latest);
    }
    for (const { id } of statement.lokationen) nachrichtendatum = Math.max(nachrichtendatum, ahead?.get(id) ?? 0);
    if (nachrichtendatum === statement.nachrichtendatum) return submission;
    return { ...submission, parsed: { ...parsed, nachrichtendatum, statement: { ...statement, nachrichtendatum } } };
  });
}

function warn(hub: Hub, times: object, message: string): void {
  const warnedAt = warningsOf(hub);
  if (performance.now() - (warnedAt.get(message) ?? -Infinity) < WARN_EVERY_MS) return;
  warnedAt.set(message, performance.now());
  hub.logger.warn(times, message);
}
