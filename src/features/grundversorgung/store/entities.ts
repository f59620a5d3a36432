import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** A period in which a MaLo has no supplier, and where it stood when the hub last looked. */
@Entity('gap')
@Index('gap_list', ['from', 'object'])
@Index('gap_of_netzbetreiber', ['netzbetreiber', 'from', 'object'])
class GapRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'gap_pkey' })
  object!: string;

  @PrimaryColumn('bigint', { name: 'valid_from', primaryKeyConstraintName: 'gap_pkey' })
  from!: number;

  @Column('bigint', { name: 'valid_until', nullable: true })
  until!: number | null;

  @Column({ type: 'text', collation: 'C' })
  netzbetreiber!: string;

  @Column('text')
  status!: string;

  /** The rest of a `Progress`. It quotes no value, so an erasure has nothing to remove here. */
  @Column('json')
  details!: object;
}

/** When the hub looks at a MaLo next. */
@Entity('gap_look')
@Index('gap_look_due', ['lookAt'])
class GapLookRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'gap_look_pkey' })
  object!: string;

  @Column('bigint', { name: 'look_at' })
  lookAt!: number;

  /** This value changes with each write, so that an overtaken look stores nothing. */
  @Column('uuid')
  turn!: string;
}

/** The last commit and the last Vorgang that have been searched for MaLos to look at. */
@Entity('gap_cursor')
class GapCursorRow {
  @PrimaryColumn('integer', { primaryKeyConstraintName: 'gap_cursor_pkey' })
  id!: number;

  @Column('bigint')
  known!: number;

  @Column('bigint')
  vorgang!: number;
}

@Entity('grundversorger')
class GrundversorgerRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'grundversorger_pkey' })
  netzbetreiber!: string;

  /** When the NB first named a Grundversorger. */
  @Column('bigint')
  since!: number;

  @Column('json')
  areas!: object;
}

export const GAP_ENTITIES = [GapRow, GapLookRow, GapCursorRow, GrundversorgerRow];
