import { crc32 } from 'node:zlib';
import { Parser } from 'htmlparser2';
import { fromBuffer, type Entry, type ZipFile } from 'yauzl';
import { UnreadableFile } from '../../edifact/problem.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements and attributes go by their names without a prefix. */
export interface XmlHandlers {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stood after the last opening tag. */
  close?(name: string, text: string): void;
}

const MAX_PARTS = 10_000;
const MAX_DEPTH = 64;
/** The most characters of XML between two tags. A cell of Excel holds 32,767. */
const MAX_RUN = 1024 ** 2;

export function broken(cause: string, row?: number): UnreadableFile {
  return new UnreadableFile(
    'BROKEN_WORKBOOK',
    `${cause}${row ? ` (row ${row})` : ''}. Open the workbook in Excel, and save it again.`,
  );
}

export function tooLarge(what: string, limit: string): UnreadableFile {
  return new UnreadableFile(
    'FILE_TOO_LARGE',
    `${what} over the limit of ${limit}. Split the workbook, or save it as CSV.`,
  );
}

/** The XML files in a workbook's ZIP archive, each read as a stream. */
export class Parts {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async open(bytes: Buffer, maxBytes: number): Promise<Parts> {
    const entries = new Map<string, Entry>();
    const zip = await new Promise<ZipFile>((resolve, reject) => {
      const fail = (): void => reject(broken('The file is a ZIP archive that is cut off or damaged'));
      fromBuffer(bytes, {}, (error, opened) => {
        if (error) return fail();
        opened.on('error', fail).on('end', () => resolve(opened));
        opened.on('entry', (entry: Entry) => {
          if (entries.size < MAX_PARTS) entries.set(entry.fileName.toLowerCase(), entry);
        });
      });
    });
    // The library fails a part that unpacks to more than its stated size.
    if ([...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0) > maxBytes)
      throw tooLarge('Unpacked, the workbook is', `${maxBytes} bytes`);
    return new Parts(zip, entries);
  }

  /** A part's unpacked size in bytes. Undefined if there is no such part. */
  sizeOf(path: string): number | undefined {
    return this.entries.get(path.toLowerCase())?.uncompressedSize;
  }

  async read(path: string, handlers: XmlHandlers): Promise<void> {
    for await (const _ of this.steps(path, handlers));
  }

  /** Calls the handlers, and pauses after each piece of the part. */
  async *steps(path: string, { open, close }: XmlHandlers): AsyncGenerator<void> {
    let [text, depth, run] = ['', 0, 0];
    const parser = new Parser(
      {
        onopentag(name, attributes) {
          if (++depth > MAX_DEPTH) throw broken(`${path} is nested deeper than any workbook`);
          [text, run] = ['', 0];
          for (const key in attributes) if (key.endsWith(':id')) attributes.id = attributes[key]!;
          open?.(local(name), attributes);
        },
        ontext: (piece) => void (text += piece),
        onclosetag(name, isImplied) {
          depth--;
          if (isImplied && isEnding) throw broken(`${path} is cut off`);
          close?.(local(name), text);
        },
      },
      { xmlMode: true },
    );
    let isEnding = false;
    const decoder = new TextDecoder();
    for await (const bytes of this.bytesOf(path)) {
      if ((run += bytes.length) > MAX_RUN) throw broken(`${path} has a text longer than any cell`);
      parser.write(decoder.decode(bytes, { stream: true }));
      yield;
    }
    isEnding = true;
    parser.end();
  }

  private async *bytesOf(path: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw broken(`The workbook lacks its part ${path}`);
    let checksum = 0;
    try {
      const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
        this.zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
      );
      for await (const bytes of stream) {
        checksum = crc32(bytes, checksum);
        yield bytes;
      }
    } catch {
      checksum = NaN;
    }
    if (checksum !== entry.crc32) throw broken(`The workbook's part ${path} is damaged`);
  }
}

function local(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
