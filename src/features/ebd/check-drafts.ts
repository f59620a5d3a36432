import { checkLokationId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { checkMessage } from '../../formats/utilmd/ahb/check.js';
import { problemOf } from '../../formats/utilmd/ahb/model/finding.js';
import { LOC_OF } from '../../formats/utilmd/vorgang.js';
import { vorgangSegments } from '../../formats/utilmd/write/frame.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import type { FormatVersion } from '../../katalog/versions.js';
import { utilmdMessage, type OutgoingMessage } from '../outbox/message.js';
import { previewOf } from '../outbox/preview.js';
import type { Draft, Plan } from './answers/plan.js';
import type { Records } from './dossier/records.js';

export function messageOf(sender: MpId, draft: Draft, version: FormatVersion): OutgoingMessage {
  return utilmdMessage({ sender, recipient: draft.recipient }, draft.kategorie, version, [
    (vorgangsnummer) => vorgangSegments({ ...draft, vorgangsnummer }),
  ]);
}

/**
 * Finds the invalid IDs in a draft, which HUB_ID_CHECK=warn may once have let in. A rejection is exempt, as it must
 * repeat the request's IDs.
 */
function wrongIdsIn({ pid, recipient, locations = [], groups = [] }: Draft): Problem[] {
  if (groups.length === 0) return [];
  return locations.flatMap(({ elements: [qualifier, id] }) => {
    const objekttyp = OBJEKTTYPEN.find((one) => LOC_OF[one] === qualifier![0]);
    const problem = objekttyp && checkLokationId(id![0]!, objekttyp, 'strict');
    return problem ? [error(problem.code, `In the ${pid} to ${recipient}: ${problem.message}`)] : [];
  });
}

/**
 * An answer repeats parts of its request and of the hub's data, and either may break the AHB. Where the hub has the
 * tables, such an answer is not sent.
 */
export function checkDrafts({ hub, party }: Records, plan: Plan, now: Instant): void {
  const { ahb, idCheck } = hub.settings;
  if (idCheck === 'strict') for (const draft of plan.drafts) plan.problems.push(...wrongIdsIn(draft));
  if (!ahb) return;
  for (const draft of plan.drafts) {
    const { segments } = previewOf(messageOf(party, draft, plan.version), now);
    for (const finding of checkMessage(ahb.tables, segments, { decimalMark: '.', facts: { idCheck } }).findings) {
      const { code, message } = problemOf(finding, 'warn');
      if (code !== 'AHB_NO_TABLE')
        plan.problems.push(error(code, `In the ${draft.pid} to ${draft.recipient}: ${message}`));
    }
  }
}
