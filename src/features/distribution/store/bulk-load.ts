import { prepared, type Sql } from '../../../store/sql.js';

/** So many Vorgänge within one second are a bulk load. */
const VORGAENGE = 100;
/** The search goes back this many journal IDs, as the hub's own answers stand between the loaded Vorgänge. */
const WINDOW = 10_000;

const FIND = prepared(`
  select known > extract(epoch from clock_timestamp()) * 1000 - 1000 as recent from vorgang
   where id > (select last_vorgang - ${WINDOW} from head where id = 1) and origin <> 'HUB'
   order by id desc offset ${VORGAENGE - 1} limit 1`);

/** Whether any process is taking in Vorgänge in bulk. Work that follows the journal then waits, or it would be done twice. */
export async function isLoadingInBulk(sql: Sql): Promise<boolean> {
  return (await sql.query<{ recent: boolean }>(FIND))[0]?.recent ?? false;
}

export interface Deferral {
  /** Gives false during a bulk load, until the work has been put off for its longest time. */
  mayGoOn(): Promise<boolean>;
  /** The work has caught up, and may be put off anew. */
  end(): void;
}

export function yieldingToLoad(sql: Sql, maxMs: number): Deferral {
  let since: number | undefined;
  return {
    async mayGoOn() {
      since ??= performance.now();
      return performance.now() - since >= maxMs || !(await isLoadingInBulk(sql));
    },
    end: () => (since = undefined),
  };
}
