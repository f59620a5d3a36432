import type { Proposal } from '../../formats/mapping/proposal.js';
import type { Viewer } from '../hub/hub-context.js';

// A mapping is kept in the browser beyond the session, as the next export may come in a month. It holds headings, codes and
// constants, and no row of a table.

export function keptMapping(viewer: Viewer, proposal: Proposal): string | null {
  return localStorage.getItem(keyOf(viewer, proposal));
}

/** Without a `text`, it forgets the mapping for these headings. */
export function keepMapping(viewer: Viewer, proposal: Proposal, text?: string): void {
  if (text) localStorage.setItem(keyOf(viewer, proposal), text);
  else localStorage.removeItem(keyOf(viewer, proposal));
}

/** Constants such as the Netzbetreiber are a party's own, so each party has its own mappings. */
function keyOf({ marktpartnerId = 'operator' }: Viewer, { columns }: Proposal): string {
  return `stammdaten-hub.mapping ${marktpartnerId} ${JSON.stringify(columns.map(({ heading }) => heading).sort())}`;
}
