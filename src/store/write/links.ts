import type { Statement } from '../../domain/statement.js';
import { NO_WAITS, type Wait } from '../../domain/waiting/waits.js';
import type { LinkRow } from '../entities/link.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';
import type { VorgangNumber } from './find-numbers.js';

const ROWS = 'unnest($1::text[], $2::bigint[], $3::boolean[]) new (key, vorgang, folds)';

const hasLink = (kind: string): string =>
  `exists (select from link where key = new.key and ${kind} and vorgang = new.vorgang offset 0)`;

const INSERT = prepared(`insert into link (key, vorgang, folds) select * from ${ROWS}`);
const MERGE = prepared(`${INSERT.text} where not ${hasLink("folds = any('{false, true}')")}`);
const TURN = prepared(`
  update link set folds = new.folds from ${ROWS}
   where link.key = new.key and link.folds = (not new.folds) and link.vorgang = new.vorgang and link.key = any($1)`);

const SURVEY = prepared(`
  select vorgang as id,
         bool_and(not exists (select from link where key = new.key and folds and vorgang < new.vorgang offset 0)
              and not exists (select from wait where key = new.key and vorgang < new.vorgang offset 0))
           filter (where folds) as first,
         bool_and(${hasLink('folds')} or ${hasLink('not folds')}
                  and (not folds or exists (select from wait where key = new.key and vorgang = new.vorgang offset 0))) as linked
    from ${ROWS}
   group by vorgang`);

export interface LinkSurvey {
  id: number;
  /** Whether no earlier Vorgang has any of this one's fold keys. */
  first: boolean | null;
  /** Whether all of the Vorgang's links are stored, and it is joined or waits under each of its fold keys. */
  linked: boolean;
}

/** A Vorgang's links: one for each key under which it is joined, and one that only finds it for each other key or object. */
export function linksOf(
  vorgang: number,
  foldKeys: readonly string[],
  lokationen: readonly string[],
  waits: readonly Wait[] = NO_WAITS,
): LinkRow[] {
  const folding = new Set(foldKeys);
  for (const [key] of waits) folding.delete(key);
  return [...new Set([...foldKeys, ...lokationen])].map((key) => ({ key, vorgang, folds: folding.has(key) }));
}

/** The key in `link` of the Vorgänge that answer or withdraw this one. */
export function referenceKey({ sender, vorgangsnummer }: VorgangNumber): string {
  return `refers:${sender}:${vorgangsnummer}`;
}

/** The key that leads from a request to this answer or withdrawal. Many answers name no object, and have no other. */
export function referenceKeysOf(statement: Pick<Statement, 'pid' | 'refersTo'> | undefined): string[] {
  return statement?.pid && statement.refersTo ? [referenceKey(statement.refersTo)] : [];
}

/** Inserts the links of new Vorgänge, which cannot have any yet. */
export async function insertLinks(sql: Sql, links: readonly LinkRow[]): Promise<void> {
  if (links.length > 0) await sql.query(INSERT, columnsOf(links));
}

/** Adds the links that stored Vorgänge lack. No link is ever removed: one too many only widens a fold. */
export async function mergeLinks(sql: Sql, links: readonly LinkRow[]): Promise<void> {
  if (links.length > 0) await sql.query(MERGE, columnsOf(links));
}

/** Like `mergeLinks`, but a stored link also takes the `folds` that is given. */
export async function replaceLinks(sql: Sql, links: readonly LinkRow[]): Promise<void> {
  if (links.length > 0) await Promise.all([sql.query(TURN, columnsOf(links)), mergeLinks(sql, links)]);
}

export function surveyLinks(sql: Sql, links: readonly LinkRow[]): Promise<LinkSurvey[]> {
  return sql.query(SURVEY, columnsOf(links));
}

function columnsOf(links: readonly LinkRow[]): unknown[] {
  return [textArray(links.map((l) => l.key)), links.map((l) => l.vorgang), links.map((l) => l.folds)];
}
