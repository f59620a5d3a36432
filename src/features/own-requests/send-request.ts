import type { Instant } from '../../domain/period.js';
import { hasError, warning, type Problem } from '../../domain/problem.js';
import { listed, PushCheck, shown } from '../../domain/push/push-check.js';
import type { MpId } from '../../domain/statement.js';
import { segmentText, type SegmentDraft } from '../../edifact/write-interchange.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { vorgangSegments } from '../../formats/utilmd/write/frame.js';
import type { Caller } from '../../hub/caller.js';
import { newChangeSet } from '../../hub/change-sets/change-set.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { sendsFor } from '../../hub/senders.js';
import type { Writer } from '../../hub/writer.js';
import type { FormatVersion } from '../../katalog/versions.js';
import { readHead, type Head } from '../../store/head.js';
import { actingParty, requireRolle } from '../clearing/acting.js';
import { Plan, type Draft } from '../ebd/answers/plan.js';
import { checkDrafts } from '../ebd/check-drafts.js';
import { Records } from '../ebd/dossier/records.js';
import { untilCurrent, writeIfCurrent } from '../ebd/if-current.js';
import { ProcessMessage } from '../ebd/utilmd/message.js';
import { utilmdMessage } from '../outbox/message.js';
import { send } from '../outbox/send.js';
import { findOwnRequests, type OwnRequest } from './read-own-requests.js';
import { findEntry, type Entry } from './store/find-requests.js';

export interface RequestInput {
  vorgangsnummer: string;
  sender?: MpId | null;
  reason?: string | null;
}

/** What a request is written from. `records` hold only what its sender may read, and so no problem can tell more. */
export interface Desk {
  records: Records;
  check: PushCheck;
  version: FormatVersion;
  now: Instant;
}

export interface Drafted {
  draft: Draft;
  /** Adds to the desk's problems what speaks against sending the draft now. A repeated request is not judged again. */
  judge(): Promise<void>;
}

/** Writes a request. It gives nothing only after it has added an error. */
export type Drafter<Input> = (input: Input, desk: Desk) => Promise<Drafted | undefined>;

export interface Report {
  outcome: 'SENT' | 'READY' | 'DUPLICATE' | 'REFUSED';
  problems: Problem[];
  segments: string[];
  request?: OwnRequest;
  changeSetId?: string;
}

/** IDE DE7402 holds 35 characters. A blank or an umlaut might not come back unchanged in the answer's RFF+TN. */
const VORGANGSNUMMER = /^[!-~]{1,35}$/;

