import { readHubAddress } from '../common/client-settings.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { graphql } from '../common/hub-client.js';
import { note, print, printable } from '../common/output.js';

interface SearchOptions {
  at?: string;
  first?: string;
  as?: string;
  json?: boolean;
}

const SEARCH = `query ($text: String!, $at: Instant, $first: Int) {
  search(text: $text, at: $at, first: $first) {
    hasMore
    nodes {
      lokationId
      objekttyp
      ... on Marktlokation { anschrift { ...place } kundeDesLieferanten { ...name } kundeDesNetzbetreibers { ...name } }
      ... on Messlokation { anschrift { ...place } kundeDesMessstellenbetreibers { ...name } zaehler { geraetenummer } }
    }
  }
}
fragment place on Anschrift { strasse hausnummer zusatz postleitzahl ort }
fragment name on Name { vorname nachname firma }`;

export async function search(words: readonly string[], options: SearchOptions): Promise<ExitCode> {
  const { at, first = '20', as: marktpartner, json } = options;
  if (!/^\d{1,9}$/.test(first)) throw new Error(`--first is ${JSON.stringify(first)}, but must be a whole number.`);
  const { search: page } = await graphql<{ search: { hasMore: boolean; nodes: object[] } }>(
    { ...readHubAddress(), marktpartner },
    SEARCH,
    { text: words.join(' '), at, first: Number(first) },
  );
  const lines = json ? [JSON.stringify(page)] : page.nodes.map((hit) => printable(lineOf(hit)));
  await print(lines.map((line) => `${line}\n`).join(''));
  if (page.hasMore) note('There are more hits. Add a word, or raise --first.');
  else if (page.nodes.length === 0) note('Nothing that you may read matches every word.');
  return page.nodes.length > 0 ? EXIT.ok : EXIT.found;
}

function lineOf(hit: object): string {
  return [...new Set(Object.values(hit).map(textOf))].filter(Boolean).join('  ');
}

function textOf(value: unknown): string {
  if (typeof value !== 'object') return String(value);
  return Object.values(value ?? {})
    .map(textOf)
    .filter(Boolean)
    .join(' ');
}
