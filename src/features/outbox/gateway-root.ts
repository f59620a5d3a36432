// A party's directories are named through the API, so they stay inside HUB_GATEWAY_ROOT, and are stored relative to it.
import { access, constants, lstat, mkdir, realpath } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { quote } from '../../edifact/problem.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';

declare module '../../hub/settings.js' {
  interface HubSettings {
    /** The directory that holds the parties' own inboxes and outboxes. Unset: this process serves none. */
    gatewayRoot?: string;
  }
}

const MAX_LENGTH = 200;
/** A name that neither leads out of its directory nor is hidden, on any system. */
const PLAIN_NAME = /^[^.:\\\p{C}][^:\\\p{C}]*$/u;

/** A directory as it is stored: relative to the root, with slashes. Throws if it lies elsewhere. */
export function belowRoot(hub: Hub, given: string): string {
  const root = rootOf(hub);
  const names = relative(root, resolve(root, given)).split(sep);
  if (given.length <= root.length + MAX_LENGTH && names.every((name) => PLAIN_NAME.test(name))) return names.join('/');
  throw badInput(
    `${quote(given)} is no directory inside HUB_GATEWAY_ROOT. Give a path such as "netz/in", of up to ${MAX_LENGTH} characters, in which no name begins with a dot.`,
  );
}

/** Whether two directories are the same, or one holds the other. Some file systems ignore case. */
export function overlap(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => join(path, sep).normalize().toLowerCase()) as [string, string];
  return one.startsWith(other) || other.startsWith(one);
}

/** The path of a party's directory, which `create` makes. Throws if a link leads to it, or a setting uses it too. */
export async function openDirectory(hub: Hub, directory: string, { create = false } = {}): Promise<string> {
  const names = belowRoot(hub, directory).split('/');
  try {
    let path = await realpath(rootOf(hub));
    const { inboxDir, outboxDir } = hub.settings;
    for (const [setting, used] of Object.entries({ HUB_INBOX_DIR: inboxDir, HUB_OUTBOX_DIR: outboxDir })) {
      if (used && overlap(await realpath(used).catch(() => resolve(used)), join(path, ...names)))
        throw badInput(`${quote(directory)} overlaps ${setting}. Give it a directory of its own.`);
    }
    for (const name of names) {
      path = join(path, name);
      if (create) await mkdir(path).catch(unlessThere);
      if (!(await lstat(path)).isDirectory())
        throw badInput(`In ${quote(directory)}, ${quote(name)} is a link or a file. Give a plain directory.`);
    }
    await access(path, constants.R_OK | constants.W_OK);
    return path;
  } catch (fault) {
    if (fault instanceof HubError) throw fault;
    const reason = (fault as NodeJS.ErrnoException).code;
    throw badInput(`The hub cannot write to ${quote(directory)} in HUB_GATEWAY_ROOT (${reason}).`);
  }
}

/** The directory into which an interchange was put, if this process has it. */
export async function directoryOf(hub: Hub, { filedIn }: { filedIn: string | null }): Promise<string | undefined> {
  return filedIn === null ? hub.settings.outboxDir : openDirectory(hub, filedIn);
}

function rootOf({ settings: { gatewayRoot } }: Hub): string {
  if (gatewayRoot) return resolve(gatewayRoot);
  throw badInput("A party's directories lie inside HUB_GATEWAY_ROOT, which is not set. Start the hub with it.");
}

function unlessThere(fault: NodeJS.ErrnoException): void {
  if (fault.code !== 'EEXIST') throw fault;
}
