import type { Instant } from '../../domain/period.js';
import { referenceKeysOf } from '../../store/ebd/find-messages.js';
import type { LinkRow } from '../../store/entities/link.js';
import type { VorgangStatus } from '../../store/entities/vorgang.js';
import type { Sql } from '../../store/sql.js';
import { encodeStatement } from '../../store/statement-codec.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import { insertVorgaenge, type Envelopes, type NewVorgang } from '../../store/write/insert-vorgaenge.js';
import { insertLinks, linksOf } from '../../store/write/links.js';
import type { Verdict } from './verdict.js';

/** What one commit adds to the journal, in as many parts as it likes. */
export class Appendix {
  /** A verdict may be older than its component's last fold, and the journal holds the status after the commit. */
  readonly outcomes = new Map<Verdict, StoredStatement>();
  private readonly stored = new Set<Verdict>();
  private readonly envelopes: Envelopes = new Map();

  constructor(
    private readonly sql: Sql,
    private readonly known: Instant,
  ) {}

  /** It passes over those that have no place in the journal, or have it already. */
  async store(verdicts: readonly Verdict[]): Promise<void> {
    const rows: NewVorgang[] = [];
    const links: LinkRow[] = [];
    for (const verdict of verdicts) {
      if (verdict.id === undefined || this.stored.has(verdict)) continue;
      this.stored.add(verdict);
      const row = rowOf(verdict, this.outcomes.get(verdict));
      const { id, statement } = verdict;
      rows.push(row);
      const lookUps = [...row.lokationen, ...referenceKeysOf(statement)];
      for (const link of linksOf(id, statement ? verdict.keys : [], lookUps)) links.push(link);
    }
    await Promise.all([insertVorgaenge(this.sql, this.known, rows, this.envelopes), insertLinks(this.sql, links)]);
  }
}

function rowOf(verdict: Verdict, outcome: StoredStatement | undefined): NewVorgang {
  const { submission, id, statement, hash, problems } = verdict;
  const { reading, origin, byOperator } = submission;
  const { sender, recipient, vorgangsnummer, pid, nachrichtendatum } = statement ?? reading;
  const { status, lokationen } = outcome ?? verdict;
  return {
    id: id!,
    origin,
    byOperator,
    status: status as VorgangStatus,
    sender,
    recipient,
    vorgangsnummer,
    pid,
    version: reading.version,
    position: reading.position,
    nachrichtendatum,
    lokationen,
    hash: statement && hash,
    senderRolle: statement?.senderRolle,
    body: statement && encodeStatement(statement, verdict.keys),
    problems,
    source: reading.source,
  };
}
