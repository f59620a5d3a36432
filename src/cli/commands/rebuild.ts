import { rebuild as rebuildHub } from '../../hub/rebuild/rebuild.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { STOP_THE_HUB, withHub } from '../common/open-hub.js';
import { counted, print, printable } from '../common/output.js';
import { readHubOptions } from '../common/settings.js';

export async function rebuild({ verify = false }: { verify?: boolean }): Promise<ExitCode> {
  const onProgress = ({ vorgaenge, objects }: { vorgaenge: number; objects: number }): void => {
    if (process.stderr.isTTY) process.stderr.write(`${describeWork(vorgaenge, objects)}\r`);
  };
  const report = await withHub(readHubOptions(), { whileInUse: STOP_THE_HUB, mustExist: true }, (hub) =>
    rebuildHub(hub, { verify, onProgress }),
  );
  const differences = [
    counted(report.changedStatements, 'statement'),
    counted(report.changedStatuses, 'status', 'statuses'),
    counted(report.changedObjects, 'object'),
  ].join(', ');
  const differs = report.changedStatements + report.changedStatuses + report.changedObjects > 0;
  const lines = [describeWork(report.vorgaenge, report.objects)];
  if (!differs) lines.push('Nothing differs.');
  else lines.push(verify ? `These differ: ${differences}. "rebuild" stores them.` : `Stored anew: ${differences}.`);
  if (report.unreadable > 0) lines.push(`${counted(report.unreadable, 'Vorgang', 'Vorgänge')} can no longer be read.`);
  lines.push(...report.examples.map((example) => `  ${printable(example)}`));
  await print(`${lines.join('\n')}\n`);
  return report.unreadable > 0 || (verify && differs) ? EXIT.found : EXIT.ok;
}

function describeWork(vorgaenge: number, objects: number): string {
  return `Read ${counted(vorgaenge, 'Vorgang', 'Vorgänge')} and folded ${counted(objects, 'object')}.`;
}
