import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import type { Marktrolle } from '../../katalog/market.js';

export type VorgangStatus = 'APPLIED' | 'HELD' | 'RECORDED' | 'REJECTED';

/** The journal. A rejected Vorgang is kept for look-up, may lack any of its header data, and uses up no number. */
@Entity('vorgang')
// Its nulls are not distinct, so of the Vorgänge with one number all but one are retracted.
@Index('vorgang_number', ['sender', 'vorgangsnummer', 'retracted'], { unique: true, where: `status <> 'REJECTED'` })
@Index('vorgang_rejected_number', ['sender', 'vorgangsnummer'], { where: `status = 'REJECTED'` })
@Index('vorgang_open', ['status', 'id'], { where: `status in ('HELD', 'REJECTED')` })
@Index('vorgang_change_set', ['changeSet', 'id'], { where: 'change_set is not null' })
// `known > 0` always holds. It keeps these two from all queries that do not state it, such as a commit's search for a number.
@Index('vorgang_sent', ['sender', 'id'], { where: 'known > 0' })
@Index('vorgang_received', ['recipient', 'id'], { where: 'known > 0 and recipient is not null' })
@Index('vorgang_own_request', ['sender', 'id'], { where: `pid in ('55001', '55077', '55004', '55016', '55022')` })
export class VorgangRow {
  /** The journal ID: the order of arrival, and the `source` of the values that the Vorgang states. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'vorgang_pkey' })
  id!: number;

  /** The commit that stored the Vorgang. */
  @Column('bigint')
  known!: number;

  @Column('bigint', { nullable: true })
  nachrichtendatum!: number | null;

  @Column('bigint', { nullable: true })
  envelope!: number | null;

  /** The place of the Vorgang's first segment in its file, from which its problems count. A push has none. */
  @Column('integer', { nullable: true })
  position!: number | null;

  @Column('boolean', { name: 'by_operator' })
  byOperator!: boolean;

  /** Null for what the hub wrote by itself, and for all that release 0.1.0 stored. */
  @Column('uuid', { name: 'change_set', nullable: true })
  changeSet!: string | null;

  @Column('text')
  origin!: Statement['origin'];

  /** The status as of today, which later Vorgänge can change. */
  @Column('text')
  status!: VorgangStatus;

  /** The commit that retracted the Vorgang. It then keeps its last status, and is neither joined nor waits anywhere. */
  @Column('bigint', { nullable: true })
  retracted!: number | null;

  /** The change set of that retraction. */
  @Column('uuid', { nullable: true })
  retraction!: string | null;

  @Column({ type: 'text', collation: 'C', nullable: true })
  sender!: string | null;

  @Column('text', { name: 'sender_rolle', nullable: true })
  senderRolle!: Marktrolle | null;

  @Column({ type: 'text', collation: 'C', nullable: true })
  recipient!: string | null;

  @Column({ type: 'text', collation: 'C', nullable: true })
  vorgangsnummer!: string | null;

  @Column('text', { nullable: true })
  pid!: string | null;

  @Column('text', { nullable: true })
  version!: string | null;

  /** The IDs of the Vorgang's objects. An answer without LOC has those of its request. */
  @Column('text', { array: true })
  lokationen!: string[];

  /** The hash that tells duplicates. It is keyed, so that it does not give erased personal data away. */
  @Column('bytea', { nullable: true })
  hash!: Buffer | null;

  /** The problems as the receipt had them; null for none. */
  @Column('json', { nullable: true })
  problems!: Problem[] | null;

  /** What the hub read from `source`: see `statement-codec.ts`. */
  @Column('text', { nullable: true })
  statement!: string | null;

  /** The Vorgang's rows in `wait`, as JSON, by which a commit sees whether they must change; null for none. */
  @Column('text', { nullable: true })
  waits!: string | null;

  /** The Vorgang's segments as they were written, or a push's input as JSON. */
  @Column('text')
  source!: string;
}
