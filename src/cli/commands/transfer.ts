import { createInterface } from 'node:readline';
import { exportHub } from '../../hub/transfer/export-hub.js';
import { importHub } from '../../hub/transfer/import-hub.js';
import { findOneFile, type InputFile } from '../common/input-files.js';
import { intoNewFile } from '../common/new-file.js';
import { STOP_THE_HUB, withHub } from '../common/open-hub.js';
import { counted, note, print } from '../common/output.js';
import { readHubOptions } from '../common/settings.js';

export async function exportTo(path: string): Promise<void> {
  const { rows } = await withHub(readHubOptions(), { whileInUse: STOP_THE_HUB, mustExist: true }, (hub) =>
    path === '-' ? exportHub(hub, print) : intoNewFile(path, (write) => exportHub(hub, write)),
  );
  note(`Exported ${counted(rows, 'row')}.`);
}

export async function importFrom(path: string): Promise<void> {
  const file = await findOneFile(path, 'the file that "export" has written');
  const whileInUse = 'Stop that hub first.';
  const { rows } = await withHub(readHubOptions(), { whileInUse }, (hub) => importHub(hub, linesOf(file)));
  note(`Imported ${counted(rows, 'row')}.`);
}

/** The file is opened only at the first read: `readline` drops the lines that come before anybody asks. */
async function* linesOf(file: InputFile): AsyncGenerator<string> {
  const input = file.open();
  try {
    yield* createInterface({ input, crlfDelay: Infinity });
  } finally {
    input.destroy();
  }
}
