import { once } from 'node:events';
import { open, readFile } from 'node:fs/promises';
import { endlessMessages, writeMessages } from '../market.js';
import { figure, inTurn, whole, type Findings } from '../report.js';
import { CLI, expectApplied, peerPath, type Stage } from '../stage.js';

/**
 * Two whole processes on one file. `check --json` reads it twice, on one thread, maps every value and writes a report
 * of twice its size to a file. `edifact` only tokenises, and keeps the segments.
 */
export async function check(stage: Stage): Promise<Findings> {
  const file = await writeMessages(stage.path('check.edi'), endlessMessages(stage.market), stage.size.checkBytes);
  const output = stage.path('check.out');

  async function rateOf(args: string[], verify: () => Promise<void>): Promise<number> {
    const handle = await open(output, 'w');
    const start = performance.now();
    const [code] = await once(stage.node(args, { stdio: ['ignore', handle.fd, 'inherit'] }), 'exit');
    const milliseconds = performance.now() - start;
    await handle.close();
    if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code}.`);
    await verify();
    return file.bytes / milliseconds / 1000;
  }

  const rates = await inTurn(2 * stage.size.rounds + 1, {
    hub: () =>
      rateOf([...stage.profiling, CLI, 'check', '--json', file.path], () => expectApplied(output, file.vorgaenge)),
    edifact: () =>
      rateOf([peerPath('edifact'), file.path], async () => {
        const seen = Number(await readFile(output, 'utf8'));
        if (seen !== file.vorgaenge) throw new Error(`The tokeniser saw ${seen} of ${file.vorgaenge} Vorgänge.`);
      }),
  });
  return {
    comparisons: [
      {
        work: `\`check --json\` on ${whole(file.bytes / 1e6)} MB`,
        measured: `${figure(rates.hub)} MB/s`,
        beside: `\`edifact\` tokenising: ${figure(rates.edifact)} MB/s`,
        ratio: rates.hub / rates.edifact,
        target: { atLeast: 1 },
      },
    ],
  };
}
