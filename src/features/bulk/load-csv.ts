import { createHash } from 'node:crypto';
import type { Proposal } from '../../formats/mapping/proposal.js';
import { SENDER_COLUMNS, spellingKey } from '../../formats/csv/columns.js';
import { openMappedTable, type MappedTable } from '../../formats/csv/mapped-table.js';
import { readMapping, type Mapping } from '../../formats/csv/mapping.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import { proposeMapping } from '../../formats/csv/propose-mapping.js';
import { openText, type CsvInput } from '../../formats/csv/read-records.js';
import { hasScope, requireScope, type Caller } from '../../hub/caller.js';
import type { Notes } from '../../hub/change-sets/change-set.js';
import type { Hub } from '../../hub/hub.js';
import { readHead, type Head } from '../../store/head.js';
import { FirstDeliveries } from '../distribution/first-deliveries.js';
import { Refusal } from '../mass-change/change.js';
import { Reference } from '../mass-change/reference.js';
import { Baseline } from './baseline.js';
import { judgeBundles, type BundleVerdict } from './bundle-rows.js';
import { FirstChanges } from './first-changes.js';
import { Load, type LoadStep } from './load.js';
import { readinessAfter, type LoadReadiness } from './readiness-after.js';
import type { LoadTerms } from './row-pushes.js';
import { asMassChange, PREVIEWED_PUSHES, pushByPush, rowByRow } from './row-pushing.js';
import { SiblingRows } from './sibling-rows.js';
import { Supplied } from './supplied.js';

export interface LoadOptions extends LoadTerms, Notes, Pick<Mapping, 'bis' | 'decimalMark'> {
  dryRun?: boolean;
  /** A dry run that ends with the proposal, and tries no row. */
  propose?: boolean;
  /** A dry run that also tells what its first pushes would change. */
  preview?: boolean;
  /** Whether the load ends with who is told of its first pushes. A `preview` does so for those that it shows. */
  deliveries?: boolean;
  /** One wrong row refuses the table, as with `send`, but partners are told no more than by any load. */
  allOrNothing?: boolean;
  /** The sheet of a workbook, by its name or number. */
  sheet?: string;
  /** The headings of columns that are not to be read. */
  ignore?: readonly string[];
  /** The MSB of rows that name none. */
  messstellenbetreiber?: string;
  /** A mapping file. The other options go before what it says. */
  mapping?: Buffer;
  /** Whether the load ends with the readiness of its senders. */
  readiness?: boolean;
}

/** Only the last report, which has the `counts`, has a proposal or the readiness. */
export type LoadProgress = LoadStep & Partial<LoadReadiness> & { proposal?: Proposal };

const NO_ROWS = { rows: 0, applied: 0, duplicate: 0, rejected: 0 };

