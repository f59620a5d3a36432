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

/** The first page, or with `open` the next. Without a text, it is the whole portfolio. */
export async function searchPage(search: Search, open: readonly Open[] | null): Promise<{ hits: Hit[]; open: Open[] }> {
  const id = open ? undefined : lokationIdIn(search.text);
  const named = id && (await findById(id, search.at));
  if (named) return { hits: [named], open: [] };

  const asked: readonly Open[] = open ?? (search.text ? filtersFor(search.text) : [{}]).map((filter) => ({ filter }));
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

async function pageOf({ at }: Search, { filter, after }: Open): Promise<Connection<Hit>> {
  const query = `query ($filter: LokationFilter, $at: Instant, $after: String) {
    lokationen(filter: $filter, at: $at, first: 50, after: $after) { nodes { ...hit } ${PAGE_INFO} }
  } ${HIT}`;
  return (await graphql<{ lokationen: Connection<Hit> }>(query, { filter, at, after })).lokationen;
}
