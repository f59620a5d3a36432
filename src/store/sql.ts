import { createHash } from 'node:crypto';
import type { PoolClient } from 'pg';

/** SQL that each connection parses and plans once. */
export interface Prepared {
  readonly name: string;
  readonly text: string;
}

/** The pool, or one transaction. Code inside a transaction uses only the `Sql` that it was handed. */
export interface Sql {
  query<Row = never>(statement: Prepared | string, values?: readonly unknown[]): Promise<Row[]>;
}

export function prepared(text: string): Prepared {
  return { name: createHash('sha256').update(text).digest('base64url').slice(0, 22), text };
}

export function sqlOn(client: PoolClient): Sql {
  return {
    async query<Row>(statement: Prepared | string, values: readonly unknown[] = []): Promise<Row[]> {
      const config = typeof statement === 'string' ? { text: statement } : statement;
      return (await client.query({ ...config, values: values.map(withoutNul) })).rows;
    },
  };
}

/** PostgreSQL refuses NUL in text. With U+FFFD in its place, a search for such text finds nothing and does not fail. */
function withoutNul(value: unknown): unknown {
  if (typeof value === 'string') return value.includes('\0') ? value.replaceAll('\0', '\uFFFD') : value;
  return Array.isArray(value) ? value.map(withoutNul) : value;
}
