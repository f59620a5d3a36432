// A uniformly random MaLo at a random date, with the twelve values that the generator says it has then.
import * as m from '../test/support/messages/index.js';
import { filledHub, firstBlock } from './filled-hub.js';
import { load, type Load, type Question } from './load.js';
import { BLOCK_SIZE, DAYS, prefixOf, randomOf, START, SUPPLIERS, type Malo, type Supply } from './market.js';
import type { RunningHub, Stage } from './stage.js';

const CONNECTIONS = 32;
/** A large hub exceeds the machine's memory, and its newest states must first be read into it. */
const MALOS_WARMED_IN_A_SECOND = 10_000;

const HUB_QUERY = `query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) {
  lokationId lieferant { id } netzbetreiber { id } bilanzkreis bilanzierungsgebiet regelzone spannungsebene prognosegrundlage
  aggregationsverantwortung messtechnischeEinordnung veranschlagteJahresmenge { wert } anschrift { postleitzahl } } }`;

/** The eleven beside the ID, in the order of the query. */
export function valuesOf(
  { anschrift, ims }: Malo,
  { supplier, bilanzkreis, jahresmenge }: Supply,
): Record<string, string> {
  return {
    lieferant: supplier,
    netzbetreiber: m.NB,
    bilanzkreis,
    bilanzierungsgebiet: m.BILANZIERUNGSGEBIET,
    regelzone: m.REGELZONE,
    spannungsebene: 'NIEDERSPANNUNG',
    prognosegrundlage: 'PROFILE',
    aggregationsverantwortung: 'NB',
    messtechnik: ims ? 'IMS' : 'KME_MME',
    jahresmenge: String(jahresmenge),
    postleitzahl: anschrift.postleitzahl,
  };
}

export type Asker = (seconds: number) => Promise<Load>;

/** It asks with the token of the supplier on that date, so no answer is empty. The server is warm when this returns. */
export async function askerOf(
  stage: Stage,
  url: string,
  malos: number,
  query: string,
  tokens?: ReadonlyMap<string, string>,
): Promise<Asker> {
  const random = randomOf(stage.seed);
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)]!;
  const prefixes = Array.from({ length: malos / BLOCK_SIZE }, (_, block) => prefixOf(block));
  const days = Array.from({ length: DAYS }, (_, day) => m.addDays(START, day));
  const histories = firstBlock(stage).map((malo) => ({
    ending: malo.id.slice(prefixOf(0).length),
    slices: malo.supplies.map((supply) => ({ ...supply, values: Object.values(valuesOf(malo, supply)).join() })),
  }));
  const opening = `{"query":${JSON.stringify(query)},"variables":`;

  function next(): Question {
    const { ending, slices } = pick(histories);
    const [id, day] = [pick(prefixes) + ending, pick(days)];
    const { supplier, values } = slices.findLast(({ from }) => from <= day)!;
    return {
      token: tokens?.get(supplier),
      body: `${opening}{"id":"${id}","at":"${day}T12:00:00Z"}}`,
      verify(answer) {
        if (leavesOf(JSON.parse(answer)) === `${id},${values}`) return;
        throw new Error(`${id} on ${day} should be ${values}, but is ${answer}`);
      },
    };
  }

  const ask: Asker = (seconds) => load(url, CONNECTIONS, seconds, next);
  await ask(Math.max(stage.size.seconds, malos / MALOS_WARMED_IN_A_SECOND));
  return ask;
}

export async function askHub(stage: Stage, malos: number): Promise<{ hub: RunningHub; ask: Asker }> {
  const hub = await stage.hub(await filledHub(stage, malos));
  const tokens = new Map<string, string>();
  for (const supplier of SUPPLIERS) tokens.set(supplier, await hub.token(supplier, 'LF'));
  return { hub, ask: await askerOf(stage, hub.url, malos, HUB_QUERY, tokens) };
}

function leavesOf(value: unknown): string {
  return typeof value === 'object' && value ? Object.values(value).map(leavesOf).join() : String(value);
}
