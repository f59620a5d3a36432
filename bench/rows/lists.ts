import { createReadStream, createWriteStream } from 'node:fs';
import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import * as m from '../../test/support/messages/index.js';
import { aktivierung, zaehlpunktId } from '../../test/support/messages/mabis.js';
import { firstBlock, multiplied } from '../filled-hub.js';
import { START, writeMessages } from '../market.js';
import { figure, progress, whole, type Comparison, type Findings } from '../report.js';
import type { RunningHub, Stage } from '../stage.js';

const HEAP_MB = 256;
const PLANTED = 20;
const STEPS = ['write', 'read', 'reconcile'] as const;
const TO_SUPPLIER = { sender: m.NB, recipient: m.LF_A };
const zaehlpunkt = zaehlpunktId(1);

type Run = Record<(typeof STEPS)[number], number> & { megabytes: number; messages: number; peakMegabytes: number };

/**
 * A Lieferantenclearingliste of one supplier, on a copied hub with `--max-old-space-size=256`: written to a file, sent
 * back to `POST /edifact`, and reconciled into a Korrekturliste that must hold the 20 MaLos changed meanwhile. One
 * round each.
 */
export async function lists(stage: Stage): Promise<Findings> {
  const template = await stage.database();
  const hub = await stage.hub(template);
  await hub.ingest(await writeMessages(stage.path('supplied.edi'), [balanced(stage, '2025-06-25T10:00', 3000)]));
  await hub.stop();

  const sizes = [stage.size.list, stage.size.list * 10] as const;
  const [small, large] = [await run(stage, template, sizes[0]), await run(stage, template, sizes[1])];
  const total = (seconds: Run): number => seconds.write + seconds.read + seconds.reconcile;
  const line = (work: string, of: (seconds: Run) => number): Comparison => ({
    work: `${work} a clearing list of ${whole(sizes[1])} MaLos`,
    measured: `${figure(of(large))} s`,
    beside: `Of ${whole(sizes[0])}: ${figure(of(small))} s`,
    ratio: of(large) / of(small),
    target: { atMost: 12 },
  });
  const facts = [small, large].map(({ megabytes, messages, peakMegabytes }, index) =>
    [sizes[index]!, megabytes, messages, peakMegabytes].map(whole),
  );
  return {
    comparisons: [
      line('Write', (seconds) => seconds.write),
      line('Read', (seconds) => seconds.read),
      line('Reconcile', (seconds) => seconds.reconcile),
      line('All three for', total),
    ],
    tables: [[['MaLos in the list', 'MB', 'Messages', `Peak MB of the hub, with a heap of ${HEAP_MB} MB`], ...facts]],
  };
}

function balanced(stage: Stage, sent: string, jahresmenge: number): m.Vorgang[] {
  return firstBlock(stage).map(({ id }) =>
    m.bilanzierung({ ...TO_SUPPLIER, sent, id, nr: `B${jahresmenge}-${id}`, timeline: [[START, { jahresmenge }]] }),
  );
}

async function run(stage: Stage, template: string, malos: number): Promise<Run> {
  const hub = await stage.hub(await multiplied(stage, template, malos), { node: [`--max-old-space-size=${HEAP_MB}`] });
  const send = async (vorgaenge: m.Vorgang[]) => hub.ingest(await writeMessages(stage.path('few.edi'), [vorgaenge]));
  await send([aktivierung({ ...TO_SUPPLIER, sent: '2025-06-25T10:00', id: zaehlpunkt, date: START })]);
  const peak = watchMemory(hub);

  const path = stage.path('list.edi');
  const profilversionen = [{ code: 'H0', version: '1' }];
  const list = {
    lieferant: m.LF_A,
    zaehlpunkt,
    monat: '2026-11',
    version: '1',
    anfrage: '1',
    nummer: 'LIST',
    profilversionen,
  };
  const write = await fetchInto(
    path,
    `${hub.url}/mabis/lieferantenclearingliste.edi`,
    await hub.token(m.NB, 'NB'),
    list,
  );
  const { entries, messages, bytes } = await countIn(path);
  if (entries !== malos) throw new Error(`The list has ${entries} entries for ${malos} MaLos.`);
  const read = await hub.ingest({ path, vorgaenge: entries + messages, status: 'RECORDED' });

  await send(balanced(stage, '2026-12-01T10:00', 4000).slice(0, PLANTED));
  const answer = { absender: m.NB, listennummer: list.nummer };
  const reconcile = await fetchInto(path, `${hub.url}/mabis/korrekturliste.edi`, await hub.token(m.LF_A, 'LF'), answer);
  const corrected = (await countIn(path)).entries;
  if (corrected !== PLANTED) throw new Error(`The Korrekturliste has ${corrected} entries for ${PLANTED} differences.`);

  const result = { write, read, reconcile, messages, megabytes: bytes / 1e6, peakMegabytes: peak() / 1e6 };
  await hub.stop();
  progress(`${whole(malos)} MaLos: ${STEPS.map((step) => `${step} ${figure(result[step])} s`).join(', ')}`);
  return result;
}

/** The seconds until the file is on disk. */
async function fetchInto(path: string, url: string, token: string, body: object): Promise<number> {
  const start = performance.now();
  const asking = request(url, { method: 'POST', headers: { authorization: `Bearer ${token}` } }).end(
    JSON.stringify(body),
  );
  const [response] = (await once(asking, 'response')) as [IncomingMessage];
  if (response.statusCode !== 200) throw new Error(await text(response));
  await pipeline(response, createWriteStream(path));
  return (performance.now() - start) / 1000;
}

async function countIn(path: string): Promise<{ entries: number; messages: number; bytes: number }> {
  const counts = { entries: 0, messages: 0, bytes: 0 };
  let rest = '';
  for await (const chunk of createReadStream(path, 'latin1')) {
    const segments = (rest + chunk).split("'");
    rest = segments.pop()!;
    counts.bytes += chunk.length;
    counts.entries += segments.filter((segment) => segment.startsWith('IDE+24')).length;
    counts.messages += segments.filter((segment) => segment.startsWith('UNH')).length;
  }
  return counts;
}

/** It gives the most resident memory that the hub has reported, and stops asking. */
export function watchMemory({ url }: RunningHub): () => number {
  let peak = 0;
  const look = async (): Promise<void> => {
    const metrics = await (await fetch(`${url}/metrics`)).text();
    peak = Math.max(peak, Number(/^\w*process_resident_memory_bytes (\d+)/m.exec(metrics)![1]));
  };
  // A look that is under way when the hub stops finds nobody.
  const timer = setInterval(() => look().catch(() => {}), 500).unref();
  return () => (clearInterval(timer), peak);
}
