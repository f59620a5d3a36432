import type { Instant } from '../../domain/period.js';
import { error } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { parseFragment } from '../../edifact/fragment.js';
import type { Segment } from '../../edifact/segment.js';
import { DEFAULT_SERVICE } from '../../edifact/service-string.js';
import type { FormatVersion } from '../../katalog/versions.js';
import { checkMessage } from '../../utilmd/ahb/check.js';
import { problemOf } from '../../utilmd/ahb/finding.js';
import { vorgangSegments } from '../../utilmd/write/frame.js';
import { utilmdMessage, writeMessage, type OutgoingMessage } from '../outbox/message.js';
import type { Draft, Plan } from './answers/plan.js';
import type { Records } from './records.js';

const UNNUMBERED = 'ENTWURF';

export function messageOf(sender: MpId, draft: Draft, version: FormatVersion): OutgoingMessage {
  return utilmdMessage({ sender, recipient: draft.recipient }, draft.kategorie, version, [
    (vorgangsnummer) => vorgangSegments({ ...draft, vorgangsnummer }),
  ]);
}

/** The message as it would be written now, from its UNH to its UNT, with a placeholder for each number. */
export function previewOf(sender: MpId, draft: Draft, version: FormatVersion, now: Instant): Segment[] {
  const { bytes } = writeMessage(messageOf(sender, draft, version), UNNUMBERED, now, () => UNNUMBERED);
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
