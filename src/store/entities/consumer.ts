import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A named place in a reader's feed. All tokens of the reader share it. */
@Entity('consumer')
export class ConsumerRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'consumer_pkey' })
  reader!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'consumer_pkey' })
  name!: string;

  /** With `n`, the position behind the last acknowledged event, or where the consumer began. */
  @Column('bigint')
  known!: number;

  @Column('integer')
  n!: number;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'acknowledged_at', nullable: true })
  acknowledgedAt!: number | null;
}
