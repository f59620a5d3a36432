import { setImmediate as nextTurn } from 'node:timers/promises';
import { error } from '../../domain/problem.js';
import type { EdifactInput } from '../../edifact/source.js';
import { SyntaxReports, type SyntaxReport } from '../../edifact/syntax-reports.js';
import { FileCheck } from '../../formats/utilmd/read/ahb-check.js';
import { readFile, readOptionsOf } from '../../formats/utilmd/read/read-file.js';
import type { Caller } from '../caller.js';
import { beyondFileMemory } from '../file-limits.js';
import type { Hub } from '../hub.js';
import type { IngestReport, WriteOptions } from '../receipt.js';
import { ahbFactsOf } from './ahb-facts.js';
import { submit } from './submit.js';

/** A report takes about this many times the length of its JSON, as objects and again as GraphQL's answer. */
const MEMORY_PER_CHARACTER = 4;

/** Takes in a UTILMD file. The parts of its report come in the file's order, each after its commit. */
export async function* ingest(
  hub: Hub,
  caller: Caller,
  input: EdifactInput,
  { inboxOf, ...options }: WriteOptions & { inboxOf?: string } = {},
): AsyncGenerator<IngestReport> {
  const ahb = hub.settings.ahb && new FileCheck(hub.settings.ahb, ahbFactsOf(hub));
  const syntax = new SyntaxReports();
  const onSyntax = (report: SyntaxReport): void => syntax.add(report);
  const { testInterchanges } = hub.settings;
  const parts = readFile(input, { ...readOptionsOf(hub.settings), testInterchanges, ahb, onSyntax, inboxOf });
  yield* submit(hub, caller, 'UTILMD', parts, options);
  let batches = 0;
  for (const reports of options.dryRun ? [] : syntax.batches()) {
    // An empty part lets the caller stop between two commits of answers.
    if (batches++ > 0) yield await nextTurn({ receipts: [], problems: [] });
    await hub.features.commitHook.fileIngested(hub, caller, reports);
  }
  if (ahb) hub.logger.info(ahb.counts, 'rules of the AHB applied to a file');
}

interface WholeOptions extends WriteOptions {
  /** Is awaited after each part of the report, and may end the work by throwing. */
  between?: () => Promise<void>;
}

/** Takes in a small file, and gives its report in one piece. It stops where that would outgrow the memory for a file. */
export async function ingestWhole(
  hub: Hub,
  caller: Caller,
  input: EdifactInput,
  { between, ...options }: WholeOptions = {},
): Promise<IngestReport> {
  const { maxFileMemoryBytes } = hub.settings;
  const whole: IngestReport = { receipts: [], problems: [] };
  let bytes = 0;
  for await (const part of ingest(hub, caller, input, options)) {
    await between?.();
    whole.receipts.push(...part.receipts);
    whole.problems.push(...part.problems);
    if ((bytes += JSON.stringify(part).length * MEMORY_PER_CHARACTER) <= maxFileMemoryBytes) continue;
    const message = `The hub stopped after ${whole.receipts.length} Vorgänge, as their receipts take ${beyondFileMemory(maxFileMemoryBytes)}. Send the whole file to POST /edifact; what is stored is then DUPLICATE.`;
    whole.problems.push(error('REPORT_TOO_LARGE', message));
    break;
  }
  return whole;
}
