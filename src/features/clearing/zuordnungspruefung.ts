import type { Instant, Period } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import { ZUORDNUNG_PATHS } from '../../domain/rights.js';
import type { LokationRef, StatementDraft } from '../../domain/statement.js';
import { formatInstant } from '../../domain/time.js';
import type { View } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { clearedChangeOf } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import type { VorgangSource } from '../../formats/utilmd/read/read-file.js';
import type { ParsedVorgang, Submission } from '../../hub/submission.js';
import { BEARBEITUNGSSTAND } from '../../katalog/clearing.js';
import { ZUORDNUNG_ANSWERS } from '../../katalog/fristen.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import { namesCustomer } from '../../katalog/pids/zuordnung-pids.js';
import type { Sql } from '../../store/sql.js';
import { numberKey, type VorgangNumber } from '../../store/write/find-numbers.js';
import { subjectOf } from './anfrage-content.js';
import { findNumbered } from './store/antworten.js';
import { loadViews, type Views } from './views.js';

export interface Failure {
  problem: Problem;
  /** The values that the check has looked for, all taken from the Vorgang itself. */
  tuple: string[];
}

// The BDEW's Anwendungsübersicht says which use case is checked how. We do not have it, so these sets are our assumption.

/**
 * The PIDs that end a Zuordnung. The AHB bars Z17 for Anmeldungen, and Z17 and Z18 for changes, Anfragen and
 * Kündigungen.
 */
const ENDINGS = new Set(['55004', '55007', '55010', '55037', '55038', '55051', '55240', '55611']);

/**
 * Checks whether the recipient of each Vorgang in one file knows the object or the request that it names. This is the
 * Zuordnungsprüfung of APERAK AHB 1.1, draft, §2.1.3.
 */
export class Zuordnungspruefung {
  /** The objects and the Vorgänge that the file has brought each party, and that the database cannot show yet. */
  private readonly arrived = new Set<string>();

  constructor(private readonly dryRun: boolean) {}

  /** Checks the submissions that `isOwn` picks. The others only count as having arrived before those that follow. */
  async check(
    sql: Sql,
    submissions: readonly Submission[],
    isOwn: (submission: Submission) => boolean,
  ): Promise<Map<Submission, Failure>> {
    const { arrived } = this;
    if (!this.dryRun) arrived.clear();
    const sound = submissions.filter(({ refusal, parsed }) => !refusal && parsed.statement?.pid);
    const own = sound.filter(isOwn).map(({ parsed }) => parsed.statement!);
    const journalled = await findNumbered(
      sql,
      own.flatMap((statement) => requestOf(statement) ?? []),
    );
    const requests = new Set(journalled.map((one) => sentKey(one, one.recipient)));
    const views = await loadViews(
      sql,
      own.flatMap((statement) => objectOf(statement)?.id ?? []),
    );

    const failures = new Map<Submission, Failure>();
    for (const submission of sound) {
      const { parsed } = submission;
      const statement = parsed.statement!;
      const failure = isOwn(submission) && this.judge(parsed, requests, views);
      if (failure) failures.set(submission, failure);
      else {
        arrived.add(sentKey(statement, statement.recipient));
        if (statement.claims.length === 0 || namesCustomer(statement.pid) || objectOf(statement)) continue;
        for (const { id } of statement.lokationen)
          arrived.add(objectKey(id, statement.sender)).add(objectKey(id, statement.recipient));
      }
    }
    return failures;
  }

  private judge(parsed: ParsedVorgang, requests: ReadonlySet<string>, views: Views): Failure | undefined {
    const statement = parsed.statement!;
    const { sender, recipient } = statement;
    const request = requestOf(statement);
    if (request) {
      // Only a Vorgang between these two counts, so that nobody can try out the numbers of others.
      const other = request.sender === sender ? recipient : sender;
      if ([requests, this.arrived].some((known) => known.has(sentKey(request, other)))) return undefined;
      const message = `There is no Vorgang ${quote(request.vorgangsnummer)} from ${request.sender} to ${other}. Check the reference.`;
      return { problem: error('REQUEST_UNKNOWN', message, parsed.position), tuple: [request.vorgangsnummer] };
    }
    const object = objectOf(statement);
    if (!object || this.arrived.has(objectKey(object.id, recipient))) return undefined;
    // Only the recipient's own view counts: that the hub has the object for another party is nothing to the sender.
    const view = views(object.id, recipient!);
    if (view) return ENDINGS.has(statement.pid!) ? notAssigned(parsed, view) : undefined;
    const message = `${recipient} does not know ${object.id}. Check the ID, and send the assignment first.`;
    return { problem: error('UNKNOWN_LOKATION', message, parsed.position), tuple: [object.id] };
  }
}

const sentKey = (number: VorgangNumber, recipient?: string | null): string => `${recipient} ${numberKey(number)}`;
const objectKey = (id: string, party?: string): string => `${id} ${party}`;

/** The Vorgang that an answer names, and that its recipient must therefore have. A Stornierung may overtake its request. */
function requestOf({ pid = '', refersTo }: StatementDraft): VorgangNumber | undefined {
  const answers = pid === BEARBEITUNGSSTAND || ZUORDNUNG_ANSWERS.has(pid) || clearedChangeOf(pid);
  return answers ? refersTo : undefined;
}

/** The object that a Vorgang's recipient must know. A bundle, a handover and the NB's word to the ÜNB bring their own. */
function objectOf(statement: StatementDraft): LokationRef | undefined {
  const { pid = '', lokationen } = statement;
  if (requestOf(statement)) return undefined;
  if (ENDINGS.has(pid)) return lokationen.find(({ objekttyp }) => objekttyp === 'TRANCHE') ?? lokationen[0];
  const sent = CHANGE_PIDS.get(pid);
  const change = sent ?? clearedChangeOf(pid);
  const introduces = sent?.sender === 'NB' && sent.recipients.includes('UENB');
  return change?.kind === 'values' && !introduces ? subjectOf(lokationen, change) : undefined;
}

function notAssigned({ statement, source, position }: ParsedVorgang, view: View): Failure | undefined {
  const { sender, senderRolle, recipient, nachrichtendatum } = statement!;
  const vorgang = openVorgang(source as VorgangSource);
  const at: Instant = vorgang.optionalDate('93') ?? vorgang.optionalDate('92') ?? nachrichtendatum;
  // A Zuordnung that is known to end at that very time still counts.
  const touches = (periods: readonly Period[]): boolean => periods.some(({ from, until }) => from <= at && at <= until);
  const failure = (code: string, party: string): Failure => {
    const tuple = [view.lokationId, formatInstant(at)];
    const message = `${party} is not assigned to ${tuple.join(' at ')}. Check the ID and the date.`;
    return { problem: error(code, message, position), tuple };
  };
  const holders = view.track(ZUORDNUNG_PATHS[senderRolle as keyof typeof ZUORDNUNG_PATHS]);
  const ofSender = holders.filter(({ value }) => value === sender);
  // A stranger gets Z17 for every date, or it could find out by trying when the recipient is assigned.
  if (ofSender.length > 0 && !touches(view.access)) return failure('RECIPIENT_NOT_ASSIGNED', recipient!);
  return touches(ofSender) ? undefined : failure('SENDER_NOT_ASSIGNED', sender);
}
