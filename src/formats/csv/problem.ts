import type { Problem } from '../../domain/problem.js';

export interface CsvProblem extends Omit<Problem, 'segment'> {
  /** The row as a spreadsheet counts it, from 1. Unset: the file as a whole. */
  row?: number;
  /** The column's heading, as the file spells it. */
  column?: string;
  /** With WHICH_SHEET, the sheets that have data. */
  choices?: readonly string[];
}

/** Thrown where a cell, or the file as a whole, cannot be read. */
export class Unreadable extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly place: Pick<CsvProblem, 'row' | 'column' | 'choices'> = {},
  ) {
    super(message);
  }

  get problem(): CsvProblem {
    return { code: this.code, severity: 'ERROR', message: this.message, ...this.place };
  }
}
