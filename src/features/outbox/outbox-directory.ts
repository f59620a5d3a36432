import { open, readdir, rename, rm, unlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Hub } from '../../hub/hub.js';
import { fileNameOf, referenceIn } from './file-name.js';
import type { OutboxRow } from './store/entities.js';
import { findByReference, lockUnfiled, type InterchangeHeader } from './store/find-interchanges.js';
import { markAcknowledged, markFiled } from './store/mark-interchanges.js';

/** A gateway that has no token acknowledges a file by moving it here. */
const ACKNOWLEDGED = 'acknowledged';
const DRAFT = /^\.(.+)\.tmp$/;
const FILES_PER_COMMIT = 20;

/**
 * Puts each interchange into the directory exactly once. It is written under a hidden name and synced, then recorded as
 * filed, and only then renamed. So after a crash, a hidden file that is recorded still has to appear, and one that is not
 * is written again. `filedIn` is the directory's stored name if it is a party's own.
 */
export async function fillDirectory(
  hub: Hub,
  directory: string,
  signal: AbortSignal,
  filedIn: string | null = null,
): Promise<void> {
  for (let count = FILES_PER_COMMIT; count === FILES_PER_COMMIT && !signal.aborted;) {
    const filed = await hub.database.transaction(async (sql) => {
      const unfiled = await lockUnfiled(sql, filedIn, FILES_PER_COMMIT);
      if (unfiled.length === 0) return [];
      await Promise.all(unfiled.map((one) => writeFile(draftOf(directory, one), one.content, { flush: true })));
      await syncDirectory(directory);
      await markFiled(sql, referencesOf(unfiled), Date.now(), filedIn);
      return unfiled;
    });
    for (const one of filed) await publish(directory, one);
    count = filed.length;
  }
}

/** Finishes what a crash or another process has left, and takes note of what the gateway has acknowledged. */
export async function tidyDirectory(hub: Hub, directory: string, filedIn: string | null): Promise<void> {
  const named = await interchangesIn(hub, await namesIn(join(directory, ACKNOWLEDGED)));
  // The gateway of one party must not acknowledge what another's has yet to send.
  const moved = named.filter((one) => filedIn === null || one.filedIn === filedIn);
  if (moved.length > 0) await markAcknowledged(hub.database, referencesOf(moved), Date.now());
  await removeFiles(join(directory, ACKNOWLEDGED), moved);

  const names = await readdir(directory);
  const drafts = names.flatMap((name) => DRAFT.exec(name)?.[1] ?? []);
  for (const one of await interchangesIn(hub, drafts)) {
    const isElsewhere = one.filedAt !== null && one.filedIn !== filedIn;
    if (one.acknowledgedAt !== null || isElsewhere) await rm(draftOf(directory, one), { force: true });
    else if (one.filedAt !== null) await publish(directory, one);
  }
  await removeFiles(
    directory,
    (await interchangesIn(hub, names)).filter(({ acknowledgedAt }) => acknowledgedAt !== null),
  );
}

/** Gives a file that still waits its new content. Removing it first makes sure that a collected one does not come again. */
export async function replaceFile(directory: string, interchange: OutboxRow): Promise<void> {
  const header = { ...interchange, size: interchange.content.length };
  const fresh = join(directory, `.${fileNameOf(header)}.new`);
  // The hidden name comes first, so that a file which is published meanwhile is still met under its final name.
  for (const path of [draftOf(directory, header), join(directory, fileNameOf(header))]) {
    await writeFile(fresh, interchange.content, { flush: true });
    if (await unlink(path).then(() => true, unlessMissing)) await rename(fresh, path);
  }
  await rm(fresh, { force: true });
}

export async function removeFiles(directory: string, interchanges: readonly InterchangeHeader[]): Promise<void> {
  for (const one of interchanges) await rm(join(directory, fileNameOf(one)), { force: true });
}

async function interchangesIn(hub: Hub, names: readonly string[]): Promise<InterchangeHeader[]> {
  const references = names.flatMap((name) => referenceIn(name) ?? []);
  return references.length > 0 ? findByReference(hub.database, references) : [];
}

const referencesOf = (all: readonly InterchangeHeader[]): string[] => all.map(({ reference }) => reference);

function draftOf(directory: string, interchange: InterchangeHeader): string {
  return join(directory, `.${fileNameOf(interchange)}.tmp`);
}

async function publish(directory: string, interchange: InterchangeHeader): Promise<void> {
  // Another process may have been quicker.
  await rename(draftOf(directory, interchange), join(directory, fileNameOf(interchange))).catch(unlessMissing);
}

async function namesIn(directory: string): Promise<string[]> {
  return (await readdir(directory).catch(unlessMissing)) ?? [];
}

export function unlessMissing(fault: NodeJS.ErrnoException): undefined {
  if (fault.code !== 'ENOENT') throw fault;
  return undefined;
}

async function syncDirectory(path: string): Promise<void> {
  // Windows cannot open a directory, and needs no such sync.
  if (process.platform === 'win32') return;
  const directory = await open(path, 'r');
  await directory.sync().finally(() => directory.close());
}
