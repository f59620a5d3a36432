import type { Instant } from '../../domain/period.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import type { Hub, RetractedVorgang } from '../../hub/hub.js';
import { forEachPaced } from '../../hub/pace.js';
import type { Sql } from '../../store/sql.js';
import { referenceKeysOf } from '../../store/write/links.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import { antwortDue } from '../clearing/frist-rules.js';
import { findNumbered } from '../clearing/store/antworten.js';
import { objectsTouchedBy } from '../distribution/after-retraction.js';
import { subjectIn } from '../ebd/dossier/dossier.js';
import { processOf } from '../ebd/processes.js';
import { ProcessMessage } from '../ebd/utilmd/message.js';
import { kindOf } from './store/request.js';
import { advanceCursors, findReceived, findTouchedKeys, type Stretch } from './store/journal.js';
import { wakeRequests } from './store/looks.js';
import { insertRequests, type NewRequest } from './store/requests.js';

/** The Vorgänge that a cursor passes in one step. */
const STEP_VORGAENGE = 2_000;

export function dueOfRequest(request: ProcessMessage, received: Instant): Instant {
  return antwortDue(openVorgang(request.source), received)!;
}

/** Moves each party's cursor one step on, lists the new requests, and wakes those on which a Vorgang bears. */
export async function followJournal(hub: Hub, stretches: readonly Stretch[]): Promise<{ lags: boolean }> {
  let lags = false;
  for (const { parties, from, to } of stretches) {
    lags ||= to > from + STEP_VORGAENGE;
    await pass(hub, { parties, from, to: Math.min(to, from + STEP_VORGAENGE) });
  }
  return { lags };
}

/** Two processes may pass the same stretch. That does no harm, and only causes a second look. */
async function pass(hub: Hub, stretch: Stretch): Promise<void> {
  await hub.database.transaction(async (sql) => {
    await planByIndex(sql);
    await advanceCursors(sql, stretch);
    const found: NewRequest[] = [];
    await forEachPaced(await findReceived(sql, stretch), (row) => {
      const request = new ProcessMessage(row);
      if (!processOf(request)) return;
      const { id: vorgang, recipient, sender, vorgangsnummer, pid, nachrichtendatum } = request;
      const [object, due] = [subjectIn(request) ?? null, dueOfRequest(request, nachrichtendatum)];
      const status = row.answered ? 'ANSWERED' : 'NEW';
      found.push({ vorgang, recipient, sender, vorgangsnummer, kind: kindOf(pid), object, due, status });
    });
    await wakeRequests(sql, await findTouchedKeys(sql, stretch));
    await insertRequests(sql, found);
  });
}

/** A retraction adds nothing to the journal, so it wakes the requests itself. One that loses its answer is left to a person. */
export async function wakeAfterRetraction(sql: Sql, vorgaenge: readonly RetractedVorgang[]): Promise<void> {
  const statements = vorgaenge.map(({ statement }) => statement);
  const answered = statements.flatMap(({ sender, refersTo }) =>
    refersTo && refersTo.sender !== sender ? refersTo : [],
  );
  await wakeRequests(sql, [...vorgaenge.flatMap(objectsTouchedBy), ...statements.flatMap(referenceKeysOf)], {
    ids: statements.map(({ id }) => id),
    reopened: (await findNumbered(sql, answered)).map(({ id }) => id),
  });
}
