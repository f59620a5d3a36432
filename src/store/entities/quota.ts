import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The rejected Vorgänge that an account added to the journal on the last day on which it added any. */
@Entity('quota')
export class QuotaRow {
  /** A token's ID. For an operator's token, a space and the Vorgänge's sender follow. */
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'quota_pkey' })
  account!: string;

  /** The German day, counted from 1970. */
  @Column('integer')
  day!: number;

  @Column('bigint')
  vorgaenge!: number;

  @Column('bigint')
  bytes!: number;
}
