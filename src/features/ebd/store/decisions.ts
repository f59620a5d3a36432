import { prepared, type Sql } from '../../../store/sql.js';

const FIND = prepared('select body from decision where request = $1');
const SAVE = prepared(`
  insert into decision (request, body) values ($1, $2) on conflict (request) do update set body = excluded.body`);

export async function findDecision<Body>(sql: Sql, request: number): Promise<Body | undefined> {
  return (await sql.query<{ body: Body }>(FIND, [request]))[0]?.body;
}

export async function saveDecision(sql: Sql, request: number, body: object): Promise<void> {
  await sql.query(SAVE, [request, JSON.stringify(body)]);
}
