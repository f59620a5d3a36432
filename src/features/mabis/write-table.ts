import { Unreadable } from '../../formats/csv/problem.js';
import type { CsvInput } from '../../formats/csv/read-records.js';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import type { Reading } from '../../hub/read/reading.js';
import { LIST_KINDS } from '../../katalog/mabis/listen.js';
import type { RecordValue } from '../../katalog/value-type.js';
import { readEntries } from './csv/read-entries.js';
import { listFile, type FileOptions, type UnnumberedHead, type ListFile } from './list-file.js';

export interface TableLimit {
  maxBytes: number;
  /** Unlike other files, a list's table cannot be split, as each part would be a list of its own. */
  advice: string;
}

/** The bytes that a caller's table may have, packed or unpacked. */
export function tableLimitOf({ settings }: Hub, { readOnly }: Caller): TableLimit {
  const { maxUploadBytes, maxReadOnlyTableBytes } = settings;
  const [maxBytes, remedy] =
    readOnly && maxReadOnlyTableBytes < maxUploadBytes
      ? [
          maxReadOnlyTableBytes,
          'use a token that may write, or ask the operator to raise HUB_MAX_READ_ONLY_TABLE_BYTES',
        ]
      : [maxUploadBytes, 'or ask the operator to raise HUB_MAX_UPLOAD_BYTES'];
  return { maxBytes, advice: `Leave out its empty columns, ${remedy}.` };
}

/** A list of which the hub holds no data, such as a Clearingliste DZR or BAS, from a table of its entries. */
export function tableFile(
  reading: Reading,
  request: UnnumberedHead & FileOptions & { csv: CsvInput },
  caller: Caller,
): ListFile {
  const { art, absender, empfaenger, monat, zaehlpunkt, version, anfrage, csv } = request;
  const limit = tableLimitOf(reading.hub, caller);
  async function* whileWanted(): AsyncGenerator<Uint8Array> {
    for await (const bytes of csv()) {
      reading.requireWanted();
      yield bytes;
    }
  }
  async function* rounds(): AsyncGenerator<RecordValue[]> {
    let count = 0;
    try {
      for await (const round of readEntries(LIST_KINDS[art].entry.type, whileWanted, limit.maxBytes)) {
        count += round.length;
        yield round;
      }
    } catch (cause) {
      throw cause instanceof Unreadable ? refusalOf(cause, limit) : cause;
    }
    if (art === 'CLEARINGLISTE_BAS' && count === 0) {
      throw new HubError('DATA_MISSING', 'A Clearingliste BAS needs at least one entry. Add a row to the table.');
    }
  }
  const head = { art, absender, empfaenger, monat, zaehlpunkt, version, anfrage };
  return listFile(reading, head, rounds(), { ...request, fromTable: true });
}

function refusalOf({ code, message, place: { row, column } }: Unreadable, { maxBytes, advice }: TableLimit): HubError {
  if (code === 'FILE_TOO_LARGE') {
    return new HubError(code, `The table holds more than the limit of ${maxBytes} bytes. ${advice}`);
  }
  const place = ['csv', row && `row ${row}`, column && `column ${column}`].filter(Boolean).join(', ');
  return new HubError('BAD_USER_INPUT', `${place}: ${message}`);
}
