import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { AnfrageKind, AnfrageStatus } from '../../../katalog/clearing.js';
import type { Objekttyp } from '../../../katalog/market.js';

// These tables only point into the journal. What a message says, and so all personal data, is read from there.

/** ANTWORT is the confirmation or rejection of a request about a Zuordnung. */
export type AntwortKind = 'CONTRL' | 'APERAK' | 'RUECKMELDUNG' | 'BEARBEITUNGSSTAND' | 'ANTWORT';
export type FristKind = Exclude<AntwortKind, 'CONTRL'>;

/** An answer, under the number of the Vorgang that it names. That Vorgang may arrive later, or never. */
@Entity('antwort')
@Index('antwort_vorgang', ['vorgang'])
@Index('antwort_refusal', ['sender', 'vorgangsnummer'], { where: 'rejects' })
export class AntwortRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'antwort_pkey' })
  sender!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'antwort_pkey' })
  vorgangsnummer!: string;

  /** The journal ID of the answer. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'antwort_pkey' })
  vorgang!: number;

  /** The answer's sender. Anybody can name any number, so only an answer from the Vorgang's recipient counts. */
  @Column({ type: 'text', collation: 'C' })
  answerer!: string;

  @Column('text')
  kind!: AntwortKind;

  /** A CONTRL or an APERAK says that the Vorgang was not taken in. */
  @Column('boolean')
  rejects!: boolean;

  /** The answer code of a Bearbeitungsstand. */
  @Column('text', { nullable: true })
  code!: string | null;
}

/** An answer that is still owed. The row is deleted when the answer arrives. */
@Entity('frist')
@Index('frist_due', ['due', 'vorgang', 'kind'])
export class FristRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'frist_pkey' })
  sender!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'frist_pkey' })
  vorgangsnummer!: string;

  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'frist_pkey' })
  kind!: FristKind;

  /** The journal ID of the Vorgang that waits for the answer. */
  @Column('bigint')
  vorgang!: number;

  @Column({ type: 'text', collation: 'C' })
  debtor!: string;

  @Column('bigint')
  due!: number;
}

/** A Vorgang by which a Berechtigter objects. A retracted one stays for the events that name it, so a number may repeat. */
@Entity('anfrage')
@Index('anfrage_number', ['sender', 'vorgangsnummer'])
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

  /** The journal ID of the change that this Rückmeldung answers, where the journal had that change. */
  @Column('bigint', { nullable: true })
  answers!: number | null;

  @Column({ type: 'text', collation: 'C' })
  object!: string;

  @Column('text')
  objekttyp!: Objekttyp;

  @Column('bigint', { name: 'valid_from' })
  from!: number;

  /** The paths for which the Berechtigter expects another value. */
  @Column('text', { array: true })
  stammdaten!: string[];

  @Column('text')
  status!: AnfrageStatus;

  /** The journal ID of the answer that ended the Anfrage. */
  @Column('bigint', { name: 'settled_by', nullable: true })
  settledBy!: number | null;
}
