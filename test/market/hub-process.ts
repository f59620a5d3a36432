import { fork, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import pg from 'pg';

export interface Programs {
  cli: string;
  /** The path of preload.js. */
  preload: string;
  /** More arguments of Node.js. */
  node?: string[];
}

/** The hub asks PostgreSQL for the time too. A function that comes first in the search path shadows the server's own. */
const SHADOW_CLOCK = `
  create schema market;
  create table market.clock as select 0::bigint as ms;
  create function public.clock_timestamp() returns timestamptz language plpgsql
    as $$ begin return pg_catalog.clock_timestamp() + (select ms from market.clock) * interval '1 ms'; end $$;
  do $$ begin execute format('alter database %I set search_path = public, pg_catalog', current_database()); end $$`;

/** A hub that has just started gives its inbox 3 s before it acts on a timer. */
const TICKS_AFTER_START = 5;

/** One party's `serve`, with a database and two directories of its own. It works only while `work` runs. */
export class HubProcess {
  readonly inbox: string;
  readonly outbox: string;
  /** Its warnings and errors, over all its lives. */
  readonly log: string[] = [];
  kills = 0;
  private readonly operatorToken = randomUUID();
  private readonly database: pg.Client;
  private life?: { child: ChildProcess; url: string; ended: Promise<unknown> };
  private offset = 0;
  private loops = 0;
  private ticksOwed = 0;
  private known = '';

  constructor(
    readonly party: string,
    private readonly databaseUrl: string,
    directory: string,
    private readonly programs: Programs,
  ) {
    [this.inbox, this.outbox] = [join(directory, party, 'in'), join(directory, party, 'out')];
    mkdirSync(join(this.outbox, 'acknowledged'), { recursive: true });
    // An interrupted benchmark stops the server first. That fails the next query, and must not end the process.
    this.database = new pg.Client(databaseUrl).on('error', () => {});
  }

  async open(offset: number): Promise<void> {
    await this.database.connect();
    await this.database.query(SHADOW_CLOCK);
    await this.setClock(offset);
    await this.start();
  }

  get isUp(): boolean {
    return this.life !== undefined;
  }

  async start(): Promise<void> {
    const { cli, preload, node = [] } = this.programs;
    const env = {
      PORT: '0',
      DATABASE_URL: this.databaseUrl,
      HUB_OPERATOR_TOKEN: this.operatorToken,
      HUB_LOG_LEVEL: 'warn',
      HUB_SEND_FOR: this.party,
      HUB_ANSWERS: 'contrl,aperak,rueckmeldung,requests',
      HUB_INBOX_DIR: this.inbox,
      HUB_OUTBOX_DIR: this.outbox,
      HUB_OUTBOX_SPACING: 'on',
      MARKET_OFFSET: String(this.offset),
      MARKET_LOOPS: String(this.loops),
    };
    const execArgv = [...node, '--import', pathToFileURL(preload).href];
    const child = fork(cli, ['serve'], { env, execArgv, silent: true });
    createInterface(child.stderr!).on('line', (line) => this.log.push(line));
    const ended = new Promise((resolve) => child.on('close', resolve)).then(() => {
      this.life = undefined;
      if (child.signalCode === 'SIGKILL') this.kills++;
      else this.log.push(`The hub has ended with ${child.signalCode ?? child.exitCode}.`);
    });
    for await (const line of createInterface(child.stdout!)) {
      const url = /^Listening on (\S+)/.exec(line)?.[1];
      if (!url) continue;
      child.stdout!.resume();
      [this.life, this.ticksOwed] = [{ child, url, ended }, TICKS_AFTER_START];
      return this.order({});
    }
    await ended;
    throw new Error(`The hub of ${this.party} did not start:\n${this.log.join('\n')}`);
  }

  /** Returns once the hub rests again, or has died. */
  private async order(order: { offset?: number; tick?: true; dieAfter?: number }): Promise<void> {
    if (!this.life) return;
    const { child } = this.life;
    await new Promise<void>((resolve) => {
      const done = (reply: unknown): void => {
        this.loops = (reply as { loops?: number } | null)?.loops ?? this.loops;
        child.off('message', done).off('close', done);
        resolve();
      };
      child.on('message', done).on('close', done);
      child.send(order, () => {});
    });
  }

  /** The hub's time is the machine's plus `offset`, in milliseconds. */
  async setClock(offset: number): Promise<void> {
    if (offset === this.offset) return;
    this.offset = offset;
    await Promise.all([this.order({ offset }), this.database.query('update market.clock set ms = $1', [offset])]);
  }

  /** SIGKILL will end the hub after so many more writes to its database. */
  doom(writes: number): Promise<void> {
    return this.order({ dieAfter: writes });
  }

  /** Lets the hub's loops run until its inbox is empty and a whole turn has committed nothing. True if it did anything. */
  async work(): Promise<boolean> {
    const before = this.known;
    // Until all loops of a new hub have once paused together, a tick may return while one of them still works.
    const deadline = performance.now() + 60_000;
    for (let ticks = 0, busy = true; busy && this.life; ticks++) {
      if (ticks > 100 && performance.now() > deadline)
        throw new Error(`The hub of ${this.party} does not come to rest:\n${this.log.join('\n')}`);
      await this.order({ tick: true });
      const { known } = (await this.database.query('select known from head')).rows[0];
      busy = --this.ticksOwed > 0 || known !== this.known || filesIn(this.inbox).length > 0;
      this.known = known;
    }
    return this.known !== before;
  }

  /** A call that the hub's death cuts off is made again after a restart, as a client would. */
  async query<Data>(query: string, variables = {}, token: string = this.operatorToken): Promise<Data> {
    if (!this.life) await this.start();
    const { url, ended, child } = this.life!;
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json', connection: 'close' };
    const reply = await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query, variables }) })
      .then((response) => response.json() as Promise<{ data: Data; errors?: { extensions?: { code?: string } }[] }>)
      .catch(async (fault: unknown) => {
        await Promise.race([ended, once(AbortSignal.timeout(30_000), 'abort')]);
        if (child.signalCode !== 'SIGKILL') throw fault;
      });
    // A list is refused for as long as its index lags, and each call brings the index further.
    if (!reply || reply.errors?.[0]?.extensions?.code === 'UNAVAILABLE') return this.query(query, variables, token);
    if (reply.errors) throw new Error(`${this.party}: ${JSON.stringify(reply.errors)}`);
    return reply.data;
  }

  /** All nodes of a paged list. */
  async list<Node>(field: string, args: string, selection: string, token?: string): Promise<Node[]> {
    const query = `query ($after: String) {
      list: ${field}(${args} first: 200, after: $after) { nodes { ${selection} } pageInfo { hasNextPage endCursor } }
    }`;
    type Page = { nodes: Node[]; pageInfo: { hasNextPage: boolean; endCursor: string } };
    const nodes: Node[] = [];
    for (let page: Page | undefined; page?.pageInfo.hasNextPage ?? true;) {
      page = (await this.query<{ list: Page }>(query, { after: page?.pageInfo.endCursor }, token)).list;
      nodes.push(...page.nodes);
    }
    return nodes;
  }

  async token(marktpartnerId: string, rolle: 'NB' | 'LF'): Promise<string> {
    const mutation = 'mutation ($input: TokenInput!) { createToken(input: $input) { token } }';
    const data = await this.query<{ createToken: { token: string } }>(mutation, { input: { marktpartnerId, rolle } });
    return data.createToken.token;
  }

  async close(): Promise<void> {
    this.life?.child.kill('SIGKILL');
    await Promise.all([this.life?.ended, this.database.end()]);
  }
}

export const filesIn = (directory: string): string[] =>
  readdirSync(directory).filter((name) => /^\w.*\.txt$/.test(name));
