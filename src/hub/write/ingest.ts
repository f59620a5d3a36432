import type { EdifactInput } from '../../edifact/source.js';
import { readFile } from '../../utilmd/read-file.js';
import type { Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import type { IngestReport, WriteOptions } from './receipt.js';
import { submit } from './submit.js';

/** Takes in a UTILMD file. The parts of its report come in the file's order, each after its commit. */
export function ingest(
  hub: Hub,
  caller: Caller,
  input: EdifactInput,
  options: WriteOptions = {},
): AsyncGenerator<IngestReport> {
  const { idCheck, maxUploadBytes: maxBytes, maxVorgangBytes } = hub.settings;
  const parts = readFile(input, { idCheck, now: Date.now(), maxBytes, maxVorgangBytes });
  return submit(hub, caller, 'UTILMD', parts, options);
}
