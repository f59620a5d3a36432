import { mabisKey } from '../../domain/mabis-keys.js';
import { error } from '../../domain/problem.js';
import { germanDay, HOUR } from '../../domain/time.js';
import { THE_HUB } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { ANSWER_FRISTEN } from '../../katalog/fristen.js';
import { referenceKey } from '../../store/write/links.js';
import { answersWith } from '../clearing/settings.js';
import { answerRequest, outcomeOf } from '../ebd/answer-request.js';
import { decide, type Decision, type DecisionInput } from '../ebd/decide.js';
import { receiptOf } from '../ebd/dossier/dossier.js';
import { dueOf } from '../ebd/dossier/incumbents.js';
import type { Records } from '../ebd/dossier/records.js';
import { earlierNeuanlage } from './earlier-neuanlage.js';
import { dueOfRequest } from './follow-journal.js';
import { GRACE_MS, type Cause, type Findings, type RequestStatus } from './store/request.js';
import { findSettled } from './store/journal.js';
import { followsAnother, wakeRequests, type Seen } from './store/looks.js';
import type { StoredRequest } from './store/requests.js';

/** The result of a look. `records` holds what the walk has read, and is unset where the request was not walked. */
export type Outcome = Seen & { records?: Records };

/**
 * The hub looks at each open request this often, because not all that a walk rests on has a key to watch. A meter that
 * a Neuanlage names may turn up at any MeLo.
 */
const LOOK_EVERY_MS = HOUR;
const RETRY_MS = 60_000;
const QUEUED_MS = 10_000;

/** Walks a request, sends what it is due if the hub may, and tells where it stands then. */
export async function attend(hub: Hub, row: StoredRequest): Promise<Outcome> {
  const settled = await findSettled(hub.database, row.vorgang);
  if (settled) return closed(row, settled);
  const input: DecisionInput = { request: row, defaults: { keepBillingData: true, sendAbmeldung: true } };
  let decision: Decision | undefined;
  try {
    decision = await decide(hub, THE_HUB, input);
    if (decision.dossier.request.id !== row.vorgang) return closed(row, 'RETRACTED');
    if (cameTooLateToAsk(decision) && !isTooOld(decision) && answersWith(hub, 'requests')) {
      input.details = { receivedAt: Math.min(decision.dossier.request.known, Date.now()) };
      decision = await decide(hub, THE_HUB, input);
    }
    const held = await heldBack(hub, row, decision);
    if (held) return held;
    decision = await answerRequest(hub, THE_HUB, { ...input, expect: outcomeOf(decision), seen: decision });
    return (await heldBack(hub, row, decision)) ?? again(row);
  } catch (fault) {
    if (!(fault instanceof HubError) || fault.code === 'UNAVAILABLE') {
      hub.logger.error({ err: fault, sender: row.sender, vorgangsnummer: row.vorgangsnummer }, 'a request has failed');
      return { ...open(row, decision, 'FAULT'), lookAt: Date.now() + RETRY_MS };
    }
    if (['CONFLICT', 'NOT_FOUND', 'WITHDRAWN', 'QUESTION_OPEN'].includes(fault.code)) return again(row);
    return open(row, decision, 'PROBLEM', { problems: [error(fault.code, fault.message)] });
  }
}

/**
 * Whether an Anmeldung has reached the hub on a later day than its date, and after the hour for the inquiry. Its Fristen
 * then count from its arrival, or the old supplier would refuse the inquiry as late. It has kept its Vorlauffrist by both times.
 */
function cameTooLateToAsk({ status, dossier }: Decision): boolean {
  const { request, details, now } = dossier;
  if (status !== 'INQUIRY_DUE' || details.receivedAt !== undefined) return false;
  return germanDay(request.known) > germanDay(request.nachrichtendatum) && now > dueOf(dossier, 'inquiry');
}

