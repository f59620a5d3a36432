import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, readdir, realpath, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export class DirectoryInUseError extends Error {
  constructor(directory: string, holder: string) {
    super(
      `The data directory ${directory} is in use by ${holder}. ` +
        'Stop that hub, choose another HUB_DATA_DIR, or set DATABASE_URL to let several hubs share one PostgreSQL.',
    );
  }
}

export type Release = () => Promise<void>;

const ATTEMPTS = 4;
/** A socket address has 104 bytes on macOS and 108 on Linux, and Node cuts a longer one off in silence. */
const MAX_SOCKET_DIRECTORY_BYTES = 80;

/**
 * Gives one process the directory. The lock is a listening socket, because the kernel closes it when its process dies
 * in any way. A pid file cannot say as much: in containers the dead holder and its successor are both pid 1.
 */
export async function lockDirectory(directory: string): Promise<Release> {
  await mkdir(join(directory, 'lock'), { recursive: true });
  const locks = await realpath(join(directory, 'lock'));
  for (let attempt = 1; ; attempt++) {
    const outcome = await (process.platform === 'win32' ? claimPipe(locks) : withShortPath(locks, claimSocket));
    if ('release' in outcome) return outcome.release;
    if (attempt === ATTEMPTS) throw new DirectoryInUseError(directory, outcome.holder);
    // Two hubs that start at once see each other and both step back.
    await sleep(Math.random() * 100);
  }
}

type Outcome = { release: Release } | { holder: string };

/** Each contender shows its own socket first and looks for others second, so two can never both find none. */
async function claimSocket(locks: string, shortPath: string): Promise<Outcome> {
  const own = randomBytes(6).toString('hex');
  const server = await listen(join(shortPath, `${own}.new`));
  const release: Release = async () => {
    await removeClaim(locks, own);
    await close(server);
  };
  try {
    await writeFile(join(locks, `${own}.txt`), describeThisProcess());
    // Only a socket that already listens gets the name by which others judge it dead or alive.
    await rename(join(locks, `${own}.new`), join(locks, `${own}.sock`));
    for (const file of await readdir(locks)) {
      const other = /^(.+)\.sock$/.exec(file)?.[1];
      if (other === undefined || other === own) continue;
      if (await isListening(join(shortPath, file))) {
        await release();
        return { holder: await readHolder(join(locks, `${other}.txt`)) };
      }
      await removeClaim(locks, other);
    }
    return { release };
  } catch (error) {
    await release();
    throw error;
  }
}

/** Windows has no sockets in directories, but a pipe's name is exclusive and goes with its process. */
async function claimPipe(locks: string): Promise<Outcome> {
  const note = join(locks, 'holder.txt');
  const name = createHash('sha256').update(locks.toLowerCase()).digest('hex');
  try {
    const server = await listen(`\\\\.\\pipe\\stammdaten-hub-${name}`);
    await writeFile(note, describeThisProcess());
    return { release: () => close(server) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    return { holder: await readHolder(note) };
  }
}

async function withShortPath(locks: string, claim: typeof claimSocket): Promise<Outcome> {
  if (Buffer.byteLength(locks) <= MAX_SOCKET_DIRECTORY_BYTES) return claim(locks, locks);
  const temporary = await mkdtemp(join(tmpdir(), 'hub-'));
  try {
    await symlink(locks, join(temporary, 'l'));
    return await claim(locks, join(temporary, 'l'));
  } finally {
    await rm(temporary, { recursive: true });
  }
}

async function listen(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(path).unref(), 'listening');
  return server;
}

const close = (server: Server): Promise<void> => new Promise((resolve) => server.close(() => resolve()));

/** Whether a lock's holder lives. The kernel accepts for it, so a busy or paused one counts, as does any doubt. */
function isListening(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', ({ code }: NodeJS.ErrnoException) => resolve(code !== 'ECONNREFUSED' && code !== 'ENOENT'));
  });
}

async function removeClaim(locks: string, name: string): Promise<void> {
  await rm(join(locks, `${name}.sock`), { force: true });
  await rm(join(locks, `${name}.txt`), { force: true });
}

const describeThisProcess = (): string => `process ${process.pid} on ${hostname()}, since ${new Date().toISOString()}`;

const readHolder = (path: string): Promise<string> => readFile(path, 'utf8').catch(() => 'another process');
