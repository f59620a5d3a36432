import { test } from 'vitest';
import { startIssuer, type TestIssuer } from '../../support/issuer.js';
import { NB } from '../../support/messages/index.js';
import { fill, startDemo, type Demo } from '../demo.js';
import { PAGES, readPage } from '../manual.js';

export const [FLAT, HEAT_PUMP] = ['10000000017', '10000000033'];
export const JULY = '2026-07-01T00:00:00+02:00';
export const ISSUER = 'https://id.example.com/realms/markt';

export const blocks = PAGES.flatMap((path) => readPage(path).blocks);
export const untested = blocks.filter(({ whyNotRun }) => !whyNotRun);
export const lost: string[] = [];

/** Takes the next block of that language from a section of the manual. */
export function take(section: string, language: string) {
  const index = untested.findIndex(
    (block) => block.section.replace('docs/', '') === section && block.language === language,
  );
  if (index < 0) lost.push(`${section} (${language})`);
  return index < 0 ? `${section} has no such block` : untested.splice(index, 1)[0]!.text;
}

/** Takes all blocks of a page that are to be run. */
export function takeAll(path: string) {
  const taken = untested.filter(({ section }) => section.startsWith(`docs/${path}#`));
  for (const block of taken) untested.splice(untested.indexOf(block), 1);
  return taken;
}

/** A test of a section's next blocks, given by their languages. */
export function example(section: string, languages: string, run: (...texts: string[]) => Promise<unknown>) {
  const texts = languages.split(' ').map((language) => take(section, language));
  test(`${section} (${languages})`, () => run(...texts));
}

export let demo: Demo;
export let issuer: TestIssuer;
/** The token of the demo's grid operator. */
export let nb: string;

/** Starts the one hub that the examples share, by a script of the manual. */
export async function startHub(script: string) {
  issuer = await startIssuer();
  demo = await startDemo(fill(script, ISSUER, issuer.settings.issuer));
  nb = demo.tokenOf(NB);
}

export async function stopHub() {
  await Promise.all([demo?.stop(), issuer?.close()]);
  await demo?.database.drop();
}

export const asNb = (query: string) => demo.query(query, {}, nb);
export const idsOf = (nodes: { lokationId: string }[]) => nodes.map(({ lokationId }) => lokationId);
