import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What precedes the Vorgänge of one message, kept once for all of them that share a commit. */
@Entity('envelope')
export class EnvelopeRow {
  /** The journal ID of the first Vorgang that has this envelope. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'envelope_pkey' })
  id!: number;

  @Column('text')
  una!: string;

  /** UNB, and UNH up to the first IDE. */
  @Column('text')
  header!: string;
}
