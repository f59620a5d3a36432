import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Objekttyp } from '../../katalog/market.js';

/** Candidates for the free-text search: all keys that an object ever had, and its readers. See `write/search-index.ts`. */
@Entity('search')
@Index('search_keys', ['keys'], { type: 'gin' })
export class SearchRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'search_pkey' })
  object!: string;

  @Column({ type: 'text', collation: 'C' })
  objekttyp!: Objekttyp;

  @Column('tsvector')
  keys!: string;
}
