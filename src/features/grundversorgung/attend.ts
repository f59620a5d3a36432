import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import { zuordnungenOf, type View } from '../../domain/view.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { THE_HUB } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { sendsFor } from '../../hub/senders.js';
import type { Head } from '../../store/head.js';
import { Plan } from '../ebd/answers/plan.js';
import { carryOut } from '../ebd/carry-out.js';
import { Records } from '../ebd/dossier/records.js';
import { writeIfCurrent } from '../ebd/if-current.js';
import { gapsIn } from './find-gaps.js';
import { announcementOf, nextStep } from './next-step.js';
import type { Gap, ListedGap, Naming, Progress } from './store/gap.js';
import { takeOver, type Owed } from './take-over.js';
import { write55013 } from './write-55013.js';

/**
 * The pause before the next look at a gap that is stuck. What its 55013 lacks may turn up at a MeLo, which wakes no
 * MaLo.
 */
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

/** Sends and pushes what is owed. It gives false, and writes nothing, where the MaLo has changed meanwhile. */
async function settle(records: Records, { notices, pushes }: Owed, now: Instant): Promise<boolean> {
  if (notices.length + pushes.length === 0) return true;
  const plan = new Plan(versionInForce('UTILMD', now));
  plan.drafts.push(...notices);
  return writeIfCurrent(THE_HUB, 'GRUNDVERSORGUNG', records, async (writer) => {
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
  // The answer to an Anmeldung's Stornierung may name no MaLo, and then wakes none. So the hub looks again by itself.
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
    await writeIfCurrent(THE_HUB, 'GRUNDVERSORGUNG', records, (writer) =>
      carryOut(records.hub, writer, records.party, plan, now),
    );
  } catch (fault) {
    if (fault instanceof HubError) return blocked([error(fault.code, fault.message)]);
    throw fault;
  }
  return { ...progress, lookAt: 0 };
}

/** Replaces a problem's text where it may quote a name, as no erasure would find it in the index. */
function withoutValues({ code, message }: Problem): Problem {
  const text =
    code === 'MISSING_STAMMDATUM'
      ? message
      : 'A value will not do. announceGrundversorgung names it when the 55013 is due.';
  return error(code, text.replace('The answer', 'The 55013'));
}
