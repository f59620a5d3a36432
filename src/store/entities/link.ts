import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Finds the Vorgänge of an object, and with them all that must be folded together. */
@Entity('link')
export class LinkRow {
  /** An object's ID, or another of `foldKeys`. */
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'link_pkey' })
  key!: string;

  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'link_pkey' })
  vorgang!: number;

  /** False where the link serves look-up only. */
  @Column('boolean')
  folds!: boolean;
}
