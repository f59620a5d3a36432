import type { PlainMapping, Target } from './write-mapping.js';

export interface ProposedTarget extends Target {
  /** The cells of a column of codes or parties, each with what the hub reads it as untranslated. Null: as nothing. */
  codes: { cell: string; value: string | null }[];
}

export interface ProposedColumn {
  heading: string;
  /** The hub's column, or several with " + " between them. Null: it is not read. */
  column: string | null;
  /** How the hub found the column: `HEADING` needs no mapping, `MAPPING` was given, and `SYSTEM` is a known system's name. */
  basis: 'HEADING' | 'MAPPING' | 'SYSTEM' | 'CELLS' | 'RESEMBLANCE' | 'NONE';
  /** A guess stands in the text as a comment, so it takes effect only once somebody has confirmed it. */
  guess: boolean;
  /** Cells that are no value of the column. */
  untranslated: string[];
  /** The column's first different cells. */
  samples: string[];
  /** `column` in detail. */
  targets: ProposedTarget[];
}

export interface Proposal extends PlainMapping {
  columns: ProposedColumn[];
  /** The table has ends of which nothing says whether they include their day. */
  asksBis: boolean;
  /** The proposal as a mapping file, with what the given mapping says. */
  text: string;
}
