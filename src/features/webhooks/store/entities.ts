import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Objekttyp } from '../../../katalog/market.js';

/** An endpoint that is sent one reader's feed, and how far it has got. */
@Entity('webhook')
export class WebhookRow {
  @PrimaryColumn('text', { primaryKeyConstraintName: 'webhook_pkey' })
  id!: string;

  @Column({ type: 'text', collation: 'C' })
  reader!: string;

  @Column('text')
  url!: string;

  @Column('text', { nullable: true })
  label!: string | null;

  /** With `objekttypen`, the filter as the operator gave it. */
  @Column('text', { array: true, nullable: true })
  stammdaten!: string[] | null;

  @Column('text', { array: true, nullable: true })
  objekttypen!: Objekttyp[] | null;

  @Column('boolean', { name: 'with_deltas', default: false })
  withDeltas!: boolean;

  /** The signing secret. It is stored in plain, unlike a token's secret, because the hub signs with it. */
  @Column('text')
  secret!: string;

  @Column('text', { name: 'old_secret', nullable: true })
  oldSecret!: string | null;

  @Column('bigint', { name: 'old_secret_until', nullable: true })
  oldSecretUntil!: number | null;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('boolean')
  paused!: boolean;

  /** With `n`, the position behind the last event that the endpoint has accepted, or that the filter has passed over. */
  @Column('bigint')
  known!: number;

  @Column('integer')
  n!: number;

  @Column('bigint', { name: 'delivered_at', nullable: true })
  deliveredAt!: number | null;

  /** How many attempts in a row have failed to deliver the next event. */
  @Column('integer')
  failures!: number;

  @Column('bigint', { name: 'retry_at', nullable: true })
  retryAt!: number | null;

  @Column('text', { name: 'last_error', nullable: true })
  lastError!: string | null;

  @Column('bigint', { name: 'last_error_at', nullable: true })
  lastErrorAt!: number | null;

  /** A random ID. The hub process that holds it is the only one to deliver this webhook, until `leasedUntil`. */
  @Column('text', { nullable: true })
  lease!: string | null;

  @Column('bigint', { name: 'leased_until', nullable: true })
  leasedUntil!: number | null;
}
