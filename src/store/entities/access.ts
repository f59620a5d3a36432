import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Typ } from '../../katalog/market.js';

/** Candidates for a portfolio: the hull of all periods in which a party ever held a role. It grants nothing. */
@Entity('access')
export class AccessRow {
  /** An MP-ID, or `*` for the operator, who has a row for every object. */
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'access_pkey' })
  party!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'access_pkey' })
  objekttyp!: Typ;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'access_pkey' })
  object!: string;

  @Column('double precision', { name: 'valid_from' })
  validFrom!: number;

  @Column('double precision', { name: 'valid_until' })
  validUntil!: number;

  /** The end of the party's last role as known today. It can move back: a party reads nothing that it has lost. */
  @Column('double precision', { name: 'held_until' })
  heldUntil!: number;
}
