import { getFile, graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { t } from '../text/language.js';
import type { Gap } from './use-readiness.js';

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
  // Decoding takes off the BOM, which Excel needs.
  const parts = ['\ufeff'];
  for (let ids = await idsWith(gap, trial); ids.length > 0; ids = await idsWith(gap, trial, ids.at(-1))) {
    const file = await getFile('csv', {
      objekttyp: gap.objekttyp,
      from,
      columns: columns.join(),
      lokationIds: ids.join(),
    });
    const csv = await file.text();
    parts.push(parts.length === 1 ? csv : csv.slice(csv.indexOf('\n') + 1));
  }
  if (parts.length > 1) return new Blob(parts, { type: 'text/csv' });
  throw new Error(t('Diese Lücke ist inzwischen geschlossen.', 'This gap has been closed meanwhile.'));
}
