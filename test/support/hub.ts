import { openHub } from '../../src/app.js';
import type { ObjectState } from '../../src/domain/state.js';
import { parseInstant } from '../../src/domain/time.js';
import { sliceAt, viewOf } from '../../src/domain/view.js';
import type { EdifactInput } from '../../src/edifact/source.js';
import { OPERATOR_CALLER, type Caller } from '../../src/hub/caller.js';
import type { Hub, HubOptions } from '../../src/hub/hub.js';
import { ingest } from '../../src/hub/intake/ingest.js';
import { push } from '../../src/hub/intake/push.js';
import type { IngestReport } from '../../src/hub/receipt.js';
import { decodeEvents } from '../../src/store/event-codec.js';
import { decodeState } from '../../src/store/state-codec.js';
import { borrowTestDatabase, type BorrowedDatabase } from './borrowed-database.js';
import { NB, ROLLEN } from './messages/index.js';

export const day = (text: string) => parseInstant(text)!;

export const party = (id: keyof typeof ROLLEN, more = {}): Caller => {
  return { kind: 'party', marktpartnerId: id, rolle: ROLLEN[id], reader: id, readOnly: false, tokenId: 't', ...more };
};

let pushes = 0;

/** A push by the NB, of one MaLo's fields from 2026 on, unless `more` says otherwise. */
export const maloPush = (lokationId: string, marktlokation: object, more = {}) => ({
  vorgangsnummer: `P${++pushes}`,
  sender: NB,
  lokationId,
  zeitscheiben: [{ from: day('2026-01-01'), marktlokation }],
  ...more,
});

/** A hub without a server, for tests of the write path, which look at what it has stored. */
export async function openTestHub(options: Partial<HubOptions> = {}, existing?: BorrowedDatabase) {
  const created = existing ?? (await borrowTestDatabase());
  const hub: Hub = await openHub({ ...options, database: created.location });
  const rows = (text: string, ...values: unknown[]) => hub.database.query<any>(text, values);

  async function state(id: string, knownAt = Number.MAX_SAFE_INTEGER): Promise<ObjectState | undefined> {
    const [row] = await rows(
      'select body from state where object = $1 and known <= $2 order by known desc',
      id,
      knownAt,
    );
    return row && decodeState(id, row.body);
  }

  return {
    hub,
    created,
    rows,
    state,
    async ingest(input: EdifactInput, { as = OPERATOR_CALLER as Caller, dryRun = false } = {}) {
      const report: IngestReport = { receipts: [], problems: [] };
      for await (const { receipts, problems } of ingest(hub, as, input, { dryRun })) {
        report.receipts.push(...receipts);
        report.problems.push(...problems);
      }
      return { ...report, statuses: report.receipts.map(({ status }) => status) };
    },
    push: (input: any, { as = OPERATOR_CALLER as Caller, dryRun = false } = {}) => push(hub, as, input, { dryRun }),
    /** As the operator sees them. */
    async values(id: string, at = '2026-06-01', knownAt = Number.MAX_SAFE_INTEGER) {
      const known = await state(id, knownAt);
      const view = known && viewOf(known, known, '*');
      return view && (sliceAt(view, day(at))?.values as Record<string, any> | undefined);
    },
    async events(reader: string, id: string) {
      const feed = await rows('select known, body from event where reader = $1 order by known', reader);
      const all = feed.flatMap(({ known, body }) => decodeEvents(body).map((event) => ({ ...event, known })));
      return all.filter(({ lokationId }) => lokationId === id);
    },
    /** Every row of every table. */
    async dump() {
      const tables = await rows(`select tablename from pg_tables where schemaname = 'public' order by 1`);
      const all: Record<string, string[]> = {};
      for (const { tablename } of tables) {
        all[tablename] = (await rows(`select t::text as row from ${tablename} t`)).map(({ row }) => row).sort();
      }
      return all;
    },
    async close() {
      await hub.close();
      if (!existing) await created.drop();
    },
  };
}

export type TestHub = Awaited<ReturnType<typeof openTestHub>>;
