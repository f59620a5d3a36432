import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { appendFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';

const run = promisify(execFile);
const DEBIAN = '/usr/lib/postgresql';

/** Where PostgreSQL's server programs are: on the PATH, or where Debian puts them. */
export const postgresBin = [
  ...(process.env.PATH ?? '').split(delimiter),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN) : []).sort((a, b) => +b - +a).map((v) => join(DEBIAN, v, 'bin')),
].find((directory) => ['initdb', 'pg_basebackup'].every((name) => existsSync(join(directory, name))));

// PostgreSQL refuses to run as root.
const asRoot = process.getuid?.() === 0;

/** A PostgreSQL server of the caller's own, which it may stop, restart and replicate. */
export class Cluster {
  private constructor(
    private readonly directory: string,
    private readonly port: number,
  ) {}

  static create(settings: Record<string, string> = {}) {
    const options = ['-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale', 'C', '--no-sync'];
    return Cluster.open(settings, (cluster) => cluster.run('initdb', '-D', cluster.data, ...options));
  }

  private static async open(settings: Record<string, string>, fill: (cluster: Cluster) => Promise<unknown>) {
    if (!postgresBin) throw new Error("PostgreSQL's initdb was not found. Install the server, or put it on the PATH.");
    const cluster = new Cluster(await mkdtemp(join(tmpdir(), 'hub-cluster-')), await freePort());
    try {
      if (asRoot) await run('chown', ['postgres', cluster.directory]);
      await fill(cluster);
      const all = { listen_addresses: '127.0.0.1', port: cluster.port, unix_socket_directories: '', ...settings };
      const lines = Object.entries(all).map(([name, value]) => `${name} = '${value}'\n`);
      await appendFile(join(cluster.data, 'postgresql.conf'), lines.join(''));
      await cluster.start();
      return cluster;
    } catch (error) {
      await cluster.remove();
      throw error;
    }
  }

  private get data() {
    return join(this.directory, 'data');
  }

  url(database = 'postgres') {
    return `postgres://postgres@127.0.0.1:${this.port}/${database}`;
  }

  /** A streaming replica of it. */
  replicate() {
    const options = ['-d', this.url(), '-R', '--checkpoint', 'fast', '--no-sync', '--no-manifest'];
    return Cluster.open({}, (replica) => replica.run('pg_basebackup', '-D', replica.data, ...options));
  }

  /** Takes a base backup, runs `meanwhile`, and recovers to the time that it returns. There the copy pauses, read-only. */
  recoverTo(meanwhile: () => Promise<string>) {
    const options = ['-d', this.url(), '--checkpoint', 'fast', '--no-sync', '--no-manifest'];
    // The log that this server has kept stands in for an archive.
    const settings = { restore_command: `cp ${join(this.data, 'pg_wal')}/%f %p` };
    return Cluster.open(settings, async (copy) => {
      await copy.run('pg_basebackup', '-D', copy.data, ...options);
      await appendFile(join(copy.data, 'postgresql.conf'), `recovery_target_time = '${await meanwhile()}'\n`);
      await writeFile(join(copy.data, 'recovery.signal'), '');
    });
  }

  async query(text: string, database?: string): Promise<any[]> {
    const client = new pg.Client(this.url(database));
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }

  async createDatabase(name: string) {
    await this.query(`create database ${name}`);
    return this.url(name);
  }

  start() {
    return this.run('pg_ctl', 'start', '-D', this.data, '-l', join(this.directory, 'log'), '-w', '-s');
  }

  /** `immediate` is a crash: the next start replays the log. */
  stop(mode: 'fast' | 'immediate') {
    return this.run('pg_ctl', 'stop', '-D', this.data, '-m', mode, '-w', '-s');
  }

  async remove() {
    if (existsSync(join(this.data, 'postmaster.pid'))) await this.stop('immediate');
    await rm(this.directory, { recursive: true, force: true });
  }

  /** Runs one of PostgreSQL's programs in a directory that goes with the cluster. */
  run(program: string, ...args: string[]) {
    const command = [...(asRoot ? ['runuser', '-u', 'postgres', '--'] : []), join(postgresBin!, program), ...args];
    return run(command[0]!, command.slice(1), { cwd: this.directory });
  }
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
