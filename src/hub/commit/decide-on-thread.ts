import { Piscina } from 'piscina';
import { extended } from '../../domain/groups.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import { HubError } from '../errors.js';
import type { Hub } from '../hub.js';
import { verdictOn, type KeyedSubmission } from '../verdict.js';
import type { Answer, Question, SentSubmission } from './decide-worker.js';
import type { BatchDecision } from './decide.js';
import type { Loaded } from './load.js';
import { asResolved } from './pending-push.js';

const IDLE_MS = 60_000;

let thread: Piscina<Question, Answer> | undefined;

/**
 * `decide`, on a thread that all hubs of the process share and that ends when it is idle. Deciding is two thirds of an
 * ingest's work, and the fold of a large bundle is one step of seconds, during which no request would be answered.
 */
export async function decideOnThread(loaded: Loaded, { logger, settings }: Hub): Promise<BatchDecision> {
  thread ??= new Piscina({
    filename: new URL('./decide-worker.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: 1,
    // The next question waits in the thread, which then is not idle until this thread finds time to send it.
    concurrentTasksPerWorker: 2,
    idleTimeout: IDLE_MS,
    // Some of the process's options, such as `--input-type`, would keep a thread from starting.
    execArgv: [],
    // A fold leaves nothing but garbage. With V8's default of 48 MB, deciding takes 15% more CPU time.
    resourceLimits: { maxYoungGenerationSizeMb: 192 },
  }).on('error', (err) => logger.error({ err }, 'the deciding thread failed while it was idle'));
  const { batch, backlog } = loaded;
  const { verdicts, faults, ...decided } = await thread
    .run({
      ...loaded,
      batch: batch.map(sent),
      backlog: backlog.stored,
      maxBuendelObjects: settings.maxBuendelObjects,
    })
    .catch(explainLackOfMemory);
  for (const [details, message] of faults) logger.error(details, message);

  const outcomes = new Map<number, StoredStatement>();
  return {
    ...decided,
    outcomes,
    verdicts: verdicts.map(({ verdict, isAccepted, resolved, outcome }, place) => {
      const keyed = resolved ? asResolved(batch[place]!, resolved.text, resolved.body) : batch[place]!;
      if (!isAccepted) return verdictOn(keyed, verdict);
      const { parsed, byOperator } = keyed.submission;
      const statement = extended(parsed.statement!, { id: verdict.id!, byOperator });
      if (outcome) outcomes.set(statement.id, { statement, ...outcome });
      return verdictOn(keyed, { statement, ...verdict });
    }),
  };
}

function sent({
  submission: { origin, byOperator, refusal, parsed },
  hash,
  keys,
  body,
}: KeyedSubmission): SentSubmission {
  const { sender, vorgangsnummer, position, lokationen, problems } = parsed;
  const text = origin === 'PUSH' ? parsed.source.text : '';
  return {
    origin,
    byOperator,
    refusal,
    hash,
    keys,
    body,
    sender,
    vorgangsnummer,
    position,
    lokationen,
    problems,
    text,
  };
}

function explainLackOfMemory(fault: NodeJS.ErrnoException): never {
  if (fault.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw fault;
  const message =
    'The hub ran out of memory while it folded a large bundle, and has stored nothing of this batch. Send it again, or ask the operator for a larger heap.';
  throw new HubError('UNAVAILABLE', message);
}
