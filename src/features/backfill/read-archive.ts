import { createHmac } from 'node:crypto';
import { basename } from 'node:path';
import type { Instant } from '../../domain/period.js';
import { error, hasError, type Problem } from '../../domain/problem.js';
import { formatInstant } from '../../domain/time.js';
import type { EdifactInput } from '../../edifact/source.js';
import { readFile, readOptionsOf, type ReadVorgang } from '../../formats/utilmd/read/read-file.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import { MAX_NAME_LENGTH, newChangeSet, type ChangeSetDraft } from '../../hub/change-sets/change-set.js';
import type { Hub } from '../../hub/hub.js';
import type { IngestReport, Receipt } from '../../hub/receipt.js';
import type { Head } from '../../store/head.js';
import type { SortedArchive } from './sorted-archive.js';

export interface ArchiveFile {
  name: string;
  input: EdifactInput;
}

/** An earlier Nachrichtendatum is taken for a typing error. Our own bound; the feed needs one after 1970. */
const EARLIEST = Date.UTC(2000, 0);

/** Adds a file's Vorgänge to the archive, and gives the ID of its change set. `onRead` also hears of what is left out. */
export async function readInto(
  archive: SortedArchive,
  { settings }: Hub,
  { now, secret }: Head,
  file: ArchiveFile & { place: number },
  onRead: (left: IngestReport, added: readonly ReadVorgang[]) => Promise<void>,
): Promise<string> {
  // The ID derives from the content, so a run that goes on after a kill adds to the same change set.
  const content = createHmac('sha256', secret);
  const options = { ...readOptionsOf(settings), now, testInterchanges: settings.testInterchanges };
  for await (const { problems, vorgaenge } of readFile(file.input, options)) {
    const added: ReadVorgang[] = [];
    const receipts: Receipt[] = [];
    for (const vorgang of vorgaenge) {
      content.update(vorgang.source.header).update(vorgang.source.text);
      const faults = faultsOfDate(vorgang, now);
      if (faults) receipts.push(receiptOfRead({ ...vorgang, problems: [...faults, ...vorgang.problems] }));
      else added.push(vorgang);
    }
    await archive.add(file.place, added);
    await onRead({ receipts, problems }, added);
  }
  return content.digest('hex').replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

export function changeSetOf(file: ArchiveFile, id: string): ChangeSetDraft {
  const name = basename(file.name)
    .slice(0, MAX_NAME_LENGTH)
    .replace(/[\p{Cc}\p{Cs}]/gu, '\uFFFD');
  return { ...newChangeSet(OPERATOR_CALLER, { kind: 'FILE', name, reason: 'Backfill' }), id };
}

/** What the reader alone says of a Vorgang. */
export function receiptOfRead({ vorgangsnummer, pid, lokationen, problems }: ReadVorgang): Receipt {
  return {
    vorgangsnummer: vorgangsnummer ?? null,
    pruefidentifikator: pid ?? null,
    lokationIds: lokationen.map(({ id }) => id),
    status: hasError(problems) ? 'REJECTED' : 'RECORDED',
    recordedAt: null,
    problems,
  };
}

/** Undefined where the Vorgang can be recorded at its Nachrichtendatum. Otherwise the causes that the reader has not named. */
function faultsOfDate(
  { nachrichtendatum: date, position, problems }: ReadVorgang,
  now: Instant,
): Problem[] | undefined {
  if (date === undefined || problems.some(({ code }) => code === 'FUTURE_NACHRICHTENDATUM')) return [];
  if (date >= EARLIEST && date <= now) return undefined;
  const [code, fault] =
    date > now
      ? ['FUTURE_NACHRICHTENDATUM', 'is yet to come. Send the message with "ingest" once the hub serves.']
      : ['INVALID_DATE', 'lies before the year 2000. Look for a typing error in DTM+137.'];
  return [error(code, `The Nachrichtendatum ${formatInstant(date)} ${fault}`, position)];
}
