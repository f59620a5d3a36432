import { Check, Column, Entity, PrimaryColumn, Unique } from 'typeorm';
import type { Marktrolle } from '../../katalog/market.js';

@Entity('token')
@Unique('token_hash', ['hash'])
@Check('token_party_has_rolle', '(marktpartner is null) = (rolle is null)')
export class TokenRow {
  @PrimaryColumn('text', { primaryKeyConstraintName: 'token_pkey' })
  id!: string;

  @Column('text')
  hash!: string;

  /** The MP-ID of the token's party, or null for the operator's token. */
  @Column('text', { nullable: true })
  marktpartner!: string | null;

  @Column('text', { nullable: true })
  rolle!: Marktrolle | null;

  @Column('boolean', { name: 'read_only' })
  readOnly!: boolean;

  @Column('text', { nullable: true })
  label!: string | null;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'expires_at', nullable: true })
  expiresAt!: number | null;

  @Column('bigint', { name: 'revoked_at', nullable: true })
  revokedAt!: number | null;
}
