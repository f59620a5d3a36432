import { hash } from 'node:crypto';
import type { Logger } from 'pino';
import { foldKeys } from '../../domain/fold/keys.js';
import { hasFormOf } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import { statementOf } from '../../store/statement-codec.js';
import { numberKey, type UsedNumber, type VorgangNumber } from '../../store/write/find-numbers.js';
import type { FindStatements } from './components.js';
import { Foldings } from './foldings.js';
import { forEachPaced } from './pace.js';
import type { Reading, Submission } from './submission.js';
import type { Verdict } from './verdict.js';

/** What judging needs of the journal. A dry run adds what it has accepted so far. */
export interface Journal {
  secret: string;
  lastVorgang: number;
  findNumbers(numbers: VorgangNumber[]): Promise<UsedNumber[]>;
  findStatements: FindStatements;
}

export interface Judgement {
  /** In the order of the submissions. */
  verdicts: Verdict[];
  /** The verdicts on their statements stand only after its `settleAll`. */
  foldings: Foldings;
  lastVorgang: number;
}

/** Decides on each submission of a batch as if it came alone after those before it. It writes nothing. */
export async function judge(submissions: readonly Submission[], journal: Journal, logger: Logger): Promise<Judgement> {
  const verdicts: Verdict[] = [];
  await forEachPaced(submissions, (submission) => {
    const { reading, refusal } = submission;
    const numbered = !refusal && reading.sender !== undefined && reading.vorgangsnummer !== undefined;
    verdicts.push({
      submission,
      status: 'REJECTED',
      problems: refusal ?? reading.problems,
      lokationen: [...new Set(reading.lokationen.filter((l) => hasFormOf(l.id, l.objekttyp)).map((l) => l.id))],
      hash: numbered ? keyedHash(journal.secret, reading.content) : undefined,
      keys: numbered && reading.statement ? foldKeys(reading.statement) : [],
    });
  });

  const numbered = verdicts.filter(({ hash }) => hash);
  const found = await journal.findNumbers(numbered.map(({ submission }) => submission.reading as VorgangNumber));
  const used = new Map(found.map((number) => [numberKey(number), number]));
  const fresh = numbered.filter(({ submission }) => !used.has(numberKey(submission.reading)));
  const foldings = new Foldings(
    fresh.map(({ keys }) => keys),
    journal.findStatements,
    logger,
  );
  if (new Set(fresh.map(({ submission }) => numberKey(submission.reading))).size < fresh.length)
    await foldings.loadAll();

  const usedInBatch = new Map<string, Verdict>();
  let { lastVorgang } = journal;

  function originalOf(number: string): (Pick<Verdict, 'hash' | 'lokationen'> & { known?: Instant | null }) | undefined {
    const earlier = usedInBatch.get(number);
    // Only the fold can tell whether the earlier one is accepted, and so has used the number up.
    if (earlier?.keys.length) foldings.settle(earlier);
    return earlier?.statement ? earlier : used.get(number);
  }

  await forEachPaced(verdicts, (verdict) => {
    const { reading, refusal, byOperator } = verdict.submission;
    if (refusal) return;
    const number = numberKey(reading);
    const original = verdict.hash ? originalOf(number) : undefined;
    if (original && original.hash === verdict.hash) {
      const { lokationen, known: originalKnown } = original;
      Object.assign(verdict, { status: 'DUPLICATE', problems: [], lokationen, originalKnown });
      return;
    }
    verdict.id = ++lastVorgang;
    if (original) verdict.problems = [numberIsUsed(reading), ...reading.problems];
    if (original || !reading.statement) return;

    verdict.statement = statementOf(reading.statement, verdict.id, byOperator);
    verdict.status = 'RECORDED';
    usedInBatch.set(number, verdict);
    if (verdict.keys.length > 0) foldings.add(verdict);
  });
  return { verdicts, foldings, lastVorgang };
}

/** Half of the digest, which also rules out extending it. */
function keyedHash(secret: string, content: string): string {
  return hash('sha256', secret + content).slice(0, 32);
}

function numberIsUsed({ sender, vorgangsnummer, position }: Reading): Problem {
  const message = `${sender} has used the Vorgangsnummer ${JSON.stringify(vorgangsnummer)} before, with other content. Give each Vorgang its own number, a correction too.`;
  return error('DUPLICATE_VORGANGSNUMMER', message, position);
}
