import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fromBuffer, type Entry } from 'yauzl';
import { UnreadableFile } from '../../edifact/problem.js';
import type { Answer, Question } from './sheet-process.js';
import type { SheetOptions } from './sheet-text.js';

const MAX_FILE_MIB = 32;
const MAX_UNPACKED_MIB = 200;
const READER = { heapMb: 1024, seconds: 120 };
const SAVE_AS = 'Save it as an Excel workbook (.xlsx) or as "CSV UTF-8".';

/** Settles once the workbooks that came earlier are read, so that only one reader's memory is in use. */
let earlier: Promise<unknown> = Promise.resolve();

/** One sheet of a workbook as CSV in UTF-8, packed with gzip. */
export function sheetAsCsv(chunks: AsyncIterable<Buffer>, maxBytes: number, options: SheetOptions): Promise<Buffer> {
  const csv = earlier.then(async () => {
    const file = await whole(chunks);
    await requireWorkbook(file, Math.min(maxBytes, MAX_UNPACKED_MIB * 1024 ** 2));
    return readApart({ sheet: options.sheet, decimalMark: options.decimalMark, file });
  });
  earlier = csv.then(
    () => {},
    () => {},
  );
  return csv;
}

async function whole(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_FILE_MIB * 1024 ** 2) throw tooLarge('The workbook is', `${MAX_FILE_MIB} MiB`);
    all.push(chunk);
  }
  return Buffer.concat(all);
}

async function requireWorkbook(file: Buffer, maxBytes: number): Promise<void> {
  const other = (kind: string): UnreadableFile => new UnreadableFile('NOT_CSV', `The file is ${kind}. ${SAVE_AS}`);
  if (file[0] !== 0x50) {
    const isEncrypted = file.includes(Buffer.from('EncryptedPackage', 'utf16le'));
    throw other(isEncrypted ? 'encrypted. Take its password off' : 'in the old format of Office, such as .xls');
  }
  const parts = await partsOf(file);
  // The reader unpacks a part up to its stated size, and one that states none without a limit.
  const sizes = parts.map((part) => part.uncompressedSize || (part.compressedSize > 8 ? Infinity : 0));
  if (sizes.reduce((sum, size) => sum + size, 0) > maxBytes)
    throw tooLarge('Unpacked, the workbook is', `${maxBytes} bytes`);
  const has = (path: string): boolean => parts.some(({ fileName }) => fileName.toLowerCase() === path);
  if (has('content.xml')) throw other('an OpenDocument file, such as .ods');
  if (has('xl/workbook.bin')) throw other('a binary workbook (.xlsb)');
  if (!has('xl/workbook.xml')) throw other('a ZIP archive, but no workbook');
}

function partsOf(file: Buffer): Promise<Entry[]> {
  const message = 'The file is a ZIP archive that is cut off or damaged. Save the workbook again.';
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new UnreadableFile('BROKEN_WORKBOOK', message));
    fromBuffer(file, {}, (error, zip) => {
      if (error) return fail();
      if (zip.entryCount > 10_000) return reject(tooLarge('The workbook is', '10,000 parts'));
      const parts: Entry[] = [];
      zip.on('error', fail).on('entry', (part: Entry) => parts.push(part));
      zip.on('end', () => resolve(parts));
    });
  });
}

/** The library holds all cells on the heap, and a small file can name very many. So a process of its own takes that risk. */
async function readApart(question: Question): Promise<Buffer> {
  const reader = fork(new URL('./sheet-process.js', import.meta.url), {
    execArgv: [`--max-old-space-size=${READER.heapMb}`],
    env: {},
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    timeout: READER.seconds * 1000,
    killSignal: 'SIGKILL',
  });
  let answer: Answer | undefined;
  reader.once('message', (message: Answer) => (answer = message)).send(question);
  const [code] = (await once(reader, 'close')) as [number | null];
  if (answer && 'csv' in answer) return answer.csv;
  if (answer) throw new UnreadableFile(answer.code, answer.message, answer.choices);
  if (code === 1) throw new Error('The process that reads workbooks has failed.');
  throw tooLarge('Reading the workbook is', `${READER.heapMb} MB of memory or ${READER.seconds} s`);
}

function tooLarge(what: string, limit: string): UnreadableFile {
  const message = `${what} over the limit of ${limit}. Split the workbook, or save it as CSV.`;
  return new UnreadableFile('FILE_TOO_LARGE', message);
}
