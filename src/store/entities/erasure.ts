import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** The record of one erasure of personal data. It holds nothing of that data. */
@Entity('erasure')
@Index('erasure_object', ['object', 'known'])
export class ErasureRow {
  /** The time of the erasure's commit, which is also its ID. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'erasure_pkey' })
  known!: number;

  @Column({ type: 'text', collation: 'C' })
  object!: string;

  @Column('bigint', { name: 'valid_from' })
  from!: number;

  @Column('bigint', { name: 'valid_until', nullable: true })
  until!: number | null;

  /** The paths of the Stammdaten in which a value was erased. */
  @Column('text', { array: true })
  stammdaten!: string[];

  @Column('text', { nullable: true })
  reference!: string | null;

  /** The ID of the token that ordered the erasure. */
  @Column('text')
  token!: string;

  /** `vorgaenge`, `states` and `interchanges` count the rows that the erasure rewrote. */
  @Column('integer')
  vorgaenge!: number;

  @Column('integer')
  states!: number;

  @Column('integer')
  interchanges!: number;

  /** The MP-IDs of the parties that got an event about the erasure. */
  @Column('text', { array: true })
  parties!: string[];
}