/** Loads a table of objects, by pushing each value that differs from the hub's. Loading it again changes nothing. */
export async function* loadCsv(
  hub: Hub,
  caller: Caller,
  input: CsvInput,
  options: LoadOptions,
): AsyncGenerator<LoadProgress> {
  requireScope(caller, options.send ? 'PUSH' : ['PUSH', 'INGEST_RECEIVED'], 'Loading this table');
  const { at, dryRun, send, preview, deliveries } = options;
  const [began, { maxUploadBytes, maxFileMemoryBytes }] = [Date.now(), hub.settings];
  let table: MappedTable;
  let siblings: SiblingRows;
  let proposal: Proposal | undefined;
  let reference: Reference | undefined;
  let supplied: Supplied | undefined;
  let head: Head;
  let bundles: Map<number, BundleVerdict>;
  const warnings: CsvProblem[] = [];
  try {
    const mapping = await mappingOf(options);
    const text = await openText(input, maxUploadBytes, { sheet: options.sheet, decimalMark: mapping.decimalMark });
    if (dryRun) proposal = await proposeMapping(text, mapping);
    if (proposal && options.propose) return yield { done: 1, problems: [], counts: NO_ROWS, proposal };
    table = await openMappedTable(text, mapping);
    refuseUnloadable(table, options);
    siblings = await SiblingRows.of(table, at, maxFileMemoryBytes);
    if (send || options.allOrNothing) reference = await referenceOf(hub, caller, table, options);
    if (!send && caller.kind === 'party' && caller.rolle === 'LF' && hasScope(caller, 'INGEST_RECEIVED'))
      supplied = await Supplied.of(table, caller.marktpartnerId, at, maxFileMemoryBytes);
    head = reference?.start ?? (await readHead(hub.database));
    const newBaseline = (): Baseline => new Baseline(hub, caller.reader, head);
    const warn = (problem: CsvProblem): void => void warnings.push(problem);
    bundles = await judgeBundles(table, { at, maxBytes: maxFileMemoryBytes, newBaseline, warn });
  } catch (cause) {
    if (!(cause instanceof Unreadable || cause instanceof Refusal)) throw cause;
    return yield { done: 1, problems: [cause.problem], counts: NO_ROWS, proposal };
  }
  const load = new Load(
    hub,
    table,
    head,
    {
      ...options,
      caller,
      siblings,
      bundles,
      supplied,
      secret: head.secret,
      now: Date.now(),
    },
    {
      changes: preview ? new FirstChanges() : undefined,
      deliveries:
        deliveries || preview ? new FirstDeliveries(hub, caller, deliveries ? undefined : PREVIEWED_PUSHES) : undefined,
    },
  );
  const push = reference
    ? asMassChange(hub, caller, reference, options)
    : table.header.isFlat || bundles.size > 0 || preview
      ? rowByRow(hub, caller, options, (row) => bundles.get(row)?.rows[0] ?? row)
      : pushByPush(hub, caller, options);
  for await (const step of load.run(push, [...table.header.warnings, ...warnings])) {
    const isLoaded = step.counts && !dryRun && !step.refused && step.counts.rejected < step.counts.rows;
    if (!isLoaded || !options.readiness) {
      yield step.counts ? { ...step, proposal } : step;
      continue;
    }
    const survey = readinessAfter(hub, caller, load.parties, { began, latestStart: at ?? 0 });
    let next = await survey.next();
    for (; !next.done; next = await survey.next()) yield { done: 1, problems: step.problems.splice(0) };
    yield { ...step, ...next.value };
  }
}

async function mappingOf({
  mapping: file,
  bis,
  decimalMark,
  ignore = [],
  messstellenbetreiber,
}: LoadOptions): Promise<Mapping> {
  const mapping = await readMapping(file ?? Buffer.alloc(0));
  for (const name of ignore) mapping.columns.set(spellingKey(name), { name, targets: [] });
  if (messstellenbetreiber)
    mapping.constants.set(SENDER_COLUMNS.MSB, { name: SENDER_COLUMNS.MSB, value: messstellenbetreiber });
  return { ...mapping, bis: bis ?? mapping.bis, decimalMark: decimalMark ?? mapping.decimalMark };
}

/** A table is known by its cells, however they were saved, and by the options that change what they mean. */
async function referenceOf(hub: Hub, caller: Caller, table: MappedTable, options: LoadOptions): Promise<Reference> {
  const { at, netzbetreiber, nachrichtendatum, decimalMark, ignore, reference, name = reference, reason } = options;
  const headings = table.header.headings.map(({ text }) => text);
  const digest = createHash('sha256').update(
    JSON.stringify([headings, at, netzbetreiber, nachrichtendatum, decimalMark, ignore]),
  );
  digest.update(options.mapping ?? '').update(`${options.bis ?? ''}${options.send ? '' : 'untold'}`);
  for await (const { cells } of table.records()) digest.update(JSON.stringify(cells));
  return Reference.open(hub, caller, { kind: 'TABLE', reference, name, reason, content: digest.digest('hex') });
}

function refuseUnloadable({ header: { indexOf }, rowCount }: MappedTable, { at }: LoadTerms): void {
  if (rowCount === 0) throw new Unreadable('NO_ROWS', 'The file has a header, and no row below it.');
  if (at !== undefined || indexOf.has('stichtag') || indexOf.has('from')) return;
  const message = 'As of which day does the file hold? Give that as "at", or in a column stichtag or "gültig ab".';
  throw new Unreadable('MISSING_VALUE', message);
}
