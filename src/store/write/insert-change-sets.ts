import { groupBy } from '../../domain/groups.js';
import { checkMpId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import type { ChangeSetKind, Via } from '../entities/change-set.js';
import type { VorgangStatus } from '../entities/vorgang.js';
import { prepared, type Sql } from '../sql.js';

export interface Actor {
  via: Via;
  /** The token's ID, or the JWT's subject. */
  id?: string;
  label?: string;
  /** Unset for the operator. */
  party?: string;
}

/** A change set that may not be stored yet. `ChangeSetRow` explains the fields. */
export interface ChangeSetDraft {
  id: string;
  kind: ChangeSetKind;
  name?: string;
  reason?: string;
  about?: string;
  details?: string;
  actor: Actor;
}

interface Member {
  changeSet?: ChangeSetDraft;
  status: VorgangStatus;
  sender?: string;
}

// A set that is stored already keeps its name and reason, so a file's later batch does not undo an erasure.
const UPSERT = prepared(`
  insert into change_set as stored (id, known, applied, held, recorded, rejected, kind, via, actor, party, label, name,
                                    reason, about, details, senders)
  select id, $1, applied, held, recorded, rejected, kind, via, actor, party, label, name, reason, about, details,
         string_to_array(senders, ',')
    from unnest($2::uuid[], $3::integer[], $4::integer[], $5::integer[], $6::integer[], $7::text[], $8::text[],
                $9::text[], $10::text[], $11::text[], $12::text[], $13::text[], $14::text[], $15::text[], $16::text[])
         new (id, applied, held, recorded, rejected, kind, via, actor, party, label, name, reason, about, details, senders)
  on conflict (id) do update
     set applied = stored.applied + excluded.applied, held = stored.held + excluded.held,
         recorded = stored.recorded + excluded.recorded, rejected = stored.rejected + excluded.rejected,
         senders = array(select unnest(stored.senders) union select unnest(excluded.senders) order by 1)`);

/** Counts the new Vorgänge of a commit into their change sets, and stores each set that had none so far. */
export async function addToChangeSets(sql: Sql, known: Instant, vorgaenge: readonly Member[]): Promise<void> {
  const bySet = groupBy(vorgaenge, ({ changeSet }) => changeSet?.id);
  bySet.delete(undefined);
  const sets = [...bySet.values()].map((members) => ({ ...members[0]!.changeSet!, members }));
  if (sets.length > 0) await upsert(sql, known, sets);
}

/** Puts an act without Vorgänge on record. `sql` must be the act's own transaction. */
export function recordAct(sql: Sql, known: Instant, draft: ChangeSetDraft): Promise<void> {
  return upsert(sql, known, [{ ...draft, members: [] }]);
}

async function upsert(sql: Sql, known: Instant, sets: (ChangeSetDraft & { members: Member[] })[]): Promise<void> {
  const counts = (['APPLIED', 'HELD', 'RECORDED', 'REJECTED'] as const).map((counted) =>
    sets.map(({ members }) => members.filter(({ status }) => status === counted).length),
  );
  const texts = (of: (set: (typeof sets)[number]) => string | undefined): unknown[] => sets.map((s) => of(s) ?? null);
  await sql.query(UPSERT, [
    known,
    texts((s) => s.id),
    ...counts,
    texts((s) => s.kind),
    texts((s) => s.actor.via),
    texts((s) => s.actor.id),
    texts((s) => s.actor.party),
    texts((s) => s.actor.label),
    texts((s) => s.name),
    texts((s) => s.reason),
    texts((s) => s.about),
    texts((s) => s.details),
    texts((s) => sendersOf(s.members).join()),
  ]);
}

/** A rejected Vorgang may have any text for its sender. */
function sendersOf(members: readonly Member[]): string[] {
  return [...new Set(members.map(({ sender = '' }) => sender))].filter((sender) => !checkMpId(sender)).sort();
}
