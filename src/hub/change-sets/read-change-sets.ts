import { z } from 'zod';
import { readsFor } from '../../domain/reader.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import {
  findChangeSets,
  searchChangeSets,
  type ChangeSetQuery,
  type StoredChangeSet,
} from '../../store/read/find-change-sets.js';
import type { Sql } from '../../store/sql.js';
import { perHub } from '../hub.js';
import { batched } from '../read/batch.js';
import { withoutNulls } from '../read/filter.js';
import { Cursors, pageOf, periodOf, type Page, type PageRequest } from '../read/page.js';
import type { Reading } from '../read/reading.js';

export type { StoredChangeSet };

export type ChangeSetFilter = {
  [Field in Exclude<keyof ChangeSetQuery, 'party' | 'before'>]?: ChangeSetQuery[Field] | null;
};

const ID = z.guid();
const CURSORS = new Cursors('list of change sets', z.tuple([ID]));

const loaderOf = perHub(({ database }) =>
  batched<string, StoredChangeSet | undefined>(String, (ids) => findChangeSets(database, ids)),
);

/** A set that the reader may not read is answered like one that does not exist. */
export async function findChangeSet(sql: Sql, reader: Reader, id: string): Promise<StoredChangeSet | undefined> {
  if (!ID.safeParse(id).success) return undefined;
  return shownTo(reader, (await findChangeSets(sql, [id.toLowerCase()]))[0]);
}

/** Like `findChangeSet`, but the look-ups of one turn share a statement. */
export async function readChangeSet({ hub, reader }: Reading, id: string): Promise<StoredChangeSet | undefined> {
  return ID.safeParse(id).success ? shownTo(reader, await loaderOf(hub)(id.toLowerCase())) : undefined;
}

/** The sets that the reader may read, newest first. A party's filter is tried on its own sets alone, so it tells of no other. */
export async function readChangeSets(
  reading: Reading,
  request: PageRequest & { filter?: ChangeSetFilter },
): Promise<Page<StoredChangeSet>> {
  const { hub, reader } = reading;
  const filter = withoutNulls(request.filter ?? {});
  periodOf(filter);
  const [before] = request.after === undefined ? [] : CURSORS.read(request.after);
  if (before && !(await readChangeSet(reading, before))) throw CURSORS.refusal(request.after!);
  const party = reader === OPERATOR ? undefined : reader;
  const query = { ...filter, name: filter.name?.trim().normalize(), party, before };
  return pageOf(await searchChangeSets(hub.database, query, request.first + 1), request, ({ id }) =>
    CURSORS.write([id]),
  );
}

/** Even a set's ID and time would tell a recipient which Vorgänge came in one file, so others get nothing of it. */
function shownTo(reader: Reader, set: StoredChangeSet | undefined): StoredChangeSet | undefined {
  return readsFor(reader, set?.party) ? set : undefined;
}
