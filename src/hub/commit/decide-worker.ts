// The thread's side of `decideOnThread`. Statements come encoded and do not go back, as copying them as objects is dear.
import { decodeStatement } from '../../store/statement-codec.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import { Semaphore } from '../semaphore.js';
import type { ParsedVorgang, Submission } from '../submission.js';
import type { KeyedSubmission, Verdict } from '../verdict.js';
import { Backlog, type StoredBacklog } from './backlog.js';
import { decide, type BatchDecision } from './decide.js';
import type { Loaded } from './load.js';

/** What deciding needs of a submission. */
export type SentSubmission = Pick<KeyedSubmission, 'hash' | 'keys' | 'body'> &
  Pick<Submission, 'origin' | 'byOperator' | 'refusal'> &
  Pick<ParsedVorgang, 'sender' | 'vorgangsnummer' | 'position' | 'lokationen' | 'problems'> & {
    /** The source of a push. */
    text: string;
  };

export interface Question extends Omit<Loaded, 'batch' | 'backlog'> {
  batch: SentSubmission[];
  backlog: StoredBacklog;
  maxBuendelObjects: number;
}

export interface Answer extends Omit<BatchDecision, 'verdicts' | 'outcomes'> {
  verdicts: {
    verdict: Omit<Verdict, keyof KeyedSubmission | 'statement'>;
    isAccepted: boolean;
    /** What the journal gets of a push that was resolved. */
    resolved: { text: string; body: string } | undefined;
    outcome: Omit<StoredStatement, 'statement'> | undefined;
  }[];
  /** The errors for the hub's log. */
  faults: [details: object, message: string][];
}

const turn = new Semaphore(1);

export default function answerInTurn(question: Question): Promise<Answer> {
  return turn.during(() => answer(question));
}

async function answer({ batch, backlog, maxBuendelObjects, ...loaded }: Question): Promise<Answer> {
  const faults: Answer['faults'] = [];
  const logger = { error: (details: object, message: string) => void faults.push([details, message]) };
  const { verdicts, outcomes, ...decided } = await decide(
    { ...loaded, batch: batch.map(received), backlog: new Backlog(backlog) },
    { logger, settings: { maxBuendelObjects } },
  );
  return {
    ...decided,
    faults,
    verdicts: verdicts.map(
      ({ id, status, problems, lokationen, originalKnown, statement, submission, body }, place) => {
        const { text } = submission.parsed.source;
        const outcome = statement && outcomes.get(statement.id);
        return {
          verdict: { id, status, problems, lokationen, originalKnown },
          isAccepted: statement !== undefined,
          resolved: text === batch[place]!.text ? undefined : { text, body: body! },
          outcome: outcome && { status: outcome.status, lokationen: outcome.lokationen, waits: outcome.waits },
        };
      },
    ),
  };
}

function received(sent: SentSubmission): KeyedSubmission {
  const { origin, byOperator, refusal, hash, keys, body, sender, vorgangsnummer, position, lokationen, problems } =
    sent;
  const statement = body === undefined ? undefined : decodeStatement(0, body, keys);
  const parsed = {
    sender,
    vorgangsnummer,
    position,
    lokationen,
    problems,
    statement,
    source: { text: sent.text },
    content: '',
  };
  return { submission: { origin, byOperator, refusal, parsed }, hash, keys, body };
}
