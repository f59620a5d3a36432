import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import { Told } from '../../domain/told/told.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import type { Hub } from '../../hub/hub.js';
import { isObjekttyp } from '../../katalog/market.js';
import type { Sql } from '../../store/sql.js';
import { decodeState } from '../../store/state-codec.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import { loadHistories, type History } from '../distribution/histories.js';
import { Truth } from '../distribution/plan/truth.js';
import { loadAnfragen } from './anfrage-content.js';
import type { Situation } from './compare/schiefstaende.js';
import { findAnfragenAbout } from './store/anfragen.js';
import { findAntworten } from './store/antworten.js';

/** Loads all that is needed to find the Schiefstände of these objects, unmasked. `sql` must see one commit. */
export async function loadSituations(
  hub: Hub,
  sql: Sql,
  lokationIds: readonly string[],
  now: Instant,
): Promise<(lokationId: string) => Situation> {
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

  const rows = await findAnfragenAbout(sql, lokationIds);
  const contents = await loadAnfragen(sql, rows);
  const objections = groupBy(
    rows.map((row, at) => ({ ...row, ...contents[at]!, open: row.status === 'OPEN' })),
    ({ object, sender, recipient, change }) => [object, recipient, sender, change.pid].join(),
  );

  // A bundle's members share one history. Decoding it for each member would be quadratic in the bundle's size.
  const situations = new Map<History, Situation>();
  return (lokationId) => {
    const history = histories.get(lokationId)!;
    if (!situations.has(history)) {
      const states = history.keys.flatMap((key): ObjectState[] =>
        bodies.has(key) ? [decodeState(key, bodies.get(key)!)] : [],
      );
      situations.set(history, {
        truth: new Truth(
          new Map(states.filter(({ objekttyp }) => isObjekttyp(objekttyp)).map((state) => [state.id, state])),
        ),
        told: new Told(history.statements.filter(({ id }) => !refused.get(id))),
        refused: new Told(history.statements.filter(({ id }) => refused.get(id))),
        version: versionInForce('UTILMD', now),
        sendFor: hub.settings.sendFor,
        objectionsOn: ({ subject, sender, recipient, use, order }) =>
          order === undefined ? (objections.get([subject.id, sender, recipient, use.pid].join()) ?? []) : [],
      });
    }
    return situations.get(history)!;
  };
}
