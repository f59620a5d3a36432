import { Check, Column, Entity, PrimaryColumn } from 'typeorm';

/** The one row that names the newest commit. Locking it makes a transaction the only writer. */
@Entity('head')
@Check('head_is_single', 'id = 1')
export class HeadRow {
  @PrimaryColumn('smallint', { primaryKeyConstraintName: 'head_pkey' })
  id!: number;

  /** The `recordedAt` of the newest commit, which is also that commit's ID. */
  @Column('bigint')
  known!: number;

  @Column('bigint', { name: 'last_vorgang' })
  lastVorgang!: number;

  /** The key of the hashes that tell duplicates. */
  @Column('text')
  secret!: string;
}
