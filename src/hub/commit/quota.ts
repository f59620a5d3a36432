import { groupBy } from '../../domain/groups.js';
import { checkMpId } from '../../domain/ids.js';
import { warning, type Problem } from '../../domain/problem.js';
import { germanDay } from '../../domain/time.js';
import type { Sql } from '../../store/sql.js';
import { findQuotas, saveQuotas } from '../../store/write/quotas.js';
import type { Hub } from '../hub.js';
import type { HubSettings } from '../settings.js';
import { located, type Verdict } from '../verdict.js';

/**
 * Charges the rejected Vorgänge to their tokens. One that exceeds its token's quota for the day becomes a refusal, so it
 * keeps its receipt, but the journal does not take it and nothing answers it.
 */
export async function withinQuota(hub: Hub, sql: Sql, verdicts: readonly Verdict[]): Promise<readonly Verdict[]> {
  const rejected = verdicts.filter(
    ({ status, id, submission }) => status === 'REJECTED' && id !== undefined && submission.tokenId !== undefined,
  );
  if (rejected.length === 0) return verdicts;
  const { maxRejectedPerDay, maxRejectedPerDayBytes } = hub.settings;
  const byAccount = groupBy(rejected, accountOf);
  const quotas = await findQuotas(sql, [...byAccount.keys()], germanDay(Date.now()));
  const excess = new Set<Verdict>();
  for (const quota of quotas) {
    const before = excess.size;
    // The Vorgänge of one message share its header in the journal.
    const headers = new Set<string>();
    for (const verdict of byAccount.get(quota.account)!) {
      const { text, header = '' } = verdict.submission.parsed.source;
      const stored = [text, headers.has(header) ? '' : header, JSON.stringify(verdict.problems)];
      const bytes = stored.reduce((sum, part) => sum + Buffer.byteLength(part), quota.bytes);
      if (quota.vorgaenge >= maxRejectedPerDay || bytes > maxRejectedPerDayBytes) excess.add(verdict);
      else {
        headers.add(header);
        quota.vorgaenge++;
        quota.bytes = bytes;
      }
    }
    const vorgaenge = excess.size - before;
    if (vorgaenge > 0) hub.logger.warn({ account: quota.account, vorgaenge }, 'rejected Vorgänge not stored');
  }
  await saveQuotas(sql, quotas);
  const notice = notStored(hub.settings);
  return verdicts.map((verdict) => (excess.has(verdict) ? asRefusal(verdict, notice) : verdict));
}

/** An operator's gateway submits for everyone, and one sender must not use up the room of the others. */
function accountOf({ submission: { tokenId, byOperator, parsed } }: Verdict): string {
  const { sender = '' } = parsed;
  return byOperator && !checkMpId(sender) ? `${tokenId} ${sender}` : tokenId!;
}

function notStored({ maxRejectedPerDay, maxRejectedPerDayBytes }: HubSettings): Problem {
  const message =
    'The hub has not stored this rejected Vorgang and sends no APERAK for it, so keep this receipt. A token may add ' +
    `${maxRejectedPerDay} rejected Vorgänge with ${maxRejectedPerDayBytes} bytes a day (HUB_MAX_REJECTED_PER_DAY, HUB_MAX_REJECTED_PER_DAY_BYTES).`;
  return warning('NOT_STORED', message);
}

function asRefusal(verdict: Verdict, notice: Problem): Verdict {
  const problems = [...verdict.problems, located(notice, verdict.submission)];
  return { ...verdict, id: undefined, problems, submission: { ...verdict.submission, refusal: problems } };
}
