import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Problem } from '../../../domain/problem.js';

/** An interchange that the hub has written. The row stays after it is acknowledged. */
@Entity('outbox')
@Index('outbox_open', ['reference'], { where: 'acknowledged_at is null' })
@Index('outbox_unfiled', ['reference'], { where: 'acknowledged_at is null and filed_at is null' })
@Index('outbox_vorgaenge', ['lastVorgang'])
export class OutboxRow {
  /** The reference of the UNB, and of the message too. References sort in the order of writing. */
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'outbox_pkey' })
  reference!: string;

  @Column('text')
  type!: string;

  @Column({ type: 'text', collation: 'C' })
  sender!: string;

  @Column({ type: 'text', collation: 'C' })
  recipient!: string;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  /** The journal IDs of its first and last Vorgang, or null if it has none. All IDs between the two are its own too. */
  @Column('bigint', { name: 'first_vorgang', nullable: true })
  firstVorgang!: number | null;

  @Column('bigint', { name: 'last_vorgang', nullable: true })
  lastVorgang!: number | null;

  /** When the interchange was put into the outbox directory. */
  @Column('bigint', { name: 'filed_at', nullable: true })
  filedAt!: number | null;

  /** The directory that it was put into, relative to HUB_GATEWAY_ROOT. It is null for HUB_OUTBOX_DIR. */
  @Column('text', { name: 'filed_in', nullable: true })
  filedIn!: string | null;

  @Column('bigint', { name: 'acknowledged_at', nullable: true })
  acknowledgedAt!: number | null;

  /** Warnings of the writer, such as a transliterated name; null for none. */
  @Column('json', { nullable: true })
  problems!: Problem[] | null;

  @Column('bytea')
  content!: Buffer;
}

/** What the operator has decided for one party. Null leaves a column to HUB_SEND_FOR, HUB_INBOX_DIR or HUB_OUTBOX_DIR. */
@Entity('own_party')
export class OwnPartyRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'own_party_pkey' })
  id!: string;

  @Column('boolean', { nullable: true })
  sending!: boolean | null;

  /** Both directories are relative to HUB_GATEWAY_ROOT. */
  @Column('text', { name: 'inbox_dir', nullable: true })
  inboxDir!: string | null;

  @Column('text', { name: 'outbox_dir', nullable: true })
  outboxDir!: string | null;
}
