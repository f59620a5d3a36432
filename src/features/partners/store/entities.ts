import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Kontakt } from '../../../formats/utilmd/partin.js';
import type { Marktrolle } from '../../../katalog/market.js';

/** What a mutation or a table has set for a partner. */
@Entity('marktpartner')
export class MarktpartnerRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'marktpartner_pkey' })
  id!: string;

  /** When the row was set. A PARTIN that comes into force later replaces its name and role. */
  @Column('bigint')
  since!: number;

  @Column('text')
  name!: string;

  /** The name in the spelling that the text filter compares. */
  @Column('text', { name: 'search_key' })
  searchKey!: string;

  @Column('text')
  rolle!: Marktrolle;

  @Column('json')
  kontakte!: Kontakt[];
}

/** Finds the accepted PARTINs in the journal. Their contacts and bank data are kept only there. */
@Entity('partin')
@Index('partin_sender', ['sender'])
export class PartinRow {
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'partin_pkey' })
  vorgang!: number;

  @Column('bigint', { name: 'valid_from' })
  validFrom!: number;

  @Column('integer')
  version!: number;

  @Column({ type: 'text', collation: 'C' })
  sender!: string;

  /** Null where the PARTIN says that its sender has no such data any more. */
  @Column('text', { nullable: true })
  name!: string | null;

  @Column('text', { name: 'search_key', nullable: true })
  searchKey!: string | null;

  @Column('text', { nullable: true })
  rolle!: Marktrolle | null;
}
