import { Column, Entity, PrimaryColumn } from 'typeorm';

/** All events of one commit for one reader. A cursor is `known` and a place in the row. */
@Entity('event')
export class EventRow {
  /** An MP-ID, or `*` for the operator. */
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'event_pkey' })
  reader!: string;

  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'event_pkey' })
  known!: number;

  @Column('integer')
  count!: number;

  /** The events, as `event-codec.ts` encodes them. */
  @Column('text')
  body!: string;
}
