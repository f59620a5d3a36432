import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import type { Marktrolle } from '../../katalog/market.js';

export type VorgangStatus = 'APPLIED' | 'HELD' | 'RECORDED' | 'REJECTED';

/** The journal. A rejected Vorgang is kept for look-up, may lack any of its header data, and uses up no number. */
@Entity('vorgang')
@Index('vorgang_number', ['sender', 'vorgangsnummer'], { unique: true, where: `status <> 'REJECTED'` })
@Index('vorgang_rejected_number', ['sender', 'vorgangsnummer'], { where: `status = 'REJECTED'` })
@Index('vorgang_open', ['status', 'id'], { where: `status in ('HELD', 'REJECTED')` })
export class VorgangRow {
  /** The order of arrival, and the `source` of the values that it states. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'vorgang_pkey' })
  id!: number;

  /** The commit that stored it. */
  @Column('bigint')
  known!: number;

  @Column('bigint', { nullable: true })
  nachrichtendatum!: number | null;

  @Column('bigint', { nullable: true })
  envelope!: number | null;

  /** The place of its first segment in its file, from which its problems count. A push has none. */
  @Column('integer', { nullable: true })
  position!: number | null;

  @Column('boolean', { name: 'by_operator' })
  byOperator!: boolean;

  @Column('text')
  origin!: Statement['origin'];

  /** As of today: it follows later Vorgänge. */
  @Column('text')
  status!: VorgangStatus;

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

  /** The IDs of its objects. An answer without LOC has those of its request. */
  @Column('text', { array: true })
  lokationen!: string[];

  /** Keyed, so that it gives nothing away once personal data is erased from `source`. */
  @Column('bytea', { nullable: true })
  hash!: Buffer | null;

  /** As its receipt had them; null for none. */
  @Column('json', { nullable: true })
  problems!: Problem[] | null;

  /** What the hub read from `source`: see `statement-codec.ts`. */
  @Column('text', { nullable: true })
  statement!: string | null;

  /** Its own segments as they were written, or a push's input as JSON. */
  @Column('text')
  source!: string;
}
