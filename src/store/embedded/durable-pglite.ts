import fs from 'node:fs';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';
import { TimerSafeFS } from './timer-safe-fs.js';

/** The part of Emscripten's module that we reach into. It is not public, so PGlite is pinned and this is tested. */
interface EmscriptenModule {
  NODEFS: {
    stream_ops: { fsync?: (stream: { nfd: number }) => number };
    tryFSOperation(operation: () => void): void;
  };
  FS: { streams: ({ nfd?: number } | null)[] };
  _PostgresMainLoopOnce(): void;
  _PostgresSendReadyForQueryIfNecessary(): void;
  stackRestore(pointer: number): void;
}

export interface DurablePGlite {
  readonly pglite: PGlite;
  /** Why PostgreSQL has stopped. From then on every statement throws this, and the cluster may be opened anew. */
  readonly crash: Error | undefined;
}

/** The status with which PostgreSQL leaves its main loop after an ordinary error. */
const AFTER_ERROR = 100;

/** PGlite's file system answers fsync with success and does nothing. This one passes it on. */
class SyncingFS extends TimerSafeFS {
  crash: Error | undefined;
  /** The last reason for stopping that PostgreSQL has logged. */
  reason: string | undefined;

  override async init(...args: Parameters<NodeFS['init']>): ReturnType<NodeFS['init']> {
    const { emscriptenOpts } = await super.init(...args);
    const addFsync = (module: unknown): void => {
      const { NODEFS } = module as EmscriptenModule;
      NODEFS.stream_ops.fsync = ({ nfd }) => {
        NODEFS.tryFSOperation(() => sync(nfd));
        return 0;
      };
    };
    const preRun = [...(emscriptenOpts.preRun ?? []), addFsync];
    const postRun = [(module: unknown): void => this.watchForCrash(module as EmscriptenModule)];
    return { emscriptenOpts: { ...emscriptenOpts, preRun, postRun } };
  }

  /** PGlite swallows a PANIC, such as for a log that cannot be written, and goes on with a backend that may hang or lose data. */
  private watchForCrash(module: EmscriptenModule): void {
    const step = module._PostgresMainLoopOnce;
    module._PostgresMainLoopOnce = () => {
      try {
        step();
      } catch (thrown) {
        if ((thrown as { status?: number }).status !== AFTER_ERROR) this.stop(module, thrown);
        throw thrown;
      }
    };
  }

  private stop(module: EmscriptenModule, thrown: unknown): void {
    const message = `The embedded database has stopped: ${this.reason ?? (thrown as Error).message}`;
    // The code is that of a server's crash.
    const crash = (this.crash = Object.assign(new Error(message), { code: '57P02' }));
    const fail = (): never => {
      throw crash;
    };
    // PGlite calls `stackRestore` where it catches, so throwing there ends its loop.
    module._PostgresMainLoopOnce = module.stackRestore = module._PostgresSendReadyForQueryIfNecessary = fail;
    for (const descriptor of new Set(module.FS.streams.flatMap((stream) => stream?.nfd ?? [])))
      fs.closeSync(descriptor);
  }
}

// -F turns fsync off, and fdatasync, the usual method for the log, is a stub that cannot be replaced.
const startParams = [...PGlite.defaultStartParams.filter((param) => param !== '-F'), '-c', 'wal_sync_method=fsync'];

/** Opens the cluster in `directory`, making it if need be, so that a commit is on disk when it returns. */
export async function openDurablePGlite(directory: string): Promise<DurablePGlite> {
  const cluster = join(directory, 'postgres');
  if (!fs.existsSync(cluster)) await createCluster(directory, cluster);
  const files = new SyncingFS(cluster);
  const onStderr = (line: string): boolean => {
    files.reason = /\b(?:PANIC|FATAL): +(.*)/.exec(line)?.[1] ?? files.reason;
    return false;
  };
  const pglite = await PGlite.create({ fs: files, startParams, onStderr });
  return {
    pglite,
    get crash() {
      return files.crash;
    },
  };
}

/** PGlite would take a half-written cluster for a whole one, so it gets its name only when it is complete. */
async function createCluster(directory: string, cluster: string): Promise<void> {
  const draft = `${cluster}.new`;
  fs.rmSync(draft, { recursive: true, force: true });
  await (await PGlite.create({ fs: new NodeFS(draft) })).close();
  for (const file of fs.readdirSync(draft, { recursive: true, encoding: 'utf8' })) syncPath(join(draft, file));
  syncPath(draft);
  fs.renameSync(draft, cluster);
  syncPath(directory);
}

function syncPath(path: string): void {
  const descriptor = fs.openSync(path, fs.statSync(path).isDirectory() ? 'r' : 'r+');
  try {
    sync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function sync(descriptor: number): void {
  // Windows cannot sync a directory.
  if (process.platform === 'win32' && fs.fstatSync(descriptor).isDirectory()) return;
  fs.fsyncSync(descriptor);
}
