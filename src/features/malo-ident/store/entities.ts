import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Instant } from '../../../domain/period.js';
import type { Criteria, IdentData, Identified, Refusal } from '../model/ident.js';

export const IDENT_STATUS = {
  SENDING: 'The hub has yet to deliver the request, or the answer.',
  WAITING: 'The NB has accepted the request.',
  ANSWERED: 'The answer has reached the asker.',
  FAILED: 'The hub has given up its call. `error` says why.',
};

/** One request, on the side of the NB that answers it or of the supplier that sends it. */
@Entity('malo_ident')
@Index('malo_ident_id', ['id', 'side', 'netzbetreiber', 'asker'], { unique: true })
@Index('malo_ident_asker', ['asker', 'created'])
@Index('malo_ident_order', ['created', 'call'])
@Index('malo_ident_object', ['object'], { where: 'object is not null' })
@Index('malo_ident_due', ['due'], { where: 'due is not null' })
export class MaloIdentRow {
  /** The first transactionId of the hub's own call. */
  @PrimaryColumn('uuid', { primaryKeyConstraintName: 'malo_ident_pkey' })
  call!: string;

  /** The first transactionId of the request. */
  @Column('uuid')
  id!: string;

  @Column('text')
  side!: 'NB' | 'LF';

  @Column({ type: 'text', collation: 'C' })
  netzbetreiber!: string;

  @Column({ type: 'text', collation: 'C' })
  asker!: string;

  /** The ID of the token that asked. */
  @Column('text')
  token!: string;

  @Column('bigint')
  created!: Instant;

  @Column('bigint')
  stichtag!: Instant;

  /** Which criteria were given, without their values. */
  @Column('text', { array: true })
  given!: string[];

  /** A supplier's request, for as long as it is to be sent. */
  @Column('json', { nullable: true })
  criteria!: Criteria | null;

  @Column('text')
  status!: keyof typeof IDENT_STATUS;

  @Column({ type: 'text', collation: 'C', nullable: true })
  object!: string | null;

  /** A refusal, or what the NB has identified, or what the supplier was told. */
  @Column('json', { nullable: true })
  outcome!: Refusal | Identified | IdentData | null;

  /** When the next attempt may begin. A running attempt puts it off, which is its lease. */
  @Column('bigint', { nullable: true })
  due!: Instant | null;

  @Column('integer')
  attempts!: number;

  @Column('text', { nullable: true })
  error!: string | null;
}

/** A partner with which one of the hub's parties does MaLo-Ident. */
@Entity('malo_ident_partner')
export class MaloIdentPartnerRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'malo_ident_partner_pkey' })
  party!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'malo_ident_partner_pkey' })
  partner!: string;

  @Column('text', { nullable: true })
  url!: string | null;

  /** What the hub presents at `url`, so it is kept in plain. */
  @Column('text', { nullable: true })
  token!: string | null;
}
