import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** That personal data was erased. It holds nothing of that data. */
@Entity('erasure')
@Index('erasure_object', ['object', 'known'])
export class ErasureRow {
  /** Its commit, and so its ID. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'erasure_pkey' })
  known!: number;

  @Column({ type: 'text', collation: 'C' })
  object!: string;

  @Column('bigint', { name: 'valid_from' })
  from!: number;

  @Column('bigint', { name: 'valid_until', nullable: true })
  until!: number | null;

  /** The paths of which something was erased. */
  @Column('text', { array: true })
  stammdaten!: string[];

  @Column('text', { nullable: true })
  reference!: string | null;

  /** The ID of the token that ordered it. */
  @Column('text')
  token!: string;

  /** This and the next two count the rows that were rewritten. */
  @Column('integer')
  vorgaenge!: number;

  @Column('integer')
  states!: number;

  @Column('integer')
  interchanges!: number;

  /** Those that got an event. */
  @Column('text', { array: true })
  parties!: string[];
}
