import { Check, Column, Entity, PrimaryColumn, Unique } from 'typeorm';
import type { Scope } from '../../domain/scopes.js';
import type { Marktrolle } from '../../katalog/market.js';

@Entity('token')
@Unique('token_hash', ['hash'])
@Check('token_party_has_rolle', '(marktpartner is null) = (rolle is null)')
export class TokenRow {
  @PrimaryColumn('text', { primaryKeyConstraintName: 'token_pkey' })
  id!: string;

  @Column('text')
  hash!: string;

  /** The MP-ID of the token's party, or null for a token of the operator. */
  @Column('text', { nullable: true })
  marktpartner!: string | null;

  @Column('text', { nullable: true })
  rolle!: Marktrolle | null;

  @Column('boolean', { name: 'read_only' })
  readOnly!: boolean;

  /** Null: the token names none, and has `defaultScopes`. Of the operator's tokens, only that of the first start does. */
  @Column('text', { array: true, nullable: true })
  scopes!: Scope[] | null;

  @Column('jsonb', { nullable: true })
  further!: { marktpartnerId: string; rolle: Marktrolle }[] | null;

  @Column('text', { nullable: true })
  label!: string | null;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'expires_at', nullable: true })
  expiresAt!: number | null;

  @Column('bigint', { name: 'revoked_at', nullable: true })
  revokedAt!: number | null;
}

/** A party that has come with a JWT. The provider's users are not known otherwise. */
@Entity('signed_in')
export class SignedInRow {
  @PrimaryColumn('text', { primaryKeyConstraintName: 'signed_in_pkey' })
  marktpartner!: string;
}
