import type { RetractedVorgang } from '../../hub/hub.js';
import type { Sql } from '../../store/sql.js';
import { findAsked } from '../clearing/store/antworten.js';
import { wakeMalos } from './store/looks.js';

/** Calls for a look at the MaLos of retracted Vorgänge. An answer may name none, and is followed to its request. */
export async function wakeGapsAfterRetraction(sql: Sql, vorgaenge: readonly RetractedVorgang[]): Promise<void> {
  const asked = await findAsked(
    sql,
    vorgaenge.flatMap(({ statement }) => statement.refersTo ?? []),
  );
  await wakeMalos(
    sql,
    [...vorgaenge, ...asked].flatMap(({ lokationen }) => lokationen),
  );
}
