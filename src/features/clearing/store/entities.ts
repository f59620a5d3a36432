import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { AnfrageKind, AnfrageStatus } from '../../../katalog/clearing.js';
import type { Objekttyp } from '../../../katalog/market.js';

// These tables only point into the journal. What a message says, and so all personal data, is read from there.

/** ANTWORT is the confirmation or rejection in an assignment process. */
export type AntwortKind = 'CONTRL' | 'APERAK' | 'RUECKMELDUNG' | 'BEARBEITUNGSSTAND' | 'ANTWORT';
export type FristKind = Exclude<AntwortKind, 'CONTRL'>;

/** An answer, under the number of the Vorgang that it names. That one may arrive later, or never. */
@Entity('antwort')
export class AntwortRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'antwort_pkey' })
  sender!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'antwort_pkey' })
  vorgangsnummer!: string;

  /** The answer itself. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'antwort_pkey' })
  vorgang!: number;

  /** Anybody can name any number, so an answer counts only if this is the recipient of what it names. */
  @Column({ type: 'text', collation: 'C' })
  answerer!: string;

  @Column('text')
  kind!: AntwortKind;

  /** A CONTRL or an APERAK says that the Vorgang was not taken in. */
  @Column('boolean')
  rejects!: boolean;

  /** Of a Bearbeitungsstand. */
  @Column('text', { nullable: true })
  code!: string | null;
}

/** An answer that is still owed. The row goes when it comes. */
@Entity('frist')
@Index('frist_due', ['due', 'vorgang', 'kind'])
export class FristRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'frist_pkey' })
  sender!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'frist_pkey' })
  vorgangsnummer!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'frist_pkey' })
  kind!: FristKind;

  /** The one that waits for it. */
  @Column('bigint')
  vorgang!: number;

  @Column({ type: 'text', collation: 'C' })
  debtor!: string;

  @Column('bigint')
  due!: number;
}

/** A Vorgang by which a Berechtigter objects. */
@Entity('anfrage')
@Index('anfrage_number', ['sender', 'vorgangsnummer'], { unique: true })
@Index('anfrage_recipient', ['recipient', 'vorgang'])
export class AnfrageRow {
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'anfrage_pkey' })
  vorgang!: number;

  @Column({ type: 'text', collation: 'C' })
  sender!: string;

  @Column({ type: 'text', collation: 'C' })
  vorgangsnummer!: string;

  @Column({ type: 'text', collation: 'C' })
  recipient!: string;

  @Column('text')
  kind!: AnfrageKind;

  /** The change to which it is the Rückmeldung, where the journal had that. */
  @Column('bigint', { nullable: true })
  answers!: number | null;

  @Column({ type: 'text', collation: 'C' })
  object!: string;

  @Column('text')
  objekttyp!: Objekttyp;

  @Column('bigint', { name: 'valid_from' })
  from!: number;

  /** The paths for which it expects another value. */
  @Column('text', { array: true })
  stammdaten!: string[];

  @Column('text')
  status!: AnfrageStatus;

  /** The answer that ended it. */
  @Column('bigint', { name: 'settled_by', nullable: true })
  settledBy!: number | null;
}
