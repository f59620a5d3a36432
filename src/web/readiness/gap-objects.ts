import { getFile, graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import type { Gap } from '../hub/use-readiness.js';
import { joinTables } from '../parts/join-tables.js';
import { t } from '../text/language.js';

/** Whose messages were tried, from which day, and in which format version if not that day's. */
export interface Trial {
  sender: string;
  at: string;
  version?: string;
}

const GAP_IDS = gql(`query GapIds($sender: ID!, $objekttyp: Objekttyp!, $gap: GapInput!, $at: Instant, $after: ID) {
  gapLokationIds(sender: $sender, objekttyp: $objekttyp, gap: $gap, at: $at, first: 300, after: $after)
}`);

/** The next objects that have a gap: as many as fit into the 16 KB of a URL. */
export async function idsWith(gap: Gap, { sender, at, version }: Trial, after?: string): Promise<string[]> {
  const { objekttyp, stammdatum, code } = gap;
  return (await graphql(GAP_IDS, { sender, objekttyp, at, after, gap: { stammdatum, code, version } })).gapLokationIds;
}

/** An export of all objects with a gap, to be filled in and loaded. It has a row for each slice from `from` on. */
export async function tableOf(gap: Gap, trial: Trial, from: string, columns: readonly string[]): Promise<Blob> {
  const selection = { objekttyp: gap.objekttyp, from, columns: columns.join() };
  const tables: Blob[] = [];
  for (let ids = await idsWith(gap, trial); ids.length > 0; ids = await idsWith(gap, trial, ids.at(-1)))
    tables.push(await getFile('csv', { ...selection, lokationIds: ids.join() }));
  if (tables.length > 0) return joinTables(tables);
  throw new Error(t('Diese Lücke ist inzwischen geschlossen.', 'This gap has been closed meanwhile.'));
}
