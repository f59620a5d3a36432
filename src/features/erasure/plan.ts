import { warning } from '../../domain/problem.js';
import type { Sql } from '../../store/sql.js';
import type { OutboxRow } from '../outbox/store/entities.js';
import { Affected } from './affected.js';
import { refersTo } from './document.js';
import type { Holdings } from './holdings.js';
import { redactInterchange, type Replacement } from './redact-interchange.js';
import { redactProblems } from './redact-problems.js';
import { redactHeader } from './redact-segments.js';
import { redactState, redactStatement } from './redact-values.js';
import type { Mention, Scope } from './scope.js';
import { findChangeSetsWithNotes } from './store/change-sets.js';
import type { JournalEntry } from './store/journal.js';
import { findInterchangesOf } from './store/outbox.js';
import type { StateVersion } from './store/states.js';

/** Every row as an erasure would leave it. A dry run ends here. */
export interface Plan {
  scope: Scope;
  taken: Mention[];
  words: ReadonlySet<string>;
  /** The object's states of all commits. A state that loses nothing is that of `holdings` itself, not a copy. */
  versions: StateVersion[];
  entries: JournalEntry[];
  /** The redacted headers, by the ID of their envelope. */
  headers: Map<number, string>;
  interchanges: OutboxRow[];
  /** The IDs of the change sets that lose their name and reason. */
  changeSets: string[];
  affected: Affected;
}

const NOTICE = warning('ERASED', 'The operator has erased personal data from this. It is no longer as it was sent.');

export async function planErasure(sql: Sql, holdings: Holdings): Promise<Plan> {
  const scope = holdings.scope();
  const taken = holdings.taken(scope);
  const words = new Set(taken.flatMap(({ details }) => details.words));
  for (const { details } of scope.staying()) for (const word of details.words) words.delete(word);

  const affected = new Affected();
  const versions = holdings.versions.map(({ known, state }) => {
    const redacted = redactState(state, scope);
    if (redacted !== state) affected.addReaders(state, redacted);
    return { known, state: redacted };
  });

  const naming = holdings.documents.filter((document) => document.taken(scope).length > 0);
  const entries: JournalEntry[] = [];
  const replacements: Replacement[] = [];
  const headers = new Map<number, string>();
  for (const document of holdings.documents) {
    const { entry } = document;
    affected.addCorrespondents(entry, document.taken(scope));
    const freeText = { words, suspect: naming.some((other) => other === document || refersTo(document, other.entry)) };
    const source = document.redacted(scope, freeText);
    const stored = entry.problems ?? [];
    const problems = redactProblems(stored, { words, suspect: freeText.suspect || source !== entry.source });
    const header = entry.header && redactHeader(entry.header, entry.una!, words);
    if (header !== entry.header) headers.set(entry.envelope!, header!);
    if (source === entry.source && problems.every(({ message }, at) => message === stored[at]!.message)) continue;
    if (!problems.some(({ code }) => code === NOTICE.code)) problems.push(NOTICE);
    entries.push({ ...entry, source, problems, statement: entry.statement && redactStatement(entry.statement, scope) });
    if (entry.origin === 'HUB' && source !== entry.source)
      replacements.push({ id: entry.id, before: entry.source, after: source });
  }

  const written = await findInterchangesOf(
    sql,
    replacements.map(({ id }) => id),
  );
  const interchanges = written.map((row) => redactInterchange(row, replacements, words, NOTICE));
  const changeSets = await findChangeSetsWithNotes(
    sql,
    holdings.documents.map(({ entry }) => entry.id),
  );
  return { scope, taken, words, versions, entries, headers, interchanges, changeSets, affected };
}
