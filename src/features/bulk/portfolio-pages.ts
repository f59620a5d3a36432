import type { Instant } from '../../domain/period.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { readPortfolio, type PortfolioRequest } from '../../hub/read/portfolio.js';
import { Reading, type VisibleSlice } from '../../hub/read/reading.js';

export interface Selection extends Omit<PortfolioRequest, 'first' | 'after'> {
  at: Instant;
  abandoned?: () => boolean;
}

const PAGE_SIZE = 250;

/** All that the caller sees at an instant, as of one commit, in bounded memory. */
export async function* portfolioPages(hub: Hub, caller: Caller, selection: Selection): AsyncGenerator<VisibleSlice[]> {
  for (let after: string | undefined; ;) {
    // A `Reading` keeps every view that it has read, so each page has its own. The cursor keeps `knownAt`.
    const reading = new Reading(hub, caller.reader, { abandoned: selection.abandoned });
    const { nodes, pageInfo } = await readPortfolio(reading, { ...selection, first: PAGE_SIZE, after });
    yield nodes;
    if (!pageInfo.hasNextPage) return;
    after = pageInfo.endCursor!;
  }
}
