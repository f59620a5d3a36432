import { NB } from '../../test/support/messages/index.js';
import { filledHub } from '../filled-hub.js';
import { load, type Question } from '../load.js';
import { SUPPLIERS } from '../market.js';
import { figure, inTurn, median, whole, type Findings } from '../report.js';
import type { Stage } from '../stage.js';
import { pager } from './page.js';

const FIRST = 100;
const PAGE = `query ($filter: SchiefstandFilter, $after: String) { schiefstaende(filter: $filter, first: ${FIRST}, after: $after) {
  pageInfo { endCursor hasNextPage }
  nodes { lokationId stammdatum from until kind critical berechtigter { id } value theirValue }
} }`;

/** The generator tells nobody a bundle or a meter but the MSB and the NB, so every MaLo has Schiefstände. It raises no Anfrage. */
const CASES = {
  all: { work: 'A page of 100 Schiefstände', filter: {}, finds: true },
  single: { work: 'The same, one for each MaLo', filter: { stammdatum: 'lokationsbuendel' }, finds: true },
  none: { work: 'The same, with none to find', filter: { kind: 'EXPECTS_OTHERWISE' }, finds: false },
};

/**
 * The NB pages through its Schiefstände on one connection, 100 at a time: all of them, those of one Stammdatum, and
 * those of a kind that none has. Beside it, the page of 100 of `page`; the median times.
 */
export async function schiefstaende(stage: Stage): Promise<Findings> {
  const { small, seconds, rounds } = stage.size;
  const hub = await stage.hub(await filledHub(stage, small));
  const [ofNb, ofSupplier] = [await hub.token(NB, 'NB'), await hub.token(SUPPLIERS[0]!, 'LF')];
  const timeOf = (next: () => Question) => async (): Promise<number> =>
    median((await load(hub.url, 1, seconds / 2, next)).latencies);
  const sides = {
    all: timeOf(listing(CASES.all, ofNb)),
    single: timeOf(listing(CASES.single, ofNb)),
    none: timeOf(listing(CASES.none, ofNb)),
    portfolio: timeOf(pager(FIRST, ofSupplier)),
  };
  await sides.all();
  await sides.portfolio();
  const times = await inTurn(rounds, sides);
  await hub.stop();
  return {
    comparisons: (['all', 'single', 'none'] as const).map((name) => ({
      work: name === 'all' ? `${CASES.all.work} among ${whole(small)} MaLos` : CASES[name].work,
      measured: `${figure(times[name])} ms`,
      beside: `A portfolio page: ${figure(times.portfolio)} ms`,
      ratio: times[name] / times.portfolio,
      target: { atMost: 10 },
    })),
  };
}

function listing({ filter, finds }: { filter: object; finds: boolean }, token: string): () => Question {
  let after: string | null = null;
  return () => ({
    token,
    body: JSON.stringify({ query: PAGE, variables: { filter, after } }),
    verify(answer) {
      const { nodes, pageInfo } = JSON.parse(answer).data?.schiefstaende ?? {};
      if (!nodes || nodes.length > 0 !== finds || (pageInfo.hasNextPage && nodes.length !== FIRST))
        throw new Error(`A wrong page: ${answer}`);
      after = pageInfo.endCursor;
    },
  });
}
