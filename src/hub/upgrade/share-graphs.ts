import { findNewestStates } from '../../store/write/find-newest-states.js';
import { unpack } from '../../store/write/find-statements.js';
import { StateChanges } from '../commit/state-changes.js';
import { storeChanges } from '../commit/store.js';
import { loadAwake, statementsIn } from '../commit/wake.js';
import type { Conversion } from '../conversion.js';
import { tryFold } from './convert-waits.js';

/** The newest states that hold a bundle of more than about 60 flats. Smaller bundles get their graph at their next change. */
const LARGE = `
  from state large
 where octet_length(body) > 16384 and strpos(body, '"lokationsbuendel"') > 0
   and not exists (select from state where object = large.object and known > large.known)`;

/** How many such states are in memory at once. Each may take a megabyte. */
const PAGE = 25;

/**
 * Release 0.1.0 stored the whole bundle in each member's state. This gives the members of a large one a graph to share, in a
 * new commit, so that no later change has to load all those states. The earlier rows stay, and answer for their `knownAt`.
 */
export const shareGraphs: Conversion = {
  name: 'bundles',

  async count(sql) {
    return (await sql.query<{ count: number }>(`select count(*)::integer as count ${LARGE}`))[0]!.count;
  },

  async step(sql, after, { hub, writer }) {
    const next = `select object ${LARGE} and object > $1 order by object limit 1`;
    const [large] = await sql.query<{ object: string }>(next, [after ?? '']);
    if (!large) return undefined;
    const { components } = await loadAwake(statementsIn(sql), [[large.object]]);
    const { keys, stored } = components.get(large.object)!;
    const objects = tryFold(stored.map((one) => unpack(one).statement))?.objects;
    const graph = objects?.get(large.object)?.graph;
    if (!objects || !graph) return { after: large.object, items: 1 };

    const members = keys.filter((id) => objects.get(id)?.graph === graph);
    const counted = `select count(*)::integer as items ${LARGE} and object = any($1::text[])`;
    const [{ items }] = (await sql.query<{ items: number }>(counted, [members])) as [{ items: number }];
    const bodies = new Map<string, string>();
    const changes = new StateChanges(bodies, true);
    for (let at = 0; at < members.length; at += PAGE) {
      const page = members.slice(at, at + PAGE);
      bodies.clear();
      for (const [id, body] of await findNewestStates(sql, page)) bodies.set(id, body);
      changes.add(page, objects);
    }
    const known = await writer.begin();
    await storeChanges(writer, known, changes);
    // A rule that has been corrected since takes effect here, as it would at the bundle's next change.
    await hub.features.rebuilt(sql, known, [...new Set(changes.events.map(({ event }) => event.lokationId))]);
    return { after: large.object, items };
  },
};
