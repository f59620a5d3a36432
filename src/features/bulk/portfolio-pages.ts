import type { Instant, Period } from '../../domain/period.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { shareOf } from '../../hub/pace.js';
import type { Page } from '../../hub/read/page.js';
import { readPortfolio, type PortfolioRequest } from '../../hub/read/portfolio.js';
import { Reading, type VisibleSlice } from '../../hub/read/reading.js';
import { readZeitscheiben } from '../../hub/read/zeitscheiben.js';

export interface Selection extends Omit<PortfolioRequest, 'first' | 'after'> {
  at: Instant;
  /** Selects each slice that touches this period, in place of those at `at`. */
  period?: Period;
  abandoned?: () => boolean;
}

const PAGE_SIZE = 250;
/** The objects that are written together, and so share their look-ups. */
const GROUP_SIZE = 25;
/** A page ends early at this size, as the text of each member of a large bundle repeats the whole bundle. */
const MAX_PAGE_BYTES = 2 * 1024 ** 2;

/**
 * The selected slices that the caller sees, as of one commit, as `write` puts them. There is always a first page. Between two
 * pages it holds nothing on the heap, however long the client takes to read.
 */
export async function* portfolioPages(
  hub: Hub,
  caller: Caller,
  selection: Selection,
  write: (objects: VisibleSlice[]) => Promise<string>,
): AsyncGenerator<Buffer> {
  const share = shareOf(hub, caller.tokenId);
  let [first, after] = [PAGE_SIZE, undefined as string | undefined];

  async function nextPage(): Promise<Buffer> {
    // A `Reading` keeps every view that it has read, so each page has its own. The cursor keeps `knownAt`.
    const reading = new Reading(hub, caller.reader, { abandoned: selection.abandoned, share });
    const read = (size: number): Promise<Page<VisibleSlice>> =>
      selection.period
        ? readZeitscheiben(reading, { ...selection, ...selection.period, first: size, after })
        : readPortfolio(reading, { ...selection, first: size, after });
    const page = await read(first);
    const texts: Buffer[] = [];
    let [written, bytes] = [0, 0];
    while (written < page.nodes.length && bytes < MAX_PAGE_BYTES) {
      await share.run(() => reading.requireWanted());
      const text = Buffer.from(await write(page.nodes.slice(written, (written += GROUP_SIZE))));
      texts.push(text);
      bytes += text.length;
    }
    const isCut = written < page.nodes.length;
    const { pageInfo } = isCut ? await read(written) : page;
    first = isCut ? written : Math.min(first + GROUP_SIZE, PAGE_SIZE);
    after = pageInfo.hasNextPage ? pageInfo.endCursor! : undefined;
    return Buffer.concat(texts);
  }

  do yield await nextPage();
  while (after !== undefined);
}
