import { hash } from 'node:crypto';
import { foldKeys } from '../../domain/fold/keys.js';
import type { Sql } from '../../store/sql.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import { findNumbers, numberKey, type UsedNumber, type VorgangNumber } from '../../store/write/find-numbers.js';
import { findPackedStatements } from '../../store/write/find-statements.js';
import { forEachPaced } from '../pace.js';
import type { Submission } from '../submission.js';
import type { KeyedSubmission } from '../verdict.js';
import { loadComponents, type Component, type FindStatements } from './components.js';

/** What a commit reads of the database. A dry run adds the statements that it has accepted so far. */
export interface Journal {
  /** The key of the hashes by which duplicates are found. */
  secret: string;
  lastVorgang: number;
  findNumbers(numbers: VorgangNumber[]): Promise<UsedNumber[]>;
  findStatements: FindStatements;
  findStates(objects: string[]): Promise<Map<string, string>>;
}

/** All that is needed to decide on a batch. */
export interface Loaded {
  batch: readonly KeyedSubmission[];
  lastVorgang: number;
  /** The Vorgangsnummern of the batch that the journal has already, by `numberKey`. */
  usedNumbers: ReadonlyMap<string, UsedNumber>;
  /** The components that the batch touches, by each of their keys. */
  components: ReadonlyMap<string, Component>;
  /** The encoded newest state of each object in those components. */
  states: ReadonlyMap<string, string>;
}

export function journalIn(sql: Sql, secret: string, lastVorgang: number): Journal {
  return {
    secret,
    lastVorgang,
    findNumbers: (numbers) => findNumbers(sql, numbers),
    findStatements: (keys, except) => findPackedStatements(sql, keys, except),
    findStates: (objects) => findNewestStates(sql, objects),
  };
}

/** The first step of a commit. The number of its queries does not grow with the size of the batch. */
export async function load(journal: Journal, submissions: readonly Submission[]): Promise<Loaded> {
  const batch: KeyedSubmission[] = [];
  await forEachPaced(submissions, (submission) => {
    const { parsed, refusal } = submission;
    const numbered = !refusal && parsed.sender !== undefined && parsed.vorgangsnummer !== undefined;
    batch.push({
      submission,
      hash: numbered ? keyedHash(journal.secret, parsed.content) : undefined,
      keys: numbered && parsed.statement ? foldKeys(parsed.statement) : [],
    });
  });

  const numbered = batch.filter(({ hash }) => hash);
  const used = await journal.findNumbers(numbered.map(({ submission }) => submission.parsed as VorgangNumber));
  const usedNumbers = new Map(used.map((number) => [numberKey(number), number]));
  const fresh = numbered.filter(({ submission }) => !usedNumbers.has(numberKey(submission.parsed)));
  const components = await loadComponents(
    fresh.map(({ keys }) => keys),
    journal.findStatements,
  );
  const states = await journal.findStates([...components.keys()]);
  return { batch, lastVorgang: journal.lastVorgang, usedNumbers, components, states };
}

/** The hash of a Vorgang's content. Keeping half of the digest also rules out a length extension. */
function keyedHash(secret: string, content: string): string {
  return hash('sha256', secret + content).slice(0, 32);
}
