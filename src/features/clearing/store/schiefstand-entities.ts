import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

// These tables are the index of Schiefstände. It proposes candidates, holds no value of a Stammdatum, and grants
// nothing.

/**
 * A shape is all that a filter can ask of a Schiefstand, except for its object and its time. A hub has few shapes,
 * however many objects it has. A column that is null fits every filter.
 */
@Entity('schiefstand_shape')
export class SchiefstandShapeRow {
  /** A hash of the shape's columns, but for its period. */
  @PrimaryColumn('uuid', { primaryKeyConstraintName: 'schiefstand_shape_pkey' })
  id!: string;

  /** All periods that the shape ever had lie between `validFrom` and `validUntil`. */
  @Column('double precision', { name: 'valid_from' })
  validFrom!: number;

  @Column('double precision', { name: 'valid_until' })
  validUntil!: number;

  /**
   * The readers who see these Schiefstände: MP-IDs, and `*` for the operator. An MP-ID after `own:` sees them only
   * while the hub sends for it. The list may end with the mark `COMING`.
   */
  @Column('text', { array: true })
  readers!: string[];

  @Column('text', { nullable: true })
  sender!: string | null;

  @Column('text', { nullable: true })
  recipient!: string | null;

  @Column('text', { nullable: true })
  kind!: string | null;

  @Column('text', { nullable: true })
  objekttyp!: string | null;

  @Column('boolean', { nullable: true })
  critical!: boolean | null;

  /** The paths, each of which has such a Schiefstand. */
  @Column('text', { array: true, nullable: true })
  stammdaten!: string[] | null;
}

/** An object has Schiefstände of this shape throughout this period. */
@Entity('schiefstand')
@Index('schiefstand_object', ['object'])
export class SchiefstandRow {
  @PrimaryColumn('uuid', { primaryKeyConstraintName: 'schiefstand_pkey' })
  shape!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'schiefstand_pkey' })
  object!: string;

  @PrimaryColumn('double precision', { name: 'valid_from', primaryKeyConstraintName: 'schiefstand_pkey' })
  validFrom!: number;

  @PrimaryColumn('double precision', { name: 'valid_until', primaryKeyConstraintName: 'schiefstand_pkey' })
  validUntil!: number;
}

/** An object whose rows, and those of the objects connected with it, must be worked out again. */
@Entity('schiefstand_pending')
export class SchiefstandPendingRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'schiefstand_pending_pkey' })
  object!: string;
}

/** The one row that says how far the index has followed the journal. */
@Entity('schiefstand_cursor')
export class SchiefstandCursorRow {
  @PrimaryColumn('integer', { primaryKeyConstraintName: 'schiefstand_cursor_pkey' })
  id!: number;

  /** The objects of all Vorgänge up to this one are indexed or pending. */
  @Column('bigint')
  vorgang!: number;

  /** Counts the writes to the index. What was worked out before another's write is not stored. */
  @Column('bigint')
  turn!: number;

  /** The format version and the catalogue by which the rows were worked out. */
  @Column('text')
  basis!: string;
}
