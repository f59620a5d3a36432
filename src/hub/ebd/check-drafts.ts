import type { Instant } from '../../domain/period.js';
import { error } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { parseFragment } from '../../edifact/fragment.js';
import type { Segment } from '../../edifact/segment.js';
import { DEFAULT_SERVICE } from '../../edifact/service-string.js';
import { writeInterchange } from '../../edifact/write-interchange.js';
import type { FormatVersion } from '../../katalog/market.js';
import { checkMessage } from '../../utilmd/ahb/check.js';
import { problemOf } from '../../utilmd/ahb/finding.js';
import { utilmdHeader, utilmdIdentifier, vorgangSegments } from '../../utilmd/write/frame.js';
import type { Numbering, OutgoingMessage } from '../outbox/send.js';
import type { Draft, Plan } from './answers/plan.js';
import type { Records } from './records.js';

const UNNUMBERED = 'ENTWURF';

export function messageOf(
  sender: MpId,
  draft: Draft,
  version: FormatVersion,
): OutgoingMessage & { write: (numbering: Numbering) => ReturnType<typeof vorgangSegments> } {
  return {
    sender,
    recipient: draft.recipient,
    identifier: utilmdIdentifier(version),
    write: (numbering) => [
      ...utilmdHeader(draft.kategorie, numbering.reference, numbering),
      ...vorgangSegments({ ...draft, vorgangsnummer: numbering.nextVorgangsnummer() }),
    ],
  };
}

/** The message as it would be written now, from its UNH to its UNT, with a placeholder for each number. */
export function previewOf(sender: MpId, draft: Draft, version: FormatVersion, now: Instant): Segment[] {
  const { recipient, identifier, write } = messageOf(sender, draft, version);
  const segments = write({
    sender,
    recipient,
    nachrichtendatum: now,
    reference: UNNUMBERED,
    nextVorgangsnummer: () => UNNUMBERED,
  });
  const party = { id: sender, qualifier: '' };
  const { bytes } = writeInterchange({
    sender: party,
    recipient: party,
    reference: UNNUMBERED,
    preparedAt: new Date(now),
    messages: [{ reference: UNNUMBERED, type: identifier, segments }],
  });
  const { una } = DEFAULT_SERVICE;
  return parseFragment(bytes.toString('latin1').slice(una.length), una).slice(1, -1);
}

/**
 * An answer repeats parts of its request and of the hub's data, and either may break the AHB. Where the hub has the
 * tables, such an answer is not sent.
 */
export function checkDrafts({ hub, party }: Records, plan: Plan, now: Instant): void {
  const { ahb, idCheck } = hub.settings;
  if (!ahb) return;
  for (const draft of plan.drafts) {
    const segments = previewOf(party, draft, plan.version, now);
    for (const finding of checkMessage(ahb.tables, segments, { decimalMark: '.', facts: { idCheck } }).findings) {
      const { code, message } = problemOf(finding, 'warn');
      if (code !== 'AHB_NO_TABLE')
        plan.problems.push(error(code, `In the ${draft.pid} to ${draft.recipient}: ${message}`));
    }
  }
}
