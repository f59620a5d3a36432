import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A conversion of stored rows that a migration has asked for, and that is not finished yet. */
@Entity('conversion')
export class ConversionRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'conversion_pkey' })
  name!: string;

  /** Where the conversion's next step begins. Null before its first. */
  @Column('text', { nullable: true })
  after!: string | null;

  /** How many items the conversion has passed. */
  @Column('bigint', { default: 0 })
  done!: number;
}
