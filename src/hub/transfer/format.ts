import type { Hub } from '../hub.js';

/** An export is lines of JSON: an `Opening`, for each table a `Heading` and its rows as arrays, and a `Closing`. */
export const FORMAT = 'stammdaten-hub export 1';

export interface Opening {
  format: string;
  /** The last migration, which fixes the shape of the tables. */
  schema: string;
}

export interface Heading {
  table: string;
  columns: string[];
}

export interface Closing {
  /** The hash of all lines before this one, each with its line feed. */
  sha256: string;
}

export interface TransferReport {
  tables: number;
  rows: number;
}

export function schemaOf(hub: Hub): string {
  return hub.database.dataSource.migrations.at(-1)!.name!;
}