/** Where the request stands if the hub is not to send anything now. */
async function heldBack(hub: Hub, row: StoredRequest, decision: Decision): Promise<Outcome | undefined> {
  const { status, dossier, plan } = decision;
  const { request, records } = dossier;
  if (status === 'ANSWERED') return closed(row, status);
  if (status === 'WITHDRAWN') return { ...closed(row, status), keys: [...records.keys], records };
  const { answers, silenceIsConsent } = ANSWER_FRISTEN.get(request.pid)!;
  const refuses = plan.drafts.some(({ pid }) => pid === answers[1]);
  // After the Frist, the NB has acted on the silence, and the walk may then end in a refusal. Sending that would only
  // mislead the NB.
  const due = dueOfRequest(request, receiptOf(dossier));
  const refusesTooLate = refuses && request.known <= due && dossier.now > due;
  if (silenceIsConsent && (refusesTooLate || isTooOld(decision)))
    return { ...closed(row, 'LAPSED'), keys: [referenceKey(row)], records };
  if (status === 'WAITING' && !isTooOld(decision)) return open(row, decision, null);

  const causes: [Cause, boolean][] = [
    ['QUESTION', status === 'QUESTION'],
    ['MISSING_DETAIL', plan.missingDetails.length > 0],
    ['PROBLEM', plan.problems.length > 0],
    ['TOO_OLD', isTooOld(decision)],
    ['REOPENED', row.reopened],
    ['NOT_AUTOMATIC', !answersWith(hub, 'requests')],
    ['REFUSAL', refuses && decision.standing.keepRefusals],
  ];
  const [cause] = causes.find(([, holds]) => holds) ?? [];
  if (cause) return open(row, decision, cause);

  // The tree overlooks an earlier Anmeldung whose Frist has passed by its date, although the hub is still working on
  // it. So this one queues behind it.
  const begins = row.kind === 'LIEFERBEGINN' && !refuses && decision.sent.length === 0;
  if (begins && (await followsAnother(hub.database, row)))
    return { ...open(row, decision, null), lookAt: dossier.now + QUEUED_MS };
  const earlier = row.kind === 'NEUANLAGE' && !refuses && (await earlierNeuanlage(hub, row, dossier));
  if (!earlier) return undefined;
  if (earlier.status === 'WAITING') await wakeRequests(hub.database, [], { ids: [earlier.vorgang] });
  return open(row, decision, null);
}

/** A request that was too old when it came stays so whatever counts as its arrival, as an archive may be fed at any time. */
function isTooOld({ dossier }: Decision): boolean {
  const { request, now } = dossier;
  if (request.known > dueOfRequest(request, request.nachrichtendatum) + GRACE_MS) return true;
  return now > dueOfRequest(request, receiptOf(dossier)) + GRACE_MS;
}

function closed({ due }: StoredRequest, status: RequestStatus): Outcome {
  return { status, cause: null, findings: null, due, lookAt: null, keys: [] };
}

/** Has the hub look again in a second, as the data has changed during the walk. */
function again(row: StoredRequest): Outcome {
  return { ...row, lookAt: Date.now() + 1_000, keys: [referenceKey(row)] };
}

function open(row: StoredRequest, decision: Decision | undefined, cause: Cause | null, more?: Findings): Outcome {
  const now = decision?.dossier.now ?? Date.now();
  const due = decision ? dueOfRequest(decision.dossier.request, receiptOf(decision.dossier)) : row.due;
  const waitingUntil = decision?.waiting?.until;
  const times = [now + LOOK_EVERY_MS, due, due + GRACE_MS + 1, (waitingUntil ?? Infinity) + 1];
  return {
    status: cause ? 'NEEDS_PERSON' : 'WAITING',
    cause,
    findings: {
      question: decision?.open,
      code: decision?.code,
      waitingUntil,
      missingDetails: decision?.plan.missingDetails,
      problems: decision?.plan.problems,
      ...more,
    },
    due,
    lookAt: now > due + GRACE_MS ? null : Math.min(...times.filter((time) => time > now)),
    keys: [...new Set([referenceKey(row), ...(decision ? keysOf(decision) : [])])],
    records: decision?.dossier.records,
  };
}

/** What the walk has read, the Zuordnungsermächtigungen for its Produktpakete, and the request that a Stornierung names. */
function keysOf({ dossier: { request, records }, pakete }: Decision): string[] {
  const { sender, recipient } = request;
  const withdrawn = request.text('RFF', 'ACW', 0, 1);
  return [
    ...records.keys,
    ...(pakete.length > 0
      ? [mabisKey('ZUORDNUNGSERMAECHTIGUNG', { netzbetreiber: recipient, lieferant: sender })]
      : []),
    ...(withdrawn ? [referenceKey({ sender, vorgangsnummer: withdrawn })] : []),
  ];
}
