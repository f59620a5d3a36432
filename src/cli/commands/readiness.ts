import { Readable } from 'node:stream';
import { summaryOf, type ReadinessJson } from '../../features/readiness/summary.js';
import { readHubAddress } from '../common/client-settings.js';
import { withParameters } from '../common/download.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { connectionLost, send, whenNotBusy } from '../common/hub-client.js';
import { counted, printResult } from '../common/output.js';
import { Progress } from '../common/progress.js';
import { readLines } from '../common/read-lines.js';

/** All options but `json` are the parameters of GET /readiness. */
interface Options {
  sender?: string;
  at?: string;
  formatVersion?: string;
  json?: boolean;
}

export async function readiness({ json, formatVersion: version, ...parameters }: Options): Promise<ExitCode> {
  const hub = readHubAddress();
  const path = withParameters('readiness', { ...parameters, version });
  const progress = new Progress(1);
  let found: ReadinessJson | undefined;
  try {
    const response = await whenNotBusy(() => send(hub, 'GET', path, {}, Readable.from([])));
    for await (const line of readLines<{ done: number; readiness?: ReadinessJson }>(hub, response)) {
      progress.update(0, `${counted(line.done, 'object')} checked`);
      found = line.readiness;
    }
  } finally {
    progress.stop();
  }
  if (!found) throw connectionLost(hub);
  await printResult(found, json, summaryOf);
  // A mistyped sender has no objects, and must not pass for one that is ready.
  return found.gaps.length > 0 || found.objects === 0 ? EXIT.found : EXIT.ok;
}
