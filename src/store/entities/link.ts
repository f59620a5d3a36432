import { Entity, PrimaryColumn } from 'typeorm';

/** Finds the Vorgänge of an object, and with them all that must be folded together. */
@Entity('link')
export class LinkRow {
  /** An object's ID, or another of `foldKeys`. */
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'link_pkey' })
  key!: string;

  /** False where the link serves look-up only. It is in the primary key so that a commit scans none of those. */
  @PrimaryColumn('boolean', { primaryKeyConstraintName: 'link_pkey' })
  folds!: boolean;

  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'link_pkey' })
  vorgang!: number;
}
