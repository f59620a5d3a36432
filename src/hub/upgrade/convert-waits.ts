import { fold, type Folded } from '../../domain/fold/fold.js';
import { isVorgangKey } from '../../domain/fold/keys.js';
import { flatMap } from '../../domain/groups.js';
import type { Statement } from '../../domain/statement.js';
import { Waits } from '../../domain/waiting/waits.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { readHead } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { decodeKeys } from '../../store/statement-codec.js';
import { textArray } from '../../store/text-array.js';
import { unpack, type StoredStatement } from '../../store/write/find-statements.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import type { Component } from '../commit/components.js';
import { storeOutcomes } from '../commit/store.js';
import { loadAwake, statementsIn } from '../commit/wake.js';
import type { Conversion } from '../conversion.js';

const VORGAENGE_PER_STEP = 1_000;

const PAGE = `
  select sender, status, split_part(statement, E'\\n', 1) || E'\\n' as head from vorgang
   where id > $1 and id <= $2 and status <> 'REJECTED' and waits is null`;

const WITHOUT_ROLE = `
  select object from unnest($1::text[], $2::text[]) named (party, object)
   where not exists (select from access
                      where party = named.party and objekttyp = any($3::text[]) and object = named.object offset 0)`;

/** Release 0.1.0 joined each statement under all its keys. This makes those wait that wait today. It changes no status and no state. */
export const convertWaits: Conversion = {
  name: 'waits',
  count: async (sql) => (await readHead(sql)).lastVorgang,

  async step(sql, place) {
    const after = Number(place ?? 0);
    const last = Math.min(after + VORGAENGE_PER_STEP, (await readHead(sql)).lastVorgang);
    if (last <= after) return undefined;
    await planByIndex(sql);
    const seeds = (await findSuspectKeys(sql, after, last)).map((key) => [key]);
    const { components } = await loadAwake(statementsIn(sql), seeds);
    await storeOutcomes(sql, flatMap(new Set(components.values()), withOtherWaits));
    return { after: String(last), items: last - after };
  },
};

/** The keys under which a Vorgang in this range of IDs may have to wait. Most components need no fold. */
async function findSuspectKeys(sql: Sql, after: number, last: number): Promise<string[]> {
  const suspect: string[] = [];
  const [parties, objects]: [string[], string[]] = [[], []];
  for (const row of await sql.query<{ sender: string; status: string; head: string }>(PAGE, [after, last])) {
    // The key of a MaBiS object has a prefix, and nothing waits there.
    const keys = decodeKeys(row.head).filter((key) => isVorgangKey(key) || !key.includes(':'));
    for (const key of keys) {
      if (row.status !== 'APPLIED') suspect.push(key);
      else if (keys.length > 1) {
        parties.push(row.sender);
        objects.push(key);
      }
    }
  }
  const foreign = await sql.query<{ object: string }>(WITHOUT_ROLE, [parties, objects, OBJEKTTYPEN].map(textArray));
  return [...suspect, ...foreign.map(({ object }) => object)];
}

function withOtherWaits(component: Component): StoredStatement[] {
  const stored = component.stored.map(unpack);
  const statements = stored.map(({ statement }) => statement);
  const result = tryFold(statements);
  if (!result) return [];
  const today = new Waits(statements, result);
  return stored.flatMap((one, at) => {
    const waits = today.of(one.statement, component.stored[at]!.keys);
    return waits.join() === one.waits.join() ? [] : [{ ...one, waits }];
  });
}

/** A component on which the fold fails must not keep the hub from starting. It stays as it is, and `rebuild` shows the fault. */
export function tryFold(statements: readonly Statement[]): Folded | undefined {
  try {
    return fold(statements);
  } catch {
    return undefined;
  }
}
