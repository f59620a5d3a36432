import type { Instant } from '../../domain/period.js';
import type { Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import type { VorgangStatus } from '../entities/vorgang.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';
import type { ChangeSetDraft } from './insert-change-sets.js';

export interface NewVorgang {
  id: number;
  origin: Statement['origin'];
  byOperator: boolean;
  changeSet?: ChangeSetDraft;
  status: VorgangStatus;
  sender?: string;
  senderRolle?: string;
  recipient?: string;
  vorgangsnummer?: string;
  pid?: string;
  version?: string;
  nachrichtendatum?: Instant;
  position?: number;
  /** Well-formed IDs, which hold no comma. */
  lokationen: readonly string[];
  /** The hash that tells duplicates, in hex. A rejected Vorgang has neither hash nor body. */
  hash?: string;
  /** The encoded statement. */
  body?: string;
  /** The encoded waits. */
  waits?: string;
  problems: readonly Problem[];
  source: { text: string; una?: string; header?: string };
}

const INSERT = prepared(`
  with envelopes as (
    insert into envelope (id, una, header) select * from unnest($19::bigint[], $20::text[], $21::text[])
  )
  insert into vorgang (known, id, nachrichtendatum, envelope, by_operator, origin, status, sender, sender_rolle,
                       recipient, vorgangsnummer, pid, version, lokationen, hash, problems, statement, source, position, waits,
                       change_set)
  select $22, id, nachrichtendatum, envelope, by_operator, origin, status, sender, sender_rolle,
         recipient, vorgangsnummer, pid, version, string_to_array(lokationen, ','), decode(hash, 'hex'),
         problems::json, statement, source, position, waits, change_set::uuid
    from unnest($1::bigint[], $2::bigint[], $3::bigint[], $4::boolean[], $5::text[], $6::text[], $7::text[],
                $8::text[], $9::text[], $10::text[], $11::text[], $12::text[], $13::text[], $14::text[],
                $15::text[], $16::text[], $17::text[], $18::integer[], $23::text[], $24::text[])
         new (id, nachrichtendatum, envelope, by_operator, origin, status, sender, sender_rolle, recipient,
              vorgangsnummer, pid, version, lokationen, hash, problems, statement, source, position, waits, change_set)`);

/** The most characters kept of a header field: a rejected Vorgang may have any number, and an index entry may not. */
const MAX_HEADER_LENGTH = 200;

/** Vorgänge of one message share one row in `envelope`. */
export async function insertVorgaenge(sql: Sql, known: Instant, vorgaenge: readonly NewVorgang[]): Promise<void> {
  if (vorgaenge.length === 0) return;
  const envelopes: { id: number; una?: string; header: string }[] = [];
  const shared = new Map<string, (typeof envelopes)[number]>();
  const envelopeIds = vorgaenge.map(({ id, source: { una, header } }) => {
    if (header === undefined) return null;
    const same = shared.get(header);
    if (same && same.una === una) return same.id;
    envelopes.push({ id, una, header });
    shared.set(header, envelopes.at(-1)!);
    return id;
  });
  const texts = (of: (vorgang: NewVorgang) => string | undefined): Buffer => textArray(vorgaenge.map(of));
  await sql.query(INSERT, [
    vorgaenge.map((v) => v.id),
    vorgaenge.map((v) => v.nachrichtendatum ?? null),
    envelopeIds,
    vorgaenge.map((v) => v.byOperator),
    texts((v) => v.origin),
    texts((v) => v.status),
    texts((v) => v.sender?.slice(0, MAX_HEADER_LENGTH)),
    texts((v) => v.senderRolle),
    texts((v) => v.recipient?.slice(0, MAX_HEADER_LENGTH)),
    texts((v) => v.vorgangsnummer?.slice(0, MAX_HEADER_LENGTH)),
    texts((v) => v.pid?.slice(0, MAX_HEADER_LENGTH)),
    texts((v) => v.version),
    texts((v) => v.lokationen.join()),
    texts((v) => v.hash),
    texts((v) => (v.problems.length > 0 ? JSON.stringify(v.problems) : undefined)),
    texts((v) => v.body),
    texts((v) => v.source.text),
    vorgaenge.map((v) => v.position ?? null),
    envelopes.map((e) => e.id),
    textArray(envelopes.map((e) => e.una)),
    textArray(envelopes.map((e) => e.header)),
    known,
    texts((v) => v.waits),
    texts((v) => v.changeSet?.id),
  ]);
}
