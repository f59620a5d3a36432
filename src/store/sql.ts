import { createHash } from 'node:crypto';
import type { PoolClient, QueryResult } from 'pg';

/** SQL that each connection parses and plans once. */
export interface Prepared {
  readonly name: string;
  readonly text: string;
}

/**
 * The pool, or one transaction. Code inside a transaction uses only the `Sql` that it was handed. Its statements run in
 * the order of the calls, whether or not the caller waits in between.
 */
export interface Sql {
  query<Row = never>(statement: Prepared | string, values?: readonly unknown[]): Promise<Row[]>;
}

/** The database's clock, which all hub processes share. */
export const NOW = 'floor(extract(epoch from clock_timestamp()) * 1000)::bigint';

export function prepared(text: string): Prepared {
  return { name: createHash('sha256').update(text).digest('base64url').slice(0, 22), text };
}

/** The SQLSTATEs that only follow from an earlier fault: the transaction failed, or a statement's preparation did. */
const FOLLOW_UP_FAULTS: readonly unknown[] = ['25P02', '26000'];

export function sqlOn(client: PoolClient): Sql {
  let last: Promise<unknown> | undefined;
  let lastFault: unknown;
  return {
    async query<Row>(statement: Prepared | string, values: readonly unknown[] = []): Promise<Row[]> {
      const { name, text } = typeof statement === 'string' ? { name: undefined, text: statement } : statement;
      const send = (): Promise<QueryResult> => client.query({ name, text, values: values.map(withoutNul) });
      const result = (last = client.pipeline || !last ? send() : last.then(send, send)) as Promise<QueryResult>;
      try {
        return (await result).rows;
      } catch (fault) {
        // A statement behind a failed one throws that one's fault, as the caller may be waiting only for the later one.
        if (!FOLLOW_UP_FAULTS.includes((fault as { code?: string }).code)) lastFault = fault;
        throw lastFault ?? fault;
      }
    },
  };
}

/** PostgreSQL refuses NUL in text. With U+FFFD in its place, a search for such text finds nothing and does not fail. */
function withoutNul(value: unknown): unknown {
  if (typeof value === 'string') return value.includes('\0') ? value.replaceAll('\0', '\uFFFD') : value;
  return Array.isArray(value) ? value.map(withoutNul) : value;
}