/** Sends a supplier's request under its own number, once. */
export async function sendRequest<Input extends RequestInput>(
  hub: Hub,
  caller: Caller,
  drafter: Drafter<Input>,
  input: Input,
  dryRun: boolean,
): Promise<Report> {
  const sender = requireSupplier(hub, caller, input.sender);
  const changeSet = newChangeSet(caller, { kind: 'REQUEST', reason: input.reason });
  const number = { sender, vorgangsnummer: input.vorgangsnummer };
  const stored = async (outcome: Report['outcome'], problems: Problem[], segments: string[]): Promise<Report> => {
    const [request] = await findOwnRequests(hub, number, Date.now(), 1);
    return { outcome, problems, segments, request, changeSetId: outcome === 'SENT' ? changeSet.id : undefined };
  };

  return untilCurrent<Report>('The data of this object', async () => {
    const [head, now] = [await readHead(hub.database), Date.now()];
    const desk = deskOf(hub, sender, head, versionInForce('UTILMD', now), now);
    const { check, records, version } = desk;
    const refused = (): Report => ({ outcome: 'REFUSED', problems: listed(check.problems), segments: [] });
    if (!VORGANGSNUMMER.test(input.vorgangsnummer)) {
      const advice = 'Give 1 to 35 ASCII characters without a blank.';
      check.refuse('vorgangsnummer', 'INVALID_VALUE', `${shown(input.vorgangsnummer)} will not do. ${advice}`);
      return refused();
    }

    const earlier = await findEntry(hub.database, number);
    if (earlier) {
      const segments = await repeatedIn(hub, head, earlier, drafter, input);
      if (segments) return stored('DUPLICATE', [], segments);
      const use = earlier.retracted === null ? 'with other content, or its customer has been erased' : 'and retracted';
      const message = `${shown(input.vorgangsnummer)} has been used before ${use}. Give a new request a new number.`;
      check.refuse('vorgangsnummer', 'DUPLICATE_VORGANGSNUMMER', message);
      return refused();
    }

    const drafted = await drafter(input, desk);
    if (!drafted || hasError(check.problems)) return refused();
    await drafted.judge();
    checkAgainstAhb(drafted.draft, desk);
    // A call with the same number may have been stored since the look-up, and is then no rival of this one.
    if (hasError(check.problems) && (await findEntry(hub.database, number))) return undefined;
    if (hasError(check.problems)) return refused();
    const { draft } = drafted;
    const written = vorgangSegments({ ...draft, ...number });
    const segments = textsOf(written, check);
    if (dryRun) return { outcome: 'READY', problems: check.problems, segments };

    const message = utilmdMessage({ sender, recipient: draft.recipient }, draft.kategorie, version, [() => written]);
    const write = (writer: Writer) => send(hub, writer, [message], now);
    const isSent = await writeIfCurrent(caller, changeSet, records, write, (sql) => findEntry(sql, number));
    return isSent ? stored('SENT', check.problems, segments) : undefined;
  });
}

function requireSupplier(hub: Hub, caller: Caller, named: RequestInput['sender']): MpId {
  const sender = actingParty(caller, named, 'sender');
  requireRolle(caller, ['LF'], 'request of this kind');
  if (sendsFor(hub, sender)) return sender;
  const advice = 'Its operator adds a party with setSender or in HUB_SEND_FOR.';
  throw new HubError('NOT_SENDING', `This hub does not send for ${sender}. ${advice}`);
}

function deskOf(hub: Hub, sender: MpId, head: Head, version: FormatVersion, now: Instant): Desk {
  return { records: new Records(hub, sender, head), check: new PushCheck(hub.settings.idCheck), version, now };
}

/** The segments of `earlier`, if the input gives them again. What it leaves to the hub is filled in as it was known then. */
async function repeatedIn<Input extends RequestInput>(
  hub: Hub,
  head: Head,
  earlier: Entry,
  drafter: Drafter<Input>,
  input: Input,
): Promise<string[] | undefined> {
  const { pid, retracted, sender, known, version, nachrichtendatum, recipient, vorgangsnummer } = earlier;
  if (!pid || retracted !== null) return undefined;
  const desk = deskOf(hub, sender, { ...head, known }, version, nachrichtendatum);
  const { draft } = (await drafter(input, desk)) ?? {};
  if (draft?.recipient !== recipient || hasError(desk.check.problems)) return undefined;
  const segments = textsOf(new ProcessMessage(earlier).segments);
  return textsOf(vorgangSegments({ ...draft, vorgangsnummer })).join('') === segments.join('') ? segments : undefined;
}

function checkAgainstAhb(draft: Draft, { records, check, version, now }: Desk): void {
  const plan = new Plan(version);
  plan.drafts.push(draft);
  checkDrafts(records, plan, now);
  check.problems.push(...plan.problems);
}

function textsOf(segments: readonly SegmentDraft[], check?: PushCheck): string[] {
  return segments.map((segment) =>
    segmentText(segment, (value, latin1) => {
      const message = `${shown(value)} is not printable Latin-1, and is written as ${shown(latin1)}.`;
      check?.add(`${segment.tag}+${segment.elements[0]![0]}`, warning('TRANSLITERATED', message));
    }),
  );
}
