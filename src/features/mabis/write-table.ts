import { Unreadable } from '../../formats/csv/problem.js';
import type { CsvInput } from '../../formats/csv/read-records.js';
import { HubError } from '../../hub/errors.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Fields } from '../../katalog/mabis/form.js';
import { LIST_KINDS } from '../../katalog/mabis/listen.js';
import { readEntries } from './csv/read-entries.js';
import { listFile, type FileOptions, type UnnumberedHead, type ListFile } from './list-file.js';

/** Unlike other files, a list's table cannot be split, as each part would be a list of its own. */
export const TABLE_TOO_LARGE_ADVICE = 'Leave out its empty columns, or ask the operator to raise HUB_MAX_UPLOAD_BYTES.';

/** A list of which the hub holds no data, such as a Clearingliste DZR or BAS, from a table of its entries. */
export function tableFile(reading: Reading, request: UnnumberedHead & FileOptions & { csv: CsvInput }): ListFile {
  const { art, absender, empfaenger, monat, zaehlpunkt, version, anfrage, csv } = request;
  const { maxUploadBytes } = reading.hub.settings;
  async function* whileWanted(): AsyncGenerator<Uint8Array> {
    for await (const bytes of csv()) {
      reading.requireWanted();
      yield bytes;
    }
  }
  async function* rounds(): AsyncGenerator<Fields[]> {
    let count = 0;
    try {
      for await (const round of readEntries(LIST_KINDS[art].entry.type, whileWanted, maxUploadBytes)) {
        count += round.length;
        yield round;
      }
    } catch (cause) {
      throw cause instanceof Unreadable ? refusalOf(cause, maxUploadBytes) : cause;
    }
    if (art === 'CLEARINGLISTE_BAS' && count === 0) {
      throw new HubError('DATA_MISSING', 'A Clearingliste BAS needs at least one entry. Add a row to the table.');
    }
  }
  const head = { art, absender, empfaenger, monat, zaehlpunkt, version, anfrage };
  return listFile(reading, head, rounds(), { ...request, fromTable: true });
}

function refusalOf({ code, message, place: { row, column } }: Unreadable, maxBytes: number): HubError {
  if (code === 'FILE_TOO_LARGE') {
    return new HubError(code, `The table holds more than the limit of ${maxBytes} bytes. ${TABLE_TOO_LARGE_ADVICE}`);
  }
  const place = ['csv', row && `row ${row}`, column && `column ${column}`].filter(Boolean).join(', ');
  return new HubError('BAD_USER_INPUT', `${place}: ${message}`);
}
