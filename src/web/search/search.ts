import type { Objekttyp } from '../../katalog/market.js';
import { graphql } from '../hub/client.js';
import { nextCursor, PAGE_INFO, type Connection, type Party } from '../hub/types.js';
import type { Fields } from '../hub/values.js';
import { filtersFor, lokationIdIn, type Filter } from './readings.js';

export interface Hit {
  lokationId: string;
  objekttyp: Objekttyp;
  at: string;
  netzbetreiber: Party | null;
  lieferant?: Party | null;
  anschrift?: Fields | null;
  zaehler?: { geraetenummer: string }[] | null;
}

/** A reading of the search text, and where its next page begins. */
export interface Open {
  filter: Filter;
  after?: string;
}

export interface Search {
  text: string;
  at: string;
}

const ANSCHRIFT = 'anschrift { strasse hausnummer postleitzahl ort }';
const HIT = `fragment hit on Lokation {
  lokationId objekttyp at netzbetreiber { id }
  ... on Marktlokation { lieferant { id } ${ANSCHRIFT} }
  ... on Messlokation { zaehler { geraetenummer } ${ANSCHRIFT} }
  ... on Tranche { lieferant { id } }
}`;

export function readingsOf({ text }: Search): Filter[] {
  return text ? filtersFor(text) : [{}];
}

/** The first page, or with `open` the next. Without a text, it is the whole portfolio. */
export async function searchPage(search: Search, open: readonly Open[] | null): Promise<{ hits: Hit[]; open: Open[] }> {
  const id = open ? undefined : lokationIdIn(search.text);
  const named = id && (await findById(id, search.at));
  if (named) return { hits: [named], open: [] };

  const asked: readonly Open[] = open ?? readingsOf(search).map((filter) => ({ filter }));
  const pages = await Promise.all(asked.map((each) => pageOf(search, each)));
  return {
    hits: pages.flatMap(({ nodes }) => nodes),
    open: asked.flatMap(({ filter }, index) => {
      const after = nextCursor(pages[index]!);
      return after ? { filter, after } : [];
    }),
  };
}

/** An ID finds its object even where the reader holds it only before or after the Stichtag. */
async function findById(id: string, at: string): Promise<Hit | undefined> {
  const { lokation, zeitstrahl } = await graphql<{ lokation: Hit | null; zeitstrahl: Connection<Hit> }>(
    `
      query ($id: ID!, $at: Instant) {
        lokation(id: $id, at: $at) {
          ...hit
        }
        zeitstrahl(id: $id, first: 1) {
          nodes {
            ...hit
          }
        }
      }
      ${HIT}
    `,
    { id, at },
  );
  return lokation ?? zeitstrahl.nodes[0];
}

const LOKATIONEN = `query ($filter: LokationFilter, $at: Instant, $first: Int, $after: String) {
  lokationen(filter: $filter, at: $at, first: $first, after: $after) { nodes { ...hit } ${PAGE_INFO} }
} ${HIT}`;

/** The hub finds a street. The house is picked from it here, over as many pages as that takes. */
async function pageOf(search: Search, open: Open): Promise<Connection<Hit>> {
  const { hausnummer, ...filter } = open.filter;
  const variables = { filter, at: search.at, first: hausnummer ? 1000 : 50, after: open.after };
  const { lokationen } = await graphql<{ lokationen: Connection<Hit> }>(LOKATIONEN, variables);
  if (!hausnummer) return lokationen;
  const plain = (text: unknown): string => String(text).replaceAll(' ', '').toLowerCase();
  const nodes = lokationen.nodes.filter(({ anschrift }) => plain(anschrift?.hausnummer) === plain(hausnummer));
  const after = nextCursor(lokationen);
  return nodes.length === 0 && after ? pageOf(search, { ...open, after }) : { ...lokationen, nodes };
}
