import pg from 'pg';
import type { Instant } from '../domain/period.js';
import { readHead } from './head.js';
import { sqlOn, type Prepared, type Sql } from './sql.js';

/** A replica that takes longer than these limits is passed over for the primary. */
const CONNECT_TIMEOUT_MS = 1_000;
const QUERY_TIMEOUT_MS = 5_000;
const REST_AFTER_FAULT_MS = 5_000;

/**
 * Reads from a streaming replica, but only while it has the primary's newest commit. That costs the primary one row for
 * each statement. In return no answer depends on the lag: neither a value, nor a right that was lost a moment ago.
 */
export class Replica implements Sql {
  /** How many statements the replica has answered, and how many it left to the primary, by the reason. */
  readonly counts = { answered: 0, behind: 0, failed: 0 };
  private readonly pool: pg.Pool;
  /** The newest commit that each connection has shown, as one address may stand for several replicas. */
  private readonly reached = new WeakMap<pg.PoolClient, Instant>();
  private restsUntil = 0;

  constructor(
    config: pg.PoolConfig,
    private readonly primary: Sql,
    private readonly onError: (error: Error) => void,
  ) {
    this.pool = new pg.Pool({
      ...config,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: QUERY_TIMEOUT_MS,
    });
    // Whoever uses a connection hears of its failure from the statement, and the pool drops an idle one.
    this.pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  }

  async query<Row>(statement: Prepared | string, values?: readonly unknown[]): Promise<Row[]> {
    let outcome: Row[] | 'behind' | 'failed' = 'failed';
    if (performance.now() >= this.restsUntil) {
      const { known, secret } = await readHead(this.primary);
      outcome = await this.ask<Row>(known, secret, statement, values).catch((fault: Error) => this.rest(fault));
    }
    this.counts[typeof outcome === 'string' ? outcome : 'answered']++;
    return typeof outcome === 'string' ? this.primary.query(statement, values) : outcome;
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private async ask<Row>(
    known: Instant,
    secret: string,
    statement: Prepared | string,
    values?: readonly unknown[],
  ): Promise<Row[] | 'behind'> {
    const client = await this.pool.connect();
    let broken = false;
    try {
      const sql = sqlOn(client);
      if ((this.reached.get(client) ?? -1) < known) {
        const own = await readHead(sql);
        if (own.secret !== secret) throw new Error('it holds another hub than DATABASE_URL');
        // A commit may have come in between. One that the primary lacks is from before a restore.
        if (own.known > known && own.known > (await readHead(this.primary)).known) {
          throw new Error('it has commits that DATABASE_URL lacks. Build it anew from the primary');
        }
        this.reached.set(client, own.known);
        if (own.known < known) return 'behind';
      }
      return await sql.query<Row>(statement, values);
    } catch (fault) {
      broken = true;
      throw fault;
    } finally {
      client.release(broken);
    }
  }

  private rest(fault: Error & { code?: string }): 'failed' {
    const reason = fault.message || fault.code;
    if (performance.now() >= this.restsUntil) this.onError(new Error(`DATABASE_READ_URL is passed over: ${reason}`));
    this.restsUntil = performance.now() + REST_AFTER_FAULT_MS;
    return 'failed';
  }
}
