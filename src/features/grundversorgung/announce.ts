import type { Instant } from '../../domain/period.js';
import { describeInstant, formatInstant } from '../../domain/time.js';
import { OPERATOR } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import type { Caller } from '../../hub/caller.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { Reading } from '../../hub/read/reading.js';
import type { Writer } from '../../hub/writer.js';
import type { Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { readHead } from '../../store/head.js';
import { refuseErrors } from '../clearing/acting.js';
import { carryOut, requireSender } from '../ebd/carry-out.js';
import { messageOf } from '../ebd/check-drafts.js';
import { Records } from '../ebd/dossier/records.js';
import { untilCurrent, writeIfCurrent } from '../ebd/if-current.js';
import type { OutgoingMessage } from '../outbox/message.js';
import { requirePreviewed } from '../outbox/preview.js';
import { gapsIn } from './find-gaps.js';
import { nextStep } from './next-step.js';
import type { ListedGap } from './store/gap.js';
import { findNamings } from './store/gaps.js';
import { CUSTOMER_STAYS, write55013 } from './write-55013.js';

export interface AnnounceInput {
  lokationId: string;
  from: Instant;
  grund?: Transaktionsgrund | null;
  haushaltskunde?: boolean | null;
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
  return untilCurrent('The data of this MaLo', async () => {
    const now = Date.now();
    const { gap, records, stepAt, plan, messages } = await planAnnouncement(hub, caller, input, now);
    if (plan) {
      requirePreviewed(messages, now, expect);
      const send = (writer: Writer) => carryOut(hub, writer, records.party, plan, now);
      if (!(await writeIfCurrent(caller, 'GRUNDVERSORGUNG', records, send))) return undefined;
    }
    return { ...gap, ...(await stepAt(new Records(hub, records.party, await readHead(hub.database)))) };
  });
}
