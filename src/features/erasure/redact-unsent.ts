import type { Sql } from '../../store/sql.js';
import { findUnsent } from '../distribution/store/unsent.js';
import type { Plan } from './plan.js';
import { redactProblems } from './redact-problems.js';
import { rewriteUnsent } from './store/outbox.js';

const ALL = Number.MAX_SAFE_INTEGER;

/** Why a Vorgang could not be written may quote a value. The tables of answers, Anfragen and decisions hold none. */
export async function redactUnsent(sql: Sql, { scope, taken, words }: Plan): Promise<void> {
  if (taken.length === 0) return;
  for (const row of await findUnsent(sql, { object: scope.target.lokationId, limit: ALL })) {
    await rewriteUnsent(sql, { ...row, problems: redactProblems(row.problems, { words, suspect: true }) });
  }
}
