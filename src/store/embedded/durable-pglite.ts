import fs from 'node:fs';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';

/** The part of Emscripten's file system that we reach into. It is not public, so PGlite is pinned and this is tested. */
interface EmscriptenModule {
  NODEFS: {
    stream_ops: { fsync?: (stream: { nfd: number }) => number };
    tryFSOperation(operation: () => void): void;
  };
}

/** PGlite's file system answers fsync with success and does nothing. This one passes it on. */
class SyncingFS extends NodeFS {
  override async init(...args: Parameters<NodeFS['init']>): ReturnType<NodeFS['init']> {
    const { emscriptenOpts } = await super.init(...args);
    const addFsync = (module: unknown): void => {
      const { NODEFS } = module as EmscriptenModule;
      NODEFS.stream_ops.fsync = ({ nfd }) => {
        NODEFS.tryFSOperation(() => sync(nfd));
        return 0;
      };
    };
    return { emscriptenOpts: { ...emscriptenOpts, preRun: [...(emscriptenOpts.preRun ?? []), addFsync] } };
  }
}

// -F turns fsync off, and fdatasync, the usual method for the log, is a stub that cannot be replaced.
const startParams = [...PGlite.defaultStartParams.filter((param) => param !== '-F'), '-c', 'wal_sync_method=fsync'];

/** Opens the cluster in `directory`, making it if need be, so that a commit is on disk when it returns. */
export async function openDurablePGlite(directory: string): Promise<PGlite> {
  const cluster = join(directory, 'postgres');
  if (!fs.existsSync(cluster)) await createCluster(directory, cluster);
  return PGlite.create({ fs: new SyncingFS(cluster), startParams });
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
