import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import { describeInstant, formatInstant } from '../../domain/time.js';
import { OPERATOR, zuordnungenOf, type View } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { THE_HUB, type Caller } from '../../hub/caller.js';
import { asActor } from '../../hub/change-sets/acts.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { Reading } from '../../hub/read/reading.js';
import { sendsFor } from '../../hub/senders.js';
import type { Writer } from '../../hub/writer.js';
import type { Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { readHead, type Head } from '../../store/head.js';
import { refuseErrors } from '../clearing/acting.js';
import { Plan } from '../ebd/answers/plan.js';
import { carryOut, requireSender } from '../ebd/carry-out.js';
import { messageOf } from '../ebd/check-drafts.js';
import { Records } from '../ebd/dossier/records.js';
import type { OutgoingMessage } from '../outbox/message.js';
import { requirePreviewed } from '../outbox/preview.js';
import { gapsIn } from './find-gaps.js';
import { announcementOf, nextStep } from './next-step.js';
import type { Gap, ListedGap, Naming, Progress } from './store/gap.js';
import { findNamings } from './store/gaps.js';
import { takeOver, type Owed } from './take-over.js';
import { CUSTOMER_STAYS, write55013 } from './write-55013.js';

export interface AnnounceInput {
  lokationId: string;
  from: Instant;
  grund?: Transaktionsgrund | null;
  haushaltskunde?: boolean | null;
}

/** What a 55013 lacks may turn up at a MeLo, which wakes no MaLo. */
export const RETRY_MS = 60_000;

/** Does what is due at a MaLo. It gives the gaps as they stand, and when to look again. */
export async function attend(
  hub: Hub,
  head: Head,
  view: View,
  namings: readonly Naming[],
): Promise<{ gaps: ListedGap[]; lookAt: Instant }> {
  const now = Date.now();
  const looks: Instant[] = [];
  const gaps: ListedGap[] = [];
  for (const gap of gapsIn(view)) {
    const naming = namings.find(({ netzbetreiber }) => netzbetreiber === gap.netzbetreiber);
    const records = new Records(hub, gap.netzbetreiber, head);
    // A gap that has ended still needs a supplier, if it was the hub's to close or a person has announced it.
    if (gap.until <= now && !(naming && (gap.until > naming.since || (await announcementOf(records, gap))))) continue;
    const { lookAt, ...progress } = await attendGap(records, gap, naming, now);
    gaps.push({ ...gap, ...progress });
    if (lookAt !== undefined) looks.push(lookAt);
  }

  const zuordnungen = zuordnungenOf(view);
  // A MaLo that was only loaded has had no 55013, and is spared the look at its history.
  if (zuordnungen.some(({ basis }) => basis === 'CONFIRMATION')) {
    for (const naming of namings) {
      const { netzbetreiber } = naming;
      if (!sendsFor(hub, netzbetreiber) || !zuordnungen.some(({ party }) => party === netzbetreiber)) continue;
      const records = new Records(hub, netzbetreiber, head);
      const owed = await takeOver(records, view.lokationId, naming, now);
      if (!owed) looks.push(now + RETRY_MS);
      else if (!(await settle(records, owed, now))) looks.push(0);
    }
  }
  return { gaps, lookAt: Math.min(...looks) };
}

/** False where the MaLo has changed meanwhile, so that nothing was written. */
async function settle(records: Records, { notices, pushes }: Owed, now: Instant): Promise<boolean> {
  if (notices.length + pushes.length === 0) return true;
  const plan = new Plan(versionInForce('UTILMD', now));
  plan.drafts.push(...notices);
  return act(THE_HUB, records, async (writer) => {
    await carryOut(records.hub, writer, records.party, plan, now);
    if (pushes.length > 0) await writer.submit(pushes);
  });
}

async function attendGap(
  records: Records,
  gap: Gap,
  naming: Naming | undefined,
  now: Instant,
): Promise<Progress & { lookAt?: Instant }> {
  const { announcement, ...progress } = await nextStep(records, gap, naming, now);
  const { nextStepAt } = progress;
  // The answer to an Anmeldung's Stornierung may name no MaLo.
  if (progress.status === 'WAITING') return { ...progress, lookAt: now + RETRY_MS };
  if (!announcement || !nextStepAt) return { ...progress, lookAt: nextStepAt };
  // The message is drafted ahead of its time too, so that a person learns early what it lacks.
  const plan = await write55013(records, gap, announcement, now);
  const blocked = (problems: Problem[]): Progress & { lookAt: Instant } => {
    const lookAt = Math.max(nextStepAt, now + RETRY_MS);
    return { ...progress, status: 'NEEDS_PERSON', cause: 'PROBLEM', problems: problems.map(withoutValues), lookAt };
  };
  if (plan.problems.length > 0) return blocked(plan.problems);
  if (nextStepAt > now) return { ...progress, lookAt: nextStepAt };
  try {
    await act(THE_HUB, records, (writer) => carryOut(records.hub, writer, records.party, plan, now));
  } catch (fault) {
    if (fault instanceof HubError) return blocked([error(fault.code, fault.message)]);
    throw fault;
  }
  return { ...progress, lookAt: 0 };
}

/** A message that may quote a name is not stored, as no erasure would find it. */
function withoutValues({ code, message }: Problem): Problem {
  const text =
    code === 'MISSING_STAMMDATUM'
      ? message
      : 'A value will not do. announceGrundversorgung names it when the 55013 is due.';
  return error(code, text.replace('The answer', 'The 55013'));
}

/** Writes under the lock, unless a commit has touched what was read. So of several hubs, one alone writes. */
function act(caller: Caller, records: Records, work: (writer: Writer) => Promise<unknown>): Promise<boolean> {
  return asActor(records.hub, caller, 'GRUNDVERSORGUNG', async (writer) => {
    if (await records.isOutdated(writer.sql)) return false;
    await work(writer);
    return true;
  });
}

/** The 55013 for a gap that the hub leaves to a person. There is no `plan` while one awaits its answer. */
async function planAnnouncement(hub: Hub, caller: Caller, input: AnnounceInput, now: Instant) {
  const { lokationId, from, grund } = input;
  if (grund && !(grund in CUSTOMER_STAYS))
    throw badInput(`grund: Give one of ${Object.keys(CUSTOMER_STAYS).join(', ')}.`);
  const head = await readHead(hub.database);
  const view = await new Reading(hub, caller.reader).view(lokationId, head.known);
  const gap = (view?.objekttyp === 'MARKTLOKATION' ? gapsIn(view) : []).find(
    (one) => one.from === from && [OPERATOR, one.netzbetreiber].includes(caller.reader),
  );
  if (!gap)
    throw new HubError('NOT_FOUND', `No gap of yours begins at ${quote(lokationId)} on ${describeInstant(from)}.`);
  requireSender(hub, caller, gap.netzbetreiber, 'NB');
  const [naming] = await findNamings(hub.database, [gap.netzbetreiber]);
  const stepAt = (records: Records) => nextStep(records, gap, naming, now, true);
  const records = new Records(hub, gap.netzbetreiber, head);
  const { announcement, ...progress } = await stepAt(records);
  if (progress.status === 'ANNOUNCED') return { gap, records, stepAt, messages: [] };
  if (progress.status === 'WAITING')
    throw new HubError('CONFLICT', 'An Anmeldung for that time is open. Answer it first.');
  if (!announcement) throw badInput('No Grundversorger is named for this MaLo and day. Call setGrundversorger first.');
  if (progress.nextStepAt! > now)
    throw badInput(`The Frist allows this 55013 from ${formatInstant(progress.nextStepAt!)} on.`);

  const given = { grund: grund ?? announcement.grund, haushaltskunde: input.haushaltskunde ?? undefined };
  const plan = await write55013(records, gap, { ...announcement, ...given }, now);
  refuseErrors(plan.problems);
  const messages = plan.drafts.map((draft) => messageOf(records.party, draft, plan.version));
  return { gap, records, stepAt, plan, messages };
}

export async function previewAnnouncement(
  hub: Hub,
  caller: Caller,
  input: AnnounceInput,
  now: Instant,
): Promise<OutgoingMessage[]> {
  return (await planAnnouncement(hub, caller, input, now)).messages;
}

export async function announce(
  hub: Hub,
  caller: Caller,
  input: AnnounceInput,
  expect?: string | null,
): Promise<ListedGap> {
  const now = Date.now();
  const { gap, records, stepAt, plan, messages } = await planAnnouncement(hub, caller, input, now);
  if (plan) requirePreviewed(messages, now, expect);
  if (plan && !(await act(caller, records, (writer) => carryOut(hub, writer, records.party, plan, now))))
    throw new HubError('CONFLICT', 'The MaLo has just changed, so nothing was sent. Try again.');
  return { ...gap, ...(await stepAt(new Records(hub, records.party, await readHead(hub.database)))) };
}
