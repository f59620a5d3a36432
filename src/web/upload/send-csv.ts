import { cutOff, postForLines } from '../hub/client.js';

/** The parameters of POST /csv that a clerk sets. An empty one is left out. */
export interface CsvTerms {
  at: string;
  netzbetreiber: string;
  decimal: string;
  ignore: readonly string[];
}

export interface CsvProblem {
  row: number | null;
  column: string | null;
  code: string;
  severity: 'ERROR' | 'WARNING';
  message: string;
}

export interface CsvReport {
  counts: { rows: number; applied: number; duplicate: number; rejected: number };
  /** The problems that are listed, the errors first. */
  problems: CsvProblem[];
  unlisted: number;
}

interface Part extends Partial<Pick<CsvReport, 'counts'>> {
  done: number;
  problems: CsvProblem[];
}

/** How many problems of each severity are listed. */
const MAX_LISTED = 200;

export async function sendCsv(
  file: Blob,
  terms: CsvTerms,
  { dryRun, onProgress, signal }: { dryRun: boolean; onProgress(done: number): void; signal?: AbortSignal },
): Promise<CsvReport> {
  const given = Object.entries({ ...terms, dryRun, progress: true }).map(([name, value]) => [name, String(value)]);
  const url = `csv?${new URLSearchParams(given.filter(([, value]) => value))}`;
  const listed = { ERROR: [] as CsvProblem[], WARNING: [] as CsvProblem[] };
  let unlisted = 0;
  onProgress(0);
  for await (const { done, problems, counts } of postForLines<Part>(url, file, signal)) {
    onProgress(done);
    for (const problem of problems) {
      if (listed[problem.severity].length < MAX_LISTED) listed[problem.severity].push(problem);
      else unlisted++;
    }
    if (counts) return { counts, problems: [...byRow(listed.ERROR), ...byRow(listed.WARNING)], unlisted };
  }
  throw cutOff();
}

function byRow(problems: readonly CsvProblem[]): CsvProblem[] {
  return problems.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0));
}
