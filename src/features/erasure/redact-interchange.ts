import type { Problem } from '../../domain/problem.js';
import type { OutboxRow } from '../outbox/store/entities.js';
import { redactProblems } from './redact-problems.js';

/** The source of a Vorgang, before and after. */
export interface Replacement {
  id: number;
  before: string;
  after: string;
}

/** The other Vorgänge of the interchange keep every byte. */
export function redactInterchange(
  row: OutboxRow,
  replacements: readonly Replacement[],
  words: ReadonlySet<string>,
  notice: Problem,
): OutboxRow {
  let text = row.content.toString('latin1');
  for (const { id, before, after } of replacements) {
    if (id < row.firstVorgang! || id > row.lastVorgang!) continue;
    // The hub writes Latin-1, but its reader takes bytes that are valid UTF-8 for that.
    const encoding = text.includes(before) ? 'latin1' : 'utf8';
    const bytesOf = (source: string): string => Buffer.from(source, encoding).toString('latin1');
    if (!text.includes(bytesOf(before))) throw new Error(`Interchange ${row.reference} lacks Vorgang ${id}.`);
    text = text.replace(bytesOf(before), () => bytesOf(after));
  }
  const problems = [...redactProblems(row.problems ?? [], { words, suspect: true }), notice];
  return { ...row, content: Buffer.from(text, 'latin1'), problems };
}
