import { isUtf8 } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import { appendFile, lstat, mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { hasError } from '../../domain/problem.js';
import { formatInstant } from '../../domain/time.js';
import { surveyEdifact } from '../../edifact/survey.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import { nameOfFile } from '../../hub/change-sets/change-set.js';
import type { Hub } from '../../hub/hub.js';
import { ingest } from '../../hub/intake/ingest.js';
import { unlessMissing } from './outbox-directory.js';

/** A file as it was last seen. */
interface FileState {
  size: number;
  mtimeMs: number;
  /** When the file was first seen with this size and time, by this process's clock. */
  since: number;
  complete?: boolean;
}

/** Names under which programs write a file before they rename it. */
const UNFINISHED = /^\.|\.(tmp|temp|part|partial|filepart|crdownload)$|~$/i;
const ENDS_WITH_UNZ = /UNZ\+\d+\+[^']*'[\s\cZ]*$/;
const [DONE, FAILED] = ['done', 'failed'];
const TAIL_BYTES = 200;
const QUIET_MS = 500;
/** The longest name that a file keeps. File systems allow 255 bytes, and the hub adds to a name. */
const MAX_NAME_BYTES = 200;

const GATEWAY = { ...OPERATOR_CALLER, via: 'INBOX' } as const;

/** Takes in the files that a gateway puts into a directory, as the operator. */
export class Inbox {
  /** The files by name, with one character for each byte: a name that is not UTF-8 could not be opened otherwise. */
  private states = new Map<string, FileState>();

  /**
   * A file that is cut off and has not grown for `patienceMs` is taken as it is, and so refused. The inbox of one
   * `party` takes only what that party sends or receives.
   */
  constructor(
    private readonly hub: Hub,
    private readonly directory: string,
    private readonly patienceMs = 60_000,
    private readonly party?: string,
  ) {}

  /** Reads the directory once, and takes in the files that are complete, oldest first. */
  async collect(signal: AbortSignal): Promise<void> {
    const states = new Map<string, FileState>();
    for (const name of (await readdir(this.directory, 'latin1')).filter((one) => !UNFINISHED.test(one)).sort()) {
      const state = await this.look(name);
      if (state) states.set(name, state);
    }
    this.states = states;
    const now = performance.now();
    for (const [name, state] of [...states].sort(([, a], [, b]) => a.mtimeMs - b.mtimeMs)) {
      if (signal.aborted || now - state.since < QUIET_MS) continue;
      try {
        state.complete ??= await this.isComplete(name, state.size);
        if (state.complete || now - state.since >= this.patienceMs) await this.take(name, state, signal);
      } catch (fault) {
        // The file stays, and is tried again in a while. What has been committed of it is then a DUPLICATE.
        state.since = performance.now() + this.patienceMs;
        this.hub.logger.error({ err: fault, file: readable(name) }, 'a file of the inbox could not be taken in');
      }
    }
  }

  private pathOf(name: string): Buffer {
    return Buffer.concat([Buffer.from(this.directory + sep), Buffer.from(name, 'latin1')]);
  }

  /** The state of a file. As long as the file has not changed, that is the very object of the last look. */
  private async look(name: string): Promise<FileState | undefined> {
    const path = this.pathOf(name);
    // In a party's inbox, a link could lead out of HUB_GATEWAY_ROOT.
    if (this.party && (await lstat(path).catch(unlessMissing))?.isSymbolicLink()) return undefined;
    // A link that leads nowhere must not hold back the other files. Reading it fails, and that is logged.
    const found = await stat(path).catch(() => lstat(path).catch(unlessMissing));
    if (!found?.isFile() && !found?.isSymbolicLink()) return undefined;
    const { size, mtimeMs } = found;
    const last = this.states.get(name);
    return last?.size === size && last.mtimeMs === mtimeMs ? last : { size, mtimeMs, since: performance.now() };
  }

  private async isComplete(name: string, size: number): Promise<boolean> {
    const path = this.pathOf(name);
    const tail = await buffer(createReadStream(path, { start: Math.max(0, size - TAIL_BYTES) }));
    if (ENDS_WITH_UNZ.test(tail.toString('latin1'))) return true;
    // The file may be packed, or have other separators.
    const survey = await surveyEdifact(() => createReadStream(path), { maxBytes: this.hub.settings.maxUploadBytes });
    return !hasError(survey.problems);
  }

  /** Through a link, a party could have a refused file moved into another party's inbox, where it would count. */
  private async refuseLinkedFolders(): Promise<void> {
    for (const folder of this.party ? [DONE, FAILED] : []) {
      if ((await lstat(join(this.directory, folder)).catch(unlessMissing))?.isSymbolicLink())
        throw new Error(`${folder}/ in the inbox of ${this.party} is a link. Remove it.`);
    }
  }

  /** The file is moved away only after its last commit, so a crash loses nothing. */
  private async take(name: string, state: FileState, signal: AbortSignal): Promise<void> {
    const path = this.pathOf(name);
    const kept = readable(name);
    const report = join(this.directory, `.${kept}.${process.pid}.receipts`);
    let failed = false;
    await this.refuseLinkedFolders();
    try {
      await rm(report, { force: true });
      const bytes = (): AsyncIterable<Uint8Array> | [] =>
        state.size > 0 ? createReadStream(path, { end: state.size - 1 }) : [];
      const options = { name: nameOfFile(kept), inboxOf: this.party };
      const gateway = { ...GATEWAY, label: this.party && `Inbox of ${this.party}` };
      for await (const { receipts, problems } of ingest(this.hub, gateway, bytes, options)) {
        failed ||= hasError(problems) || receipts.some(({ status }) => status === 'REJECTED');
        const lines = [
          ...problems,
          ...receipts.map((one) => ({ ...one, recordedAt: one.recordedAt && formatInstant(one.recordedAt) })),
        ];
        await appendFile(report, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
        if (signal.aborted) return;
      }
      // The file has changed, so its writer had only paused between two interchanges.
      if ((await this.look(name)) !== state) return;
      await this.refuseLinkedFolders();
      const folder = join(this.directory, failed ? FAILED : DONE);
      await mkdir(folder, { recursive: true });
      const target = join(folder, existsSync(join(folder, kept)) ? `${Date.now()}-${kept}` : kept);
      await rename(report, `${target}.receipts.jsonl`).catch(unlessMissing);
      await rename(path, target).catch(unlessMissing);
      this.hub.logger[failed ? 'warn' : 'info']({ file: kept, failed }, 'a file of the inbox was taken in');
    } finally {
      await rm(report, { force: true });
    }
  }
}

/** The name under which a file is logged and kept: in UTF-8, and without its beginning if it is very long. */
function readable(name: string): string {
  const bytes = Buffer.from(name, 'latin1');
  const characters = [...(isUtf8(bytes) ? bytes.toString() : name)];
  while (Buffer.byteLength(characters.join('')) > MAX_NAME_BYTES) characters.shift();
  return characters.join('');
}
