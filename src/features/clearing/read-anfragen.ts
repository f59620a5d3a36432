import { z } from 'zod';
import { groupBy } from '../../domain/groups.js';
import { readsFor } from '../../domain/reader.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { batched } from '../../hub/read/batch.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import type { AnfrageStatus } from '../../katalog/clearing.js';
import { numberKey, type VorgangNumber } from '../../store/write/find-numbers.js';
import { loadAnfragen, type AnfrageContent } from './anfrage-content.js';
import { findAnfragen, findAnfragenByNumber } from './store/anfragen.js';
import type { AnfrageRow } from './store/entities.js';

export interface AnfrageFilter {
  lokationId?: string | null;
  status?: AnfrageStatus | null;
  berechtigter?: string | null;
  verantwortlicher?: string | null;
}

const CURSORS = new Cursors('list of Anfragen', z.tuple([z.int().nonnegative()]));

const loadersOf = perHub(({ database }) => ({
  rows: batched<VorgangNumber, AnfrageRow[]>(numberKey, async (numbers) => {
    const found = groupBy(await findAnfragenByNumber(database, numbers), numberKey);
    return numbers.map((number) => found.get(numberKey(number)) ?? []);
  }),
  content: batched<AnfrageRow, AnfrageContent>(
    ({ vorgang }) => vorgang,
    (rows) => loadAnfragen(database, rows),
  ),
}));

/** The Anfragen that the reader raised or has to settle, newest first. */
export async function readAnfragen(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: AnfrageFilter },
): Promise<Page<AnfrageRow>> {
  const rows = await findAnfragen(hub.database, {
    ...withoutNulls(request.filter ?? {}),
    party: reader === OPERATOR ? undefined : reader,
    before: request.after === undefined ? Number.MAX_SAFE_INTEGER : CURSORS.read(request.after)[0],
    limit: request.first + 1,
  });
  return pageOf(rows, request, ({ vorgang }) => CURSORS.write([vorgang]));
}

/** An Anfrage's ID is its sender and its Vorgangsnummer, so that it is the same in the hubs of both sides. */
export function idOfAnfrage({ sender, vorgangsnummer }: VorgangNumber): string {
  return `${sender}/${vorgangsnummer}`;
}

export async function readAnfrageById(hub: Hub, reader: Reader, id: string): Promise<AnfrageRow | undefined> {
  const [, sender, vorgangsnummer] = /^(\d{13})\/([^\0]+)$/.exec(id) ?? [];
  const rows = sender && vorgangsnummer ? await loadersOf(hub).rows({ sender, vorgangsnummer }) : [];
  return rows.findLast((row) => readsFor(reader, row.sender) || readsFor(reader, row.recipient));
}

/** What an Anfrage says. No rights are checked here, so `row` must be one that the reader may see. */
export function readAnfrageContent(hub: Hub, row: AnfrageRow): Promise<AnfrageContent> {
  return loadersOf(hub).content(row);
}
