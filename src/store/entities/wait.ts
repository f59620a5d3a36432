import { Entity, Index, PrimaryColumn } from 'typeorm';

/** Finds the Vorgänge that are left out of a key's folds until a party has a say there. */
@Entity('wait')
@Index('wait_queue', ['key', 'party'])
export class WaitRow {
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'wait_pkey' })
  vorgang!: number;

  /** One of the Vorgang's `foldKeys`. */
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'wait_pkey' })
  key!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'wait_pkey' })
  party!: string;
}
