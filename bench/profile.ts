import { readdir, readFile, rm } from 'node:fs/promises';
import type { Profiler } from 'node:inspector';
import { join } from 'node:path';

const SHOWN = 12;

/** Where the product's processes spent their busy time, by folder. It reads and removes the profiles of a directory. */
export async function profileTable(row: string, directory: string): Promise<string[][]> {
  const samples = new Map<string, number>();
  let busy = 0;
  for (const name of await readdir(directory)) {
    const { nodes } = JSON.parse(await readFile(join(directory, name), 'utf8')) as Profiler.Profile;
    await rm(join(directory, name));
    for (const { callFrame, hitCount = 0 } of nodes) {
      if (callFrame.functionName === '(idle)') continue;
      const place = placeOf(callFrame);
      samples.set(place, (samples.get(place) ?? 0) + hitCount);
      busy += hitCount;
    }
  }
  const largest = [...samples].sort((a, b) => b[1] - a[1]).slice(0, SHOWN);
  return [
    [`Profile of \`${row}\``, 'Share'],
    ...largest.map(([place, n]) => [place, `${Math.round((100 * n) / busy)}%`]),
  ];
}

function placeOf({ url, functionName }: Profiler.ProfileNode['callFrame']): string {
  if (functionName === '(garbage collector)') return 'Garbage collection';
  const place = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url) ?? /.*\/(src\/.*)\//.exec(url);
  return place ? `\`${place[1]}\`` : 'Node.js and system calls';
}
