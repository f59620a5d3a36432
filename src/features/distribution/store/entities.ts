import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Problem } from '../../../domain/problem.js';

/** How far the hub has followed the journal for a party that it sends for. */
@Entity('distribution_cursor')
export class DistributionCursorRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'distribution_cursor_pkey' })
  sender!: string;

  /** The last Vorgang that has been distributed. */
  @Column('bigint')
  vorgang!: number;

  /** The last Vorgang from before the hub sent for the party. */
  @Column('bigint', { default: 0 })
  opened!: number;

  /** The last Vorgang from which a round has planned. It never goes back, or a round would take back what one has told. */
  @Column('bigint', { default: 0 })
  horizon!: number;
}

/** An object about which a sender may owe something although no Vorgang has come: after a rebuild, or on a later day. */
@Entity('redistribution')
export class RedistributionRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'redistribution_pkey' })
  sender!: string;

  /**
   * The object is not planned before this instant. The value 0 says that a full round has stopped just before this
   * object, and a negative one that a commit has changed it.
   */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'redistribution_pkey' })
  due!: number;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'redistribution_pkey' })
  object!: string;
}

/** A Vorgang that is owed and cannot be written. */
@Entity('unsent')
export class UnsentRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'unsent_pkey' })
  object!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'unsent_pkey' })
  sender!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'unsent_pkey' })
  recipient!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'unsent_pkey' })
  pid!: string;

  /** When the Vorgang was first found to be owed. */
  @Column('bigint')
  since!: number;

  @Column('json')
  problems!: Problem[];
}
