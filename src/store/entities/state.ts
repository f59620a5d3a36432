import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An object over all valid time, as of one commit. Append-only: the newest row with `known <= knownAt` answers. */
@Entity('state')
export class StateRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'state_pkey' })
  object!: string;

  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'state_pkey' })
  known!: number;

  /** The state, as `state-codec.ts` encodes it. */
  @Column('text')
  body!: string;
}
