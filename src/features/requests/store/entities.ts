import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** A request to a party that the hub sends for, and where it stood when the hub last looked. */
@Entity('request')
@Index('request_list', ['recipient', 'status', 'kind', 'due', 'vorgang'])
@Index('request_look', ['lookAt'], { where: 'look_at is not null' })
@Index('request_running', ['object', 'vorgang'], { where: `status in ('NEW', 'WAITING')` })
export class RequestRow {
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'request_pkey' })
  vorgang!: number;

  @Column({ type: 'text', collation: 'C' })
  recipient!: string;

  @Column({ type: 'text', collation: 'C' })
  sender!: string;

  @Column({ type: 'text', collation: 'C' })
  vorgangsnummer!: string;

  @Column('text')
  kind!: string;

  @Column({ type: 'text', collation: 'C', nullable: true })
  object!: string | null;

  @Column('bigint')
  due!: number;

  @Column('text')
  status!: string;

  @Column('text', { nullable: true })
  cause!: string | null;

  /** The findings are null once the request is settled. A problem may quote a value, so an erasure empties them. */
  @Column('json', { nullable: true })
  findings!: object | null;

  /** Whether an answer to the request has been retracted. */
  @Column('boolean')
  reopened!: boolean;

  /** When the hub looks at the request next. If it is null, only a Vorgang under a watched key causes a look. */
  @Column('bigint', { name: 'look_at', nullable: true })
  lookAt!: number | null;

  /** Counts the calls to look and the looks begun, so that an overtaken look stores nothing. */
  @Column('bigint')
  turn!: number;
}

/** An object's ID or a reference key on which the decision of a request rests. */
@Entity('request_watch')
@Index('request_watch_request', ['request'])
export class RequestWatchRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'request_watch_pkey' })
  key!: string;

  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'request_watch_pkey' })
  request!: number;
}

/** How far the journal has been searched for one party's requests, and for what they rest on. */
@Entity('request_cursor')
export class RequestCursorRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'request_cursor_pkey' })
  party!: string;

  @Column('bigint')
  vorgang!: number;
}
