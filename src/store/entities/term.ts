import { Entity, PrimaryColumn } from 'typeorm';

/** Candidates for a filter: every value that an object ever had in a searchable field. See `terms.ts`. */
@Entity('term')
export class TermRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'term_pkey' })
  field!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'term_pkey' })
  value!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'term_pkey' })
  object!: string;
}
