import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { request, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { packagePath } from '../src/cli/common/package-root.js';
import { Cluster } from '../test/support/cluster.js';
import { buildCommit, findCommit } from './earlier-build.js';
import { Market, type Written } from './market.js';
import { progress } from './report.js';

export const CLI = fileURLToPath(new URL('../src/cli/main.js', import.meta.url));
export const peerPath = (name: string): string => packagePath(`bench/peers/${name}.js`);

/** Hubs and peers run with the same. Durability is as PostgreSQL ships it. */
const POSTGRES_SETTINGS = {
  fsync: 'on',
  synchronous_commit: 'on',
  shared_buffers: '2GB',
  max_wal_size: '16GB',
  checkpoint_timeout: '30min',
  maintenance_work_mem: '1GB',
};

export interface Size {
  /** The MaLos of the smaller and the larger hub. */
  small: number;
  large: number;
  /** The new MaLos of one ingest. */
  newcomers: number;
  checkBytes: number;
  largeFileBytes: number;
  /** The MaLos of the smaller clearing list. The larger has ten times as many. */
  list: number;
  /** The switches and moves in the market of four hubs. 500 fill a month. */
  switches: number;
  /** Of one round of requests. */
  seconds: number;
  /** Both sides of a ratio are measured in turn this often, and the median counts. */
  rounds: number;
}

export interface Server {
  url: string;
  stop(): Promise<void>;
}

/** What the rows of one run share: a PostgreSQL cluster, a scratch directory and the processes that they start. */
export class Stage {
  readonly market: Market;
  readonly operatorToken = randomUUID();
  private readonly children = new Set<ChildProcess>();
  private readonly made = new Map<string, Promise<unknown>>();
  closed = false;
  private databases = 0;

  private constructor(
    readonly size: Size,
    readonly seed: number,
    /** The commit beside which ingest is measured. */
    readonly beside: string,
    readonly cluster: Cluster,
    private readonly directory: string,
    /** Where each process of the product leaves a CPU profile. */
    private readonly profiles: string | undefined,
  ) {
    this.market = new Market(seed);
  }

  static async open(size: Size, seed: number, beside: string, profiles?: string): Promise<Stage> {
    const cluster = await Cluster.create(POSTGRES_SETTINGS);
    return new Stage(size, seed, beside, cluster, await mkdtemp(join(tmpdir(), 'hub-bench-')), profiles);
  }

  path(name: string): string {
    return join(this.directory, name);
  }

  /** Makes something when a row first needs it. */
  once<T>(name: string, make: () => Promise<T>): Promise<T> {
    if (!this.made.has(name)) {
      progress(`making ${name}`);
      this.made.set(name, make());
    }
    return this.made.get(name) as Promise<T>;
  }

  /** The name of a new one. */
  async database(template = 'template1'): Promise<string> {
    const name = `bench_${++this.databases}`;
    await this.cluster.query(`create database ${name} template ${template}`);
    return name;
  }

  /** The arguments of Node.js that make a process of the product leave its profile, if those are wanted. */
  get profiling(): string[] {
    return this.profiles ? ['--cpu-prof', `--cpu-prof-dir=${this.profiles}`] : [];
  }

  node(args: string[], options: SpawnOptions & { env?: Record<string, string> } = {}): ChildProcess {
    const env = { PATH: process.env.PATH, NODE_ENV: 'production', ...options.env };
    const child = spawn(process.execPath, args, {
      stdio: ['ignore', 'pipe', 'inherit'],
      ...options,
      env,
    });
    this.children.add(child.on('exit', () => this.children.delete(child)));
    return child;
  }

  /** A program that prints "Listening on URL". */
  async serve(args: string[], database: string, env: Record<string, string> = {}): Promise<Server> {
    const child = this.node(args, { env: { DATABASE_URL: this.cluster.url(database), ...env } });
    const exited = once(child, 'exit');
    for await (const line of createInterface(child.stdout!)) {
      const url = /^Listening on (\S+)/.exec(line)?.[1];
      if (url) return { url, stop: async () => void (child.kill(), await exited) };
    }
    throw new Error(`${args.join(' ')} ended before it listened.`);
  }

  /** The command of the commit `beside`. */
  earlierCli(): Promise<string> {
    return this.once(`a build of ${this.beside}`, async () => {
      const hash = await findCommit(this.beside);
      if (!hash) throw new Error(`This clone has no commit ${this.beside}. Fetch it, or name another with --beside.`);
      return buildCommit(hash);
    });
  }

  /** `stammdaten-hub serve` with its default settings. */
  async hub(
    database: string,
    { node = [] as string[], env: given = {} as Record<string, string>, cli = CLI, profiled = true } = {},
  ): Promise<RunningHub> {
    const env = { PORT: '0', HUB_LOG_LEVEL: 'warn', HUB_OPERATOR_TOKEN: this.operatorToken, ...given };
    const args = [...(profiled && cli === CLI ? this.profiling : []), ...node, cli, 'serve'];
    return new RunningHub(await this.serve(args, database, env), this);
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const child of this.children) child.kill('SIGKILL');
    await this.cluster.remove();
    await rm(this.directory, { recursive: true, force: true });
  }
}

export class RunningHub implements Server {
  readonly url: string;
  readonly stop: () => Promise<void>;

  constructor(
    server: Server,
    private readonly stage: Stage,
  ) {
    ({ url: this.url, stop: this.stop } = server);
  }

  async query<Data>(query: string, variables = {}, token: string = this.stage.operatorToken): Promise<Data> {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const body = JSON.stringify({ query, variables });
    const response = await fetch(`${this.url}/graphql`, { method: 'POST', headers, body });
    const { data, errors } = (await response.json()) as { data: Data; errors?: unknown };
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  }

  async token(marktpartnerId: string, rolle: 'NB' | 'LF'): Promise<string> {
    const mutation = 'mutation ($input: TokenInput!) { createToken(input: $input) { token } }';
    const data = await this.query<{ createToken: { token: string } }>(mutation, { input: { marktpartnerId, rolle } });
    return data.createToken.token;
  }

  /** The seconds from the first byte of the file to the last of its receipts, each of which must have `status`. */
  async ingest(
    { path, vorgaenge, status }: Pick<Written, 'path' | 'vorgaenge'> & { status?: string },
    signal?: AbortSignal,
  ): Promise<number> {
    const start = performance.now();
    const headers = { authorization: `Bearer ${this.stage.operatorToken}` };
    const upload = request(`${this.url}/edifact`, { method: 'POST', headers, signal });
    const [[response]] = await Promise.all([once(upload, 'response'), pipeline(createReadStream(path), upload)]);
    const report = this.stage.path('receipts.json');
    await pipeline(response as IncomingMessage, createWriteStream(report));
    const seconds = (performance.now() - start) / 1000;
    await expectApplied(report, vorgaenge, status);
    return seconds;
  }
}

export async function expectApplied(report: string, vorgaenge: number, status = 'APPLIED'): Promise<void> {
  const mark = `"status":"${status}"`;
  let applied = 0;
  let rest = '';
  for await (const chunk of createReadStream(report, 'latin1')) {
    const text = rest + chunk;
    applied += text.split(mark).length - 1;
    rest = text.slice(1 - mark.length);
  }
  if (applied !== vorgaenge) throw new Error(`Only ${applied} of ${vorgaenge} Vorgänge were ${status}.`);
}
