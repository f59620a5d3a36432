import { NB } from '../../test/support/messages/index.js';
import { load, type Question } from '../load.js';
import { randomOf, SUPPLIERS } from '../market.js';
import { figure, inTurn, whole, type Findings } from '../report.js';
import { COMMON_NAMES, residentOf, searchedHub, type Resident } from '../searched-hub.js';
import type { RunningHub, Stage } from '../stage.js';

const SEARCH = `query ($text: String!) { search(text: $text, at: "2026-03-01") { hasMore nodes { lokationId
  ... on Marktlokation { anschrift { strasse hausnummer ort } kundeDesLieferanten { nachname } }
  ... on Messlokation { anschrift { strasse hausnummer ort } kundeDesMessstellenbetreibers { nachname } zaehler { geraetenummer } }
} } }`;

/** What is typed to find a resident. Undefined: this one is not asked for so. */
type Kind = (resident: Resident) => string[] | undefined;

const common = ({ nachname }: Resident): boolean => COMMON_NAMES.includes(nachname);
const MIX: Record<string, Kind> = {
  'The start of an ID': ({ id }) => [id.slice(0, 8)],
  'A meter number': ({ id }) => [`1DEM${id}`],
  'A common surname with a town': (one) => (common(one) ? [one.nachname, one.ort] : undefined),
  'A street with a number': ({ strasse, hausnummer }) => [strasse, hausnummer],
};

interface Case {
  who: string;
  party: string;
  name: string;
  kind: Kind;
}

const casesOf = (who: string, party: string): Case[] =>
  Object.entries(MIX).map(([name, kind]) => ({ who, party, name, kind }));
const SMALL_SUPPLIER = SUPPLIERS.at(-1)!;
const CASES: Case[] = [
  ...casesOf('the NB', NB),
  ...casesOf('the supplier of half', SUPPLIERS[0]!),
  { who: 'a supplier of 50', party: SMALL_SUPPLIER, name: 'A common surname', kind: ({ nachname }) => [nachname] },
];

/**
 * The start of an ID, a meter number, a common surname with a town, and a street with a number, on one connection; the
 * mean of their mean times. A supplier of 50 MaLos asks for common surnames. Surnames, streets and towns follow Zipf's
 * law: the commonest have 1.2%, 2.2% and 7% of the MaLos, so the large hub has ten times as many matches. The filling
 * is lean: the hub ingests one MaLo with its MeLo, and SQL repeats only their newest states and their rows of `search`
 * and `access` with other values, in unlogged tables. Each hit must have each word, and the MaLo that was asked for
 * must be on a page that has no more.
 */
export async function search(stage: Stage): Promise<Findings> {
  const { small, large, seconds, rounds } = stage.size;
  const hubs = {
    small: await stage.hub(await searchedHub(stage, small)),
    large: await stage.hub(await searchedHub(stage, large)),
  };
  // Code that is not compiled yet would add the same to both sides, and so flatter the ratio.
  for (const side of ['small', 'large'] as const)
    await (
      await timer(stage, hubs[side], stage.size[side], CASES[3]!, seconds)
    )();
  const results: (Case & { small: number; large: number })[] = [];
  for (const one of CASES) {
    const sides = {
      small: await timer(stage, hubs.small, small, one, seconds / 10),
      large: await timer(stage, hubs.large, large, one, seconds / 10),
    };
    await sides.small();
    await sides.large();
    results.push({ ...one, ...(await inTurn(rounds, sides)) });
  }
  await Promise.all([hubs.small.stop(), hubs.large.stop()]);

  const comparisons = [...new Set(CASES.map(({ who }) => who))].map((who) => {
    const own = results.filter((one) => one.who === who);
    const [before, after] = [mean(own.map((one) => one.small)), mean(own.map((one) => one.large))];
    return {
      work: `A search among ${whole(large)} MaLos, as ${who}`,
      measured: `${figure(after)} ms`,
      beside: `Among ${whole(small)}: ${figure(before)} ms`,
      ratio: after / before,
      target: { atMost: 3 },
    };
  });
  const header = ['Search', 'As', `Among ${whole(small)}, ms`, `Among ${whole(large)}, ms`];
  return {
    comparisons,
    tables: [[header, ...results.map((one) => [one.name, one.who, figure(one.small), figure(one.large)])]],
  };
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;

async function timer(
  stage: Stage,
  hub: RunningHub,
  malos: number,
  { party, kind }: Case,
  seconds: number,
): Promise<() => Promise<number>> {
  const token = await hub.token(party, party === NB ? 'NB' : 'LF');
  const random = randomOf(stage.seed);
  function next(): Question {
    for (;;) {
      const resident = residentOf(stage.seed, Math.floor(random() * (party === SMALL_SUPPLIER ? 50 : malos)));
      const words = (party === NB || party === resident.supplier) && kind(resident);
      if (!words) continue;
      const body = JSON.stringify({ query: SEARCH, variables: { text: words.join(' ') } });
      return { token, body, verify: (answer) => verify(answer, words, resident.id) };
    }
  }
  return async () => mean((await load(hub.url, 1, seconds, next)).latencies);
}

/** The resident must be among the hits unless there are more, and each hit must have each word or be the MaLo of the meter. */
function verify(answer: string, words: readonly string[], id: string): void {
  const { nodes = [], hasMore } = (JSON.parse(answer).data?.search ?? {}) as {
    nodes?: { lokationId: string }[];
    hasMore?: boolean;
  };
  const fits = (node: object): boolean => words.every((word) => JSON.stringify(node).includes(`"${word}`));
  const complete = hasMore ? nodes.length === 20 : nodes.some(({ lokationId }) => lokationId === id);
  if (!complete || !fits(nodes[0]!) || !nodes.every((node) => node.lokationId === id || fits(node)))
    throw new Error(`A wrong answer to ${words.join(' ')}: ${answer}`);
}
