import type { MpId, Statement } from '../../domain/statement.js';
import type { VorgangSource } from '../../formats/utilmd/read/read-file.js';
import type { Verdict } from '../../hub/verdict.js';
import { findVorgangSources } from '../../store/read/find-vorgaenge.js';
import type { Sql } from '../../store/sql.js';

/** An accepted Vorgang from one party to another. */
export interface Message {
  /** Whether the hub wrote the Vorgang, but not into the outbox. */
  journalOnly?: boolean;
  statement: Statement & { recipient: MpId };
  source: VorgangSource;
}

export function messagesIn(verdicts: readonly Verdict[]): Message[] {
  return verdicts
    .filter(({ statement, status }) => statement?.recipient !== undefined && status !== 'REJECTED')
    .map(
      ({ statement, submission: { journalOnly, parsed } }) =>
        ({ journalOnly, statement, source: parsed.source }) as Message,
    );
}

/** The text of Vorgänge, by journal ID. No ID may be that of a push, which has no EDIFACT text. */
export async function loadSources(sql: Sql, ids: readonly number[]): Promise<Map<number, VorgangSource>> {
  const rows = ids.length > 0 ? await findVorgangSources(sql, ids) : [];
  return new Map(rows.map(({ una, header, source }, at) => [ids[at]!, { una: una!, header: header!, text: source }]));
}
