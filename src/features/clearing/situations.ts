import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { Told } from '../../domain/told/told.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import type { Hub } from '../../hub/hub.js';
import { sendersOf } from '../../hub/senders.js';
import { isObjekttyp } from '../../katalog/market.js';
import type { Sql } from '../../store/sql.js';
import { decodeStates, findNewestStates } from '../../store/write/find-newest-states.js';
import { loadHistories, type History } from '../distribution/histories.js';
import { Truth } from '../distribution/plan/truth.js';
import { loadAnfragen } from './anfrage-content.js';
import type { Situation } from './compare/schiefstaende.js';
import { findAnfragenAbout } from './store/anfragen.js';
import { findAntworten } from './store/antworten.js';

/** Connected objects, whose situation is decoded on first use. */
export interface ConnectedSituation {
  ids: readonly string[];
  situation(): Situation;
}

/** Loads all that is needed to find the Schiefstände of these objects, unmasked. `sql` must see one commit. */
export async function loadSituations(
  ...args: Parameters<typeof loadConnectedSituations>
): Promise<(lokationId: string) => Situation> {
  const loaded = await loadConnectedSituations(...args);
  return (lokationId) => loaded.get(lokationId)!.situation();
}

/**
 * Loads what `loadSituations` does, and gives it by the ID of each of these objects and of all that are connected with
 * them.
 */
export async function loadConnectedSituations(
  hub: Hub,
  sql: Sql,
  lokationIds: readonly string[],
  now: Instant,
): Promise<Map<string, ConnectedSituation>> {
  const histories = await loadHistories(sql, lokationIds);
  const bodies = await findNewestStates(sql, [...histories.keys()]);
  const messages = [...new Set(histories.values())].flatMap(({ statements }) =>
    statements.filter(({ recipient }) => recipient),
  );
  const answers = await findAntworten(
    sql,
    messages.map(({ id }) => id),
  );
  // A recipient holds nothing of a Vorgang that it has refused, unless a later answer shows that it got it after all.
  const refused = new Map(answers.map(({ asked, rejects }) => [asked, rejects]));

  const rows = await findAnfragenAbout(sql, [...histories.keys()]);
  const contents = await loadAnfragen(sql, rows);
  const objections = groupBy(
    rows.map((row, at) => ({ ...row, ...contents[at]!, open: row.status === 'OPEN' })),
    ({ object, sender, recipient, change }) => [object, recipient, sender, change.pid].join(),
  );

  function situationOf(ids: readonly string[], { statements }: History): Situation {
    const states = decodeStates(bodies, ids);
    return {
      truth: new Truth(
        new Map(states.filter(({ objekttyp }) => isObjekttyp(objekttyp)).map((state) => [state.id, state])),
      ),
      told: new Told(statements.filter(({ id }) => !refused.get(id))),
      refused: new Told(statements.filter(({ id }) => refused.get(id))),
      version: versionInForce('UTILMD', now),
      now,
      sendFor: sendersOf(hub),
      objectionsOn: ({ subject, sender, recipient, use, order }) =>
        order === undefined && objections.size > 0
          ? (objections.get([subject.id, sender, recipient, use.pid].join()) ?? [])
          : [],
    };
  }

  const loaded = new Map<string, ConnectedSituation>();
  for (const history of new Set(histories.values())) {
    const ids = history.keys.filter((key) => bodies.has(key));
    // A bundle's members share one history. Decoding it for each member would be quadratic in the bundle's size.
    let decoded: Situation | undefined;
    const connected = { ids, situation: () => (decoded ??= situationOf(ids, history)) };
    for (const key of history.keys) loaded.set(key, connected);
  }
  return loaded;
}
