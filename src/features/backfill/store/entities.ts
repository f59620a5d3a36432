import { Column, Entity, PrimaryColumn } from 'typeorm';

/** How far a backfill has come. The one row goes when the hub first serves, and the past is then closed. */
@Entity('backfill')
export class BackfillRow {
  /** The newest commit as the backfill has left it. Any other shows that something else has written since. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'backfill_pkey' })
  known!: number;

  /** The instant up to which the archive has been submitted. It lies after `known` where the last batches were duplicates. */
  @Column('bigint')
  reached!: number;

  @Column('boolean')
  finished!: boolean;

  /** A keyed hash of all that the archive held up to `reached`, by which a later run knows it again. */
  @Column('text')
  digest!: string;
}
