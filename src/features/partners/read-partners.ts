import { z } from 'zod';
import { checkMpId } from '../../domain/ids.js';
import { groupBy } from '../../domain/groups.js';
import { readsFor, type Reader } from '../../domain/reader.js';
import { partinOf, type Kontakt, type Partin } from '../../formats/utilmd/partin.js';
import { parseSource } from '../../formats/utilmd/read/read-file.js';
import { badInput } from '../../hub/errors.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { batched } from '../../hub/read/batch.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { faultOf } from './fields.js';
import { findPartinInForce } from './store/partin.js';
import { findEntries, findNamed, listNamed, type Named } from './store/partners.js';

export type ReceivedPartin = Partin & { recipientId: string };

const PARTNER_CURSORS = new Cursors('list of market partners', z.tuple([z.string().regex(/^\d{13}$/)]));

function byId<Row extends { id: string }>(hub: Hub, find: (sql: Hub['database'], ids: string[]) => Promise<Row[]>) {
  return batched<string, Row | undefined>(String, async (ids) => {
    const found = new Map((await find(hub.database, ids)).map((row) => [row.id, row]));
    return ids.map((id) => found.get(id));
  });
}

const loadersOf = perHub((hub) => ({
  named: byId(hub, findNamed),
  entry: byId(hub, findEntries),
  partin: batched<[Reader, string], ReceivedPartin | undefined>(String, async (keys) => {
    const found = new Map<string, ReceivedPartin>();
    for (const [reader, own] of groupBy(keys, ([one]) => one)) {
      const senders = own.map(([, sender]) => sender);
      for (const row of await findPartinInForce(hub.database, reader, senders))
        found.set(String([reader, row.sender]), { ...partinOf(parseSource(row)), recipientId: row.recipient! });
    }
    return keys.map((key) => found.get(String(key)));
  }),
}));

/** A partner's name and role, which every token may read, as the market publishes them with each MP-ID. */
export async function readNamed(hub: Hub, id: string): Promise<Named | undefined> {
  return checkMpId(id) ? undefined : loadersOf(hub).named(id);
}

/** The PARTIN in force. A party reads only one that it has sent or received, as in the journal. */
export async function readPartin(hub: Hub, reader: Reader, id: string): Promise<ReceivedPartin | undefined> {
  return checkMpId(id) ? undefined : loadersOf(hub).partin([reader, id]);
}

/** The contacts that were set, which only the partner and the operator read, and then those of the reader's PARTIN. */
export async function readKontakte(hub: Hub, reader: Reader, id: string): Promise<Kontakt[]> {
  const mayReadEntry = !checkMpId(id) && readsFor(reader, id);
  const all = await Promise.all([mayReadEntry ? loadersOf(hub).entry(id) : undefined, readPartin(hub, reader, id)]);
  return all.flatMap((source) => source?.kontakte ?? []);
}

export async function listPartners(
  hub: Hub,
  request: PageRequest & { filter?: { text?: string | null; rolle?: string | null } },
): Promise<Page<Named>> {
  const [text, rolle] = [request.filter?.text?.trim() ?? '', request.filter?.rolle ?? undefined];
  const fault = faultOf('name', text);
  if (fault) throw badInput(`filter.text: ${fault}`);
  const after = request.after === undefined ? undefined : PARTNER_CURSORS.read(request.after)[0];
  const found = await listNamed(hub.database, { after, text, rolle, limit: request.first + 1 });
  return pageOf(found, request, ({ id }) => PARTNER_CURSORS.write([id]));
}
