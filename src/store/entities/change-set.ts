import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

export const CHANGE_SET_KINDS = {
  FILE: 'An EDIFACT file.',
  TABLE: 'A CSV file.',
  PUSH: 'One push.',
  MASS_CHANGE: 'Many pushes under one reference.',
  RETRACTION: 'A change set or a Vorgang was taken back.',
  ANFRAGE: 'An Anfrage was raised or settled.',
  REQUEST: 'A supplier sent an Anmeldung, an Abmeldung, a Kündigung or a Stornierung.',
  ANSWER: 'A request was answered.',
  STANDING_ANSWERS_SET: "A party's standing answers were replaced.",
  GRUNDVERSORGER_SET: "An NB's Grundversorger were replaced.",
  GRUNDVERSORGUNG: 'A 55013 was written for a gap, or its outcome was taken over.',
  RESEND: 'Stammdaten were sent again.',
  ERASURE: 'Personal data was erased.',
  REGISTER_COMPLETE: "An NB's register of Zuordnungsermächtigungen was declared complete.",
  REGISTER_INCOMPLETE: 'That declaration was withdrawn.',
  TOKEN_CREATED: undefined,
  TOKEN_REVOKED: undefined,
  WEBHOOK_CREATED: undefined,
  WEBHOOK_CHANGED: undefined,
  WEBHOOK_DELETED: undefined,
  PARTNER_SET: 'A market partner was set, or a table of them was loaded.',
  PARTNER_REMOVED: undefined,
  SENDER_SET: 'Sending for a party was started or stopped, or its directories were set.',
  IDENT_PARTNER_SET: 'A partner was admitted to MaLo-Ident, or its address was set.',
  IDENT_PARTNER_REMOVED: undefined,
};

export const ACTOR_WAYS = {
  TOKEN: 'With a token of the hub.',
  JWT: 'With a JWT of the identity provider.',
  COMMAND: 'By a command that opened the database itself, and so needed no token.',
  INBOX: 'By putting a file into `HUB_INBOX_DIR`, or into the inbox of a party.',
  HUB: 'By the hub itself, unasked.',
};

export type ChangeSetKind = keyof typeof CHANGE_SET_KINDS;
export type Via = keyof typeof ACTOR_WAYS;

/** One act of submitting, or one act of the operator's, with who did it and why. */
@Entity('change_set')
@Index('change_set_order', ['known', 'n'])
@Index('change_set_actor', ['actor', 'known', 'n'], { where: 'actor is not null' })
@Index('change_set_party', ['party', 'known', 'n'], { where: 'party is not null' })
@Index('change_set_kind', ['kind', 'known', 'n'], { where: `kind <> 'PUSH'` })
@Index('change_set_via', ['via', 'known', 'n'], { where: `via <> 'TOKEN'` })
@Index('change_set_name', ['name', 'known', 'n'], { where: 'name is not null' })
@Index('change_set_about', ['about'], { where: 'about is not null' })
@Index('change_set_sender', ['senders', 'known', 'n'], { where: 'cardinality(senders) = 1' })
@Index('change_set_mixed', ['known', 'n'], { where: 'cardinality(senders) > 1' })
export class ChangeSetRow {
  @PrimaryColumn('uuid', { primaryKeyConstraintName: 'change_set_pkey' })
  id!: string;

  /** The commit that stored the set's first Vorgang, or the time of an act that has none. */
  @Column('bigint')
  known!: number;

  /** Orders the sets that share a commit. It counts the traffic of all parties, so it stays within the hub. */
  @Column('bigint', { generated: 'increment' })
  n!: number;

  /** The commit that retracted the whole set. */
  @Column('bigint', { nullable: true })
  retracted!: number | null;

  /** These four count the set's Vorgänge by the status that their receipts had. */
  @Column('integer')
  applied!: number;

  @Column('integer')
  held!: number;

  @Column('integer')
  recorded!: number;

  @Column('integer')
  rejected!: number;

  @Column('text')
  kind!: ChangeSetKind;

  @Column('text')
  via!: Via;

  /** The token's ID or the JWT's subject, as `via` says. */
  @Column({ type: 'text', collation: 'C', nullable: true })
  actor!: string | null;

  /** The MP-ID of the party that acted, which alone may read the row beside the operator. Null: the operator acted. */
  @Column({ type: 'text', collation: 'C', nullable: true })
  party!: string | null;

  /** The token's label at the time. */
  @Column('text', { nullable: true })
  label!: string | null;

  /** `name` and `reason` are the caller's free text, which an erasure replaces. */
  @Column({ type: 'text', collation: 'C', nullable: true })
  name!: string | null;

  @Column('text', { nullable: true })
  reason!: string | null;

  /** The ID of the token, webhook, object or change set that an act concerns. */
  @Column({ type: 'text', collation: 'C', nullable: true })
  about!: string | null;

  /** What the act did, in the hub's own words. It holds no secret and no personal data. */
  @Column('text', { nullable: true })
  details!: string | null;

  /** The MP-IDs of the senders of the set's Vorgänge. */
  @Column('text', { array: true })
  senders!: string[];
}
