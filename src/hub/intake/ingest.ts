import type { SyntaxReport } from '../../edifact/envelope.js';
import type { EdifactInput } from '../../edifact/source.js';
import { FileCheck } from '../../formats/utilmd/read/ahb-check.js';
import { readFile, readOptionsOf } from '../../formats/utilmd/read/read-file.js';
import type { Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import type { IngestReport, WriteOptions } from '../receipt.js';
import { ahbFactsOf } from './ahb-facts.js';
import { submit } from './submit.js';

/** Takes in a UTILMD file. The parts of its report come in the file's order, each after its commit. */
export async function* ingest(
  hub: Hub,
  caller: Caller,
  input: EdifactInput,
  options: WriteOptions = {},
): AsyncGenerator<IngestReport> {
  const ahb = hub.settings.ahb && new FileCheck(hub.settings.ahb, ahbFactsOf(hub));
  const syntax: SyntaxReport[] = [];
  const onSyntax = (report: SyntaxReport): void => void syntax.push(report);
  const { testInterchanges } = hub.settings;
  const parts = readFile(input, { ...readOptionsOf(hub.settings), testInterchanges, ahb, onSyntax });
  yield* submit(hub, caller, 'UTILMD', parts, options);
  if (!options.dryRun) await hub.features.commitHook.fileIngested(hub, caller, syntax);
  if (ahb) hub.logger.info(ahb.counts, 'rules of the AHB applied to a file');
}

/** Takes in a small file, and gives its report in one piece. */
export async function ingestWhole(...args: Parameters<typeof ingest>): Promise<IngestReport> {
  const parts: IngestReport[] = [];
  for await (const part of ingest(...args)) parts.push(part);
  return { receipts: parts.flatMap((part) => part.receipts), problems: parts.flatMap((part) => part.problems) };
}
