import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** Where a change stands in its list, file, table or selection. */
export interface Place {
  /** The change's index in a list, from 0, or its row in a table. */
  index?: number;
  line?: number;
  lokationId?: string;
}

/** What it takes to know a mass change again, and to finish it. It holds no text of a user, so an erasure can pass it by. */
@Entity('mass_change')
@Index('mass_change_reference', ['reference'])
export class MassChangeRow {
  @PrimaryColumn('uuid', { name: 'change_set', primaryKeyConstraintName: 'mass_change_pkey' })
  changeSet!: string;

  /** A keyed hash of the reference, with its sender and the party that acted. */
  @Column({ type: 'text', collation: 'C' })
  reference!: string;

  /** A keyed hash of what the mass change says. */
  @Column('text')
  content!: string;

  /** The commit as of which its filter was matched or its table compared, with that commit's last Vorgang. */
  @Column('bigint')
  known!: number;

  @Column('bigint', { name: 'last_vorgang' })
  lastVorgang!: number;

  /** When the mass change was first sent. */
  @Column('bigint')
  began!: number;

  /** How many changes the check has accepted. */
  @Column('integer')
  total!: number;

  /** The change up to which all are stored. */
  @Column('json', { nullable: true })
  reached!: Place | null;

  @Column('boolean')
  finished!: boolean;
}
