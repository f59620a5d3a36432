// A Nachrichtendatum has only minutes. Of two Vorgänge from one minute, the recipient keeps the one that arrives last, which
// may be the older. With HUB_OUTBOX_SPACING, a route therefore gets at most one Vorgang in a minute.
import type { Instant } from '../../domain/period.js';
import { MINUTE, startOfMinute } from '../../domain/time.js';
import type { Hub } from '../../hub/hub.js';
import { waiting, type Planner, type Proposal } from './plan/plan.js';

declare module '../../hub/settings.js' {
  interface HubSettings {
    outboxSpacing?: boolean;
  }
}

/** Makes a proposal wait for the next minute where the hub has written on its route in this one. */
export function spaced(hub: Hub, planner: Planner, proposal: Proposal, now: Instant): Proposal {
  if (!hub.settings.outboxSpacing || proposal.notBefore) return proposal;
  const minute = startOfMinute(now);
  return planner.hasWritten(proposal.route, minute) ? waiting(proposal, minute + MINUTE) : proposal;
}
