import { checkMpId } from '../../domain/ids.js';
import { error, type Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { component } from '../../edifact/segment.js';
import { readDate } from '../../formats/utilmd/read-date.js';
import { parseSource, type VorgangSource } from '../../formats/utilmd/read/read-file.js';
import { findSegment } from '../../formats/utilmd/segments.js';
import type { Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { sendsFor } from '../../hub/senders.js';
import type { ParsedVorgang, Submission } from '../../hub/submission.js';
import { ANSWER_FRISTEN } from '../../katalog/fristen.js';
import { isUseCase } from '../../katalog/pids/is-use-case.js';
import type { FormatVersion } from '../../katalog/versions.js';
import { answersWith } from './settings.js';
import { Zuordnungspruefung } from './zuordnungspruefung.js';

/** The start of a message, with the errors in its header. All Vorgänge of the message share one, whatever their commit. */
interface MessageStart {
  /** The text and the segment position of the message's first Vorgang. */
  source: VorgangSource;
  position: number;
  errors: readonly Problem[];
  /** Whether an APERAK has refused the message. One refuses all its Vorgänge (APERAK AHB 1.1, draft, §2.1.2). */
  answered?: boolean;
}

/** A submission, with what its APERAK needs beyond its problems. */
export interface Screened extends Submission {
  faultyHeader?: MessageStart;
  /** The values that a failed Zuordnungsprüfung has looked for. */
  tuple?: readonly string[];
}

/** The UNB stands in for a NAD that is missing or malformed, so that this fault can be answered too. */
export function partiesOf({ sender, recipient, source }: ParsedVorgang): { sender?: MpId; recipient?: MpId } {
  if (sender && recipient) return { sender, recipient };
  const unb = parseSource(source as VorgangSource).header.segments[0]!;
  const enveloped = (at: number): MpId | undefined => (checkMpId(component(unb, at)) ? undefined : component(unb, at));
  return { sender: sender ?? enveloped(1), recipient: recipient ?? enveloped(2) };
}

/** Whether the hub answers a submission. Submitting in another's name must not make the hub write to that other. */
export function isForOwnParty(hub: Hub, { origin, refusal, parsed }: Submission): boolean {
  // A PARTIN, whose Vorgang begins with UNS, gets no APERAK, as the hub does not check it against its AHB.
  if (origin !== 'UTILMD' || refusal || parsed.source.text.startsWith('UNS')) return false;
  const { sender, recipient } = partiesOf(parsed);
  return sender !== undefined && sendsFor(hub, recipient);
}

/**
 * Rejects those Vorgänge of one file that the hub could record, but must refuse on behalf of their recipient. A Vorgang
 * that an APERAK refuses counts as never received (APERAK AHB 1.1, draft, §1.5), so it must neither take effect later
 * nor use up its number.
 */
export class Screening {
  private start: MessageStart | undefined;
  private readonly zuordnung: Zuordnungspruefung;

  constructor(
    private readonly hub: Hub,
    dryRun: boolean,
  ) {
    this.zuordnung = new Zuordnungspruefung(dryRun);
  }

  /** The batches must come in the file's order. `earlier` settles once the batches before this one are committed. */
  async screen(submissions: Submission[], earlier: Promise<unknown>): Promise<Screened[]> {
    const { hub } = this;
    const isOwn = (submission: Submission): boolean => isForOwnParty(hub, submission);
    const screened = answersWith(hub, 'aperak')
      ? submissions.map((submission) => (isOwn(submission) ? this.byForm(submission) : submission))
      : submissions;
    if (!answersWith(hub, 'zuordnung') || !screened.some(isOwn)) return screened;

    await earlier;
    const failures = await inSnapshot(hub, (sql) => this.zuordnung.check(sql, screened, isOwn));
    return screened.map((submission) => {
      const failure = failures.get(submission);
      return failure ? { ...rejected(submission, [failure.problem]), tuple: failure.tuple } : submission;
    });
  }

  private byForm(submission: Submission): Screened {
    const { pid, version, position, problems } = submission.parsed;
    const start = this.startOf(submission.parsed);
    if (start.errors.length > 0) {
      // The AHB check holds the header against each Vorgang's own table, and so may pass some of them.
      const added = start.errors.filter(({ message }) => !problems.some((own) => own.message === message));
      return { ...rejected(submission, added), faultyHeader: start };
    }
    const undated = unreadableDatesIn(submission.parsed);
    if (undated.length > 0) return rejected(submission, undated);
    if (pid === undefined || isUseCase(pid, version as FormatVersion | undefined)) return submission;
    const message = `${version ?? 'IFTSTA'} has no use case ${pid}. Check the Prüfidentifikator in RFF+Z13.`;
    return rejected(submission, [error('UNKNOWN_PID', message, position)]);
  }

  private startOf({ source: given, position, problems }: ParsedVorgang): MessageStart {
    const source = given as VorgangSource;
    const first = this.start?.source;
    // This Vorgang belongs to the last message if its header begins with that one's, as the entries of a list add the
    // list's head to it. The same first Vorgang again means that the file holds the message twice.
    if (first && source.header.startsWith(first.header) && source.text !== first.text) return this.start!;
    const errors = problems.filter(({ severity, segment }) => severity === 'ERROR' && segment! < position!);
    return (this.start = { source, position: position!, errors });
  }
}

/**
 * The reader leaves the dates of a request unread where it makes no claim. No decision tree has a code for one that is no
 * date, so only the APERAK can give its sender the true reason.
 */
function unreadableDatesIn({ pid, statement, source, position }: ParsedVorgang): Problem[] {
  if (!statement || !ANSWER_FRISTEN.has(pid!)) return [];
  const { segments } = parseSource(source as VorgangSource);
  const problems: Problem[] = [];
  for (const qualifier of ['92', '93', '471']) {
    const dtm = findSegment(segments, 'DTM', qualifier);
    if (dtm) readDate({ ...dtm, position: position! + segments.indexOf(dtm) }, problems);
  }
  return problems;
}

function rejected(submission: Submission, errors: readonly Problem[]): Submission {
  const { parsed } = submission;
  return { ...submission, parsed: { ...parsed, problems: [...errors, ...parsed.problems], statement: undefined } };
}
