import type { CsvRecord } from './read-records.js';

/** A cell may hold a list of any length, so a count of rows alone does not bound a round. */
const MAX_CHARACTERS = 1024 ** 2;

/** Groups records into rounds of bounded size. The last round may be empty. */
export async function* inRounds(records: AsyncIterable<CsvRecord>, maxRows: number): AsyncGenerator<CsvRecord[]> {
  let round: CsvRecord[] = [];
  let characters = 0;
  for await (const record of records) {
    for (const cell of record.cells) characters += cell.length + 1;
    if (round.push(record) < maxRows && characters < MAX_CHARACTERS) continue;
    yield round;
    [round, characters] = [[], 0];
  }
  yield round;
}
