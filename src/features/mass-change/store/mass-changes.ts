import { prepared, type Sql } from '../../../store/sql.js';
import type { MassChangeRow } from './entities.js';

export interface StoredMassChange extends MassChangeRow {
  /** How many changes the change set has stored. */
  done: number;
  retracted: boolean;
}

const SELECT = `
  select own.change_set as "changeSet", own.reference, own.content, own.known, own.last_vorgang as "lastVorgang",
         own.began, own.total, own.reached, own.finished, act.applied as done, act.retracted is not null as retracted
    from mass_change own join change_set act on act.id = own.change_set`;

const BY_REFERENCE = prepared(`${SELECT}
   where own.reference = $1 and act.retracted is null and ($2 or not own.finished) limit 1`);
const BY_CHANGE_SET = prepared(`${SELECT} where own.change_set = $1`);

const SAVE = prepared(`
  insert into mass_change as stored (change_set, reference, content, known, last_vorgang, began, total, reached, finished)
  values ($1, $2, $3, $4, $5, $6, $7, $8, $9)
  on conflict (change_set) do update
     set reached = coalesce(excluded.reached, stored.reached), finished = stored.finished or excluded.finished`);

/** The mass change that holds a reference. One that is retracted holds none. */
export async function findByReference(
  sql: Sql,
  reference: string,
  evenFinished: boolean,
): Promise<StoredMassChange | undefined> {
  return (await sql.query<StoredMassChange>(BY_REFERENCE, [reference, evenFinished]))[0];
}

export async function findMassChange(sql: Sql, changeSet: string): Promise<StoredMassChange | undefined> {
  return (await sql.query<StoredMassChange>(BY_CHANGE_SET, [changeSet]))[0];
}

export async function saveMassChange(sql: Sql, row: MassChangeRow): Promise<void> {
  const { changeSet, reference, content, known, lastVorgang, began, total, reached, finished } = row;
  const place = reached && JSON.stringify(reached);
  await sql.query(SAVE, [changeSet, reference, content, known, lastVorgang, began, total, place, finished]);
}
