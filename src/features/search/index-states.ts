import type { Conversion } from '../../hub/conversion.js';
import { decodeState } from '../../store/state-codec.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import { indexStates } from '../../store/write/search-index.js';

const STATES_PER_STEP = 500;

// The key of a graph or of a MaBiS object has a prefix.
const OF_LOKATIONEN = `from state where strpos(object, ':') = 0`;
const PAGE = `select object, known, body ${OF_LOKATIONEN} and (object, known) > ($1, $2) order by object, known limit $3`;

/** Fills the table `search` from the states of all commits, so that a search for a past `knownAt` finds them too. */
export const indexStoredStates: Conversion = {
  name: 'search',

  async count(sql) {
    return (await sql.query<{ count: number }>(`select count(*)::integer as count ${OF_LOKATIONEN}`))[0]!.count;
  },

  async step(sql, after) {
    const [object = '', known = 0] = after?.split(' ') ?? [];
    await planByIndex(sql);
    const rows = await sql.query<{ object: string; known: number; body: string }>(PAGE, [
      object,
      known,
      STATES_PER_STEP,
    ]);
    const last = rows.at(-1);
    if (!last) return undefined;
    await indexStates(
      sql,
      rows.map((row) => decodeState(row.object, row.body)),
    );
    return { after: `${last.object} ${last.known}`, items: rows.length };
  },
};
