import { ConversionRow } from '../../store/entities/conversion.js';
import { asWriter } from '../commit/as-writer.js';
import type { Conversion } from '../conversion.js';
import type { Hub } from '../hub.js';
import { convertWaits } from './convert-waits.js';
import { shareGraphs } from './share-graphs.js';

/** The core's conversions, in the order in which they run. Those of the features follow them. */
const CONVERSIONS: readonly Conversion[] = [convertWaits, shareGraphs];

const REPORT_EVERY_MS = 1_000;

/**
 * Finishes the conversions that migrations have asked for. Each step is a transaction that also stores its place, so a hub
 * that is killed goes on from there at its next start, and hubs that start together share the steps.
 */
export async function convert(hub: Hub): Promise<void> {
  const pending = await hub.database.dataSource.getRepository(ConversionRow).find();
  for (const conversion of [...CONVERSIONS, ...hub.features.conversions]) {
    if (pending.some(({ name }) => name === conversion.name)) await finish(hub, conversion);
  }
}

async function finish(hub: Hub, conversion: Conversion): Promise<void> {
  const total = await conversion.count(hub.database);
  const report = (done: number): void => hub.settings.onConversion?.({ conversion: conversion.name, done, total });
  let reportedAt = -Infinity;
  for (let done; (done = await step(hub, conversion)) !== undefined;) {
    if (done >= total || performance.now() < reportedAt + REPORT_EVERY_MS) continue;
    report(done);
    reportedAt = performance.now();
  }
  if (total > 0) report(total);
}

/** Takes one step, and gives the number of items that are done. Undefined: the conversion is finished. */
function step(hub: Hub, conversion: Conversion): Promise<number | undefined> {
  const { name } = conversion;
  return asWriter(hub, async (writer) => {
    const { sql } = writer;
    const [row] = await sql.query<ConversionRow>('select after, done from conversion where name = $1', [name]);
    const next = row && (await conversion.step(sql, row.after, { hub, writer }));
    if (!next) return void (await sql.query('delete from conversion where name = $1', [name]));
    const done = row.done + next.items;
    await sql.query('update conversion set after = $2, done = $3 where name = $1', [name, next.after, done]);
    return done;
  });
}
